// Package stl splits a series into trend, seasons and remainder: by loess
// (Cleveland, Cleveland, McRae and Terpenning 1990) or by moving averages.
// NaN is a gap throughout.
package stl

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rastercast/rastercast/core/internal/sequence"
)

// Periodic is the seasonal window of a pattern that never changes.
const Periodic = -1

// Options tune Decompose. The zero value gives the defaults.
type Options struct {
	// SeasonalWindow is the number of cycles that each seasonal value is smoothed
	// over, or Periodic. By default it is 11 for the shortest period, 15 for the
	// next, and so on. An even window is widened by one.
	SeasonalWindow int
	// Robust keeps outliers out of the trend and the seasons.
	Robust bool
}

// Parts are the components of a series. They add up to it.
type Parts struct {
	Trend []float64
	// Seasonal has one component per period, in the order given.
	Seasonal [][]float64
	// Remainder is NaN at gaps.
	Remainder []float64
}

// Decompose runs STL. Each period must be from 2 to len(y)/2, and y must hold an
// observation. Several periods are fitted in turn, shortest first, twice over, which is
// MSTL (Bandara, Hyndman and Bergmeir 2021).
func Decompose(y []float64, periods []int, options Options) Parts {
	return backfit(y, periods, func(rest []float64, period, rank int) (trend, seasonal []float64) {
		return newSmoother(len(y), period, cmp.Or(options.SeasonalWindow, defaultWindow(rank))).run(rest, options.Robust)
	})
}

func defaultWindow(rank int) int { return 11 + 4*rank }

// backfit fits each period to what the others leave. A period's rank counts from the shortest.
func backfit(y []float64, periods []int, fit func(rest []float64, period, rank int) (trend, seasonal []float64)) Parts {
	parts := Parts{Seasonal: make([][]float64, len(periods)), Remainder: slices.Clone(y)}
	for range min(len(periods), 2) {
		for rank, period := range slices.Sorted(slices.Values(periods)) {
			i := slices.Index(periods, period)
			if parts.Seasonal[i] != nil {
				floats.Add(parts.Remainder, parts.Seasonal[i])
			}
			parts.Trend, parts.Seasonal[i] = fit(parts.Remainder, period, rank)
			floats.Sub(parts.Remainder, parts.Seasonal[i])
		}
	}
	floats.Sub(parts.Remainder, parts.Trend)
	return parts
}

// smoother is STL for one period.
type smoother struct {
	period                   int
	periodic                 bool
	seasonal, lowPass, trend loess
	// cycles holds the smoothed subseries, with one more cycle at each end.
	cycles []float64
}

func newSmoother(n, period, window int) *smoother {
	s := &smoother{period: period, periodic: window == Periodic, cycles: make([]float64, n+2*period)}
	if s.periodic {
		window = 10*n + 1
	}
	s.seasonal = loess{width: window | 1}
	s.lowPass = loess{width: period | 1, linear: true}
	s.trend = loess{width: int(math.Ceil(1.5*float64(period)/(1-1.5/float64(window)))) | 1, linear: true}
	return s
}

func (s *smoother) run(y []float64, robust bool) (trend, seasonal []float64) {
	trend, seasonal = make([]float64, len(y)), make([]float64, len(y))
	work := make([]float64, len(y))
	passes := 2
	if robust {
		passes = 16
	}
	var weights []float64
	for pass := range passes {
		if robust && pass > 0 {
			floats.Sub(floats.SubTo(work, y, trend), seasonal)
			weights = robustnessWeights(work)
		}
		s.smoothCycles(floats.SubTo(work, y, trend), weights)
		s.lowPass.load(movingAverage(movingAverage(movingAverage(s.cycles, s.period), s.period), 3), nil, 0, 1)
		s.lowPass.smooth(work)
		floats.SubTo(seasonal, s.cycles[s.period:s.period+len(y)], work)
		s.trend.load(floats.SubTo(work, y, seasonal), weights, 0, 1)
		s.trend.smooth(trend)
	}
	if s.periodic {
		seasonal = repeat(phaseMeans(seasonal, s.period), len(y))
	}
	return trend, seasonal
}

// smoothCycles smooths the values at each phase of the cycle into s.cycles.
func (s *smoother) smoothCycles(detrended, weights []float64) {
	l := &s.seasonal
	buffer := make([]float64, len(detrended)/s.period+3)
	for phase := range s.period {
		n := (len(detrended) - phase + s.period - 1) / s.period
		curve := buffer[:n+2]
		l.load(detrended, weights, phase, s.period)
		l.smooth(curve[1 : n+1])
		curve[0], curve[n+1] = curve[1], curve[n]
		if len(l.x) > 0 {
			curve[0] = l.fit(-1, 0, curve[1])
			curve[n+1] = l.fit(float64(n), max(len(l.x)-l.width, 0), curve[n])
		}
		for i, v := range curve {
			s.cycles[phase+i*s.period] = v
		}
	}
	// A phase that is never observed takes after its neighbours.
	sequence.Fill(s.cycles)
}

// robustnessWeights returns the bisquare of each remainder over six times their median size.
func robustnessWeights(remainder []float64) []float64 {
	weights := make([]float64, len(remainder))
	for t, r := range remainder {
		weights[t] = math.Abs(r)
	}
	sizes := slices.DeleteFunc(slices.Clone(weights), math.IsNaN)
	slices.Sort(sizes)
	limit := 3 * (sizes[(len(sizes)-1)/2] + sizes[len(sizes)/2])
	for t, size := range weights {
		switch u := size / limit; {
		case size == 0:
			weights[t] = 1
		case u < 1:
			weights[t] = (1 - u*u) * (1 - u*u)
		default:
			weights[t] = 0
		}
	}
	return weights
}

// Strength returns the share of the detrended variance that the first seasonal
// component explains, from 0 to 1: the seasonal strength of Wang, Smith and Hyndman
// (2006).
func (p Parts) Strength() float64 {
	_, noise := sequence.Moments(p.Remainder)
	_, detrended := sequence.Moments(floats.AddTo(make([]float64, len(p.Remainder)), p.Remainder, p.Seasonal[0]))
	if detrended <= 1e-12*sequence.Magnitude(p.Trend) {
		return 0
	}
	return max(0, 1-(noise/detrended)*(noise/detrended))
}

// Filled returns a copy of y without gaps. It follows the season across a gap
// if y holds two cycles of period, and a straight line otherwise.
func Filled(y []float64, period int) []float64 {
	if period < 2 || len(y) < 2*period || sequence.Observed(y) == len(y) {
		return sequence.Filled(y)
	}
	seasonal := Decompose(y, []int{period}, Options{}).Seasonal[0]
	filled := floats.SubTo(make([]float64, len(y)), y, seasonal)
	sequence.Fill(filled)
	floats.Add(filled, seasonal)
	return filled
}

// InLogarithms splits a positive series into parts whose product it is, by
// splitting its logarithm.
func InLogarithms(y []float64, split func(y []float64) Parts) Parts {
	logs := make([]float64, len(y))
	for t, v := range y {
		logs[t] = math.Log(v)
	}
	parts := split(logs)
	for _, part := range append([][]float64{parts.Trend, parts.Remainder}, parts.Seasonal...) {
		for t, v := range part {
			part[t] = math.Exp(v)
		}
	}
	return parts
}
