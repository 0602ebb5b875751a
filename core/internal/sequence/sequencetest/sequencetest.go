// Package sequencetest makes test series that R can make too, so that tests can
// hold R's results without holding its inputs.
package sequencetest

import (
	"math"
	"testing"
)

// Noise returns uniform white noise of variance 1. In R:
//
//	noise <- function(n, x) sapply(1:n, function(i) ((x <<- (48271 * x) %% 2147483647) / 2147483647 - 0.5) * sqrt(12))
func Noise(n int, seed int64) []float64 {
	return Of(n, func(float64) float64 {
		seed = 48271 * seed % 2147483647
		return (float64(seed)/2147483647 - 0.5) * math.Sqrt(12)
	})
}

// Monthly returns a trend, a growing season and red noise. In R:
//
//	t <- 1:n
//	ts(10 + 0.02 * t + (3 + t / 100) * sin(2 * pi * t / 12) + c(filter(noise(n, 12345), 0.6, "recursive")), frequency = 12)
func Monthly(n int) []float64 {
	noise, red := Noise(n, 12345), 0.0
	return Of(n, func(t float64) float64 {
		red = 0.6*red + noise[int(t)-1]
		return 10 + 0.02*t + (3+t/100)*math.Sin(2*math.Pi*t/12) + red
	})
}

// Gappy returns Monthly(121) with, in R, y[c(3, 40:45, 100)] <- NA.
func Gappy() []float64 {
	y := Monthly(121)
	for _, t := range []int{3, 40, 41, 42, 43, 44, 45, 100} {
		y[t-1] = math.NaN()
	}
	return y
}

// Of returns f at 1 to n, called in that order.
func Of(n int, f func(t float64) float64) []float64 {
	y := make([]float64, n)
	for i := range y {
		y[i] = f(float64(i + 1))
	}
	return y
}

// At returns the entries of y at positions that count from 1, as R's do.
func At(y []float64, positions ...int) []float64 {
	return Of(len(positions), func(i float64) float64 { return y[positions[int(i)-1]-1] })
}

// Near fails the test unless got and want agree to within tolerance, NaN with NaN.
func Near(tb testing.TB, name string, got, want []float64, tolerance float64) {
	tb.Helper()
	if len(got) != len(want) {
		tb.Fatalf("%s has %d values, want %d", name, len(got), len(want))
	}
	for i, w := range want {
		if near := math.Abs(got[i]-w) <= tolerance || math.IsNaN(got[i]) && math.IsNaN(w); !near {
			tb.Errorf("%s[%d] = %v, want %v", name, i, got[i], w)
			return
		}
	}
}
