// Package model holds the forecasters: one file each, one interface, and the
// table of their names.
package model

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/pca"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/wavelet"
)

// Model fits a forecaster to the first d.Train rows of d.Z.
type Model interface {
	Fit(ctx context.Context, d *Data) (Fitted, error)
}

// Fitted forecasts with the parameters that it was fitted with.
type Fitted interface {
	// Predict returns a new horizon × cells matrix: the rows that follow the
	// first origin rows of Z, which are the only ones it may read. origin is at
	// least 1. It is past Train when a fit is being validated.
	Predict(origin, horizon int) *mat.Dense
}

// SelfFitting is a Fitted whose in-sample maps are not its one-step forecasts.
type SelfFitting interface {
	// InSample returns a Train × cells matrix.
	InSample() *mat.Dense
}

// SelfAssessing is a Fitted that has its own formula for its errors.
type SelfAssessing interface {
	// Variance returns a horizon × cells matrix for the forecast from Train.
	Variance(horizon int) *mat.Dense
}

// Explaining is a Fitted that foretells some seasons better than others.
type Explaining interface {
	// Explain multiplies each column's variance at a lead from an origin by the share of it that is left unexplained.
	Explain(variances []float64, origin, lead int)
}

// Options are the user's choices. Zero values leave the choice to the model.
type Options struct {
	Components int
	Family     wavelet.Family
	Levels     int
	Seed       uint64
}

// Data is a prepared field, and what the models fitted to it have in common.
type Data struct {
	*prep.Prepared
	Options
	// Train is the number of rows to learn from.
	Train int
	// Horizon is the longest that Predict will be asked for.
	Horizon int
	// Periods are the cycles that fit in Train, in steps, ascending.
	Periods []float64
	// Cube gives the positions of Cells. Models must not read its values.
	Cube *cube.Cube
	// InRecord holds the record's cell for each column, as Cube may be only a tile or a sample.
	InRecord []int

	// Details and Notes collect what the models chose and want to say.
	Details map[string]any
	Notes   note.List

	spectrum *pca.Spectrum
	basis    *basis
	leading  *Components
	ownDecay decay
}

// Width returns the number of columns of Z.
func (d *Data) Width() int { return len(d.Cells) }

func (d *Data) detail(name string, value any) {
	if d.Details == nil {
		d.Details = map[string]any{}
	}
	d.Details[name] = value
}

// InSample returns the in-sample maps of a fit to d; the first is NaN.
func InSample(f Fitted, d *Data) *mat.Dense {
	if own, ok := f.(SelfFitting); ok {
		return own.InSample()
	}
	maps := mat.NewDense(d.Train, d.Width(), nil)
	prep.Fill(maps.RawRowView(0), math.NaN())
	for t := 1; t < d.Train; t++ {
		maps.SetRow(t, f.Predict(t, 1).RawRowView(0))
	}
	return maps
}

// predictor makes a Fitted of a function.
type predictor func(origin, horizon int) *mat.Dense

func (p predictor) Predict(origin, horizon int) *mat.Dense { return p(origin, horizon) }

// repeated returns a matrix whose rows are all row.
func repeated(row []float64, rows int) *mat.Dense {
	return mat.NewDense(rows, len(row), slices.Repeat(row, rows))
}

// MapWorth is the number of independent values that one map is taken to hold. Weather is broad, so it is few.
const MapWorth = 3
