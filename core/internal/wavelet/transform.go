package wavelet

import (
	"math"
	"slices"
)

// Transform holds the coefficients of a series, taken as periodic.
type Transform struct {
	// Wavelet has the coefficients of levels 1, 2, …; Scaling those of the last level.
	Wavelet [][]float64
	Scaling []float64

	g, h      []float64
	decimated bool
}

// MODWT transforms a series of any length; every level is as long as x.
func MODWT(x []float64, family Family, levels int) *Transform {
	t := &Transform{}
	t.g, t.h = filters(family, 1/math.Sqrt2)
	return t.analyze(x, levels)
}

// DWT transforms a series whose length is a multiple of 2^levels; each level is
// half as long as the one before.
func DWT(x []float64, family Family, levels int) *Transform {
	t := &Transform{decimated: true}
	t.g, t.h = filters(family, 1)
	return t.analyze(x, levels)
}

// Reflect returns x followed by x reversed, which has no jump where it wraps round.
func Reflect(x []float64) []float64 {
	both := slices.Concat(x, x)
	slices.Reverse(both[len(x):])
	return both
}

// source returns the index, in a series of length n, that tap l of the filters
// reads for coefficient i of a level counted from 0.
func (t *Transform) source(level, i, l, n int) int {
	at := i - l<<level
	if t.decimated {
		at = 2*i + 1 - l
	}
	if at < 0 {
		at = (at%n + n) % n
	}
	return at
}

func (t *Transform) analyze(x []float64, levels int) *Transform {
	for level := range levels {
		size := len(x)
		if t.decimated {
			size /= 2
		}
		w, v := make([]float64, size), make([]float64, size)
		for i := range size {
			for l := range t.g {
				value := x[t.source(level, i, l, len(x))]
				w[i] += t.h[l] * value
				v[i] += t.g[l] * value
			}
		}
		t.Wavelet, x = append(t.Wavelet, w), v
	}
	t.Scaling = x
	return t
}

// synthesize carries one level's coefficients back to the series: through filter at
// that level, and through the scaling filter at those below.
func (t *Transform) synthesize(coefficients, filter []float64, level int) []float64 {
	for ; level >= 0; level-- {
		size := len(coefficients)
		if t.decimated {
			size *= 2
		}
		x := make([]float64, size)
		for i, value := range coefficients {
			for l, tap := range filter {
				x[t.source(level, i, l, size)] += tap * value
			}
		}
		coefficients, filter = x, t.g
	}
	return coefficients
}

// Bands returns the multiresolution analysis: the details of each level, then
// the smooth. Each of their values draws on later observations as well as
// earlier ones, so they must not feed a forecast that is meant to be causal.
func (t *Transform) Bands() [][]float64 {
	var bands [][]float64
	for level, w := range t.Wavelet {
		bands = append(bands, t.synthesize(w, t.h, level))
	}
	return append(bands, t.synthesize(t.Scaling, t.g, len(t.Wavelet)-1))
}

// Causal returns the filters that give the MODWT coefficients of each level,
// then the last scaling coefficients, from the past alone: coefficient t is the
// sum of filter[l]*x[t-l]. For Haar, these coefficients add up to x[t].
func Causal(family Family, levels int) [][]float64 {
	impulse := make([]float64, (1<<levels-1)*(len(Scaling(family))-1)+1)
	impulse[0] = 1
	t := MODWT(impulse, family, levels)
	return append(t.Wavelet, t.Scaling)
}
