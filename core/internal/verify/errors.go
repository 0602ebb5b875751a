package verify

import (
	"math"
	"math/bits"
	"slices"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Errors is the record of one fold: for every cell, the squared errors of the
// members' prior blend, and for a sample of cells, each member's error. It is
// one flat slice, so that it can pass between workers.
type Errors struct {
	Members, Cells, Leads int
	Data                  []float64
}

// A sample is its lead (from 0), its cell, the seasonal factor of its variance,
// and then the members' errors.
const (
	atLead = iota
	atCell
	atSpread
	atErrors
)

// band groups the leads (from 0) as 1, 2, 3-4, 5-8, …
func band(lead int) int { return bits.Len(uint(lead)) }

func (e *Errors) bands() int { return band(e.Leads-1) + 1 }

// NewErrors returns an empty record, with room for that many samples.
func NewErrors(members, cells, leads, samples int) *Errors {
	e := &Errors{Members: members, Cells: cells, Leads: leads}
	sums := 2 * e.bands() * cells
	e.Data = make([]float64, sums, sums+samples*(atErrors+members))
	return e
}

// sums returns each cell's sum of squared errors over a band of leads, and their number.
func (e *Errors) sums(band int) (squares, counts []float64) {
	both := e.Data[2*band*e.Cells:]
	return both[:e.Cells], both[e.Cells : 2*e.Cells]
}

// samples yields each sample.
func (e *Errors) samples(yield func([]float64) bool) {
	slices.Chunk(e.Data[2*e.bands()*e.Cells:], atErrors+e.Members)(yield)
}

// Map collects the members' forecasts of one step, one member at a time, so that
// only their blend and a sample of each are ever held.
type Map struct {
	Lead int
	// Cells holds the cell of each column.
	Cells []int
	// Scale converts the values to a unit that all folds share.
	Scale float64

	blend   []float64
	columns []int     // those sampled
	sampled []float64 // by member, then sampled column
}

// Reset empties m and picks up to that many columns to sample, which differ from turn to turn.
func (m *Map) Reset(sample, turn int) {
	width := len(m.Cells)
	m.blend, m.columns, m.sampled = append(m.blend[:0], make([]float64, width)...), m.columns[:0], m.sampled[:0]
	sample = min(sample, width)
	for i := range sample {
		// One column from each stretch, scattered so as not to line up in the grid.
		start, end := i*width/sample, (i+1)*width/sample
		m.columns = append(m.columns, start+(turn*7919+i*i*31)%(end-start))
	}
}

// Add takes the next member's forecast, and its prior weight.
func (m *Map) Add(forecast []float64, prior float64) {
	if prior > 0 {
		linalg.Axpy(m.blend, prior, forecast)
	}
	for _, j := range m.columns {
		m.sampled = append(m.sampled, forecast[j])
	}
}

// Add records the errors of a map. truth is NaN where unknown, and spread is the
// seasonal factor of each column's variance.
func (e *Errors) Add(m *Map, truth, spread []float64) {
	squares, counts := e.sums(band(m.Lead))
	for j, cell := range m.Cells {
		if miss := (m.blend[j] - truth[j]) * m.Scale; !math.IsNaN(miss) {
			squares[cell] += miss * miss / spread[j]
			counts[cell]++
		}
	}
	for i, j := range m.columns {
		if math.IsNaN(truth[j]) {
			continue
		}
		e.Data = append(e.Data, float64(m.Lead), float64(m.Cells[j]), spread[j])
		for member := range e.Members {
			e.Data = append(e.Data, (m.sampled[member*len(m.columns)+i]-truth[j])*m.Scale)
		}
	}
}
