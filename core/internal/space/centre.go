package space

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Centre subtracts from each column of z its mean, and returns the means. With gaps it
// allows for what all sites share at each step, so that a station that misses a winter
// does not seem warm. Every column must hold a value. This is the two-way additive
// model of sites and steps, fitted by backfitting.
func Centre(z *mat.Dense) []float64 {
	steps, sites := z.Dims()
	means, shared, counts := make([]float64, sites), make([]float64, steps), make([]float64, sites)
	rounds := 1
	if slices.ContainsFunc(z.RawMatrix().Data, math.IsNaN) {
		rounds = 10
	}
	for round := range rounds {
		if round > 0 {
			stepLevels(shared, z, means)
		}
		clear(means)
		clear(counts)
		for t := range steps {
			for i, value := range z.RawRowView(t) {
				if !math.IsNaN(value) {
					counts[i]++
					means[i] += (value - shared[t] - means[i]) / counts[i]
				}
			}
		}
	}
	for t := range steps {
		linalg.Axpy(z.RawRowView(t), -1, means)
	}
	return means
}

// stepLevels overwrites levels with each step's mean departure from the means, less their own mean.
func stepLevels(levels []float64, z *mat.Dense, means []float64) {
	overall := 0.0
	for t := range levels {
		sum, count := 0.0, 0.0
		for i, value := range z.RawRowView(t) {
			if !math.IsNaN(value) {
				sum, count = sum+value-means[i], count+1
			}
		}
		levels[t] = sum / max(count, 1)
		overall += levels[t] / float64(len(levels))
	}
	for t := range levels {
		levels[t] -= overall
	}
}
