package bridge

// The handlers of the methods on one series.

import (
	"context"

	"github.com/rastercast/rastercast/core/internal/analysis"
	"github.com/rastercast/rastercast/core/internal/arima"
)

// onSeries decodes a request's options over their defaults, and runs a method on its series.
func onSeries[Options, Result any](r Request, options Options, run func([]float64, Options) (*Result, error)) (*Result, error) {
	if err := decode(r, &options); err != nil {
		return nil, err
	}
	series, _ := r.Data.([]float64)
	return run(series, options)
}

// waveletTransform serves modwt and dwt.
func waveletTransform(_ context.Context, r Request) (any, error) {
	m, err := onSeries(r, analysis.DefaultWavelets(), func(y []float64, o analysis.WaveletOptions) (*analysis.Multiresolution, error) {
		return analysis.Wavelets(r.Method, y, o)
	})
	if err != nil {
		return nil, err
	}
	return object{"wavelet": m.Wavelet, "scaling": m.Scaling, "details": m.Details, "smooth": m.Smooth}, nil
}

func neuralNet(ctx context.Context, r Request) (any, error) {
	n, err := onSeries(r, analysis.DefaultARNN(), func(y []float64, o analysis.ARNNOptions) (*analysis.Network, error) {
		return analysis.ARNN(ctx, y, o)
	})
	if err != nil {
		return nil, err
	}
	return withNotes(object{"lags": n.Lags, "hidden": n.Hidden, "aic": n.AIC, "fitted": n.Fitted, "mean": n.Mean}, n.Notes), nil
}

func describeMethod(_ context.Context, r Request) (any, error) {
	d, err := onSeries(r, analysis.DescribeOptions{}, analysis.Describe)
	if err != nil {
		return nil, err
	}
	return withNotes(object{
		"acf": d.ACF, "pacf": d.PACF, "spectralEntropy": d.SpectralEntropy,
		"kpss":     object{"statistic": d.KPSS.Statistic, "pValue": d.KPSS.PValue},
		"ljungBox": object{"statistic": d.LjungBox.Statistic, "pValue": d.LjungBox.PValue, "lags": d.Lags},
	}, d.Notes), nil
}

func decomposeMethod(_ context.Context, r Request) (any, error) {
	d, err := onSeries(r, analysis.DefaultDecompose(), analysis.Decompose)
	if err != nil {
		return nil, err
	}
	return withNotes(object{"trend": d.Trend, "seasonal": d.Seasonal, "remainder": d.Remainder}, d.Notes), nil
}

func arimaMethod(_ context.Context, r Request) (any, error) {
	f, err := onSeries(r, analysis.DefaultARIMA(), analysis.ARIMA)
	if err != nil {
		return nil, err
	}
	coefficients := object{}
	for name, value := range f.Coefficients() {
		coefficients[name] = value
	}
	triple := func(o arima.Order) []int { return []int{o.P, o.D, o.Q} }
	return withNotes(object{
		"order": triple(f.Order), "seasonal": triple(f.Seasonal), "period": f.Period, "coefficients": coefficients,
		"sigma2": f.Sigma2, "logLikelihood": f.LogLikelihood, "aic": f.AIC, "aicc": f.AICc,
		"residuals": f.Residuals, "mean": f.Mean, "sd": f.SD,
	}, f.Notes), nil
}

func ssaMethod(_ context.Context, r Request) (any, error) {
	f, err := onSeries(r, analysis.DefaultSSA(), analysis.SSA)
	if err != nil {
		return nil, err
	}
	m := f.Model
	return withNotes(object{
		"window": m.Window, "group": m.Group, "singularValues": m.SingularValues(), "wcor": m.WCorrelations(),
		"signal": f.Signal, "mean": f.Mean, "sd": f.SD, "verticality": m.Verticality,
	}, m.Notes), nil
}
