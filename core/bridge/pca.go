package bridge

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/pca"
	"github.com/rastercast/rastercast/core/internal/prep"
)

type pcaOptions struct {
	Mode        pca.Mode `json:"mode"`
	Standardize bool     `json:"standardize"`
	AreaWeights bool     `json:"areaWeights"`
	Components  any      `json:"components"`
	Threshold   string   `json:"threshold"`
}

func principalComponents(ctx context.Context, r Request) (any, error) {
	o := pcaOptions{Mode: pca.S, Threshold: "kaiser"}
	if err := decode(r, &o); err != nil {
		return nil, err
	}
	count, err := countOrAuto("components", o.Components)
	if err = cmp.Or(err, oneOf("mode", o.Mode, pca.S, pca.T), oneOf("threshold", o.Threshold, "kaiser", "parallel")); err != nil {
		return nil, err
	}
	c, err := cubeOf(r.Data)
	if err != nil {
		return nil, err
	}
	if c.Steps() < 2 {
		return nil, fault.New(fault.TooShort, "pca needs at least 2 steps and the cube has 1: give a longer record")
	}
	// An analysis only squares the values, so it takes larger ones than a forecast does.
	if c.Float64 != nil && cube.Magnitude(c) > 1e150 {
		return nil, cube.CheckMagnitude(cube.Magnitude(c))
	}
	z, cells, filled := prep.Complete(c)
	if z == nil {
		return nil, fault.New(fault.BadOption, "the cube holds no values: give one with data")
	}
	if count > min(c.Steps(), len(cells)) {
		return nil, fault.New(fault.BadOption, `"components" is %d: %d steps of %d cells hold at most %d`, count, c.Steps(), len(cells), min(c.Steps(), len(cells)))
	}
	analysis := pca.Options{Mode: o.Mode, Standardize: o.Standardize, Components: count, Parallel: o.Threshold == "parallel"}
	if o.AreaWeights {
		if analysis.Weights, err = areaWeights(c, cells); err != nil {
			return nil, err
		}
	}
	result, err := pca.Analyze(ctx, z, analysis)
	if err != nil {
		return nil, err
	}

	patterns := cube.Like(c, onCells(result.Patterns, cells, c.Cells()), nil)
	if o.Mode == pca.S || o.Standardize {
		patterns.Units = ""
	}
	if filled {
		patterns.Notes = []string{"Gaps were filled from earlier steps and from the rest of their maps."}
	}
	retained, _ := result.Scores.Dims()
	scores := make([][]float64, retained)
	for i := range scores {
		scores[i] = result.Scores.RawRowView(i)
	}
	return object{
		"eigenvalues": result.Eigenvalues, "explained": result.Explained, "retained": retained,
		"patterns": cubeObject(patterns), "scores": scores,
	}, nil
}

// areaWeights returns the root of the cosine of each cell's latitude.
func areaWeights(c *cube.Cube, cells []int) ([]float64, error) {
	weights := make([]float64, len(cells))
	for j, cell := range cells {
		_, latitude := c.Position(cell)
		if math.Abs(latitude) > 90 || c.CRS != "" && !cube.IsGeographic(c.CRS) {
			return nil, fault.New(fault.BadOption, `"areaWeights" needs latitudes, and this cube is projected: leave it out`)
		}
		weights[j] = math.Sqrt(math.Cos(latitude * math.Pi / 180))
	}
	return weights, nil
}

// onCells spreads the columns of maps over all of a cube's cells; the others are NaN.
func onCells(maps *mat.Dense, cells []int, all int) []float64 {
	count, _ := maps.Dims()
	values := prep.Fill(make([]float64, count*all), math.NaN())
	for i := range count {
		for j, v := range maps.RawRowView(i) {
			values[i*all+cells[j]] = v
		}
	}
	return values
}
