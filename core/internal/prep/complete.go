package prep

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/sequence"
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
	var cells []int
	for cell, v := range row {
		if !math.IsNaN(v) {
			cells = append(cells, cell)
		}
	}
	if cells == nil {
		return nil, nil
	}
	z := mat.NewDense(c.Steps(), len(cells), nil)
	for t := range c.Steps() {
		cube.ReadStep(row, c, t)
		kept := z.RawRowView(t)
		for j, cell := range cells {
			kept[j] = row[cell]
		}
		if !(linalg.Dot(kept, kept) < math.Inf(1)) || len(cells) < len(row) && sequence.Observed(row) > len(cells) {
			return nil, nil
		}
	}
	return z, cells
}
