package bridge

import (
	"cmp"
	"context"
	"math"

	"github.com/rastercast/rastercast/core/internal/cluster"
	"github.com/rastercast/rastercast/core/internal/diagnose"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

var seriesMethods = map[string]method{
	"describe":  describeMethod,
	"decompose": decomposeMethod,
	"arima":     arimaMethod,
	"ssa":       ssaMethod,
	"regions":   regionsMethod,
}

// Limits that keep a method on one series to seconds.
const (
	maxSeriesSteps  = 100_000
	maxDescribeLags = 10_000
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
	case sequence.Magnitude(y) > maxSeriesMagnitude:
		return nil, fault.New(fault.BadOption, "the series reaches %g, which is too large to compute with: rescale it, or if that marks a gap, use NaN", sequence.Magnitude(y))
	}
	return y, nil
}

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
	lags := *cmp.Or(options.Lags, new(diagnose.DefaultLags(len(y))))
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

func regionsMethod(ctx context.Context, r Request) (any, error) {
	options := struct {
		Count    any    `json:"count"`
		Alpha    any    `json:"alpha"`
		Distance string `json:"distance"`
		Band     *int   `json:"band"`
	}{Distance: "euclidean"}
	if err := decode(r, &options); err != nil {
		return nil, err
	}
	c, cubeErr := cubeOf(r.Data)
	count, countErr := countOrAuto("count", options.Count)
	if err := cmp.Or(cubeErr, countErr, oneOf("distance", options.Distance, "euclidean", "dtw")); err != nil {
		return nil, err
	}
	settings := cluster.Options{Count: count, Alpha: cluster.AutoAlpha}
	if alpha, ok := options.Alpha.(float64); ok && alpha >= 0 && alpha <= 1 {
		settings.Alpha = alpha
	} else if options.Alpha != nil && options.Alpha != "auto" {
		return nil, fault.New(fault.BadOption, `"alpha" is %v: give "auto" or a number from 0 to 1`, options.Alpha)
	}
	if options.Distance == "dtw" {
		band := *cmp.Or(options.Band, new(cluster.DefaultBand(c.Steps())))
		if err := inRange("band", band, 0, c.Steps()); err != nil {
			return nil, err
		}
		settings.Band = band
	} else if options.Band != nil {
		return nil, fault.New(fault.BadOption, `"band" belongs to time warping: set "distance" to "dtw", or leave it out`)
	}

	p, err := cluster.Regions(ctx, c, settings)
	if err != nil {
		return nil, err
	}
	return object{"labels": p.Labels, "count": p.Count, "alpha": p.Alpha, "dunn": p.Dunn, "notes": p.Notes}, nil
}

// wholeNumberIn returns a decoded JSON value if it is a whole number from low to high.
func wholeNumberIn(value any, low, high int) (int, bool) {
	v, ok := value.(float64)
	if !ok || v != math.Trunc(v) || v < float64(low) || v > float64(high) {
		return 0, false
	}
	return int(v), true
}
