package prep

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Complete returns c as a steps × cells matrix, in its own units and with any
// gaps filled, and the cell of each column. Cells with no data are left out; z
// is nil if that is all of them.
func Complete(c *cube.Cube) (z *mat.Dense, cells []int, filled bool) {
	if z, cells = gapless(c); z != nil {
		return z, cells, false
	}
	p := Prepare(FieldOf(c), Options{Train: c.Steps(), Steps: c.Steps(), KeepConstant: true})
	if p.Z == nil {
		return nil, nil, false
	}
	means := p.Means()
	for t := range c.Steps() {
		linalg.Axpy(p.Z.RawRowView(t), 1, means)
		linalg.Scale(p.Z.RawRowView(t), p.Scale)
	}
	return p.Z, p.Cells, true
}

// gapless copies c in one pass if every map has the same cells as the first,
// and returns nil otherwise.
func gapless(c *cube.Cube) (*mat.Dense, []int) {
	row := make([]float64, c.Cells())
	cube.ReadStep(row, c, 0)
	var present, absent []int
	for cell, v := range row {
		if math.IsNaN(v) {
			absent = append(absent, cell)
		} else {
			present = append(present, cell)
		}
	}
	if present == nil {
		return nil, nil
	}
	z, stretches := mat.NewDense(c.Steps(), len(present), nil), runsOf(present)
	for t := range c.Steps() {
		cube.ReadStep(row, c, t)
		if kept := stretches.gather(z.RawRowView(t), row); !(linalg.Dot(kept, kept) < math.Inf(1)) {
			return nil, nil
		}
		for _, cell := range absent {
			if !math.IsNaN(row[cell]) {
				return nil, nil
			}
		}
	}
	return z, present
}
