package verify

import "math"

const (
	// rocBins is how finely the ROC curves tell chances apart. Chances in one bin
	// count as tied, which moves an area in its fourth decimal at most.
	rocBins = 200
	// reliabilityBins are tenths of stated chance.
	reliabilityBins = 10
)

// even are the usual chances where no values tie.
var even = [3]float64{1.0 / 3, 1.0 / 3, 1.0 / 3}

// Categories is a weighted tally of forecasts of three ordered categories: below, near and above normal.
type Categories struct {
	// RPS and UsualRPS sum the ranked probability scores of the forecasts and of the usual chances.
	RPS, UsualRPS float64
	Bins          []binSums
	// Hits and Misses hold the weight in each bin of chance, for the two outer categories, when they happened and when not.
	Hits, Misses [2][]float64
}

type binSums struct {
	Weight, Stated, Happened float64
	Count                    int
}

func newCategories() Categories {
	bins := func() [2][]float64 { return [2][]float64{make([]float64, rocBins), make([]float64, rocBins)} }
	return Categories{Bins: make([]binSums, reliabilityBins), Hits: bins(), Misses: bins()}
}

// rankedScore returns the ranked probability score (Epstein 1969) of some chances for the case.
func (c *Case) rankedScore(chances [3]float64) float64 {
	// With three categories, the cumulative chances err as the two outer ones do.
	chances[int(c.Third)]--
	return chances[0]*chances[0] + chances[2]*chances[2]
}

// add counts a case, unless it has no chances.
func (t *Categories) add(c *Case, weight float64) {
	if math.IsNaN(c.Third+c.Chances[0]+c.Chances[1]+c.Chances[2]) || !(weight > 0) {
		return
	}
	t.RPS += weight * c.rankedScore(c.Chances)
	t.UsualRPS += weight * c.rankedScore(c.UsualChances)
	for k, chance := range c.Chances {
		bin, roc := &t.Bins[binOf(chance, reliabilityBins)], &t.Misses
		bin.Weight, bin.Stated, bin.Count = bin.Weight+weight, bin.Stated+weight*chance, bin.Count+1
		if k == int(c.Third) {
			bin.Happened, roc = bin.Happened+weight, &t.Hits
		}
		if k != 1 {
			roc[k/2][binOf(chance, rocBins)] += weight
		}
	}
}

func binOf(chance float64, bins int) int { return min(max(int(chance*float64(bins)), 0), bins-1) }

// fill sets the RPSS, the ROC areas and the reliability of s.
func (t *Categories) fill(s *Scores) {
	s.RPSS, s.ROCBelow, s.ROCAbove = Skill(t.RPS, t.UsualRPS), rocArea(t.Hits[0], t.Misses[0]), rocArea(t.Hits[1], t.Misses[1])
	for _, bin := range t.Bins {
		s.Reliability = append(s.Reliability, ReliabilityBin{Stated: bin.Stated / bin.Weight, Observed: bin.Happened / bin.Weight, Count: bin.Count})
	}
}

// rocArea is the Mann-Whitney statistic: the chance that an event was given more
// than a non-event, ties counting half. It is NaN unless there were both.
func rocArea(hits, misses []float64) float64 {
	var area, events, others float64
	for i, hit := range hits {
		area += hit * (others + misses[i]/2)
		events += hit
		others += misses[i]
	}
	return area / (events * others)
}
