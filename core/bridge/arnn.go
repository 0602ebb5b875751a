package bridge

import (
	"cmp"
	"context"

	"github.com/rastercast/rastercast/core/internal/arnn"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/option"
)

func neuralNet(_ context.Context, r Request) (any, error) {
	o := struct {
		Horizon int   `json:"horizon"`
		Lags    *int  `json:"lags"`
		Hidden  *int  `json:"hidden"`
		Seed    int64 `json:"seed"`
	}{Horizon: option.DefaultHorizon, Seed: 1}
	if err := decode(r, &o); err != nil {
		return nil, err
	}
	series, err := wholeSeriesOf(r)
	err = cmp.Or(err, option.CheckHorizon(o.Horizon))
	shape := arnn.Options{Lags: arnn.Choose, Hidden: arnn.Choose, Thorough: true, Decay: 0.3, Iterations: 100, Seed: uint64(o.Seed)}
	if o.Lags != nil {
		shape.Lags, err = *o.Lags, cmp.Or(err, inRange("lags", *o.Lags, 1, 60))
	}
	if o.Hidden != nil {
		shape.Hidden, err = *o.Hidden, cmp.Or(err, inRange("hidden", *o.Hidden, 0, 16))
	}
	if err != nil {
		return nil, err
	}
	if need := arnn.MinSteps + 2*max(0, shape.Lags); len(series) < need {
		return nil, fault.New(fault.TooShort, `arnn needs at least %d values here and the series has %d: give a longer one`, need, len(series))
	}
	net := arnn.Fit(series, shape)
	return object{
		"lags": net.Lags, "hidden": net.Hidden, "aic": net.AIC, "fitted": net.Fitted(series), "mean": net.Predict(series, o.Horizon),
	}, nil
}
