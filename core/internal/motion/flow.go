package motion

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

const (
	// flowCells bounds the grid on which a flow is measured. It is smooth, so a
	// larger map loses little by being coarsened first.
	flowCells = 128 * 128
	// searchCells bounds the grid on which every whole shift is tried.
	searchCells = 32 * 32
	// fastest is the largest share of the map's side that a feature may cross in a step.
	fastest = 0.2
	// flatRidge, times the map's mean squared gradient, is the ridge of a
	// Lucas-Kanade step. It leaves the flow as it was where the map is flat.
	flatRidge = 0.05
)

// windows lists the Lucas-Kanade steps by how many blurs make their window: 0
// is the whole map, 5 is about 16 cells and 4 about 8.
var windows = [...]int{0, 0, 5, 5, 4, 4}

// flow is the velocity with which each cell's content arrived.
type flow struct {
	Grid
	down, across []float64
}

// newFlow measures one steady flow from successive maps: the best whole shift,
// refined by the method of Lucas and Kanade (1981) in narrowing windows.
func (g Grid) newFlow(maps [][]float64) flow {
	if factor := g.Within(flowCells); factor > 1 {
		return g.Coarser(factor).newFlow(g.coarsenAll(maps, factor)).enlarged(g, factor)
	}
	frames := g.cascades(maps, 1) // gradients need a map that is smooth over a cell
	down, across := g.bestShift(maps, frames)
	f := flow{g, slices.Repeat([]float64{float64(down)}, g.cells()), slices.Repeat([]float64{float64(across)}, g.cells())}
	for _, window := range windows {
		f.refine(frames, window)
	}
	return f
}

// enlarged returns f on the grid g that it was coarsened from.
func (f flow) enlarged(g Grid, factor int) flow {
	fine, scale := flow{g, g.blank(), g.blank()}, float64(factor)
	for cell := range g.cells() {
		s := f.stencil((float64(cell/g.Columns)+0.5)/scale-0.5, (float64(cell%g.Columns)+0.5)/scale-0.5)
		fine.down[cell], fine.across[cell] = scale*s.of(f.down), scale*s.of(f.across)
	}
	return fine
}

// sources returns where each cell's content lay that many steps before, had it kept its velocity.
func (f flow) sources(steps float64) []stencil {
	sources := make([]stencil, 0, f.cells())
	for row := range f.Rows {
		for column := range f.Columns {
			cell := len(sources)
			sources = append(sources, f.stencil(float64(row)-steps*f.down[cell], float64(column)-steps*f.across[cell]))
		}
	}
	return sources
}

// bestShift returns the whole shift that best turns each map into the next. On a
// large grid it searches only around the best shift of a coarser one.
func (g Grid) bestShift(maps [][]float64, frames []cascade) (down, across int) {
	reach := func(side int) int { return min(side/2, max(2, int(fastest*float64(side)))) }
	rows, columns := reach(g.Rows), reach(g.Columns)
	if g.cells() > searchCells {
		coarse, halved := g.Coarser(2), g.coarsenAll(maps, 2)
		down, across = coarse.bestShift(halved, coarse.cascades(halved, 1))
		down, across, rows, columns = 2*down, 2*across, min(rows, 2), min(columns, 2)
	}
	mismatch, lowest, centre := g.mismatch(frames), math.Inf(1), [2]int{down, across}
	for i := centre[0] - rows; i <= centre[0]+rows; i++ {
		for j := centre[1] - columns; j <= centre[1]+columns; j++ {
			// Of shifts that fit alike, as those of a wave do, the shortest wins.
			if m := mismatch(i, j) * (1 + 1e-3*math.Hypot(float64(i), float64(j))); m < lowest {
				lowest, down, across = m, i, j
			}
		}
	}
	return down, across
}

// mismatch returns a function of a shift that is near 0 if it turns each frame
// into the next, and about 1 if it leaves them unrelated.
func (g Grid) mismatch(frames []cascade) func(down, across int) float64 {
	// unmatched is the share of the frames' energy that always counts as error, lest a
	// shift should win by moving every feature out of the overlap.
	const unmatched = 0.05
	values, squares, floor := make([][]float64, len(frames)), make([][]float64, len(frames)), 1e-300
	for i, frame := range frames {
		values[i], squares[i] = g.blank(), g.blank()
		linalg.AddProduct(values[i], frame.smooth[1], frame.known)
		linalg.AddProduct(squares[i], values[i], values[i])
		floor += unmatched * linalg.Dot(values[i], values[i])
	}
	return func(down, across int) float64 {
		products, energy := 0.0, floor
		for i := 1; i < len(frames); i++ {
			g.overlaps(down, across, func(from, to, length int) {
				products += linalg.Dot(values[i-1][from:][:length], values[i][to:])
				energy += linalg.Dot(squares[i-1][from:][:length], frames[i].known[to:]) + linalg.Dot(squares[i][to:][:length], frames[i-1].known[from:])
			})
		}
		return 1 - 2*products/energy
	}
}

// refine takes one Lucas-Kanade step, of at most a cell, as far as a gradient holds.
func (f flow) refine(frames []cascade, window int) {
	sums := f.normalEquations(frames)
	ridge := flatRidge*(mean(sums[0])+mean(sums[2])) + 1e-100
	for i := range sums {
		if window == 0 {
			sums[i] = slices.Repeat([]float64{mean(sums[i])}, f.cells())
		}
		for level := range window {
			sums[i] = f.blur(sums[i], level)
		}
	}
	for cell := range f.down {
		yy, xy, xx, yd, xd := sums[0][cell]+ridge, sums[1][cell], sums[2][cell]+ridge, sums[3][cell], sums[4][cell]
		determinant := yy*xx - xy*xy
		f.down[cell] += clamp((xx*yd-xy*xd)/determinant, -1, 1)
		f.across[cell] += clamp((yy*xd-xy*yd)/determinant, -1, 1)
	}
}

// normalEquations returns each cell's sums of gy², gy·gx, gx², gy·d and gx·d over
// the pairs of frames, where d is what the flow leaves of their difference and g
// is the gradient of their mean.
func (f flow) normalEquations(frames []cascade) (sums [5][]float64) {
	for i := range sums {
		sums[i] = f.blank()
	}
	sources, middle, difference := f.sources(1), f.blank(), f.blank()
	for i := 1; i < len(frames); i++ {
		for cell, after := range frames[i].smooth[1] {
			before := sources[cell].of(frames[i-1].smooth[1])
			middle[cell], difference[cell] = (before+after)/2, before-after
		}
		gy, gx := f.gradient(middle, 1, 0), f.gradient(middle, 0, 1)
		for cell, known := range frames[i].known {
			if known == 0 || !sources[cell].sees(frames[i-1].known) {
				gy[cell], gx[cell] = 0, 0
			}
		}
		for k, pair := range [5][2][]float64{{gy, gy}, {gy, gx}, {gx, gx}, {gy, difference}, {gx, difference}} {
			linalg.AddProduct(sums[k], pair[0], pair[1])
		}
	}
	return sums
}

// gradient returns the central differences along one axis. An edge has half its one-sided one.
func (g Grid) gradient(values []float64, down, across int) []float64 {
	slopes := g.blank()
	g.overlaps(down, across, func(cell, next, length int) {
		for _, at := range [2]int{cell, next} {
			linalg.Axpy(slopes[at:][:length], 0.5, values[next:])
			linalg.Axpy(slopes[at:][:length], -0.5, values[cell:])
		}
	})
	return slopes
}

func mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}
