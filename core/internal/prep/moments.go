package prep

import "github.com/rastercast/rastercast/core/internal/linalg"

// moments accumulates each column's variance and lag-1 correlation over rows
// whose gaps are zero.
type moments struct {
	squares, count, products, pairs []float64
	before, present, wasPresent     []float64
}

func newMoments(columns int) *moments {
	m := &moments{}
	for _, field := range []*[]float64{&m.squares, &m.count, &m.products, &m.pairs, &m.before, &m.present, &m.wasPresent} {
		*field = make([]float64, columns)
	}
	return m
}

func (m *moments) add(row []float64, gaps []int32) {
	zeroGaps(Fill(m.present, 1), gaps)
	linalg.AddProduct(m.squares, row, row)
	linalg.Axpy(m.count, 1, m.present)
	linalg.AddProduct(m.products, row, m.before)
	linalg.AddProduct(m.pairs, m.present, m.wasPresent)
	copy(m.before, row)
	m.present, m.wasPresent = m.wasPresent, m.present
}

// correlation returns column j's lag-1 correlation, within 0 to 0.99.
func (m *moments) correlation(j int) float64 {
	if m.squares[j] == 0 {
		return 0
	}
	return min(max(m.products[j]/(m.pairs[j]+1)*m.count[j]/m.squares[j], 0), 0.99)
}
