package analysis

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/pca"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// PCAOptions shape a principal component analysis. Components is "auto" or a count.
type PCAOptions struct {
	Mode        pca.Mode `json:"mode"`
	Standardize bool     `json:"standardize"`
	AreaWeights bool     `json:"areaWeights"`
	Components  any      `json:"components"`
	Threshold   string   `json:"threshold"`
}

// DefaultPCA returns the options of a call that gives none.
func DefaultPCA() PCAOptions { return PCAOptions{Mode: pca.S, Threshold: "kaiser"} }

// Components are a cube's leading empirical orthogonal functions (EOFs).
type Components struct {
	// Explained is each eigenvalue's share of the total variance.
	Eigenvalues, Explained []float64
	// Patterns has a step, and Scores a series, for each retained component.
	Patterns *cube.Cube
	Scores   [][]float64
}

// PCA finds the principal components of c, with its gaps filled.
func PCA(ctx context.Context, c *cube.Cube, o PCAOptions) (*Components, error) {
	count, err := option.CountOrAuto("components", o.Components)
	if err = cmp.Or(err, option.OneOf("mode", o.Mode, pca.S, pca.T), option.OneOf("threshold", o.Threshold, "kaiser", "parallel")); err != nil {
		return nil, err
	}
	if c.Steps() < 2 {
		return nil, fault.Of(fault.PCATooShort)
	}
	// An analysis only squares the values, so it takes larger ones than a forecast does.
	if c.Float64 != nil && cube.Magnitude(c) > maxSquarable {
		return nil, cube.CheckMagnitude(cube.Magnitude(c))
	}
	z, cells, filled := prep.Complete(c)
	if z == nil {
		return nil, fault.Of(fault.NoValues)
	}
	if count > min(c.Steps(), len(cells)) {
		return nil, fault.Of(fault.TooManyComponents, "count", count, "steps", c.Steps(), "cells", len(cells), "most", min(c.Steps(), len(cells)))
	}
	settings := pca.Options{Mode: o.Mode, Standardize: o.Standardize, Components: count, Parallel: o.Threshold == "parallel"}
	if o.AreaWeights {
		if settings.Weights, err = areaWeights(c, cells); err != nil {
			return nil, err
		}
	}
	result, err := pca.Analyze(ctx, z, settings)
	if err != nil {
		return nil, err
	}

	patterns := cube.Like(c, onCells(result.Patterns, cells, c.Cells()), nil)
	if o.Mode == pca.S || o.Standardize {
		patterns.Units = ""
	}
	if filled {
		notes := note.List{note.New(note.GapsFilled, "case", "uncounted")}
		patterns.Notes, patterns.NoteCodes, patterns.NoteValues = notes.Split()
	}
	retained, _ := result.Scores.Dims()
	scores := make([][]float64, retained)
	for i := range scores {
		scores[i] = result.Scores.RawRowView(i)
	}
	return &Components{Eigenvalues: result.Eigenvalues, Explained: result.Explained, Patterns: patterns, Scores: scores}, nil
}

// areaWeights returns the root of the cosine of each cell's latitude, so that its
// variance counts by its area (North, Bell, Cahalan and Moeng 1982).
func areaWeights(c *cube.Cube, cells []int) ([]float64, error) {
	weights := make([]float64, len(cells))
	for j, cell := range cells {
		_, latitude := c.Position(cell)
		if math.Abs(latitude) > 90 || c.CRS != "" && !cube.IsGeographic(c.CRS) {
			return nil, fault.Of(fault.WeightsNeedLatitudes)
		}
		weights[j] = math.Sqrt(math.Cos(latitude * math.Pi / 180))
	}
	return weights, nil
}

// onCells spreads the columns of maps over all of a cube's cells; the others are NaN.
func onCells(maps *mat.Dense, cells []int, all int) []float64 {
	count, _ := maps.Dims()
	values := slices.Repeat([]float64{math.NaN()}, count*all)
	for i := range count {
		for j, v := range maps.RawRowView(i) {
			values[i*all+cells[j]] = v
		}
	}
	return values
}
