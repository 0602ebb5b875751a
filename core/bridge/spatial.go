package bridge

// The handlers of the methods on a cube, other than forecasting, and of simulate.

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"slices"

	"github.com/rastercast/rastercast/core/internal/analysis"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/deform"
)

// onCube decodes a request's options over their defaults, and runs a method on its cube.
func onCube[Options, Result any](ctx context.Context, r Request, options Options, run func(context.Context, *cube.Cube, Options) (*Result, error)) (*Result, error) {
	if err := decode(r, &options); err != nil {
		return nil, err
	}
	c, err := cubeOf(r.Data)
	if err != nil {
		return nil, err
	}
	return run(ctx, c, options)
}

func anomalies(ctx context.Context, r Request) (any, error) {
	c, err := onCube(ctx, r, analysis.AnomalyOptions{}, analysis.Anomalies)
	return cubeObject(c), err
}

func droughtIndex(ctx context.Context, r Request) (any, error) {
	c, err := onCube(ctx, r, analysis.SPIOptions{Span: analysis.DefaultSPISpan}, analysis.SPI)
	return cubeObject(c), err
}

func principalComponents(ctx context.Context, r Request) (any, error) {
	p, err := onCube(ctx, r, analysis.DefaultPCA(), analysis.PCA)
	if err != nil {
		return nil, err
	}
	return object{
		"eigenvalues": p.Eigenvalues, "explained": p.Explained, "retained": len(p.Scores),
		"patterns": cubeObject(p.Patterns), "scores": p.Scores,
	}, nil
}

func regionsMethod(ctx context.Context, r Request) (any, error) {
	p, err := onCube(ctx, r, analysis.DefaultRegions(), analysis.Regions)
	if err != nil {
		return nil, err
	}
	return withNotes(object{"labels": p.Labels, "count": p.Count, "alpha": p.Alpha, "dunn": p.Dunn}, p.Notes), nil
}

func covariogram(ctx context.Context, r Request) (any, error) {
	c, err := onCube(ctx, r, analysis.DefaultCovariogram(), analysis.Covariogram)
	if err != nil {
		return nil, err
	}
	return object{"distances": c.Distances, "covariance": c.Covariance, "pairs": c.Pairs, "sampled": c.Sampled, "distanceUnit": c.DistanceUnit}, nil
}

func fitSTARMA(ctx context.Context, r Request) (any, error) {
	f, err := onCube(ctx, r, analysis.DefaultSTARMA(), analysis.STARMA)
	if err != nil {
		return nil, err
	}
	return object{"phi": curveList(f.Phi), "theta": curveList(f.Theta), "mse": f.MSE, "stacf": f.ACF, "stpacf": f.PACF}, nil
}

func curveList(curves [][][]float64) []any {
	list := make([]any, len(curves))
	for lag, byOrder := range curves {
		list[lag] = byOrder
	}
	return list
}

func fitDeformation(ctx context.Context, r Request) (any, error) {
	d, err := onCube(ctx, r, analysis.DefaultDeform(), analysis.Deform)
	if err != nil {
		return nil, err
	}
	result := covarianceObject(d.Model)
	result["x"], result["y"], result["distanceUnit"] = d.X, d.Y, d.DistanceUnit
	result["correlationMSE"], result["correlationMSEWithNugget"] = d.Model.CorrelationMSE()
	result["folded"], result["cellsFitted"], result["mesh"] = d.Model.Folded(), len(d.Model.Used), object{"x": d.MeshX, "y": d.MeshY}
	return result, nil
}

func covarianceObject(model *deform.Model) object {
	return object{"variance": model.Variance, "range": model.Range, "nugget": model.Nugget}
}

func interpolate(ctx context.Context, r Request) (any, error) {
	k, err := onCube(ctx, r, analysis.DefaultInterpolate(), analysis.Interpolate)
	if err != nil {
		return nil, err
	}
	check := k.LeaveOneOut
	return object{
		"mean": cubeObject(k.Mean), "sd": cubeObject(k.SD), "folded": k.Folded,
		"covariance":  object{"means": covarianceObject(k.Means), "departures": covarianceObject(k.Departures)},
		"leaveOneOut": object{"rmse": check.RMSE, "mae": check.MAE, "coverage95": check.Coverage, "cells": check.Sites},
	}, nil
}

func simulateProcess(_ context.Context, r Request) (any, error) {
	// The defaults depend on the process, so the options are read twice.
	var options analysis.SimulateOptions
	if err := decode(r, &options); err != nil {
		return nil, err
	}
	options = analysis.DefaultSimulate(options.Process)
	var given map[string]json.RawMessage
	if err := cmp.Or(decode(r, &options), decode(r, &given)); err != nil {
		return nil, err
	}
	s, err := analysis.Simulate(options, slices.Sorted(maps.Keys(given)))
	if err != nil {
		return nil, err
	}
	result, _ := cubeObject(s.Cube).(object)
	switch {
	case s.Phi != nil:
		result["truth"] = object{"phi": curveList(s.Phi), "theta": curveList(s.Theta)}
	case s.X != nil:
		result["truth"] = object{"x": s.X, "y": s.Y}
	}
	return result, nil
}
