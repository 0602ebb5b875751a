package verify

import "math"

const (
	// rocBins is how finely the ROC curves tell chances apart. Chances in one bin
	// count as tied, which moves an area in its fourth decimal at most.
	rocBins = 200
	// reliabilityBins are tenths of stated chance.
	reliabilityBins = 10
)

// Categories is a weighted tally of forecasts of three ordered categories:
// below, near and above normal. The zero value is empty. Its fields are
// exported so that it can pass between workers as JSON.
type Categories struct {
	// RPS and Reference sum the ranked probability scores (Epstein 1969) of the forecasts and of a third each.
	RPS, Reference float64
	// ROC holds weights at [outer category: below, above][it did not happen, it did][bin of chance]. It is nil when empty.
	ROC *[2][2][rocBins]float64
	// Bins pools the three categories by stated chance.
	Bins [reliabilityBins]struct {
		Weight, Stated, Happened float64
		Count                    int
	}
}

// Add counts one forecast, with the category (0, 1 or 2) that came true. It
// passes over a forecast that has no chances or no weight.
func (t *Categories) Add(chances [3]float64, category int, weight float64) {
	if math.IsNaN(chances[0]+chances[1]+chances[2]) || !(weight > 0) {
		return
	}
	if t.ROC == nil {
		t.ROC = new([2][2][rocBins]float64)
	}
	var happened [3]int
	happened[category] = 1
	for k, chance := range chances {
		outcome := float64(happened[k])
		b := &t.Bins[binOf(chance, reliabilityBins)]
		b.Weight += weight
		b.Stated += weight * chance
		b.Happened += weight * outcome
		b.Count++
		if k == 1 {
			continue
		}
		// With three categories, the cumulative chances err as the two outer ones do.
		t.RPS += weight * (chance - outcome) * (chance - outcome)
		t.Reference += weight * (1.0/3 - outcome) * (1.0/3 - outcome)
		t.ROC[k/2][happened[k]][binOf(chance, rocBins)] += weight
	}
}

func binOf(chance float64, bins int) int { return min(max(int(chance*float64(bins)), 0), bins-1) }

// Merge adds the forecasts of other.
func (t *Categories) Merge(other *Categories) {
	if other.ROC == nil {
		return
	}
	if t.ROC == nil {
		t.ROC = new([2][2][rocBins]float64)
	}
	t.RPS += other.RPS
	t.Reference += other.Reference
	for k := range t.ROC {
		for outcome := range t.ROC[k] {
			for i, weight := range other.ROC[k][outcome] {
				t.ROC[k][outcome][i] += weight
			}
		}
	}
	for i, from := range other.Bins {
		b := &t.Bins[i]
		b.Weight += from.Weight
		b.Stated += from.Stated
		b.Happened += from.Happened
		b.Count += from.Count
	}
}

// Fill sets the RPSS, the ROC areas and the reliability of s.
func (t *Categories) Fill(s *Scores) {
	s.RPSS, s.ROCBelow, s.ROCAbove = Skill(t.RPS, t.Reference), math.NaN(), math.NaN()
	if t.ROC != nil {
		s.ROCBelow, s.ROCAbove = rocArea(&t.ROC[0]), rocArea(&t.ROC[1])
	}
	s.Reliability = make([]ReliabilityBin, len(t.Bins))
	for i, b := range t.Bins {
		s.Reliability[i] = ReliabilityBin{Stated: b.Stated / b.Weight, Observed: b.Happened / b.Weight, Count: b.Count}
	}
}

// rocArea is the Mann-Whitney statistic: the chance that an event was given more
// than a non-event, ties counting half. It is NaN unless there were both.
func rocArea(weights *[2][rocBins]float64) float64 {
	var area, events, others float64
	for i, hit := range weights[1] {
		area += hit * (others + weights[0][i]/2)
		events += hit
		others += weights[0][i]
	}
	return area / (events * others)
}
