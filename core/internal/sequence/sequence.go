// Package sequence holds what the methods on one series share: moments, gaps
// and sliding products. NaN is a gap throughout.
package sequence

import (
	"math"
	"slices"
)

// Observed returns the number of values of y that are not gaps.
func Observed(y []float64) int {
	n := 0
	for _, v := range y {
		if !math.IsNaN(v) {
			n++
		}
	}
	return n
}

// Extent returns the bounds of the shortest y[from:to] that holds every observation.
func Extent(y []float64) (from, to int) {
	to = len(y)
	for to > 0 && math.IsNaN(y[to-1]) {
		to--
	}
	for from < to && math.IsNaN(y[from]) {
		from++
	}
	return from, to
}

// Range returns the least and the greatest observation, or +Inf and -Inf if there is none.
func Range(y []float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, v := range y {
		if v < low {
			low = v
		}
		if v > high {
			high = v
		}
	}
	return low, high
}

// Magnitude returns the largest absolute value in y, or 0 if there is none.
func Magnitude(y []float64) float64 {
	low, high := Range(y)
	return max(-low, high, 0)
}

// Moments returns the mean and the standard deviation (divisor n) of the
// observations. A constant series gives exactly its value and 0, and no
// magnitude overflows or underflows on the way.
func Moments(y []float64) (mean, sd float64) {
	low, high := Range(y)
	if low >= high {
		return low, 0
	}
	n, span := float64(Observed(y)), high-low
	for _, v := range y {
		if !math.IsNaN(v) {
			mean += (v - low) / span
		}
	}
	mean /= n
	for _, v := range y {
		if d := (v-low)/span - mean; !math.IsNaN(d) {
			sd += d * d
		}
	}
	return low + mean*span, math.Sqrt(sd/n) * span
}

// Standardized returns (y - shift) / scale.
func Standardized(y []float64, shift, scale float64) []float64 {
	z := make([]float64, len(y))
	for t, v := range y {
		z[t] = (v - shift) / scale
	}
	return z
}

// Filled returns a copy of y with its gaps filled as by Fill.
func Filled(y []float64) []float64 {
	filled := slices.Clone(y)
	Fill(filled)
	return filled
}

// Fill overwrites each gap of y with the straight line between its neighbours,
// or at either end with the nearest observation. A series of gaps stays as it is.
func Fill(y []float64) {
	from, to := Extent(y)
	if from == to {
		return
	}
	for t := range from {
		y[t] = y[from]
	}
	for t := to; t < len(y); t++ {
		y[t] = y[to-1]
	}
	last := from
	for t := from + 1; t < to; t++ {
		if math.IsNaN(y[t]) {
			continue
		}
		for gap := last + 1; gap < t; gap++ {
			y[gap] = y[last] + (y[t]-y[last])*float64(gap-last)/float64(t-last)
		}
		last = t
	}
}

// Indices returns 0, 1, …, n-1.
func Indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
