package stl

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rastercast/rastercast/core/internal/sequence"
)

// Classical takes the trend as a centred moving average over one period, and the
// season as the mean of what is left at each phase. The trend and the remainder
// are NaN for half the longest period at each end. Periods are as for Decompose.
func Classical(y []float64, periods []int) Parts {
	return backfit(y, periods, func(rest []float64, period, _ int) (trend, seasonal []float64) {
		trend = centredAverage(rest, period)
		pattern := phaseMeans(floats.SubTo(make([]float64, len(y)), rest, trend), period)
		floats.AddConst(-floats.Sum(pattern)/float64(period), pattern)
		return trend, repeat(pattern, len(y))
	})
}

// ClassicalRatios is Classical with one period, for a positive series that is the
// product of its parts. The seasonal factors average 1.
func ClassicalRatios(y []float64, period int) Parts {
	trend := centredAverage(y, period)
	rest := floats.DivTo(make([]float64, len(y)), y, trend)
	pattern := phaseMeans(rest, period)
	floats.Scale(float64(period)/floats.Sum(pattern), pattern)
	seasonal := repeat(pattern, len(y))
	floats.Div(rest, seasonal)
	return Parts{Trend: trend, Seasonal: [][]float64{seasonal}, Remainder: rest}
}

// centredAverage averages y over one period about each step, across filled gaps.
func centredAverage(y []float64, period int) []float64 {
	inner := movingAverage(Filled(y, period), period)
	if period%2 == 0 {
		inner = movingAverage(inner, 2)
	}
	trend := slices.Repeat([]float64{math.NaN()}, len(y))
	copy(trend[period/2:], inner)
	return trend
}

// movingAverage returns the means of the len(y)-width+1 runs of width values.
func movingAverage(y []float64, width int) []float64 {
	means := make([]float64, len(y)-width+1)
	sum := floats.Sum(y[:width-1])
	for t := range means {
		sum += y[t+width-1]
		means[t] = sum / float64(width)
		sum -= y[t]
	}
	return means
}

// phaseMeans returns the mean of y at each phase. A phase that is never
// observed lies on the line between its neighbours, round the cycle.
func phaseMeans(y []float64, period int) []float64 {
	means, counts := make([]float64, period), make([]float64, period)
	for t, v := range y {
		if !math.IsNaN(v) {
			means[t%period] += v
			counts[t%period]++
		}
	}
	floats.Div(means, counts)
	return sequence.Filled(repeat(means, 3*period))[period : 2*period]
}

// repeat returns the first n values of pattern, pattern, ….
func repeat(pattern []float64, n int) []float64 {
	repeated := make([]float64, n)
	for t := range repeated {
		repeated[t] = pattern[t%len(pattern)]
	}
	return repeated
}
