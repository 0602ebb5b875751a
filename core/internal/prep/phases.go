package prep

import (
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// months is the number of parts that a cycle has where nothing finer is needed.
const months = 12

// Phases sorts steps into equal parts of a cycle.
type Phases struct {
	Period float64
	Count  int
}

// NewPhases divides the longest of the ascending periods that the steps repeat
// three times into at most twelve parts. Without one, there is a single phase.
func NewPhases(periods []float64, steps int) Phases {
	phases := Phases{Period: 1, Count: 1}
	for _, period := range periods {
		if fewestTurns*period <= float64(steps) {
			phases = Phases{Period: period, Count: min(months, int(period))}
		}
	}
	return phases
}

// Of returns the phase of step t.
func (p Phases) Of(t int) int {
	return int(float64(t*p.Count)/p.Period+1e-9) % p.Count
}

// middle returns the step in the middle of a phase's first turn.
func (p Phases) middle(phase int) int {
	return int((float64(phase) + 0.5) * p.Period / float64(p.Count))
}

// beside returns the phase that many after another, or before it.
func (p Phases) beside(phase, by int) int { return ((phase+by)%p.Count + p.Count) % p.Count }

// counts returns the number of values by phase and column, given each step's gaps.
func (p Phases) counts(gaps [][]int32, columns int) *mat.Dense {
	counts, steps := mat.NewDense(p.Count, columns, nil), make([]float64, p.Count)
	for t := range gaps {
		steps[p.Of(t)]++
	}
	for phase, n := range steps {
		Fill(counts.RawRowView(phase), n)
	}
	for t, list := range gaps {
		row := counts.RawRowView(p.Of(t))
		for _, j := range list {
			row[j]--
		}
	}
	return counts
}

// squares returns the sums of squares of the values of z that are not gaps, by phase and column.
func (p Phases) squares(z *mat.Dense, gaps [][]int32) *mat.Dense {
	steps, columns := z.Dims()
	squares, row := mat.NewDense(p.Count, columns, nil), make([]float64, columns)
	for t := range steps {
		copy(row, z.RawRowView(t))
		set(row, gaps[t], 0)
		linalg.AddProduct(squares.RawRowView(p.Of(t)), row, row)
	}
	return squares
}

// columnSums returns the sum of each column.
func columnSums(table *mat.Dense) []float64 {
	rows, columns := table.Dims()
	sums := make([]float64, columns)
	linalg.AddRows(sums, Fill(make([]float64, rows), 1), table)
	return sums
}
