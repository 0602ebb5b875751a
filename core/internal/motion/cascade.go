package motion

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// cascade is a map at several degrees of smoothness, less its mean.
type cascade struct {
	mean float64
	// known is 1 where the map has a value, and 0 elsewhere.
	known []float64
	// smooth[0] is the map itself, and each next one is twice as smooth. None
	// holds a NaN: a hole takes its values from the next smoother map.
	smooth [][]float64
}

// newCascade blurs a map that many times, by normalised convolution (Knutsson
// and Westin 1993), so that holes and edges draw no value toward zero.
func (g Grid) newCascade(values []float64, blurs int) cascade {
	// coarserShare is the weight of the next smoother map, which so decides only
	// where next to nothing is known nearby.
	const coarserShare = 1e-3
	c, sums, count := cascade{known: g.blank()}, g.blank(), 0.0
	for cell, v := range values {
		if !math.IsNaN(v) {
			c.known[cell], sums[cell] = 1, v
			c.mean, count = c.mean+v, count+1
		}
	}
	c.mean /= max(1, count)
	linalg.Axpy(sums, -c.mean, c.known)

	c.smooth = [][]float64{sums}
	weights := [][]float64{c.known}
	for level := range blurs {
		c.smooth, weights = append(c.smooth, g.blur(c.smooth[level], level)), append(weights, g.blur(weights[level], level))
	}
	coarser := g.blank()
	for level := blurs; level >= 0; level-- {
		for cell, weight := range weights[level] {
			if level > 0 || weight == 0 {
				c.smooth[level][cell] = (c.smooth[level][cell] + coarserShare*coarser[cell]) / (weight + coarserShare)
			}
		}
		coarser = c.smooth[level]
	}
	return c
}

func (g Grid) cascades(maps [][]float64, blurs int) []cascade {
	all := make([]cascade, len(maps))
	for i, values := range maps {
		all[i] = g.newCascade(values, blurs)
	}
	return all
}

// bands turns each smooth map into what it holds beyond the next one. They sum to the map.
func (c cascade) bands() [][]float64 {
	for level := range len(c.smooth) - 1 {
		linalg.Axpy(c.smooth[level], -1, c.smooth[level+1])
	}
	return c.smooth
}
