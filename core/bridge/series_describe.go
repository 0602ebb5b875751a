package bridge

import (
	"context"

	"github.com/rastercast/rastercast/core/internal/diagnose"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

const maxDescribeLags = 10_000

func describeMethod(_ context.Context, r Request) (any, error) {
	var options struct {
		Lags *int `json:"lags"`
	}
	y, err := gappySeriesOf(r, &options, 3)
	if err != nil {
		return nil, err
	}
	from, to := sequence.Extent(y)
	y = y[from:to]
	lags := valueOr(options.Lags, diagnose.DefaultLags(len(y)))
	if err := inRange("lags", lags, 1, min(len(y)-1, maxDescribeLags)); err != nil {
		return nil, err
	}

	notes, n := []string{}, sequence.Observed(y)
	if _, sd := sequence.Moments(y); sd == 0 {
		notes = append(notes, "The series is constant, so it has no autocorrelation.")
	} else if n < len(y) {
		notes = append(notes, "The series has gaps: correlations use the pairs that are observed, and the KPSS test closes the gaps up.")
	}
	acf := diagnose.ACF(y, lags)
	kpss, ljungBox := diagnose.KPSS(y, diagnose.KPSSLags(n)), diagnose.LjungBox(acf, n)
	return object{
		"acf": acf, "pacf": diagnose.PACF(acf), "spectralEntropy": diagnose.SpectralEntropy(y),
		"kpss":     object{"statistic": kpss.Statistic, "pValue": kpss.PValue},
		"ljungBox": object{"statistic": ljungBox.Statistic, "pValue": ljungBox.PValue, "lags": lags},
		"notes":    notes,
	}, nil
}
