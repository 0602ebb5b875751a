package prep

import "math"

// mask picks the cells that models see, and centres them. The others keep a
// fixed value: NaN without data, or their constant.
type mask struct {
	cells []int
	mean  []float64 // of each of cells
	// low and high are the range of every cell, and floor and ceiling that of all those which vary.
	low, high      []float64
	floor, ceiling float64
	extent         float64 // the widest range of any cell
	// stirring is the chance that a column which has never moved will.
	stirring float64
}

func newMask(f *Field, train int, keepConstant bool) mask {
	n := f.Cells()
	row, sum, count := make([]float64, n), make([]float64, n), Fill(make([]float64, n), float64(train))
	m := mask{low: Fill(make([]float64, n), math.Inf(1)), high: Fill(make([]float64, n), math.Inf(-1)), floor: math.Inf(1), ceiling: math.Inf(-1)}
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
		if m.low[i] < m.high[i] {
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
			// Rounding must not move the mean of a constant.
			m.cells, m.mean = append(m.cells, i), append(m.mean, min(max(sum[i]/count[i], m.low[i]), m.high[i]))
		}
	}
	if m.extent == 0 {
		m.extent = 1
	}
	return m
}

// tally adds a row to its cells' sums and ranges, and takes its gaps off their counts.
func tally(row, sum, count, low, high []float64) {
	sum, low, high = sum[:len(row)], low[:len(row)], high[:len(row)]
	for i, v := range row {
		if math.IsNaN(v) {
			count[i]--
			continue
		}
		sum[i] += v
		if v < low[i] {
			low[i] = v
		}
		if v > high[i] {
			high[i] = v
		}
	}
}

// runs holds ascending cells as stretches {first, past the last}, which copy fast.
type runs [][2]int

func runsOf(cells []int) (r runs) {
	for j, cell := range cells {
		if j == 0 || cell != cells[j-1]+1 {
			r = append(r, [2]int{cell, cell})
		}
		r[len(r)-1][1]++
	}
	return r
}

// gather overwrites dst with those cells of row, and returns it.
func (r runs) gather(dst, row []float64) []float64 {
	n := 0
	for _, run := range r {
		n += copy(dst[n:], row[run[0]:run[1]])
	}
	return dst
}
