package forecast

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
)

const (
	// A grid of over thinValues is fitted and validated on about testedCells of its cells with
	// data. They hold far more than its patterns, weights and calibration need.
	thinValues, testedCells = 4_000_000, 4096
	// An area keeps at least testedInArea cells, so that their mean errs as its own does.
	testedInArea = 16
)

// tested is the field that the fits run on: the record's own, or every stride-th row and column of it.
type tested struct {
	field *prep.Field
	// areas are the job's, on the cells of that field.
	areas  []area.Weights
	stride int
	// width is that of the whole grid.
	width int
}

// thin chooses the field to fit to. A model that moves or links neighbours needs all the cells.
func (j *job) thin() {
	c := j.field.Cube
	j.tested = tested{j.field, j.areas, 1, len(c.X)}
	if c.Layout == cube.Points || j.facts.Count <= thinValues || !j.spec.Separable ||
		slices.ContainsFunc(j.members, func(m model.Member) bool { return m.NeedsNeighbours }) {
		return
	}
	stride := math.Round(math.Sqrt(float64(j.facts.Count) / float64(len(j.maps)) / testedCells))
	for _, a := range j.areas {
		if len(a.Cells) > 0 {
			stride = min(stride, math.Floor(math.Sqrt(float64(len(a.Cells))/testedInArea)))
		}
	}
	if stride < 2 {
		return
	}
	t := tested{stride: int(stride), width: len(c.X)}
	like := cube.Cube{Layout: cube.Grid, CRS: c.CRS, Calendar: c.Calendar}
	var cells []int
	for row := 0; row < len(c.Y); row += t.stride {
		like.Y = append(like.Y, c.Y[row])
		for column := 0; column < len(c.X); column += t.stride {
			if cells = append(cells, row*len(c.X)+column); row == 0 {
				like.X = append(like.X, c.X[column])
			}
		}
	}
	t.field = j.field.Subset(cells, like)
	for _, a := range j.areas {
		var kept area.Weights
		for i, cell := range a.Cells {
			if t.holds(cell) {
				kept.Cells, kept.Shares = append(kept.Cells, t.place(cell)), append(kept.Shares, a.Shares[i])
			}
		}
		t.areas = append(t.areas, kept)
	}
	j.tested = t
}

// place returns the tested cell that stands for a cell of the record: the corner of its block.
func (t tested) place(cell int) int {
	if t.stride == 1 {
		return cell
	}
	return cell/t.width/t.stride*len(t.field.Cube.X) + cell%t.width/t.stride
}

// holds reports whether a cell of the record is itself tested.
func (t tested) holds(cell int) bool {
	return t.stride == 1 || cell/t.width%t.stride == 0 && cell%t.width%t.stride == 0
}
