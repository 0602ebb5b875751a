package verify

import "math"

const (
	// rocBins is how finely the ROC curves tell chances apart. Chances in one bin
	// count as tied, which moves an area in its fourth decimal at most.
	rocBins = 200
	// reliabilityBins are tenths of stated chance.
	reliabilityBins = 10
)

// Categories is a weighted tally of forecasts of three ordered categories: below,
// near and above normal. Like Sums, it is a flat slice that can be added to another.
type Categories []float64

const (
	// The sums of the ranked probability scores (Epstein 1969) of the forecasts and of the usual chances.
	sumRPS = iota
	sumUsual
	// Each reliability bin holds its weight, stated chance, outcomes and count.
	atBins
	// The ROC weights are by outer category, by whether it happened, and by bin of chance.
	atROC = atBins + 4*reliabilityBins
	// CategoriesLength is the length of a Categories.
	CategoriesLength = atROC + 2*2*rocBins
)

func (t Categories) bin(i int) []float64 { return t[atBins+4*i:][:4] }

func (t Categories) roc(outer, happened int) []float64 {
	return t[atROC+(2*outer+happened)*rocBins:][:rocBins]
}

// rankedScore returns the ranked probability score of a forecast, given the category (0, 1 or 2) that came true.
func rankedScore(chances [3]float64, category int) float64 {
	// With three categories, the cumulative chances err as the two outer ones do.
	chances[category]--
	return chances[0]*chances[0] + chances[2]*chances[2]
}

// Add counts one forecast, with the usual chances and the category that came true, and returns the
// ranked probability scores of the two. It passes over a forecast that has no chances.
func (t Categories) Add(chances, usualChances [3]float64, category int, weight float64) (own, usual float64) {
	if math.IsNaN(chances[0] + chances[1] + chances[2]) {
		return 0, 0
	}
	if own, usual = rankedScore(chances, category), rankedScore(usualChances, category); !(weight > 0) {
		return own, usual
	}
	t[sumRPS] += weight * own
	t[sumUsual] += weight * usual
	var happened [3]int
	happened[category] = 1
	for k, chance := range chances {
		for i, v := range [4]float64{weight, weight * chance, weight * float64(happened[k]), 1} {
			t.bin(binOf(chance, reliabilityBins))[i] += v
		}
		if k != 1 {
			t.roc(k/2, happened[k])[binOf(chance, rocBins)] += weight
		}
	}
	return own, usual
}

func binOf(chance float64, bins int) int { return min(max(int(chance*float64(bins)), 0), bins-1) }

// Fill sets the RPSS, the ROC areas and the reliability of s.
func (t Categories) Fill(s *Scores) {
	s.RPSS, s.ROCBelow, s.ROCAbove = Skill(t[sumRPS], t[sumUsual]), t.rocArea(0), t.rocArea(1)
	s.Reliability = make([]ReliabilityBin, reliabilityBins)
	for i := range s.Reliability {
		b := t.bin(i)
		s.Reliability[i] = ReliabilityBin{Stated: b[1] / b[0], Observed: b[2] / b[0], Count: int(b[3])}
	}
}

// rocArea is the Mann-Whitney statistic: the chance that an event was given more
// than a non-event, ties counting half. It is NaN unless there were both.
func (t Categories) rocArea(outer int) float64 {
	var area, events, others float64
	for i, hit := range t.roc(outer, 1) {
		area += hit * (others + t.roc(outer, 0)[i]/2)
		events += hit
		others += t.roc(outer, 0)[i]
	}
	return area / (events * others)
}
