package verify

import (
	"math"
	"math/bits"
	"slices"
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

// NewErrors returns an empty record.
func NewErrors(members, cells, leads int) *Errors {
	e := &Errors{Members: members, Cells: cells, Leads: leads}
	e.Data = make([]float64, 2*e.bands()*cells)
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

// Map is the members' forecasts of one step. Its slices have one entry per column.
type Map struct {
	Lead int
	// Cells holds the cell of each column.
	Cells []int
	// Truth is NaN where unknown.
	Truth, Spread []float64
	Forecasts     [][]float64
	// Blend is the members' prior blend.
	Blend []float64
	// Scale converts the values to a unit that all folds share.
	Scale float64
}

// Add records a map, and samples up to that many of its cells, which differ from turn to turn.
func (e *Errors) Add(m Map, sample, turn int) {
	squares, counts := e.sums(band(m.Lead))
	for j, cell := range m.Cells {
		if miss := (m.Blend[j] - m.Truth[j]) * m.Scale; !math.IsNaN(miss) {
			squares[cell] += miss * miss / m.Spread[j]
			counts[cell]++
		}
	}
	width := len(m.Cells)
	sample = min(sample, width)
	for i := range sample {
		// One cell from each stretch, scattered so as not to line up in the grid.
		start, end := i*width/sample, (i+1)*width/sample
		j := start + (turn*7919+i*i*31)%(end-start)
		if math.IsNaN(m.Truth[j]) {
			continue
		}
		e.Data = append(e.Data, float64(m.Lead), float64(m.Cells[j]), m.Spread[j])
		for _, forecast := range m.Forecasts {
			e.Data = append(e.Data, (forecast[j]-m.Truth[j])*m.Scale)
		}
	}
}
