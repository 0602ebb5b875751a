package source

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
)

const (
	// localCells are enough to fit one slope for each source and lead to.
	localCells = 128
	// localSlope is the size that such a slope is expected to have, between standardised anomalies.
	localSlope = 0.2
)

// local regresses each cell on the sources' anomalies at its own place, with one slope for
// the whole map. It finds a link that acts cell by cell, as rain does on greenness.
type local struct {
	*Set
	sources []*source
}

// localFit is the slopes, by lead, and the sources at the cells of one tile.
type localFit struct {
	local
	d      *model.Data
	fields []*nearby
	// sizes are the standard deviations of the columns.
	sizes  []float64
	slopes []localSlopes
}

// localSlopes are by source.
type localSlopes struct{ slopes, logFactors []float64 }

func (m local) Fit(_ context.Context, d *model.Data) (model.Fitted, error) {
	f := m.on(d)
	var columns []int
	for j := range d.Cells {
		if slices.ContainsFunc(f.fields, func(n *nearby) bool { return n != nil && n.index[j] >= 0 }) {
			columns = append(columns, j)
		}
	}
	for lead := 0; columns != nil && lead < min(d.Horizon, max(mostLeads, int(m.year)+1)); lead++ {
		f.slopes = append(f.slopes, f.regress(prep.Evenly(columns, localCells), lead))
	}
	return f, nil
}

func (m local) on(d *model.Data) *localFit {
	f := &localFit{local: m, d: d, sizes: make([]float64, d.Width())}
	for _, p := range m.sources {
		f.fields = append(f.fields, m.nearbyOf(p, d))
	}
	for t := range d.Train {
		linalg.AddProduct(f.sizes, d.Z.RawRowView(t), d.Z.RawRowView(t))
	}
	for j, squares := range f.sizes {
		f.sizes[j] = math.Sqrt(squares/float64(d.Train)) + 1e-300
	}
	return f
}

func (f *localFit) Extend(d *model.Data) model.Fitted {
	extended := f.on(d)
	extended.slopes = f.slopes
	return extended
}

// present returns the share of the sources with any values that a case has. As in a design, they stand in for the rest.
func (f *localFit) present(origin, lead int) float64 {
	has, all := 0.0, 1e-300
	for _, field := range f.fields {
		if field != nil {
			all++
		}
		if field.at(origin, lead) != nil {
			has++
		}
	}
	return has / all
}

// regress fits one lead, to what each column's own last value leaves of it.
func (f *localFit) regress(columns []int, lead int) localSlopes {
	d, n := f.d, len(f.sources)
	// The variables are the sources, the last value, and the outcome.
	gram, samples, row, cases := mat.NewDense(n+2, n+2, nil), mat.NewDense(n+2, len(columns), nil), make([]float64, d.Width()), 0.0
	for origin := max(1, d.Train-lead-mostCases); origin+lead < d.Train; origin++ {
		clear(samples.RawMatrix().Data)
		present := f.present(origin, lead)
		for p, field := range f.fields {
			if anomalies := field.at(origin, lead); anomalies != nil {
				for i, j := range columns {
					samples.Set(p, i, field.of(anomalies, j)/max(present, leastPresent))
				}
			}
		}
		if present == 0 || len(d.Gaps[origin+lead]) == d.Width() {
			continue
		}
		d.Observed(row, origin+lead)
		for i, j := range columns {
			samples.Set(n, i, d.Z.At(origin-1, j)/f.sizes[j])
			if samples.Set(n+1, i, row[j]/f.sizes[j]); math.IsNaN(row[j]) {
				samples.SetCol(i, make([]float64, n+2))
			}
		}
		linalg.Axpy(gram.RawMatrix().Data, 1/float64(len(columns)), linalg.Gram(samples).RawMatrix().Data)
		cases++
	}
	// A case is worth a map, and a slope's variance is the noise's over that worth.
	worth, s := float64(min(len(columns), model.MapWorth)), localSlopes{slices.Clone(gram.RawRowView(n + 1)[:n+1]), make([]float64, n)}
	noise := gram.At(n+1, n+1)/max(cases, 1)/worth + 1e-300
	linalg.Solve(linalg.Ridge(linalg.Corner(gram, n+1, n+1), noise/(localSlope*localSlope)), s.slopes)
	for p := range n {
		own := gram.At(p, n) / (gram.At(n, n) + 1e-300) // what the last value holds of the source already
		squares, product := gram.At(p, p)-own*gram.At(p, n), gram.At(p, n+1)-own*gram.At(n, n+1)
		information := localSlope * localSlope * squares / noise
		s.logFactors[p] = (product*product/(noise*squares+1e-300)*information/(1+information) - math.Log1p(information)) / 2
		if s.slopes[p] *= belief(s.logFactors[p]); squares <= 0 || f.sources[p].guides && s.slopes[p] < 0 {
			s.slopes[p], s.logFactors[p] = 0, math.Inf(-1) // a model that foretells the opposite is not believed
		}
	}
	return s
}

func (f *localFit) Predict(origin, horizon int) *mat.Dense {
	ahead := mat.NewDense(horizon, f.d.Width(), nil)
	for lead, s := range f.slopes[:min(horizon, len(f.slopes))] {
		for p, field := range f.fields {
			if s.slopes[p] == 0 {
				continue
			}
			anomalies, row, slope := field.at(origin, lead), ahead.RawRowView(lead), s.slopes[p]/max(f.present(origin, lead), leastPresent)
			for j := 0; anomalies != nil && j < len(row); j++ {
				row[j] += slope * f.sizes[j] * field.of(anomalies, j)
			}
		}
	}
	return ahead
}

func (f *localFit) evidence(lead int) (e evidence) {
	if lead >= len(f.slopes) {
		return e
	}
	s, total := f.slopes[lead], 1e-300
	e = evidence{sources: f.sources, logFactors: s.logFactors, shares: make([]float64, len(f.sources))}
	for p := range e.shares {
		total += math.Abs(s.slopes[p])
	}
	for p, field := range f.fields {
		if field.at(f.d.Train, lead) != nil {
			e.shares[p] = math.Abs(s.slopes[p]) / total * belief(s.logFactors[p])
		}
	}
	e.strength = total
	return e
}
