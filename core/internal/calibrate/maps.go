package calibrate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/hindcast"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/prep"
)

const (
	// A cell rests at the record's floor or ceiling, as sunshine does at night, in a
	// season whose normal lies within a share restingGap of the range from it, and
	// whose variance is under restingRatio of the usual. That takes twenty turns or so without a change.
	restingGap, restingRatio = 1e-4, 2.5e-3
	// Where the record passes the bounds that were given, a forecast rests on one if its whole 80 % interval would lie beyond.
	farBeyond = 1.28
	// In a field with showery of its values at its floor, what looks like a jump is the weather arriving.
	showery = 0.1
	// The variance of a jump is widened by jumpWidth, so that a law with one peak reaches both levels with its 80 % interval.
	jumpWidth = 1.5
)

// Maps are the distributions of one tile's own cells, leads × cells, in the data's units.
type Maps struct {
	Mean, SD []float64
	// Epistemic is the share of the variance that validation cannot see, as of a borrowed season; nil if there is none.
	Epistemic []float64
	// Normal is the mean that the fitted season gives.
	Normal []float64
	// Memory is each cell's lag-1 correlation.
	Memory []float64
	// Fitted holds the in-sample means on the input's steps, if they were asked for.
	Fitted []float64
}

// mapper makes the maps of one fit.
type mapper struct {
	*calibration
	*hindcast.Fit
	Maps
	// first and end bound the columns that are the tile's own.
	first, end int
	families   []*dist.Family
	// published is the variance by the model's own formula, leads × columns, or nil.
	published *mat.Dense
	jumps     []prep.Jump

	// These are by column, for the step at hand. normal is on the transformed scale, and the variances are in the units of Z.
	normal, ratios, factors, variance, epistemic []float64
}

// mapsOf returns the maps of a final fit, and its part of the census.
func (c *calibration) mapsOf(f *hindcast.Fit) (Maps, Census) {
	m, cells := &mapper{calibration: c, Fit: f, families: c.Spans().steps}, f.Field.To-f.Field.From
	m.first, _ = slices.BinarySearch(f.Cells, f.Field.From)
	m.end, _ = slices.BinarySearch(f.Cells, f.Field.To)
	// A cell that is no column keeps its value, which is NaN if it has none.
	constants := prep.Fill(make([]float64, cells), math.NaN())
	for cell := range constants {
		if _, varies := slices.BinarySearch(f.Cells, f.Field.From+cell); !varies {
			constants[cell] = c.Support.Clamp(f.Constant(f.Field.From + cell))
		}
	}
	m.Mean, m.Normal, m.Memory = slices.Repeat(constants, c.h.Horizon), slices.Repeat(constants, c.h.Horizon), make([]float64, cells)
	if c.inSample {
		m.Fitted = slices.Repeat(constants, len(c.r.Axis.Slots))
	}
	m.SD = slices.Clone(m.Mean)
	if linalg.Scale(m.SD, 0); f.Members != nil {
		m.study()
		for lead, z := 0, f.Blend(c.Weights); lead < len(c.Weights); lead++ {
			m.settle(z[lead*f.Width():][:f.Width()], lead)
		}
		if c.inSample {
			m.addFitted()
		}
	}
	return m.Maps, m.count()
}

// cell returns column j's among the tile's own.
func (m *mapper) cell(j int) int { return m.Cells[j] - m.Field.From }

// study takes what the variances need from Z and the members.
func (m *mapper) study() {
	for _, column := range []*[]float64{&m.normal, &m.ratios, &m.factors, &m.variance, &m.epistemic} {
		*column = make([]float64, m.Width())
	}
	for j := m.first; j < m.end; j++ {
		m.Memory[m.cell(j)] = m.Uncertainty.Memory(j)
	}
	for _, member := range m.Members {
		if own, ok := member.(model.SelfAssessing); ok {
			m.published = own.Variance(m.h.Horizon)
		}
	}
	if !m.h.Published && m.r.Facts.AtMin < showery {
		m.jumps = slices.DeleteFunc(m.Jumps(m.Uncertainty), func(jump prep.Jump) bool { return jump.Column < m.first || jump.Column >= m.end })
	}
}

// usual returns column j's error variance at a lead, in a usual season.
func (m *mapper) usual(j, lead int) float64 {
	if m.published != nil {
		return max(0, m.published.At(lead, j))
	}
	return m.spread.variance(m.Fit, j, m.h.Tested.Place(m.Field.First+m.Cells[j]), lead)
}

// measure finds each column's normal and variances at a lead, where the blend is z, which it may move.
func (m *mapper) measure(z []float64, lead int) {
	slot := m.Train + lead
	m.Prepared.Normal(m.normal, slot)
	if m.Factors(m.factors, m.Ratios(m.ratios, slot), m.Train, lead); m.published != nil {
		prep.Fill(m.factors, 1)
	}
	for j := m.first; j < m.end; j++ {
		m.variance[j], m.epistemic[j] = m.usual(j, lead)*m.factors[j], m.Uncertainty.Epistemic(j, slot)
	}
	if blindness := m.r.Blindness(lead); blindness > 0 && !m.Tested.isExact() {
		m.Blind(z, m.variance, m.epistemic, blindness)
	}
	// A new level is as likely to hold as to go back. The forecast takes that mixture's moments.
	for _, jump := range m.jumps {
		half := (jump.Level - z[jump.Column]) / 2
		z[jump.Column] += half
		m.epistemic[jump.Column] += max(half*half, z[jump.Column]*z[jump.Column]) * jumpWidth
	}
	// A form's width corrects what validation saw, and must not narrow what it could not see.
	linalg.Scale(m.epistemic, math.Pow(min(1, m.Forms[m.band(lead)].Width), -2))
}

// settle gives each cell its distribution at a lead, where the blend is z.
func (m *mapper) settle(z []float64, lead int) {
	m.measure(z, lead)
	band, t := m.band(lead), m.Transform
	for j := m.first; j < m.end; j++ {
		i := lead*len(m.Memory) + m.cell(j)
		if limit, rests := m.resting(j, z[j]); rests {
			m.Mean[i], m.SD[i], m.Normal[i] = limit, 0, limit
			continue
		}
		family, location, variance := m.families[band], m.normal[j]+z[j]*m.Scale, m.variance[j]+m.epistemic[j]
		if math.IsNaN(variance) { // nothing is known of this season
			location = variance
		} else if m.h.Untested {
			variance = 0
		}
		scale, usual := math.Sqrt(variance)*m.Scale, math.Sqrt(m.Variance(j)*m.ratios[j])*m.Scale
		m.Mean[i], m.SD[i] = t.Moments(family, location, scale, m.Forms[band].widthAt(t.Rise(location, m.normal[j], scale)))
		m.Normal[i], _ = t.Moments(family, m.normal[j], usual, 1)
		// Undoing a transform raises the mean by the spread. Any beyond the record's own is ignorance, and brings no more rain.
		if t.Kind != dist.None && scale > usual && usual > 0 {
			m.Mean[i], _ = t.Moments(family, location, usual, 1)
			m.SD[i] = family.Spread(m.Mean[i], m.SD[i])
		}
		if m.epistemic[j] > 0 && variance > 0 {
			if m.Epistemic == nil {
				m.Epistemic = make([]float64, len(m.Mean))
			}
			m.Epistemic[i] = m.epistemic[j] / variance
		}
	}
}

// resting returns the limit at which column j rests in the step at hand, where the blend is z, if it does.
func (m *mapper) resting(j int, z float64) (float64, bool) {
	facts, normal := &m.r.Facts, m.Transform.Undo(m.normal[j])
	if location := m.normal[j] + z*m.Scale; m.r.Notes.Has(note.BeyondBounds) {
		limit := m.Support.Clamp(m.Transform.Undo(location))
		if limit != m.Transform.Undo(location) && math.Abs(location-m.Transform.Apply(limit)) > farBeyond*m.Scale*math.Sqrt(m.variance[j]+m.epistemic[j]) {
			return limit, true
		}
	}
	if m.ratios[j] < restingRatio && m.epistemic[j] < restingRatio {
		for _, limit := range [2]float64{facts.Min, facts.Max} {
			if math.Abs(normal-limit) <= restingGap*(facts.Max-facts.Min) {
				return m.Support.Clamp(limit), true
			}
		}
	}
	return 0, false
}

// addFitted finds the in-sample means, by the weights of the first lead.
func (m *mapper) addFitted() {
	z, cells := m.InSample(m.Weights[0]), len(m.Memory)
	for j := m.first; j < m.end; j++ {
		m.variance[j] = m.usual(j, 0)
	}
	for step, slot := range m.r.Axis.Slots {
		row := m.Fitted[step*cells:][:cells]
		if slot >= m.Train {
			prep.Fill(row, math.NaN())
			continue
		}
		m.Prepared.Normal(m.normal, slot)
		m.Ratios(m.ratios, slot)
		for j := m.first; j < m.end; j++ {
			row[m.cell(j)], _ = m.Transform.Moments(m.families[0], m.normal[j]+z[slot*m.Width()+j]*m.Scale, math.Sqrt(m.variance[j]*m.ratios[j])*m.Scale, 1)
		}
	}
}
