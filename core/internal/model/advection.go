package model

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/motion"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/space"
)

// advection carries the last map along the flow of the last few.
type advection struct{}

func (advection) Fit(_ context.Context, d *Data) (Fitted, error) {
	if d.Cube.Layout == cube.Points {
		return nil, fault.Of(fault.AdvectionOfPoints)
	}
	s := newScene(d.Prepared, gridOf(d.Cube), d.Train)
	return predictor(func(origin, horizon int) *mat.Dense {
		maps, ahead := s.Extrapolate(s.latest(origin, motion.Frames), horizon), mat.NewDense(horizon, d.Width(), nil)
		for h := range horizon {
			linalg.Axpy(gather(ahead.RawRowView(h), maps.RawRowView(h), d.Cells), -1, s.passing)
		}
		return ahead
	}), nil
}

func gridOf(c *cube.Cube) motion.Grid {
	return motion.Grid{Rows: len(c.Y), Columns: len(c.X), Wraps: cube.IsGeographic(c.CRS) && space.CirclesTheEarth(c.X)}
}

// scene is the part of a field that may move.
type scene struct {
	motion.Grid
	*prep.Prepared
	// passing is the part of each column's mean that belongs to the features,
	// and not to the ground beneath them.
	passing []float64
}

// newScene splits the mean map. Over a short record it is mostly the track of a
// storm, which must be put back for the storm to keep its shape. Over a long one
// it is the terrain's, which must stay.
func newScene(p *prep.Prepared, g motion.Grid, train int) scene {
	s, means := scene{g, p, make([]float64, len(p.Cells))}, p.Means()
	linalg.Axpy(s.passing, s.Carried(s.latest(train, motion.Evidence), s.onGrid(means)), means)
	return s
}

// onGrid returns the map that holds a value for each column.
func (s scene) onGrid(columns []float64) []float64 {
	values := prep.Fill(make([]float64, s.Rows*s.Columns), math.NaN())
	for j, v := range columns {
		values[s.Cells[j]] = v
	}
	return values
}

// latest returns up to count maps before the origin. Gaps are NaN again, since their fill stands still.
func (s scene) latest(origin, count int) [][]float64 {
	var maps [][]float64
	for t := max(0, origin-count); t < origin; t++ {
		row := slices.Clone(s.passing)
		linalg.Axpy(row, 1, s.Z.RawRowView(t))
		for _, j := range s.Gaps[t] {
			row[j] = math.NaN()
		}
		maps = append(maps, s.onGrid(row))
	}
	return maps
}
