package predictor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/pca"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

// Report is what became of one predictor.
type Report struct {
	Name string
	// Trust is, for each lead, the share of its correction that was applied, from 0 to 1.
	Trust []float64
	// Pattern has one step on the predictor's own cells: how closely each follows
	// the correction, from 0 to 1. It is 0 throughout if the predictor was ignored.
	Pattern *cube.Cube
	// Note says how much it helped, or why it was ignored.
	Note note.Note
}

// Reports describes each predictor, leaving out the first skipped leads.
func (c *Correction) Reports(skipped int) []Report {
	reports := c.set.Unused(c.target.Horizon - skipped)
	for i, s := range c.set.sources {
		r, at := &reports[i], slices.IndexFunc(c.terms, func(m *term) bool { return m.source == i })
		switch {
		case at >= 0:
			m := c.terms[at]
			copy(r.Trust, m.trust[min(skipped, len(m.trust)):])
			s.correlate(r.Pattern.Float64, m.steps, m.signals(c.target), prep.NewPhases(c.target.Periods, c.target.Train-s.first))
			r.Note = s.note(note.PredictorHelped, "percent", 100*m.cut())
		case c.repeats[i]:
			r.Note = s.note(note.PredictorIgnored, "case", "repeats")
		}
	}
	return reports
}

// Unused describes each predictor as ignored, over that many leads.
func (s *Set) Unused(leads int) []Report {
	reports := make([]Report, len(s.sources))
	for i, source := range s.sources {
		slots, values := source.present(len(source.stretches)), prep.Fill(make([]float64, source.cube.Cells()), math.NaN())
		for _, cell := range cube.CellsWithData(cube.Cut(source.cube, source.stretches[slots[0]].first, source.stretches[slots[len(slots)-1]].end)) {
			values[cell] = 0
		}
		pattern := cube.Like(source.cube, values, nil)
		pattern.Units, pattern.StandardName, pattern.LongName = "", "", "correlation with the predictor's part of the forecast"
		reports[i] = Report{
			Name: source.name, Trust: make([]float64, leads), Pattern: pattern,
			Note: source.note(note.PredictorIgnored, "case", "no_help"),
		}
		if source.sample == nil {
			reports[i].Note = source.note(note.PredictorIgnored, "case", "ends_early")
		}
	}
	return reports
}

// signals returns the leading principal components of the term's corrections, one row for each of its steps.
func (m *term) signals(t *target) *mat.Dense {
	const most = 3 // they hold nearly all of a correction, which the ridge keeps simple
	corrections := mat.NewDense(len(m.steps), t.future.RawMatrix().Cols, nil)
	for i, step := range m.steps {
		m.add(corrections.RawRowView(i), t, step)
	}
	spectrum := pca.Decompose(corrections, most, 1e-4)
	return linalg.MulT(corrections, spectrum.Patterns(max(1, min(most, spectrum.Rank()))))
}

// correlate overwrites each value of dst that is not NaN with the root mean
// square of that cell's correlations with the signals, weighted by their
// variances: a homogeneous correlation map, without its sign. Each cell is
// measured from its mean in each phase.
func (s *source) correlate(dst []float64, slots []int, signals *mat.Dense, phases prep.Phases) {
	_, k := signals.Dims()
	cells, row := sequence.Indices(len(dst)), make([]float64, len(dst))
	means, counts := mat.NewDense(phases.Count, len(dst), nil), mat.NewDense(phases.Count, len(dst), nil)
	for _, slot := range slots {
		s.read(row, cells, slot)
		mean, count := means.RawRowView(phases.Of(slot)), counts.RawRowView(phases.Of(slot))
		for cell, v := range row {
			if !math.IsNaN(v) {
				count[cell]++
				mean[cell] += (v - mean[cell]) / count[cell]
			}
		}
	}
	products, squares, energy := mat.NewDense(k, len(dst), nil), make([]float64, len(dst)), 0.0
	for i, slot := range slots {
		s.read(row, cells, slot)
		for cell, mean := range means.RawRowView(phases.Of(slot)) {
			if row[cell] -= mean; math.IsNaN(row[cell]) {
				row[cell] = 0
			}
		}
		linalg.AddProduct(squares, row, row)
		for j, signal := range signals.RawRowView(i) {
			linalg.Axpy(products.RawRowView(j), signal, row)
			energy += signal * signal
		}
	}
	for cell, square := range squares {
		if square > 0 && energy > 0 {
			shared := 0.0
			for j := range k {
				shared += products.At(j, cell) * products.At(j, cell)
			}
			dst[cell] = min(1, math.Sqrt(shared/square/energy))
		}
	}
}
