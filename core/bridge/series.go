package bridge

import (
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

const (
	// maxSeriesSteps keeps a method on one series to seconds.
	maxSeriesSteps = 100_000
	// maxSeriesMagnitude leaves room to square a value.
	maxSeriesMagnitude = 1e150
)

// gappySeriesOf decodes the options, and reads a series with at least need observations.
func gappySeriesOf(r Request, options any, need int) ([]float64, error) {
	if err := decode(r, options); err != nil {
		return nil, err
	}
	y, err := seriesOf(r.Data)
	switch {
	case err != nil:
		return nil, err
	case len(y) > maxSeriesSteps:
		return nil, fault.New(fault.TooLarge, "the series has %d steps and the limit for %s is %d: give its recent part, or average it", len(y), r.Method, maxSeriesSteps)
	case sequence.Observed(y) < need:
		return nil, fault.New(fault.TooShort, "the series has %d values that are not missing, and %s needs %d: give a longer one", sequence.Observed(y), r.Method, need)
	}
	return y, checkSeriesMagnitude(y)
}

func checkSeriesMagnitude(y []float64) error {
	if size := sequence.Magnitude(y); size > maxSeriesMagnitude {
		return fault.New(fault.BadOption, "the series reaches %g, which is too large to compute with: rescale it, or if that marks a gap, use NaN", size)
	}
	return nil
}
