package area

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

// sliver is the share of a cell, or of an area that is smaller, under which an
// overlap is rounding error. That error is near 1e-14.
const sliver = 1e-9

// axis is one side of a grid, in ascending order.
type axis struct {
	// edges has one entry more than index, which gives each interval's place in the cube.
	edges []float64
	index []int
}

// grid is the cells of a cube, each reaching half-way to its neighbours.
type grid struct {
	surface
	x, y axis
	// heights holds each row's size per unit of x.
	heights []float64
	// inside is scratch, one per cell, and zero between calls of cover.
	inside []float64
}

// gridOf returns nil for stations, and for a single cell, whose size is unknown.
func gridOf(c *cube.Cube, s surface) *grid {
	if c.Layout == cube.Points || c.Cells() == 1 {
		return nil
	}
	x := slices.Clone(c.X)
	for i := 1; s.sphere && i < len(x); i++ {
		if math.Abs(x[i]-x[i-1]) > 180 {
			x[i] = nearest(x[i], x[i-1])
		}
	}
	g := &grid{surface: s, x: axisOf(x, c.Y), y: axisOf(c.Y, x)}
	if s.sphere {
		g.fitToSphere()
	}
	for row := range g.y.index {
		top := g.y.edges[row+1]
		g.heights = append(g.heights, s.under(g.y.edges[row], top, top))
	}
	return g
}

// axisOf puts edges between centres. A lone centre is as wide as the other axis's first cell.
func axisOf(centres, other []float64) axis {
	n := len(centres)
	a := axis{edges: make([]float64, n+1), index: sequence.Indices(n)}
	if n == 1 {
		half := math.Abs(other[1]-other[0]) / 2
		a.edges[0], a.edges[1] = centres[0]-half, centres[0]+half
		return a
	}
	slices.SortStableFunc(a.index, func(i, j int) int { return cmp.Compare(centres[i], centres[j]) })
	for i := 1; i < n; i++ {
		a.edges[i] = (centres[a.index[i-1]] + centres[a.index[i]]) / 2
	}
	a.edges[0], a.edges[n] = 2*centres[a.index[0]]-a.edges[1], 2*centres[a.index[n-1]]-a.edges[n-1]
	return a
}

// fitToSphere ends the rows at the poles, and lets a column that is repeated at
// both ends of the map count once.
func (g *grid) fitToSphere() {
	x, y := g.x.edges, g.y.edges
	west, east := x[0], x[len(x)-1]
	excess := max(east-west-360, 0) / 2
	for i := range x {
		x[i] = min(max(x[i], west+excess), east-excess)
	}
	// A Gaussian grid's last rows stop short of the poles, by less than half a row.
	const shortOfPole = 0.4
	n := len(y) - 1
	if y[0]+90 < shortOfPole*(y[1]-y[0]) {
		y[0] = -90
	}
	if 90-y[n] < shortOfPole*(y[n]-y[n-1]) {
		y[n] = 90
	}
}

func (g *grid) cell(column, row int) int { return g.y.index[row]*len(g.x.index) + g.x.index[column] }

func (g *grid) size(column, row int) float64 {
	return (g.x.edges[column+1] - g.x.edges[column]) * g.heights[row]
}

// between returns the first interval that reaches above low, and the first that starts at or above high.
func (a axis) between(low, high float64) (first, end int) {
	n := len(a.index)
	return sort.Search(n, func(i int) bool { return a.edges[i+1] > low }), sort.SearchFloat64s(a.edges[:n], high)
}

// cover returns the cells that sh overlaps, and the size of each overlap.
func (g *grid) cover(sh *shape) (cells []int, shares []float64) {
	if g.inside == nil {
		g.inside = make([]float64, len(g.x.index)*len(g.y.index))
	}
	type touch struct {
		cell int
		size float64
	}
	var touched []touch
	for _, part := range sh.parts {
		for i, r := range part {
			g.overlaps(r, func(column, row int, overlap float64) {
				cell := g.cell(column, row)
				if i > 0 {
					overlap = -overlap
				}
				if g.inside[cell] == 0 {
					touched = append(touched, touch{cell, g.size(column, row)})
				}
				g.inside[cell] += overlap
			})
		}
	}
	slices.SortFunc(touched, func(a, b touch) int { return a.cell - b.cell })
	for _, t := range touched {
		if share := g.inside[t.cell]; share > sliver*min(t.size, max(sh.size, sliver*t.size)) {
			// Parts that overlap each other cannot make a cell count twice.
			cells, shares = append(cells, t.cell), append(shares, min(share, t.size))
		}
		g.inside[t.cell] = 0
	}
	return cells, shares
}

// overlaps reports how much of each cell lies inside r. By Green's theorem, that
// is the sum over r's edges of the part of the cell below the edge, signed by the
// edge's direction. So each edge visits only the cells that it crosses, and leaves
// its width for those further down: the work is the vertices plus the cells.
func (g *grid) overlaps(r ring, report func(column, row int, overlap float64)) {
	shifts := g.turns(r.west, r.east, g.x.edges[0], g.x.edges[len(g.x.index)])
	if shifts == nil {
		return
	}
	w := window{grid: g}
	w.left, w.right = g.x.between(r.west+shifts[0], r.east+shifts[len(shifts)-1])
	w.bottom, w.top = g.y.between(r.south, r.north)
	if w.left >= w.right || w.bottom >= w.top {
		return
	}
	w.sums = make([]struct{ own, below float64 }, (w.right-w.left)*(w.top-w.bottom+1))
	for _, shift := range shifts {
		for p, q := range r.edges() {
			w.addEdge(p[0]+shift, p[1], q[0]+shift, q[1])
		}
	}
	for column := w.left; column < w.right; column++ {
		width := w.sums[w.at(column, w.top)].below
		for row := w.top - 1; row >= w.bottom; row-- {
			sums := w.sums[w.at(column, row)]
			if overlap := math.Abs(sums.own + width*g.heights[row]); overlap > 0 {
				report(column, row, overlap)
			}
			width += sums.below
		}
	}
}

// window is the cells within a ring's bounds, and one more row for what passes above them.
type window struct {
	*grid
	left, right, bottom, top int
	// sums holds what the edges in a cell enclose of it, and their width.
	sums []struct{ own, below float64 }
}

func (w *window) at(column, row int) int {
	return (column-w.left)*(w.top-w.bottom+1) + row - w.bottom
}

func (w *window) addEdge(x0, y0, x1, y1 float64) {
	if x0 == x1 {
		return
	}
	direction := 1.0
	if x0 > x1 {
		x0, y0, x1, y1, direction = x1, y1, x0, y0, -1
	}
	y := func(x float64) float64 { return y0 + (y1-y0)*((x-x0)/(x1-x0)) }
	first, end := w.x.between(x0, x1)
	for column := max(first, w.left); column < min(end, w.right); column++ {
		from, to := max(x0, w.x.edges[column]), min(x1, w.x.edges[column+1])
		w.addPiece(column, direction*(to-from), min(y(from), y(to)), max(y(from), y(to)))
	}
}

// addPiece adds the part of an edge that lies in one column.
func (w *window) addPiece(column int, width, low, high float64) {
	first, _ := w.y.between(low, high)
	for row := min(max(first, w.bottom), w.top); row <= w.top; row++ {
		floor, ceiling := w.y.edges[row], math.Inf(1)
		if row < w.top {
			ceiling = w.y.edges[row+1]
		}
		if high < floor {
			return
		}
		from, to, part := max(low, floor), min(high, ceiling), width
		if high > low {
			part *= (to - from) / (high - low)
		}
		sums := &w.sums[w.at(column, row)]
		sums.own += part * w.under(floor, from, to)
		sums.below += part
	}
}
