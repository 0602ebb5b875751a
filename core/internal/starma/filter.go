package starma

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/space"
)

// term is one regressor: a field some steps ago, averaged over neighbours of one
// spatial order. Order 0 is the site itself.
type term struct{ lag, order int }

func termsOf(orders []int) []term {
	var terms []term
	for s, highest := range orders {
		for l := range highest + 1 {
			terms = append(terms, term{s + 1, l})
		}
	}
	return terms
}

// history keeps the latest steps of a field with their spatial lags, so that each
// is computed once. It starts at zero.
type history struct {
	terms   []term
	weights []*space.Weights
	steps   [][][]float64 // [lag-1][order][site]
}

func newHistory(orders []int, weights []*space.Weights, sites int) *history {
	h := &history{terms: termsOf(orders), weights: weights, steps: make([][][]float64, len(orders))}
	for s := range h.steps {
		for range slices.Max(orders) + 1 {
			h.steps[s] = append(h.steps[s], make([]float64, sites))
		}
	}
	return h
}

func (h *history) push(field []float64) {
	if len(h.steps) == 0 {
		return
	}
	newest := h.steps[len(h.steps)-1]
	copy(h.steps[1:], h.steps)
	h.steps[0] = newest
	copy(newest[0], field)
	for l, lagged := range newest[1:] {
		h.weights[l].Apply(lagged, field)
	}
}

func (h *history) regressor(k int) []float64 { return h.steps[h.terms[k].lag-1][h.terms[k].order] }

// addTo adds to dst the regressors, each times its coefficient and scale.
func (h *history) addTo(dst []float64, scale float64, coefficients []float64) {
	for k := range h.terms {
		linalg.Axpy(dst, scale*coefficients[k], h.regressor(k))
	}
}

// filter runs a model through time. Its coefficients list the autoregressive
// terms and then the moving-average ones.
type filter struct {
	values, errors *history
	// residual is the last step's error; it is zero at the sites listed in gaps.
	residual []float64
	gaps     []int
}

func newFilter(orders Orders, weights []*space.Weights, sites int) *filter {
	return &filter{
		values: newHistory(orders.AR, weights, sites), errors: newHistory(orders.MA, weights, sites),
		residual: make([]float64, sites),
	}
}

func (f *filter) regressor(k int) []float64 {
	if k < len(f.values.terms) {
		return f.values.regressor(k)
	}
	return f.errors.regressor(k - len(f.values.terms))
}

// addPrediction adds to dst the one-step prediction times scale.
func (f *filter) addPrediction(dst []float64, scale float64, coefficients []float64) {
	f.values.addTo(dst, scale, coefficients)
	f.errors.addTo(dst, scale, coefficients[len(f.values.terms):])
}

// compare sets the residual of the next step, field. A site where the field or
// any regressor is missing is a gap.
func (f *filter) compare(field, coefficients []float64) {
	copy(f.residual, field)
	f.addPrediction(f.residual, -1, coefficients)
	f.gaps = f.gaps[:0]
	for i, e := range f.residual {
		if math.IsNaN(e) {
			f.residual[i], f.gaps = 0, append(f.gaps, i)
		}
	}
}

// advance moves past field and the current residual.
func (f *filter) advance(field []float64) {
	f.values.push(field)
	f.errors.push(f.residual)
}
