package prep

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// mask picks the cells that models see, and centres them. The others keep a
// fixed value: NaN without data, or their constant.
type mask struct {
	cells []int
	runs  runs
	kept  []float64 // the level of each of cells
	level []float64 // of every cell: its mean, its constant or NaN
	// low and high are the range of every cell, and floor and ceiling that of all those which vary.
	low, high      []float64
	floor, ceiling float64
	extent         float64 // the widest range of any cell
	// stirring is the chance that a column which has never moved will.
	stirring float64
}

func newMask(f *Field, train int, keepConstant bool) mask {
	n := f.Cells()
	row, sum, count := make([]float64, n), make([]float64, n), make([]float64, n)
	m := mask{level: sum, low: Fill(make([]float64, n), math.Inf(1)), high: Fill(make([]float64, n), math.Inf(-1)), floor: math.Inf(1), ceiling: math.Inf(-1)}
	early := Fill(make([]float64, n), math.NaN())
	for t := range train {
		f.Read(row, t)
		if tally(row, sum, count, m.low, m.high); t == train/2 {
			for i := range early {
				if m.low[i] == m.high[i] {
					early[i] = m.low[i]
				}
			}
		}
	}
	longest := 0.0
	for i := range n {
		if m.level[i] = sum[i] / count[i]; m.low[i] == m.high[i] {
			m.level[i] = m.low[i]
		} else if count[i] > 0 {
			m.extent, longest = max(m.extent, m.high[i]-m.low[i]), max(longest, count[i])
			m.floor, m.ceiling = min(m.floor, m.low[i]), max(m.ceiling, m.high[i])
		}
	}
	var exposed []bool
	exposed, m.stirring = m.exposed(f.Shape, early)
	for i := range n {
		// A few equal values do not show a constant, unless they are no value that the field takes.
		brief := count[i] < float64(min(3, train)) || count[i] < soundShare*longest && m.low[i] >= m.floor && m.low[i] <= m.ceiling
		if count[i] > 0 && (keepConstant || m.low[i] < m.high[i] || brief || exposed[i]) {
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
func (m *mask) apply(dst, row []float64) {
	m.runs.gather(dst, row)
	linalg.Axpy(dst, -1, m.kept)
	linalg.Scale(dst, 1/m.extent)
}

// scaled returns what apply makes of one value of column j.
func (m *mask) scaled(j int, v float64) float64 { return (v - m.kept[j]) / m.extent }

// raise adds to the level of column j, in the units that apply gives.
func (m *mask) raise(j int, by float64) {
	m.kept[j] += by * m.extent
	m.level[m.cells[j]] = m.kept[j]
}

// undo is the inverse of apply; it overwrites all of dst.
func (m *mask) undo(dst, kept []float64) {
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
