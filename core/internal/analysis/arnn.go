package analysis

import (
	"cmp"
	"context"
	"math"

	"github.com/rastercast/rastercast/core/internal/arnn"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/task"
)

// The training of a net that is asked for by itself, which can afford more than one of a forecast's many.
const (
	// netDecay is the weight decay: the precision of a normal prior on the hidden weights.
	netDecay      = 0.3
	netIterations = 100
)

// ARNNOptions shape an autoregressive neural network. A size that is nil is chosen by AIC.
type ARNNOptions struct {
	Horizon int   `json:"horizon"`
	Lags    *int  `json:"lags"`
	Hidden  *int  `json:"hidden"`
	Seed    int64 `json:"seed"`
}

// DefaultARNN returns the options of a call that gives none.
func DefaultARNN() ARNNOptions { return ARNNOptions{Horizon: option.DefaultHorizon, Seed: 1} }

// Network is a trained net, with its one-step fit and its forecast.
type Network struct {
	Lags, Hidden int
	AIC          float64
	Fitted, Mean []float64
	Notes        note.List
}

// ARNN fits an autoregressive neural network to a series without gaps.
func ARNN(ctx context.Context, series []float64, o ARNNOptions) (*Network, error) {
	err := cmp.Or(checkWhole("arnn", series), checkSeriesMagnitude(series), option.CheckHorizon(o.Horizon))
	shape := arnn.Options{Lags: arnn.Choose, Hidden: arnn.Choose, Thorough: true, Decay: netDecay, Iterations: netIterations, Seed: uint64(o.Seed)}
	if o.Lags != nil {
		shape.Lags, err = *o.Lags, cmp.Or(err, option.InRange("lags", *o.Lags, 1, 60))
	}
	if o.Hidden != nil {
		shape.Hidden, err = *o.Hidden, cmp.Or(err, option.InRange("hidden", *o.Hidden, 0, 16))
	}
	if err != nil {
		return nil, err
	}
	if need := arnn.MinSteps(shape.Lags); len(series) < need {
		return nil, fault.Of(fault.NetTooShort, "needed", need, "count", len(series))
	}
	shape.Progress = func(fraction float64) { task.Report(ctx, "training", fraction) }
	net := arnn.Fit(series, shape)
	n := &Network{Lags: net.Lags, Hidden: net.Hidden, AIC: net.AIC, Fitted: net.Fitted(series), Mean: net.Predict(series, o.Horizon)}
	if math.IsInf(net.AIC, 1) {
		n.Notes.Add(note.TooManyWeights)
	}
	return n, nil
}
