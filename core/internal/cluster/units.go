package cluster

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/sequence"
	"github.com/rastercast/rastercast/core/internal/space"
)

// units are what is clustered: the cells that have data, or groups of neighbouring ones.
type units struct {
	// cells lists those that have data, and of gives the unit of each.
	cells, of []int
	// sizes counts the cells of each unit.
	sizes []float64
}

// newUnits gathers cells into at most limit units: on a grid the smallest square
// blocks that will do, and for points the surroundings of well-spread ones.
func newUnits(c *cube.Cube, cells []int, limit int) units {
	if c.Layout == cube.Points && len(cells) > limit {
		sites := space.Of(c, cells)
		centres := space.NewTree(sites.Subset(sites.Spread(limit)))
		return groupCells(cells, limit, func(i int) int { return centres.Nearest(sites, i, 1)[0] })
	}
	width := len(c.X)
	for side := max(1, int(math.Sqrt(float64(len(cells)/limit)))); ; side += 1 + side/16 {
		across, down := (width+side-1)/side, (c.Cells()/width+side-1)/side
		u := groupCells(cells, across*down, func(i int) int { return cells[i]/width/side*across + cells[i]%width/side })
		if len(u.sizes) <= limit {
			return u
		}
	}
}

// groupCells makes a unit of the cells that share a key, which is below keys.
func groupCells(cells []int, keys int, key func(i int) int) units {
	u := units{cells: cells, of: make([]int, len(cells))}
	// A key's number counts from 1, so that 0 is a key not yet met.
	numbers := make([]int, keys)
	for i := range cells {
		k := key(i)
		if numbers[k] == 0 {
			u.sizes = append(u.sizes, 0)
			numbers[k] = len(u.sizes)
		}
		u.of[i] = numbers[k] - 1
		u.sizes[u.of[i]]++
	}
	return u
}

// series returns a row per unit: the mean of its cells at each step, on a scale
// that cannot overflow when squared. It reports whether it had gaps to fill.
func (u units) series(c *cube.Cube) (x *mat.Dense, gaps bool) {
	n, steps := len(u.sizes), c.Steps()
	data := make([]float64, n*steps)
	values, sums, counts := make([]float64, c.Cells()), make([]float64, n), make([]float64, n)
	for step := range steps {
		cube.ReadStep(values, c, step)
		clear(sums)
		clear(counts)
		for i, cell := range u.cells {
			if v := values[cell]; cube.IsValue(v) {
				sums[u.of[i]] += v
				counts[u.of[i]]++
			}
		}
		for unit, count := range counts {
			data[unit*steps+step] = sums[unit] / count
			gaps = gaps || count == 0
		}
	}
	_, exponent := math.Frexp(cmp.Or(sequence.Magnitude(data), 1))
	linalg.Scale(data, math.Ldexp(1, -max(exponent, -1000)))
	x = mat.NewDense(n, steps, data)
	for unit := range n {
		sequence.Fill(x.RawRowView(unit))
	}
	return x, gaps
}

// places returns the centre of each unit. Longitudes and latitudes lie on the
// unit sphere, so that distances are chords: Euclidean, as Ward's method assumes,
// and blind to the date line.
func (u units) places(c *cube.Cube) []space.Point {
	places, geographic := make([]space.Point, len(u.sizes)), cube.IsGeographic(c.CRS)
	for i, cell := range u.cells {
		x, y := c.Position(cell)
		p := space.Point{x, y, 0}
		if geographic {
			p = space.OnSphere(x*math.Pi/180, y*math.Pi/180)
		}
		linalg.Axpy(places[u.of[i]][:], 1/u.sizes[u.of[i]], p[:])
	}
	return places
}
