package analysis

import (
	"cmp"
	"context"
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/deform"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/krige"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/space"
	"github.com/rastercast/rastercast/core/internal/task"
)

// mapSide is the number of cells on the longer side of a default map.
const mapSide = 60

// InterpolateOptions say where to krige, with which covariance, and for how many of the last steps.
type InterpolateOptions struct {
	DeformOptions
	X          []float64   `json:"x"`
	Y          []float64   `json:"y"`
	Layout     cube.Layout `json:"layout"`
	Covariance string      `json:"covariance"`
	Last       *int        `json:"last"`
}

// DefaultInterpolate returns the options of a call that gives none.
func DefaultInterpolate() InterpolateOptions {
	return InterpolateOptions{DeformOptions: DefaultDeform(), Layout: cube.Grid, Covariance: "stationary"}
}

// Kriging is a kriged cube, its standard error, and the evidence for both.
type Kriging struct {
	Mean, SD *cube.Cube
	// Means and Departures are the covariances of the cells' means over time, and of what is left.
	Means, Departures *deform.Model
	Folded            bool
	LeaveOneOut       krige.Check
}

// Interpolate maps the cells of c onto other places by ordinary kriging.
func Interpolate(ctx context.Context, c *cube.Cube, options InterpolateOptions) (*Kriging, error) {
	err := cmp.Or(options.check(),
		option.OneOf("covariance", options.Covariance, "stationary", "deformed"), option.OneOf("layout", options.Layout, cube.Grid, cube.Points))
	if err != nil {
		return nil, err
	}
	covariance, leastCells := deform.Options{}, 2
	if options.Covariance == "deformed" {
		covariance, leastCells = deform.Options{Wavelet: options.Wavelet, Levels: options.Levels}, leastDeformCells
	}
	o, err := observedOf("interpolate", c, cellsWithData, 1, leastCells)
	if err != nil {
		return nil, err
	}
	steps := o.cube.Steps()
	if covariance.Wavelet != "" && steps < leastDeformSteps {
		return nil, fault.Of(fault.DeformTooShort, "needed", leastDeformSteps, "steps", steps)
	}
	first := steps - option.ValueOr(options.Last, steps)
	if err := option.InRange("last", steps-first, 1, steps); err != nil {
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
	return krigingOf(field, target, mean.RawMatrix().Data, sd.RawMatrix().Data), nil
}

func krigingOf(field *krige.Field, target *cube.Cube, mean, sd []float64) *Kriging {
	k := &Kriging{Mean: cube.Like(target, mean, target.Time), SD: cube.Like(target, sd, target.Time), LeaveOneOut: field.LeaveOneOut()}
	k.Means, k.Departures = field.Covariances()
	var notes note.List
	notes.Add(note.Kriged, "cells", k.LeaveOneOut.Sites, "rmse", k.LeaveOneOut.RMSE)
	if k.Folded = k.Departures.Folded(); k.Folded {
		notes.Add(note.DeformationFolded)
	}
	k.Mean.Notes, k.Mean.NoteCodes, k.Mean.NoteValues = notes.Split()
	return k
}

// target returns the result's cells and dates, as a cube without values.
func (options InterpolateOptions) target(o *observed, first int) (*cube.Cube, error) {
	steps := cube.Cut(o.cube, first, o.cube.Steps())
	c := cube.Like(steps, nil, steps.Time)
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
		return nil, fault.Of(fault.KrigedMapTooLarge, "count", size, "limit", maxSpatialValues)
	}
	return c, cmp.Or(checkPlaces(c), krige.CheckSize(o.z, c.Cells(), first))
}

// defaultGrid covers the sites with nearly square cells, north first.
func defaultGrid(sites *space.Sites) (x, y []float64) {
	west, east, south, north := boxOf(sites)
	spacing := max(east-west, north-south) / (mapSide - 1)
	return evenAxis(west, east, 1+int(math.Round((east-west)/spacing))), evenAxis(north, south, 1+int(math.Round((north-south)/spacing)))
}
