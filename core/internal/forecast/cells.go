package forecast

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
)

const (
	// A cell rests at the record's floor or ceiling, as sunshine does at night, in a
	// season whose normal lies within a share restingGap of the range from it, and
	// whose variance is under restingRatio of the usual. That takes twenty turns or so without a change.
	restingGap, restingRatio = 1e-4, 2.5e-3
	// A field with restingShare of its values at its floor is one of showers.
	restingShare = 0.1
	// jumpMargin leaves room for the weather on top of a level.
	jumpMargin = 1.3
)

// central holds the levels between which a mean is kept, where a far tail would drag it out.
var central = levelsOf([]float64{95})[0]

// cellSteps makes the distribution of each cell at each step of ahead.
type cellSteps struct {
	*evidence
	// published is the variance by the model's own formula, leads × columns, or nil.
	published *mat.Dense
	jumps     []prep.Jump
	drift     []float64 // by column, or nil
	// constants holds the value of each cell that is no column, and NaN for the others.
	constants []float64
	// unseen marks the columns that were never observed in a season that is forecast.
	unseen []bool

	// These are by column, for the step at hand. location is on the transformed scale,
	// and the variances in the units of Z: validated, that before validation, and that of neither.
	location, ratios, factors, variance, prior, doubt []float64
}

// newCellSteps takes what it needs from Z and the fits.
func newCellSteps(e *evidence) *cellSteps {
	s := &cellSteps{evidence: e, unseen: make([]bool, e.data.Width())}
	s.constants = s.findConstants()
	for _, column := range []*[]float64{&s.location, &s.ratios, &s.factors, &s.variance, &s.prior, &s.doubt} {
		*column = make([]float64, e.data.Width())
	}
	for _, member := range e.fits {
		if own, ok := member.(model.SelfAssessing); ok {
			s.published = own.Variance(e.horizon)
		}
	}
	if e.fits != nil {
		s.drift = e.uncertainty.Drift()
	}
	// In a field that is mostly at rest, what looks like a jump is the weather arriving.
	if e.fits != nil && !e.options.Published && e.facts.AtMin < restingShare {
		s.jumps = e.data.Jumps(e.uncertainty)
	}
	return s
}

// predict returns the distributions about the blend z. It tells regional, unless nil, of every step.
func (s *cellSteps) predict(z []float64, regional *areaSteps) *prediction {
	cells, width := s.field.Cube.Cells(), s.data.Width()
	p := newPrediction(len(s.ahead), cells, s.stepFamily)
	for i, slot := range s.ahead {
		for cell, v := range s.constants {
			p.setCertain(i*cells+cell, v)
		}
		if width > 0 {
			s.measure(z[i*width:][:width], slot)
		}
		for j, cell := range s.data.Cells {
			s.unseen[j] = s.unseen[j] || s.uncertainty.Unseen(j, slot)
			s.settle(p, i*cells+cell, j, z[i*width+j])
		}
		if regional != nil {
			regional.add(s, i)
		}
	}
	return p
}

func (s *cellSteps) findConstants() []float64 {
	values, columns := make([]float64, s.field.Cube.Cells()), s.data.Cells
	for cell := range values {
		if len(columns) > 0 && columns[0] == cell {
			values[cell], columns = math.NaN(), columns[1:]
		} else {
			values[cell] = s.family.Clamp(s.data.Constant(cell))
		}
	}
	return values
}

// measure finds each column's normal and variances at a slot, where the blend is z.
func (s *cellSteps) measure(z []float64, slot int) {
	u, lead := s.uncertainty, slot-s.steps
	s.data.Normal(s.location, slot)
	copy(s.factors, u.Ratios(s.ratios, slot))
	u.Inflate(s.factors, s.steps, lead)
	known, growth := lead, 1.0
	if s.calibration != nil {
		known, growth = s.calibration.Growth(lead)
	}
	if len(s.areas) > 0 {
		u.Usual(s.prior, known)
	}
	for j := range s.data.Cells {
		switch s.doubt[j] = u.Doubt(j, slot); {
		case s.published != nil:
			s.variance[j] = max(0, s.published.At(lead, j))
			continue
		case s.calibration == nil:
			s.variance[j] = min(u.Untested(j, lead))
		default:
			s.variance[j] = s.validated(j, known) / (s.data.Scale * s.data.Scale)
			if known < lead && s.variance[j] > 0 {
				_, most := u.Untested(j, lead)
				grown := min(growth, max(1, most/s.variance[j]))
				s.variance[j], s.prior[j] = grown*s.variance[j], grown*s.prior[j]
			}
		}
		s.variance[j], s.prior[j] = s.variance[j]*s.factors[j], s.prior[j]*s.factors[j]
	}
	if s.drift != nil {
		linalg.Axpy(s.doubt, 1, s.drift)
	}
	// A new level may hold or go back, and the central interval must reach past both.
	reach := min(-s.stepFamily.Shape.Quantile(central[0]), s.stepFamily.Shape.Quantile(central[1]))
	for _, jump := range s.jumps {
		far := jumpMargin * max(math.Abs(jump.Level-z[jump.Column]), math.Abs(z[jump.Column])) / max(reach, 0.5)
		s.doubt[jump.Column] += far * far
	}
}

// settle sets entry i of p to the distribution of column j, whose forecast anomaly is z.
func (s *cellSteps) settle(p *prediction, i, j int, z float64) {
	if s.ratios[j] < restingRatio && s.doubt[j] < restingRatio {
		for _, limit := range [2]float64{s.facts.Min, s.facts.Max} {
			if math.Abs(s.family.Undo(s.location[j])-limit) <= restingGap*(s.facts.Max-s.facts.Min) {
				p.setCertain(i, s.family.Clamp(limit))
				s.prior[j] = 0
				return
			}
		}
	}
	scale := math.Sqrt(s.variance[j]+s.doubt[j]) * s.data.Scale
	if math.IsNaN(scale) {
		return
	}
	s.location[j] += z * s.data.Scale
	d := s.stepFamily.At(s.location[j], scale)
	mean, sd := moments(d)
	p.set(i, mean, sd, d)
}

// moments returns the mean and the standard error that are issued for a distribution.
func moments(d dist.Distribution) (mean, sd float64) {
	if mean, sd = d.Moments(); d.Kind != dist.None {
		mean = min(mean, d.Quantile(central[1]))
	}
	return mean, sd
}
