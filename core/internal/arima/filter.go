package arima

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// leastVariance detects rounding: no error can vary less than the noise, whose variance is 1.
const leastVariance = 0.999

// A filter turns a series into its one-step errors, and then forecasts it.
// Variances are in units of the noise's.
type filter interface {
	// run overwrites innovations with each error over its standard deviation,
	// or zero where there is none. It returns the number of errors and the sum
	// of the logarithms of their variances, which is NaN if rounding has won.
	run(y, innovations []float64) (count int, logDeterminant float64)
	// means and variances describe the steps after y. Call each once, in that order.
	means(horizon int) []float64
	variances(horizon int) []float64
}

// chandrasekharFilter is the exact Kalman filter for a series without gaps, by the
// Chandrasekhar recursions (Morf, Sidhu and Kailath 1974). Started from the stationary
// distribution, its covariance changes by a matrix of rank one at each step, so a step
// costs a multiple of the state's size instead of its square.
type chandrasekharFilter struct {
	ar, differencing recurrence
	// lost is the number of steps that differencing uses up.
	lost int
	// state holds the forecasts of the differenced series at leads 1, 2, ….
	// It and change have a spare entry at the end.
	state []float64
	// gain is the covariance of the next state with the coming error, whose variance is given.
	gain     []float64
	variance float64
	// change spans the covariance's next change, and dies away.
	change []float64
	y      []float64
}

// newChandrasekharFilter returns nil if the process is not stationary.
func newChandrasekharFilter(p process, differencing []float64) *chandrasekharFilter {
	size := p.states()
	covariances := p.autocovariances(size + 1)
	if covariances == nil {
		return nil
	}
	return &chandrasekharFilter{
		ar: recurrenceOf(p.ar), differencing: recurrenceOf(differencing), lost: len(differencing) - 1,
		state: make([]float64, size+1), gain: covariances[1:], variance: covariances[0],
		change: append(slices.Clone(covariances[1:]), 0),
	}
}

func (f *chandrasekharFilter) run(y, innovations []float64) (count int, logDeterminant float64) {
	f.y = y
	clear(innovations[:f.lost])
	// Each difference is overwritten with its innovation.
	w := innovations[f.lost:len(y)]
	copy(w, y[f.lost:])
	for _, t := range f.differencing {
		linalg.Axpy(w, -t.weight, y[f.lost-t.lag:])
	}
	const batch = 8
	for size := len(f.gain); len(w) > 0 && linalg.Dot(f.change[:size], f.change) > 1e-15; {
		n := min(batch, len(w))
		logDeterminant += math.Log(f.adapt(w[:n]))
		w = w[n:]
	}
	if f.variance < leastVariance {
		return 0, math.NaN()
	}
	f.steadyState(w)
	return len(y) - f.lost, logDeterminant + float64(len(w))*math.Log(f.variance)
}

// adapt filters a few differences, and returns the product of their errors' variances.
func (f *chandrasekharFilter) adapt(w []float64) float64 {
	product := 1.0
	for t, v := range w {
		e := v - f.state[0]
		w[t] = e / math.Sqrt(f.variance)
		product *= f.variance
		f.advance(e)
	}
	return product
}

// steadyState filters differences once the covariance has stopped changing.
func (f *chandrasekharFilter) steadyState(w []float64) {
	gain, perVariance, perSD := f.gain, 1/f.variance, 1/math.Sqrt(f.variance)
	state, later := f.state[:len(gain)], f.state[1:][:len(gain)]
	for t, v := range w {
		e := v - state[0]
		w[t] = e * perSD
		e *= perVariance
		later[len(later)-1] = f.ar.next(state)
		for i, g := range gain {
			state[i] = later[i] + g*e
		}
	}
}

// advance moves on one step, given the error of the last forecast.
func (f *chandrasekharFilter) advance(e float64) {
	gain := f.gain
	size, step := len(gain), e/f.variance
	f.state[size] = f.ar.next(f.state[:size])
	state, later := f.state[:size], f.state[1:][:size]
	f.change[size] = f.ar.next(f.change[:size])
	change, laterChange := f.change[:size], f.change[1:][:size]
	reflection := change[0] / f.variance
	f.variance -= reflection * change[0]
	for i, g := range gain {
		c := laterChange[i]
		state[i] = later[i] + g*step
		gain[i] = g - reflection*c
		change[i] = c - reflection*g
	}
}

func (f *chandrasekharFilter) means(horizon int) []float64 {
	differenced := f.ar.extend(slices.Clone(f.state[:len(f.gain)]), horizon)
	y := slices.Concat(f.y[len(f.y)-f.lost:], differenced[:horizon])
	f.differencing.integrate(y, f.lost)
	return y[f.lost:]
}

// variances adds up what each coming error contributes to the steps from its own on.
func (f *chandrasekharFilter) variances(horizon int) []float64 {
	variances := make([]float64, horizon)
	response := make([]float64, 0, horizon+len(f.gain))
	// Errors later than this are taken to act alike, which bounds the work at very long horizons.
	last := min(horizon-1, maxPassWork/horizon/(len(f.ar)+len(f.differencing)+1))
	for lead := range last + 1 {
		response = append(append(response[:0], f.variance), f.gain...)
		response = f.ar.extend(response, horizon-lead)[:horizon-lead]
		f.differencing.integrate(response, 0)
		sum := 0.0
		for i, r := range response {
			if lead < last {
				sum = 0
			}
			sum += r * r / f.variance
			variances[lead+i] += sum
		}
		f.advance(0)
	}
	return variances
}
