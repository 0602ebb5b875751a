package cube

// IsValue reports whether v is data. An infinity is a gap, as NaN is.
func IsValue(v float64) bool { return v-v == 0 }

// CellsWithData returns the cells of c that hold a value at some step.
func CellsWithData(c *Cube) []int { return cellsHolding(c, 1) }

// CellsThatVary returns the cells of c that hold different values at two steps.
func CellsThatVary(c *Cube) []int { return cellsHolding(c, 2) }

// cellsHolding returns the cells with at least that many distinct values, which is 1 or 2.
func cellsHolding(c *Cube, distinct uint8) []int {
	values, first, seen := make([]float64, c.Cells()), make([]float64, c.Cells()), make([]uint8, c.Cells())
	for step := range c.Steps() {
		ReadStep(values, c, step)
		for cell, v := range values {
			switch {
			case seen[cell] == distinct || !IsValue(v):
			case seen[cell] == 0:
				first[cell], seen[cell] = v, 1
			case v != first[cell]:
				seen[cell] = 2
			}
		}
	}
	var cells []int
	for cell, count := range seen {
		if count == distinct {
			cells = append(cells, cell)
		}
	}
	return cells
}

// PointsAt returns a cube without values whose points are those cells of c.
func PointsAt(c *Cube, cells []int) Cube {
	points := Cube{Layout: Points, CRS: c.CRS, Calendar: c.Calendar, X: make([]float64, len(cells)), Y: make([]float64, len(cells))}
	for i, cell := range cells {
		points.X[i], points.Y[i] = c.Position(cell)
	}
	return points
}
