package forecast

import (
	"errors"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/verify"
)

const (
	// A grid of over thinValues is fitted and validated on about testedCells of its cells with
	// data. They hold far more than its patterns, weights and calibration need.
	thinValues, testedCells = 4_000_000, 4096
	// An area is validated on at least testedInArea of its cells, or all, so that their mean errs as its own does.
	testedInArea = 32
	// Thinning that would keep over mostKept of the cells saves nothing.
	mostKept = 0.4
)

// ErrNeedsWhole ends the forecast of a grid in strips that cannot be thinned. It must be asked for again, in one piece.
var ErrNeedsWhole = errors.New("this forecast needs the whole grid in one worker")

// tested is the field that the fits run on. It is the record's own, or a thinned
// copy: a lattice of evenly spaced rows and columns, with more cells in small areas.
type tested struct {
	field *prep.Field
	// areas are the job's, on the cells of that field.
	areas []area.Weights
	// cells lists the record's cells that a thinned copy holds.
	cells []int
	lattice
}

// lattice is every stride-th row and column of a grid that is width cells wide.
type lattice struct{ stride, width int }

// corner returns the cell of the lattice in whose block a cell lies.
func (l lattice) corner(cell int) int {
	return cell - cell/l.width%l.stride*l.width - cell%l.width%l.stride
}

// thin chooses the field to fit to. A model that moves or links neighbours needs all the cells.
func (j *job) thin() {
	c := j.field.Shape
	j.tested = tested{field: j.field.Fields[0], areas: j.areas}
	if c.Layout == cube.Points || j.facts.Count <= thinValues || !j.spec.Separable ||
		slices.ContainsFunc(j.members, func(m model.Member) bool { return m.NeedsNeighbours }) {
		return
	}
	stride := math.Round(math.Sqrt(float64(j.facts.Count) / float64(len(j.maps)) / testedCells))
	t := tested{lattice: lattice{max(1, int(stride)), len(c.X)}}
	for cell := range c.Cells() {
		if t.corner(cell) == cell {
			t.cells = append(t.cells, cell)
		}
	}
	for _, a := range j.areas {
		kept := t.thinArea(a)
		t.areas, t.cells = append(t.areas, kept), append(t.cells, kept.Cells...)
	}
	slices.Sort(t.cells)
	if t.cells = slices.Compact(t.cells); float64(len(t.cells)) > mostKept*float64(c.Cells()) {
		return
	}
	for _, a := range t.areas {
		for i, cell := range a.Cells {
			a.Cells[i], _ = t.place(cell)
		}
	}
	t.field = j.field.Subset(t.cells, t.places(c))
	j.tested = t
}

// thinArea returns the cells of an area that lie on the lattice, or a scatter of its own if those are too few.
func (l lattice) thinArea(a area.Weights) (kept area.Weights) {
	var chosen []int
	for i, cell := range a.Cells {
		if l.corner(cell) == cell {
			chosen = append(chosen, i)
		}
	}
	if len(chosen) < testedInArea {
		chosen = verify.Scatter(len(a.Cells), testedInArea, 0)
	}
	for _, i := range chosen {
		kept.Cells, kept.Shares = append(kept.Cells, a.Cells[i]), append(kept.Shares, a.Shares[i])
	}
	return kept
}

// places returns a cube without values for the cells that are held: a grid, unless some lie off the lattice.
func (t tested) places(c *cube.Cube) cube.Cube {
	like := cube.Cube{Layout: cube.Grid, CRS: c.CRS}
	for column := 0; column < len(c.X); column += t.stride {
		like.X = append(like.X, c.X[column])
	}
	for row := 0; row < len(c.Y); row += t.stride {
		like.Y = append(like.Y, c.Y[row])
	}
	if like.Cells() == len(t.cells) {
		return like
	}
	return t.asPoints(t.cells)
}

// asPoints places cells by column and row, so that their neighbours lie in the directions of a grid's.
func (l lattice) asPoints(cells []int) cube.Cube {
	points := cube.Cube{Layout: cube.Points}
	for _, cell := range cells {
		points.X, points.Y = append(points.X, float64(cell%l.width)), append(points.Y, float64(cell/l.width))
	}
	return points
}

func (t tested) isThinned() bool { return t.cells != nil }

// place returns the tested cell that stands for a cell of the record: itself if it is held, or else its corner.
func (t tested) place(cell int) (place int, held bool) {
	if !t.isThinned() {
		return cell, true
	}
	if place, held = slices.BinarySearch(t.cells, cell); !held {
		place, _ = slices.BinarySearch(t.cells, t.corner(cell))
	}
	return place, held
}
