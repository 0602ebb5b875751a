package stl

import (
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

// Seasons are the seasonal components of a series, made fit for forecasting.
type Seasons struct {
	periods    []int
	components [][]float64
}

// FitSeasons runs STL on y, with distinct periods in rising order or with none.
// STL finds a season even in noise, and repeating that one would add to the
// error. So each is shrunk by the share of it that noise would account for.
func FitSeasons(y []float64, periods []int) Seasons {
	if len(periods) == 0 {
		return Seasons{}
	}
	parts := Decompose(y, periods, Options{})
	_, noise := sequence.Moments(parts.Remainder)
	for rank, component := range parts.Seasonal {
		// The share of white noise's variance that the seasonal smoother passes:
		// the sum of its squared weights, which for a tricube is 1.42 over its width.
		passed := max(1.42/float64(defaultWindow(rank)-1), float64(periods[rank])/float64(len(y)))
		if _, size := sequence.Moments(component); size > 0 {
			linalg.Scale(component, max(0, 1-passed/(1-passed)*(noise/size)*(noise/size)))
		}
	}
	return Seasons{periods, parts.Seasonal}
}

// Add adds sign times the seasons to y, which starts at step first, and returns y.
// Past the fitted series, each season repeats its last cycle.
func (s Seasons) Add(y []float64, first int, sign float64) []float64 {
	for i, component := range s.components {
		for rest, t := y, first; len(rest) > 0; {
			if t >= len(component) {
				t = len(component) - s.periods[i] + (t-len(component))%s.periods[i]
			}
			n := min(len(rest), len(component)-t)
			linalg.Axpy(rest[:n], sign, component[t:])
			rest, t = rest[n:], t+n
		}
	}
	return y
}
