package bridge

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/deform"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/krige"
	"github.com/rastercast/rastercast/core/internal/space"
	"github.com/rastercast/rastercast/core/internal/task"
)

// mapSide is the number of cells on the longer side of a default map.
const mapSide = 60

type interpolateOptions struct {
	deformOptions
	X          []float64   `json:"x"`
	Y          []float64   `json:"y"`
	Layout     cube.Layout `json:"layout"`
	Covariance string      `json:"covariance"`
	Last       *int        `json:"last"`
}

func interpolate(ctx context.Context, r Request) (any, error) {
	options := interpolateOptions{deformOptions: defaultDeformation, Layout: cube.Grid, Covariance: "stationary"}
	if err := decode(r, &options); err != nil {
		return nil, err
	}
	err := cmp.Or(options.check(),
		oneOf("covariance", options.Covariance, "stationary", "deformed"), oneOf("layout", options.Layout, cube.Grid, cube.Points))
	if err != nil {
		return nil, err
	}
	covariance, leastCells := deform.Options{}, 2
	if options.Covariance == "deformed" {
		covariance, leastCells = deform.Options{Wavelet: options.Wavelet, Levels: options.Levels}, leastDeformCells
	}
	o, err := observedOf(r, cellsWithData, 1, leastCells)
	if err != nil {
		return nil, err
	}
	steps := o.cube.Steps()
	if covariance.Wavelet != "" && steps < leastDeformSteps {
		return nil, fault.New(fault.TooShort, `a deformed covariance needs at least %d steps and the cube has %d: use "stationary"`, leastDeformSteps, steps)
	}
	first := steps - valueOr(options.Last, steps)
	if err := inRange("last", steps-first, 1, steps); err != nil {
		return nil, err
	}
	target, err := options.target(o, first)
	if err != nil {
		return nil, err
	}
	field, err := krige.Fit(task.Span(ctx, 0, 0.6), o.z, o.sites, covariance)
	if err != nil {
		return nil, err
	}
	mean, sd, err := field.Predict(task.Span(ctx, 0.6, 1), space.Of(target, nil), first)
	if err != nil {
		return nil, err
	}
	return krigedObject(field, target, mean.RawMatrix().Data, sd.RawMatrix().Data), nil
}

func krigedObject(field *krige.Field, target *cube.Cube, mean, sd []float64) object {
	means, departures := field.Covariances()
	check := field.LeaveOneOut()
	meanCube := cube.Like(target, mean, target.Time)
	meanCube.Notes = []string{fmt.Sprintf("Kriged. Leaving out %d cells in turn gave an RMSE of %.3g.", check.Sites, check.RMSE)}
	if departures.Folded() {
		meanCube.Notes = append(meanCube.Notes, "The deformation folds over itself, so some distant places are taken as near: compare the stationary covariance.")
	}
	return object{
		"mean": cubeObject(meanCube), "sd": cubeObject(cube.Like(target, sd, target.Time)), "folded": departures.Folded(),
		"covariance":  object{"means": covarianceObject(means), "departures": covarianceObject(departures)},
		"leaveOneOut": object{"rmse": check.RMSE, "mae": check.MAE, "coverage95": check.Coverage, "cells": check.Sites},
	}
}

// target returns the result's cells and dates, as a cube without values.
func (options interpolateOptions) target(o *observed, first int) (*cube.Cube, error) {
	c := cube.Like(o.cube, nil, cube.Cut(o.cube, first, o.cube.Steps()).Time)
	c.Layout, c.X, c.Y, c.Labels = options.Layout, options.X, options.Y, nil
	if c.Layout == cube.Points && (c.X == nil || c.Y == nil) {
		return nil, fault.New(fault.BadOption, `"layout" is "points", which needs "x" and "y": give the places`)
	}
	if c.Layout == cube.Points && len(c.X) != len(c.Y) {
		return nil, fault.New(fault.BadOption, `"x" has %d values and "y" has %d: points need one of each`, len(c.X), len(c.Y))
	}
	x, y := defaultGrid(o.sites)
	if c.X == nil {
		c.X = x
	}
	if c.Y == nil {
		c.Y = y
	}
	if len(c.X) == 0 || len(c.Y) == 0 {
		return nil, fault.New(fault.BadOption, `"x" or "y" is empty: give the cells' coordinates, or leave it out for a grid over the stations`)
	}
	if size := float64(c.Cells()) * float64(o.cube.Steps()-first); size > maxSpatialValues {
		return nil, fault.New(fault.TooLarge, `the map would have %.0f values and the limit is %d: give a coarser "x" and "y", or only the "last" few steps`, size, maxSpatialValues)
	}
	return c, cmp.Or(checkPlaces(c), krige.CheckSize(o.z, c.Cells(), first))
}

// defaultGrid covers the sites with nearly square cells, north first.
func defaultGrid(sites *space.Sites) (x, y []float64) {
	west, east, south, north := boxOf(sites)
	spacing := max(east-west, north-south) / (mapSide - 1)
	return evenAxis(west, east, 1+int(math.Round((east-west)/spacing))), evenAxis(north, south, 1+int(math.Round((north-south)/spacing)))
}
