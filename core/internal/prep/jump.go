package prep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

// A jump is a change, in one step, of jumpSize times the usual one, after which a
// column stays jumpStay standard deviations from normal and as steady as jumpCalm
// times the usual change allows. A storm passes, and an El Niño builds slowly.
const (
	jumpSize, jumpStay, jumpCalm = 5, 4, 2.5
	// It is looked for in the last jumpWindow steps, or fifth of a record, if as many values
	// come before. An older one is known to validation and to the models that drift.
	jumpWindow = 24
)

// Jump is a recent break in the level of a column, such as a new sensor makes.
type Jump struct {
	Column, Step int
	// Level is the mean anomaly since, in the units of Z.
	Level float64
}

// Jumps returns those that still hold at the end of the training steps.
func (p *Prepared) Jumps(u *Uncertainty) []Jump {
	var jumps []Jump
	for j, v := range p.Z.RawRowView(p.train - 1) {
		// This is quick, and loose because a jump adds to the variance that it is measured by.
		if v*v > jumpStay*jumpStay*u.variance[j]/(1+jumpStay*jumpStay/5.0) {
			if step, level := jumpIn(p.series(j)); step > 0 {
				jumps = append(jumps, Jump{j, step, level})
			}
		}
	}
	return jumps
}

// jumpIn returns the step of the jump in a series and its level since, or zeros if it has none.
func jumpIn(series []float64) (step int, level float64) {
	first := len(series) - min(jumpWindow, len(series)/5)
	past := slices.DeleteFunc(series[:first], math.IsNaN)
	if len(past) < jumpWindow {
		return 0, 0
	}
	mean, sd := sequence.Moments(past)
	change, before := floats.Distance(past[1:], past[:len(past)-1], 2)/math.Sqrt(float64(len(past))), past[len(past)-1]
	since := slices.DeleteFunc(slices.Clone(series[first:]), math.IsNaN)
	for t := first; len(since) > 1; t++ {
		if math.IsNaN(series[t]) {
			continue
		}
		holds := math.Abs(since[0]-before) > jumpSize*change
		for k, v := range since {
			holds = holds && math.Abs(v-mean) > jumpStay*sd && math.Abs(v-since[max(0, k-1)]) <= jumpCalm*max(change, math.Abs(v-mean)/20)
		}
		if holds {
			return t, linalg.Sum(since) / float64(len(since))
		}
		before, since = since[0], since[1:]
	}
	return 0, 0
}
