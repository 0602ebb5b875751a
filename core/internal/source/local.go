package source

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/sequence"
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
	*Set
	d      *model.Data
	fields []nearby
	// sizes are the standard deviations of the columns.
	sizes []float64
	leads []localLead
}

// localLead is by field.
type localLead struct{ slopes, logFactors []float64 }

func (m local) Fit(_ context.Context, d *model.Data) (model.Fitted, error) {
	f := m.localOn(d, m.sources)
	f.fields = slices.DeleteFunc(f.fields, func(n nearby) bool { return slices.Max(n.cells) < 0 })
	if len(f.fields) == 0 {
		return f, nil
	}
	columns := prep.Evenly(slices.DeleteFunc(sequence.Indices(d.Width()), func(j int) bool {
		return !slices.ContainsFunc(f.fields, func(n nearby) bool { return n.cells[n.index[j]] >= 0 })
	}), localCells)
	own, row := mat.NewDense(d.Train, len(columns), nil), make([]float64, d.Width())
	for t := range d.Train {
		d.Observed(row, t)
		for i, j := range columns {
			own.Set(t, i, row[j]/f.sizes[j])
		}
	}
	for lead := range min(d.Horizon, d.Train-1, max(mostLeads, int(m.year)+1)) {
		f.leads = append(f.leads, f.regress(own, columns, lead))
	}
	return f, nil
}

func (s *Set) localOn(d *model.Data, sources []*source) *localFit {
	f := &localFit{Set: s, d: d, sizes: make([]float64, d.Width())}
	for _, p := range sources {
		f.fields = append(f.fields, s.nearbyOf(p, d))
	}
	for t := range d.Train {
		linalg.AddProduct(f.sizes, d.Z.RawRowView(t), d.Z.RawRowView(t))
	}
	for j, squares := range f.sizes {
		f.sizes[j] = math.Sqrt(squares/float64(d.Train)) + 1e-300
	}
	return f
}

func (f *localFit) sources() (sources []*source) {
	for _, field := range f.fields {
		sources = append(sources, field.p)
	}
	return sources
}

func (f *localFit) Extend(d *model.Data) model.Fitted {
	extended := f.localOn(d, f.sources())
	extended.leads = f.leads
	return extended
}

// maps returns each field's anomalies for a lead from an origin, or nil, and the share
// of the fields that have them. As in a link, those stand in for the rest.
func (f *localFit) maps(origin, lead int) (maps [][]float64, present float64) {
	maps = make([][]float64, len(f.fields))
	for p, field := range f.fields {
		if maps[p] = field.at(origin, lead); maps[p] != nil {
			present += 1 / float64(len(maps))
		}
	}
	return maps, present
}

// gram returns the mean, over some columns, of the sums of products of the fields, the last value and
// the outcome at a lead, and the number of cases. own holds those columns' standardised values, or NaN.
func (f *localFit) gram(own *mat.Dense, columns []int, lead int) (gram *mat.Dense, cases float64) {
	n := len(f.fields)
	gram, samples := mat.NewDense(n+2, n+2, nil), mat.NewDense(n+2, len(columns), nil)
	for _, origin := range recent(f.d.Train-lead, mostCases) {
		maps, present := f.maps(origin, lead)
		if present == 0 || len(f.d.Gaps[origin+lead]) == f.d.Width() {
			continue
		}
		samples.Zero()
		for i, outcome := range own.RawRowView(origin + lead) {
			if math.IsNaN(outcome) {
				continue
			}
			for p, anomalies := range maps {
				if anomalies != nil {
					samples.Set(p, i, anomalies[f.fields[p].index[columns[i]]]/max(present, leastPresent))
				}
			}
			samples.Set(n, i, f.d.Z.At(origin-1, columns[i])/f.sizes[columns[i]])
			samples.Set(n+1, i, outcome)
		}
		for a := range n + 2 {
			for b := range n + 2 {
				gram.RawRowView(a)[b] += linalg.Dot(samples.RawRowView(a), samples.RawRowView(b)) / float64(len(columns))
			}
		}
		cases++
	}
	return gram, cases
}

// regress fits one lead, to what each column's own last value leaves of it.
func (f *localFit) regress(own *mat.Dense, columns []int, lead int) localLead {
	n := len(f.fields)
	gram, cases := f.gram(own, columns, lead)
	// A case is worth a map, and a slope's variance is the noise's over that worth.
	noise := gram.At(n+1, n+1)/max(cases, 1)/float64(min(len(columns), model.MapWorth)) + 1e-300
	slopes, logFactors := slices.Clone(gram.RawRowView(n + 1)[:n+1]), make([]float64, n)
	linalg.Solve(linalg.Ridge(linalg.Corner(gram, n+1, n+1), noise/(localSlope*localSlope)), slopes)
	for p, field := range f.fields {
		held := gram.At(p, n) / (gram.At(n, n) + 1e-300) // what the last value holds of the source already
		squares, product := gram.At(p, p)-held*gram.At(p, n), gram.At(p, n+1)-held*gram.At(n, n+1)
		information := localSlope * localSlope * squares / noise
		logFactors[p] = (product*product/(noise*squares+1e-300)*information/(1+information) - math.Log1p(information)) / 2
		if squares <= 0 || field.p.guides && slopes[p] < 0 { // a model that foretells the opposite is not believed
			logFactors[p] = math.Inf(-1)
		}
		slopes[p] *= belief(logFactors[p])
	}
	return localLead{slopes[:n], logFactors}
}

func (f *localFit) Predict(origin, horizon int) *mat.Dense {
	ahead := mat.NewDense(horizon, f.d.Width(), nil)
	for lead, l := range f.leads[:min(horizon, len(f.leads))] {
		if isZero(l.slopes) {
			continue
		}
		maps, present := f.maps(origin, lead)
		for p, anomalies := range maps {
			if row, slope := ahead.RawRowView(lead), l.slopes[p]/max(present, leastPresent); anomalies != nil && slope != 0 {
				for j, entry := range f.fields[p].index {
					row[j] += slope * f.sizes[j] * anomalies[entry]
				}
			}
		}
	}
	return ahead
}

func (f *localFit) evidence(lead int) evidence {
	if lead >= len(f.leads) {
		return evidence{}
	}
	l := f.leads[lead]
	e := evidence{sources: f.sources(), logFactors: l.logFactors, weights: make([]float64, len(f.fields)), strength: floats.Norm(l.slopes, 1)}
	for p, field := range f.fields {
		if l.slopes[p] != 0 && field.at(f.d.Train, lead) != nil {
			e.weights[p], e.trust = math.Abs(l.slopes[p])/e.strength, max(e.trust, belief(l.logFactors[p]))
		}
	}
	return e
}
