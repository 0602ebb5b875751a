package arima

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/diagnose"
	"github.com/rastercast/rastercast/core/internal/linalg"
)

// term is one term of a polynomial in the backshift operator.
type term struct {
	lag    int
	weight float64
}

// recurrence is y[t] = Σ weight·y[t-lag], by rising lag. Most lags of a seasonal
// model have no weight and are left out.
type recurrence []term

// recurrenceOf returns the recurrence that a polynomial with leading coefficient 1 annihilates.
func recurrenceOf(polynomial []float64) recurrence {
	var r recurrence
	for lag, c := range polynomial {
		if lag > 0 && c != 0 {
			r = append(r, term{lag, -c})
		}
	}
	return r
}

// next returns the value that follows past. What precedes past counts as zero.
func (r recurrence) next(past []float64) float64 {
	sum := 0.0
	for _, t := range r {
		if t.lag > len(past) {
			break
		}
		sum += t.weight * past[len(past)-t.lag]
	}
	return sum
}

// extend appends values to y until it has n.
func (r recurrence) extend(y []float64, n int) []float64 {
	for len(y) < n {
		y = append(y, r.next(y))
	}
	return y
}

// integrate feeds y[from:] through the recurrence, in place.
func (r recurrence) integrate(y []float64, from int) {
	if from == 0 && len(r) > 0 && r[len(r)-1].lag <= 3 {
		r.integrateShort(y)
		return
	}
	for t := from; t < len(y); t++ {
		y[t] += r.next(y[:t])
	}
}

// integrateShort is integrate from 0 for lags up to 3. It is where a search spends
// its time, so it keeps the past in registers.
func (r recurrence) integrateShort(y []float64) {
	var weights [4]float64
	for _, t := range r {
		weights[t.lag] = t.weight
	}
	w1, w2, w3 := weights[1], weights[2], weights[3]
	var y1, y2, y3 float64
	for t, v := range y {
		y1, y2, y3 = v+w3*y3+w2*y2+w1*y1, y1, y2
		y[t] = y1
	}
}

// difference is the inverse of integrate from 0. It overwrites work, which is as long as y.
func (r recurrence) difference(y, work []float64) {
	copy(work, y)
	for _, t := range r {
		linalg.Axpy(y[min(t.lag, len(y)):], -t.weight, work)
	}
}

// lagPolynomial returns 1 - c[0]·B^step - c[1]·B^(2·step) - ….
func lagPolynomial(c []float64, step int) []float64 {
	polynomial := make([]float64, len(c)*step+1)
	polynomial[0] = 1
	for i, v := range c {
		polynomial[(i+1)*step] = -v
	}
	return polynomial
}

func multiply(a, b []float64) []float64 {
	product := make([]float64, len(a)+len(b)-1)
	for i, u := range a {
		if u == 0 {
			continue
		}
		for j, v := range b {
			product[i+j] += u * v
		}
	}
	return product
}

// fromPartials returns the autoregression with the given partial autocorrelations. It
// is stationary when they all lie within (-1, 1), which makes them the parameters to
// search over (Jones 1980).
func fromPartials(partials []float64) []float64 {
	c := make([]float64, 0, len(partials))
	for _, partial := range partials {
		c = diagnose.Extend(c, partial)
	}
	return c
}

// toPartials is the inverse of fromPartials, for a polynomial with leading
// coefficient 1. It fails unless every root lies outside the unit circle.
func toPartials(polynomial []float64) (partials []float64, ok bool) {
	c := slices.Clone(polynomial[1:])
	for k := len(c) - 1; k >= 0; k-- {
		partial := -c[k]
		shrink := 1 - partial*partial
		if shrink <= 0 {
			return nil, false
		}
		for i, j := 0, k-1; i <= j; i, j = i+1, j-1 {
			c[i], c[j] = (c[i]+partial*c[j])/shrink, (c[j]+partial*c[i])/shrink
		}
		c[k] = partial
	}
	return c, true
}

// rootsBeyond reports whether every root of the autoregression c is larger than radius.
func rootsBeyond(c []float64, radius float64) bool {
	polynomial := lagPolynomial(c, 1)
	for lag := range polynomial {
		polynomial[lag] *= math.Pow(radius, float64(lag))
	}
	_, ok := toPartials(polynomial)
	return ok
}

// process is the stationary series w with ar(B)·w = ma(B)·e, where e has variance 1.
type process struct{ ar, ma []float64 }

// states returns the number of forecasts from which all later ones follow.
func (p process) states() int { return max(len(p.ar)-1, len(p.ma)) }

// psiWeights returns the impulse response of w to one e, at lags 0 to n-1.
func (p process) psiWeights(n int) []float64 {
	response := make([]float64, n)
	copy(response, p.ma)
	recurrenceOf(p.ar).integrate(response, 0)
	return response
}

// autocovariances returns those of w at lags 0 to n-1, or nil if it is so
// nearly not stationary that the noise would be lost in their rounding. Running the
// Durbin-Levinson recursion backwards gives the autoregressive part's in quadratic time.
func (p process) autocovariances(n int) []float64 {
	partials, ok := toPartials(p.ar)
	if !ok {
		return nil
	}
	acf := append(make([]float64, 0, n+len(p.ma)), 1)
	c, unexplained := make([]float64, 0, len(partials)), 1.0
	for k, partial := range partials {
		r := partial * unexplained
		for j, v := range c {
			r += v * acf[k-j]
		}
		acf, c = append(acf, r), diagnose.Extend(c, partial)
		unexplained *= 1 - partial*partial
	}
	if unexplained < 1e-11 {
		return nil
	}
	acf = recurrenceOf(p.ar).extend(acf, n+len(p.ma))

	reversed := slices.Clone(p.ma)
	slices.Reverse(reversed)
	covariances := make([]float64, n)
	for i, weight := range multiply(p.ma, reversed) {
		if weight == 0 {
			continue
		}
		weight /= unexplained
		for lag := range covariances {
			shifted := lag + i - (len(p.ma) - 1)
			covariances[lag] += weight * acf[max(shifted, -shifted)]
		}
	}
	return covariances
}
