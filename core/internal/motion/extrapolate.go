package motion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

const (
	// Frames is the number of maps that a flow is measured from. More would blur a flow that turns.
	Frames = 4
	// blurs splits a map into features of about 1, 2, 4 and 8 cells, and larger ones.
	blurs = 4
)

// Extrapolate returns the horizon maps that follow the given ones, as rows, with
// no NaN. Each cell is traced back along the flow (a semi-Lagrangian scheme), and
// each size of feature fades as fast as it has been changing along the way, so
// small ones go first. That is S-PROG (Seed 2003) with an AR(1) for each band.
func (g Grid) Extrapolate(maps [][]float64, horizon int) *mat.Dense {
	f := g.newFlow(maps)
	sources := f.sources(1)
	frames := g.cascades(maps[:len(maps)-1], blurs)
	last := g.newCascade(patched(maps, sources), blurs)
	bands, memory := last.bands(), make([]float64, blurs+1)
	frames = append(frames, last)
	frames[len(frames)-1].known = g.newCascade(maps[len(maps)-1], 0).known // a patch would only confirm the flow
	for _, frame := range frames[:len(frames)-1] {
		frame.bands()
	}
	for level := range memory {
		memory[level] = correlation(frames, level, sources)
	}

	ahead, left := mat.NewDense(horizon, g.cells(), nil), make([]float64, len(bands))
	for cell := range g.cells() {
		row, column := float64(cell/g.Columns), float64(cell%g.Columns)
		s := g.stencil(row, column)
		for level := range left {
			left[level] = 1
		}
		for h := range horizon {
			row, column = row-s.of(f.down), column-s.of(f.across)
			s = g.stencil(row, column)
			// What comes from beyond the edge is like the edge over twice a band's size.
			value, alike := last.mean, 1.0
			if s.outside > 0 {
				alike = math.Exp(-s.outside / 2)
			}
			for level, band := range bands {
				left[level] *= memory[level]
				value += left[level] * alike * s.of(band)
				alike = math.Sqrt(alike)
			}
			ahead.RawRowView(h)[cell] = value
		}
	}
	return ahead
}

// patched returns the last map, with its holes filled by what the flow has
// carried there from the maps before, where those saw it.
func patched(maps [][]float64, sources []stencil) []float64 {
	last := maps[0]
	for _, next := range maps[1:] {
		next = slices.Clone(next)
		for cell, v := range next {
			if math.IsNaN(v) && sources[cell].outside == 0 {
				next[cell] = sources[cell].of(last)
			}
		}
		last = next
	}
	return last
}

// correlation returns, from 0 to 1, that of one level of each frame with the
// same level of the one before, read at the sources.
func correlation(frames []cascade, level int, sources []stencil) float64 {
	var products, before, after float64
	for i := 1; i < len(frames); i++ {
		for cell, b := range frames[i].smooth[level] {
			if frames[i].known[cell] > 0 && sources[cell].sees(frames[i-1].known) {
				a := sources[cell].of(frames[i-1].smooth[level])
				products, before, after = products+a*b, before+a*a, after+b*b
			}
		}
	}
	if before == 0 || after == 0 {
		return 1 // nothing shows that it fades
	}
	return clamp(products/math.Sqrt(before)/math.Sqrt(after), 0, 1)
}
