package ssa

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rastercast/rastercast/core/internal/sequence"
)

// Leading returns the group of the first k components.
func Leading(k int) []int { return sequence.Indices(k) }

// separated returns how many leading components the w-correlations set apart
// from the noise. Components are clustered by single linkage, in which noise
// forms one long chain: the largest cluster. The cut is the lowest, in tenths,
// that frees the first component from it. That one is often just the series'
// level, so up to a cut of a half the second must come free too.
func (d *decomposition) separated() int {
	if d.finite() {
		return d.rank
	}
	correlations := d.wCorrelations()
	for tenths := 1; tenths < 10; tenths++ {
		sizes := clusterSizes(correlations, float64(tenths)/10)
		// Of equal clusters, the last is the noise.
		noise := 0
		for first, size := range sizes {
			if size >= sizes[noise] {
				noise = first
			}
		}
		if noise > 1 || noise == 1 && tenths >= 5 {
			return noise
		}
	}
	return 1
}

// clusterSizes links components whose correlation exceeds cut, and returns each
// cluster's size at the index of its first member.
func clusterSizes(correlations [][]float64, cut float64) []int {
	sizes, seen := make([]int, len(correlations)), make([]bool, len(correlations))
	var visit func(i, first int)
	visit = func(i, first int) {
		if seen[i] {
			return
		}
		seen[i] = true
		sizes[first]++
		for j, r := range correlations[i] {
			if math.Abs(r) > cut {
				visit(j, first)
			}
		}
	}
	for i := range correlations {
		visit(i, i)
	}
	return sizes
}

const (
	// maxSuffix is the most steps that are held back; otherwise a quarter is.
	maxSuffix = 1500
	// maxOrigins and maxLeads bound the forecasts made within the suffix.
	maxOrigins, maxLeads = 100, 60
)

// holdout judges groups by forecasts of a suffix that their decomposition has not seen.
type holdout struct {
	*decomposition
	whole []float64
	leads int
}

// newHoldout holds back the end of d's series. It returns nil if the series is too short.
func newHoldout(d *decomposition, horizon int) *holdout {
	suffix := min(len(d.y)/4, maxSuffix)
	if suffix < 2 {
		return nil
	}
	seen := len(d.y) - suffix
	return &holdout{
		decomposition: decompose(d.y[:seen], min(d.window, max(seen/2, seen-d.columns+1, 2)), len(d.values)),
		whole:         d.y, leads: min(horizon, suffix/2, maxLeads),
	}
}

// forecasts returns, by lead, a group's forecasts from origins across the suffix
// and what came true. It returns nil if the group has no recurrence, or t is nil.
func (t *holdout) forecasts(group []int) (forecasts, truths [][]float64) {
	if t == nil {
		return nil, nil
	}
	r := t.recurrence(slices.DeleteFunc(slices.Clone(group), func(i int) bool { return i >= t.rank }))
	if r == nil {
		return nil, nil
	}
	forecasts, truths = make([][]float64, t.leads), make([][]float64, t.leads)
	span := len(t.whole) - t.leads - len(t.y) + 1
	origins := min(span, maxOrigins)
	for i := range origins {
		origin := len(t.y) + i*span/origins
		for lead, v := range r.predict(t.whole[:origin], t.leads) {
			forecasts[lead], truths[lead] = append(forecasts[lead], v), append(truths[lead], t.whole[origin+lead])
		}
	}
	return forecasts, truths
}

// loss returns the summed absolute error of the first k components, or +Inf.
func (t *holdout) loss(k int) float64 {
	if k < 1 || k > t.rank {
		return math.Inf(1)
	}
	forecasts, truths := t.forecasts(Leading(k))
	sum := floats.Distance(slices.Concat(forecasts...), slices.Concat(truths...), 1)
	if forecasts == nil || math.IsNaN(sum) {
		return math.Inf(1)
	}
	return sum
}

// descend walks from k leading components to the nearest local minimum of the
// loss. It looks two ahead, since half of a sinusoid's pair is worse than neither.
func (t *holdout) descend(k int) (best int, loss float64) {
	losses := map[int]float64{k: t.loss(k)}
	for best = k; ; k = best {
		for _, near := range []int{k - 2, k - 1, k + 1, k + 2} {
			if _, known := losses[near]; !known {
				losses[near] = t.loss(near)
			}
			if losses[near] < losses[best] {
				best = near
			}
		}
		if best == k {
			return best, losses[best]
		}
	}
}

// search is the strategy that closes Knapik, Ratiarison and Razafindralambo (2024):
// descend from two components and from the w-correlation group, and if the second
// does better, apply its correction to the w-correlation group of the whole series.
func (d *decomposition) search(t *holdout) int {
	if d.finite() || t == nil {
		return d.separated()
	}
	fromTwo, lossFromTwo := t.descend(min(2, t.rank))
	start := t.separated()
	fromGroup, lossFromGroup := t.descend(start)
	if lossFromTwo <= lossFromGroup {
		return min(fromTwo, d.rank)
	}
	// The correction is kept only where the suffix bears it out.
	if moved := d.separated() + fromGroup - start; t.loss(moved) < lossFromTwo {
		return min(moved, d.rank)
	}
	return min(fromGroup, d.rank)
}
