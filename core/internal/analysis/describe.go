package analysis

import (
	"github.com/rastercast/rastercast/core/internal/diagnose"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

const maxDescribeLags = 10_000

// DescribeOptions give the last lag of the correlations, or nil for the default.
type DescribeOptions struct {
	Lags *int `json:"lags"`
}

// Description is a series' correlations, and its tests for stationarity and for white noise.
type Description struct {
	Lags            int
	ACF, PACF       []float64
	SpectralEntropy float64
	KPSS, LjungBox  diagnose.Test
	Notes           note.List
}

// Describe examines y, which may have gaps.
func Describe(y []float64, options DescribeOptions) (*Description, error) {
	if err := checkGappy("describe", y, 3); err != nil {
		return nil, err
	}
	from, to := sequence.Extent(y)
	y = y[from:to]
	lags := option.ValueOr(options.Lags, diagnose.DefaultLags(len(y)))
	if err := option.InRange("lags", lags, 1, min(len(y)-1, maxDescribeLags)); err != nil {
		return nil, err
	}

	acf, n := diagnose.ACF(y, lags), sequence.Observed(y)
	d := &Description{
		Lags: lags, ACF: acf, PACF: diagnose.PACF(acf), SpectralEntropy: diagnose.SpectralEntropy(y),
		KPSS: diagnose.KPSS(y, diagnose.KPSSLags(n)), LjungBox: diagnose.LjungBox(acf, n),
	}
	if _, sd := sequence.Moments(y); sd == 0 {
		d.Notes.Add(note.ConstantSeries)
	} else if n < len(y) {
		d.Notes.Add(note.GapsSkipped)
	}
	return d, nil
}
