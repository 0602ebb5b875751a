package model

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// scoreLimits is the largest size that each score had in training. An estimated
// propagator can be slightly unstable, and must not run away over a long horizon.
type scoreLimits []float64

func newScoreLimits(scores *mat.Dense) scoreLimits {
	steps, k := scores.Dims()
	limits := make(scoreLimits, k)
	for t := range steps {
		for i, v := range scores.RawRowView(t) {
			limits[i] = max(limits[i], math.Abs(v))
		}
	}
	return limits
}

// keep holds scores within twice the larger of their limits and their values at the start.
func (l scoreLimits) keep(scores, start []float64) {
	for i, v := range scores {
		if limit := 2 * max(l[i], math.Abs(start[i])); math.Abs(v) > limit {
			scores[i] = math.Copysign(limit, v)
		}
	}
}

// iterate returns the horizon rows of scores that follow start, where row h is
// propagator(h) times the one before.
func (l scoreLimits) iterate(start []float64, horizon int, propagator func(h int) *mat.Dense) *mat.Dense {
	ahead, last := mat.NewDense(horizon, len(l), nil), start
	for h := range horizon {
		linalg.MulVec(ahead.RawRowView(h), propagator(h), last)
		last = ahead.RawRowView(h)
		l.keep(last, start)
	}
	return ahead
}

// The papers' models choose their settings for tunedLeads steps, the default horizon, so that another horizon changes no forecast.
const tunedLeads = 6

// reach returns how many leads get a regression of their own; later ones would
// leave it too few pairs.
func reach(d *Data) int { return min(d.Horizon, max(1, d.Train/3), 120) }

// fadeFrom fills the rows of a forecast past the first leads by letting the last
// of those fade, over about as many steps again.
func fadeFrom(rows *mat.Dense, leads int) {
	horizon, _ := rows.Dims()
	for h := leads; h < horizon; h++ {
		linalg.Axpy(rows.RawRowView(h), 1-1/float64(leads+1), rows.RawRowView(h-1))
	}
}
