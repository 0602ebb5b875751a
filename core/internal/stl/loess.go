package stl

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/sequence"
)

// loess is a locally weighted regression (Cleveland 1979) on equally spaced values with
// gaps. One value serves many series in turn, so that its slices are made once.
type loess struct {
	// width is the number of neighbours.
	width int
	// linear fits a line to each neighbourhood, not a constant.
	linear bool
	// The observations of the current series, and their robustness weights.
	x, y, weight []float64
}

// load takes every stride-th value of y from first on, at positions 0, 1, 2, ….
func (l *loess) load(y, weights []float64, first, stride int) {
	l.x, l.y, l.weight = l.x[:0], l.y[:0], l.weight[:0]
	for t, position := first, 0.0; t < len(y); t, position = t+stride, position+1 {
		if math.IsNaN(y[t]) {
			continue
		}
		weight := 1.0
		if weights != nil {
			weight = weights[t]
		}
		l.x, l.y, l.weight = append(l.x, position), append(l.y, y[t]), append(l.weight, weight)
	}
}

// smooth overwrites dst with the curve at positions 0 to len(dst)-1, or with NaN
// if nothing is observed. The curve is fitted ten times per width, and only at
// observations; straight lines join those points, which keeps it tame in a long gap.
func (l *loess) smooth(dst []float64) {
	for i := range dst {
		dst[i] = math.NaN()
	}
	last, jump, left := len(l.x)-1, (l.width+9)/10, 0
	for i := 0; i <= last; i = min(i+jump, max(last, i+1)) {
		for left+l.width <= last && l.x[left+l.width]-l.x[i] < l.x[i]-l.x[left] {
			left++
		}
		dst[int(l.x[i])] = l.fit(l.x[i], left, l.y[i])
	}
	sequence.Fill(dst)
}

// fit returns the regression at x over the neighbourhood that starts with
// observation left, or fallback if no neighbour has any weight.
func (l *loess) fit(x float64, left int, fallback float64) float64 {
	right := min(left+l.width, len(l.x))
	reach := max(x-l.x[left], l.x[right-1]-x) + float64(max(l.width-len(l.x), 0)/2)
	var sum, sumX, sumY, sumXX, sumXY float64
	for i := left; i < right; i++ {
		dx := l.x[i] - x
		u := math.Abs(dx) / reach
		if u >= 1 {
			continue
		}
		tricube := 1 - u*u*u
		w := tricube * tricube * tricube * l.weight[i]
		sum, sumX, sumXX = sum+w, sumX+w*dx, sumXX+w*dx*dx
		sumY, sumXY = sumY+w*l.y[i], sumXY+w*dx*l.y[i]
	}
	if sum == 0 {
		return fallback
	}
	meanX, meanY := sumX/sum, sumY/sum
	spread := sumXX/sum - meanX*meanX
	if !l.linear || spread < 1e-6*reach*reach {
		return meanY
	}
	return meanY - meanX*(sumXY/sum-meanX*meanY)/spread
}
