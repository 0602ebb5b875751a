package prep

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

// mostMemory bounds a lag-1 correlation, at which a column is as good as a random walk.
const mostMemory = 0.9999

// moments are the sums that give each column's variance and lag-1 correlation.
type moments struct {
	// squares is of a column's count values, and changes of the differences in its pairs of neighbours.
	squares, count, changes, pairs []float64
}

// momentsOf sums over the steps, whose gaps are given. read overwrites row with step t, and may put anything in the gaps.
func momentsOf(gaps [][]int32, columns int, read func(row []float64, t int)) moments {
	full := func(v int) []float64 { return Fill(make([]float64, columns), float64(v)) }
	m := moments{squares: full(0), count: full(len(gaps)), changes: full(0), pairs: full(len(gaps) - 1)}
	row, before, lost := full(0), full(0), make([]int, columns) // lost is the last step whose change a column lacked
	for t := range gaps {
		read(row, t)
		for _, j := range gaps[t] {
			row[j] = 0
			m.count[j]--
		}
		linalg.AddProduct(m.squares, row, row)
		if t > 0 {
			linalg.Axpy(before, -1, row)
			for _, list := range gaps[t-1 : t+1] {
				for _, j := range list {
					if lost[j] != t {
						before[j], lost[j] = 0, t
						m.pairs[j]--
					}
				}
			}
			linalg.AddProduct(m.changes, before, before)
		}
		row, before = before, row
	}
	return m
}

func (m moments) variance(j int) float64 { return m.squares[j] / m.count[j] }

// persistences returns each column's lag-1 correlation.
func (m moments) persistences() []float64 {
	all := make([]float64, len(m.count))
	for j := range all {
		all[j] = memoryOf(m.variance(j), m.changes[j]/m.pairs[j])
	}
	return all
}

// memoryOf returns the lag-1 correlation, from 0 to mostMemory, of a series with that variance and mean squared change.
func memoryOf(variance, change float64) float64 {
	if memory := 1 - change/(2*variance); memory > 0 {
		return min(memory, mostMemory)
	}
	return 0
}

// measure returns the moments of the training steps.
func (p *Prepared) measure() moments {
	m := momentsOf(p.Gaps[:p.train], len(p.Cells), func(row []float64, t int) { copy(row, p.Z.RawRowView(t)) })
	for j, count := range m.count {
		if 3*m.pairs[j] < count-1 && m.squares[j] > 0 {
			m.pairs[j], m.changes[j] = count-1, 2*m.variance(j)*(1-bridged(p.series(j)))*(count-1)
		}
	}
	return m
}

// bridged returns the lag-1 correlation of a series that is seldom seen twice running, as under
// a satellite's swath: the root of the correlation of successive values, by their mean spacing.
func bridged(series []float64) float64 {
	from, to := sequence.Extent(series)
	values := slices.DeleteFunc(series, math.IsNaN)
	n := float64(len(values))
	correlation := linalg.Dot(values[1:], values) / linalg.Dot(values, values)
	if correlation <= 2/math.Sqrt(n) {
		return 0 // a root would make much of what is within chance
	}
	return math.Pow(min(correlation*n/(n-1), mostMemory), (n-1)/float64(to-1-from))
}

// line is the least-squares line through the values of a series.
type line struct {
	// The line passes through mean at the step middle. spread is the sum of the squared distances of the count steps from it.
	count, middle, mean, slope, spread float64
}

func lineOf(series []float64) line {
	var n, st, sx, stt, stx float64
	for t, v := range series {
		if at := float64(t); !math.IsNaN(v) {
			n, st, sx, stt, stx = n+1, st+at, sx+v, stt+at*at, stx+at*v
		}
	}
	spread := stt - st*st/n
	return line{count: n, middle: st / n, mean: sx / n, slope: (stx - st*sx/n) / max(spread, 0.5), spread: spread}
}
