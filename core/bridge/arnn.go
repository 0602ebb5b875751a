package bridge

import (
	"cmp"
	"context"
	"math"

	"github.com/rastercast/rastercast/core/internal/arnn"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/task"
)

func neuralNet(ctx context.Context, r Request) (any, error) {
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
	err = cmp.Or(err, checkSeriesMagnitude(series), option.CheckHorizon(o.Horizon))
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
	if need := arnn.MinSteps(shape.Lags); len(series) < need {
		return nil, fault.New(fault.TooShort, `arnn needs at least %d values here and the series has %d: give a longer one`, need, len(series))
	}
	shape.Progress = func(fraction float64) { task.Report(ctx, "training", fraction) }
	net, notes := arnn.Fit(series, shape), []string{}
	if math.IsInf(net.AIC, 1) {
		notes = append(notes, `The net has as many weights as samples or more, so it can fit noise and has no AIC: use fewer "hidden" units or "lags".`)
	}
	return object{
		"lags": net.Lags, "hidden": net.Hidden, "aic": net.AIC, "fitted": net.Fitted(series), "mean": net.Predict(series, o.Horizon),
		"notes": notes,
	}, nil
}
