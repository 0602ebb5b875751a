package prep

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// mask picks the cells that models see, and centres them. The others keep a
// fixed value: NaN without data, or their constant.
type mask struct {
	cells  []int
	runs   runs
	kept   []float64 // the level of each of cells
	level  []float64 // of every cell: its mean, its constant or NaN
	extent float64   // the widest range of any cell
}

func newMask(f *Field, train int, keepConstant bool) mask {
	n := f.Cube.Cells()
	row, sum, count := make([]float64, n), make([]float64, n), make([]float64, n)
	low, high := Fill(make([]float64, n), math.Inf(1)), Fill(make([]float64, n), math.Inf(-1))
	for t := range train {
		f.Read(row, t)
		tally(row, sum, count, low, high)
	}
	m := mask{level: sum}
	for i := range n {
		m.level[i] = sum[i] / count[i]
		if count[i] == 0 {
			continue
		}
		m.extent = max(m.extent, high[i]-low[i])
		if low[i] == high[i] {
			m.level[i] = low[i]
		}
		// One or two equal values in a longer record do not show a constant.
		if keepConstant || low[i] < high[i] || count[i] < float64(min(3, train)) {
			m.cells = append(m.cells, i)
		}
	}
	if m.extent == 0 {
		m.extent = 1
	}
	m.runs, m.kept = runsOf(m.cells), make([]float64, len(m.cells))
	m.runs.gather(m.kept, m.level)
	return m
}

func tally(row, sum, count, low, high []float64) {
	for i, v := range row {
		if math.IsNaN(v) {
			continue
		}
		sum[i] += v
		count[i]++
		if v < low[i] {
			low[i] = v
		}
		if v > high[i] {
			high[i] = v
		}
	}
}

// apply overwrites dst with the kept cells of row, centred and within about ±1.
func (m mask) apply(dst, row []float64) {
	m.runs.gather(dst, row)
	linalg.Axpy(dst, -1, m.kept)
	linalg.Scale(dst, 1/m.extent)
}

// undo is the inverse of apply; it overwrites all of dst.
func (m mask) undo(dst, kept []float64) {
	copy(dst, m.level)
	for j, cell := range m.cells {
		dst[cell] += kept[j] * m.extent
	}
}

// runs holds ascending cells as stretches {first, past the last}, which copy fast.
type runs [][2]int

func runsOf(cells []int) runs {
	var r runs
	for j, cell := range cells {
		if j == 0 || cell != cells[j-1]+1 {
			r = append(r, [2]int{cell, cell})
		}
		r[len(r)-1][1]++
	}
	return r
}

// gather overwrites dst with those cells of row.
func (r runs) gather(dst, row []float64) {
	for _, run := range r {
		dst = dst[copy(dst, row[run[0]:run[1]]):]
	}
}

// finite reports whether x holds no NaN, no infinity and nothing too large to square.
func finite(x []float64) bool {
	squares := linalg.Dot(x, x)
	return squares-squares == 0
}
