package source

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/sequence"
	"github.com/rastercast/rastercast/core/internal/space"
)

const (
	// localCells are enough to fit one slope for each source and lead to.
	localCells = 64
	// localSlope is the size that such a slope is expected to have, between standardised anomalies.
	localSlope = 0.2
)

// local regresses each cell on the sources' anomalies at its own place, with one slope for
// the whole map. It finds a link that acts cell by cell, as rain does on greenness.
type local struct {
	*Set
	sources []*source
	// slopes is leads × sources, and found holds the evidence for them.
	slopes *mat.Dense
	found  map[int]evidence
	// For the columns of one tile, places holds each source's cells, fields its anomalies there, and sizes their own standard deviations.
	places [][]int
	fields []anomalies
	sizes  []float64
}

func (m local) Fit(_ context.Context, d *model.Data) (model.Fitted, error) {
	m.sources = slices.DeleteFunc(slices.Clone(m.sources), func(p *source) bool { return slices.Max(m.nearest(p.cube, d)) < 0 })
	if m = m.on(d); len(m.sources) == 0 {
		return m, nil
	}
	columns := prep.Evenly(slices.DeleteFunc(sequence.Indices(d.Width()), func(j int) bool {
		return !slices.ContainsFunc(m.places, func(cells []int) bool { return cells[j] >= 0 })
	}), localCells)
	var sample []anomalies
	for i, p := range m.sources {
		sample = append(sample, m.anomalies(p, pick(m.places[i], columns), recent(d.Train, mostCases), m.r.Axis.Step))
	}
	row, sizes := make([]float64, d.Width()), pick(m.sizes, columns)
	own := table(sequence.Indices(d.Train), len(columns), func(t int) []float64 {
		d.Observed(row, t)
		return floats.DivTo(row[:len(columns)], pick(row, columns), sizes)
	})
	m.slopes, m.found = mat.NewDense(d.Horizon, len(sample), nil), map[int]evidence{}
	for lead := range min(d.Horizon, d.Train-1, max(mostLeads, int(m.year)+1)) {
		m.found[lead] = m.regress(sample, own, lead)
	}
	return m, nil
}

// on returns the member at the columns of d.
func (m local) on(d *model.Data) local {
	m.places, m.fields, m.sizes = nil, nil, make([]float64, d.Width())
	for i, p := range m.sources {
		m.places = append(m.places, m.nearest(p.cube, d))
		m.fields = append(m.fields, m.anomalies(p, m.places[i], recent(d.Train, mostCases), m.r.Axis.Step))
	}
	for t := range d.Train {
		linalg.AddProduct(m.sizes, d.Z.RawRowView(t), d.Z.RawRowView(t))
	}
	for j, squares := range m.sizes {
		m.sizes[j] = math.Sqrt(squares/float64(d.Train)) + 1e-300
	}
	return m
}

func (m local) Extend(d *model.Data) model.Fitted { return m.on(d) }

// mapsOf returns each field's for a lead from an origin, or nil, and the share of
// the fields that have one. As in a link, those stand in for the rest.
func mapsOf(fields []anomalies, origin, lead int) (maps [][]float64, present float64) {
	maps = make([][]float64, len(fields))
	for p, field := range fields {
		if maps[p] = field(origin, lead); maps[p] != nil {
			present += 1 / float64(len(maps))
		}
	}
	return maps, present
}

// localGram returns the mean, over some columns, of the sums of products of the fields, the last value and
// the outcome at a lead, and the number of cases. own holds those columns' standardised values, or NaN.
func localGram(fields []anomalies, own *mat.Dense, lead int) (gram *mat.Dense, cases float64) {
	train, width := own.Dims()
	gram = mat.NewDense(len(fields)+2, len(fields)+2, nil)
	samples := mat.NewDense(len(fields)+2, width, nil)
	for _, origin := range recent(train-lead, mostCases) {
		maps, present := mapsOf(fields, origin, lead)
		outcomes := own.RawRowView(origin + lead)
		if present == 0 || !slices.ContainsFunc(outcomes, cube.IsValue) {
			continue
		}
		samples.Zero()
		for i, values := range append(maps, own.RawRowView(origin-1), outcomes) {
			row := samples.RawRowView(i)
			for j, v := range values {
				if cube.IsValue(v + outcomes[j]) {
					row[j] = v
				}
			}
		}
		linalg.Scale(samples.RawMatrix().Data[:len(fields)*width], 1/max(present, leastPresent))
		linalg.Axpy(gram.RawMatrix().Data, 1/float64(width), linalg.Gram(samples).RawMatrix().Data)
		cases++
	}
	return gram, cases
}

// regress fits one lead, to what each column's own last value leaves of it.
func (m local) regress(fields []anomalies, own *mat.Dense, lead int) evidence {
	n := len(fields)
	gram, count := localGram(fields, own, lead)
	// A case is worth a map, and a slope's variance is the noise's over that worth.
	noise := gram.At(n+1, n+1)/max(count, 1)/float64(min(own.RawMatrix().Cols, model.MapWorth)) + 1e-300
	slopes := slices.Clone(gram.RawRowView(n + 1)[:n+1])
	linalg.Solve(linalg.Ridge(linalg.Corner(gram, n+1, n+1), noise/(localSlope*localSlope)), slopes)
	e := evidence{cases: cases{sources: m.sources}, logFactors: make([]float64, n), weights: make([]float64, n)}
	for p, source := range m.sources {
		held := gram.At(p, n) / (gram.At(n, n) + 1e-300) // what the last value holds of the source already
		squares, product := gram.At(p, p)-held*gram.At(p, n), gram.At(p, n+1)-held*gram.At(n, n+1)
		information := localSlope * localSlope * squares / noise
		e.logFactors[p] = (product*product/(noise*squares+1e-300)*information/(1+information) - math.Log1p(information)) / 2
		if squares <= 0 || source.Guides && slopes[p] < 0 { // a model that foretells the opposite is not believed
			e.logFactors[p] = math.Inf(-1)
		}
		if slopes[p] *= belief(e.logFactors[p]); fields[p](own.RawMatrix().Rows, lead) != nil {
			e.weights[p], e.trust = math.Abs(slopes[p]), max(e.trust, belief(e.logFactors[p]))
		}
	}
	e.strength = floats.Norm(slopes[:n], 1)
	linalg.Scale(e.weights, 1/(e.strength+1e-300))
	m.slopes.SetRow(lead, slopes[:n])
	return e
}

func (m local) Predict(origin, horizon int) *mat.Dense {
	ahead := mat.NewDense(horizon, len(m.sizes), nil)
	for lead := range horizon {
		if m.found[lead].strength == 0 {
			continue
		}
		maps, present := mapsOf(m.fields, origin, lead)
		for p, values := range maps {
			linalg.Axpy(ahead.RawRowView(lead)[:len(values)], m.slopes.At(lead, p)/max(present, leastPresent), values)
		}
		floats.Mul(ahead.RawRowView(lead), m.sizes)
	}
	return ahead
}

func (m local) evidence(lead int) evidence { return m.found[lead] }

// nearest returns the cell of a source that each column of d lies in, or -1. A station stands for its own place alone.
func (s *Set) nearest(source *cube.Cube, d *model.Data) []int {
	c, found := s.r.Shape, slices.Repeat([]int{-1}, d.Width())
	geographic := cube.IsGeographic(source.CRS) || source.CRS == "" && cube.IsGeographic(c.CRS)
	if source.Cells() == 1 || source.CRS != c.CRS && source.CRS != "" && c.CRS != "" && (!geographic || !cube.IsGeographic(c.CRS)) {
		return found
	}
	if source.Layout == cube.Points {
		from, to := space.Of(c, d.InRecord), space.Of(source, nil)
		tree, reach := space.NewTree(to), to.Diameter()/math.Sqrt(float64(to.Len()))/2
		for j := range found {
			if i := tree.Nearest(from, j, 1)[0]; from.DistanceTo(j, to, i) <= reach {
				found[j] = i
			}
		}
		return found
	}
	columnOf, rowOf := along(source.X, geographic), along(source.Y, false)
	for j, cell := range d.InRecord {
		x, y := c.Position(cell)
		if column, row := columnOf(x), rowOf(y); column >= 0 && row >= 0 {
			found[j] = row*len(source.X) + column
		}
	}
	return found
}

// along returns a function that finds the nearest of an axis's centres, or -1 beyond its edge. Longitudes wrap.
func along(centres []float64, wraps bool) func(float64) int {
	known, reach := map[float64]int{}, math.Abs(centres[min(1, len(centres)-1)]-centres[0])
	middle := (slices.Min(centres) + slices.Max(centres)) / 2
	return func(v float64) int {
		if wraps {
			v -= 360 * math.Round((v-middle)/360)
		}
		if _, ok := known[v]; !ok {
			if known[v] = floats.NearestIdx(centres, v); v != centres[known[v]] && math.Abs(v-centres[known[v]]) >= reach {
				known[v] = -1
			}
		}
		return known[v]
	}
}
