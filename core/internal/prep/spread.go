package prep

import (
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Phases sorts steps into at most twelve parts of a cycle.
type Phases struct {
	Period float64
	Count  int
}

// NewPhases divides the longest of the ascending periods that the steps repeat
// three times. Without one, there is a single phase.
func NewPhases(periods []float64, steps int) Phases {
	phases := Phases{Period: 1, Count: 1}
	for _, period := range periods {
		if 3*period <= float64(steps) {
			phases = Phases{Period: period, Count: min(12, int(period))}
		}
	}
	return phases
}

// Of returns the phase of step t.
func (p Phases) Of(t int) int {
	return int(float64(t*p.Count)/p.Period+1e-9) % p.Count
}

// Spread is how each column's variance swings with the season, as in a wet
// season and a dry one. It is about 1 on average.
type Spread struct {
	phases Phases
	ratios *mat.Dense // phases × columns
}

// NewSpread measures the spread of the anomalies z.
func NewSpread(z *mat.Dense, periods []float64) Spread {
	// A variance is noisy: each phase borrows from the two beside it, and
	// starts as if this many values had shown no swing.
	const priorCount = 10
	steps, columns := z.Dims()
	phases := NewPhases(periods, steps)
	squares, counts := mat.NewDense(phases.Count, columns, nil), make([]float64, phases.Count)
	for t := range steps {
		linalg.AddProduct(squares.RawRowView(phases.Of(t)), z.RawRowView(t), z.RawRowView(t))
		counts[phases.Of(t)]++
	}
	variance := Fill(make([]float64, columns), 1e-30)
	linalg.AddRows(variance, Fill(make([]float64, phases.Count), 1/float64(steps)), squares)

	s := Spread{phases, mat.NewDense(phases.Count, columns, nil)}
	for phase := range phases.Count {
		weights := make([]float64, phases.Count)
		weights[(phase+1)%phases.Count] = 0.5
		weights[(phase+phases.Count-1)%phases.Count] = 0.5
		weights[phase] = 1
		row, count := s.ratios.RawRowView(phase), linalg.Dot(weights, counts)
		linalg.AddRows(row, weights, squares)
		for j := range row {
			row[j] = (row[j]/variance[j] + priorCount) / (count + priorCount)
		}
	}
	return s
}

// At returns each column's variance at step t over its usual variance.
func (s Spread) At(t int) []float64 { return s.ratios.RawRowView(s.phases.Of(t)) }

// Changes returns each column's mean squared change from one step to the next,
// over the steps where it is observed.
func (p *Prepared) Changes(steps int) []float64 {
	n := len(p.Cells)
	m, change := newMoments(n), make([]float64, n)
	for t := 1; t < steps; t++ {
		copy(change, p.Z.RawRowView(t))
		linalg.Axpy(change, -1, p.Z.RawRowView(t-1))
		zeroGaps(change, p.Gaps[t])
		m.add(change, p.Gaps[t])
	}
	// A cell with hardly any values borrows from the field.
	ones := Fill(change, 1)
	pooled := linalg.Dot(m.squares, ones) / max(1, linalg.Dot(m.count, ones))
	for j, count := range m.count {
		borrowed := 1 / (1 + count*count)
		m.squares[j] = (m.squares[j] + borrowed*pooled) / (count + borrowed)
	}
	return m.squares
}
