package forecast

import (
	"math"
	"slices"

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

// central holds the levels of the interval that a mean stays in, where a far tail would drag it out.
var central = levelsOf([]float64{95})[0]

// part makes the distributions, at each step of ahead, of the cells that one fit covers: all of them, or a band.
type part struct {
	*conclusion
	*fit
	sheet *sheet
	// first is the sheet's cell that is the fit's cell 0.
	first int
	// published is the variance by the model's own formula, leads × columns, or nil.
	published *mat.Dense
	jumps     []prep.Jump
	drift     []float64 // by column, or nil
	// constants holds the value of each cell that is no column, and NaN for the others.
	constants []float64

	// These are by column, for the step at hand. location is on the transformed scale,
	// and the variances in the units of Z: validated, that before validation, and that of neither.
	location, ratios, factors, variance, prior, doubt []float64
}

// take adds the cells of a final fit to a sheet. The fit is of no use afterwards.
func (c *conclusion) take(f *fit, s *sheet, first int) {
	p := &part{conclusion: c, fit: f, sheet: s, first: first}
	p.findConstants()
	var z []float64
	if f.fits != nil {
		p.study()
		z = p.blend()
	}
	if c.options.Fitted {
		p.addFitted()
	}
	// The fits and Z have done their work, and the result can take their memory.
	clear(f.fits)
	f.correction = nil
	f.data.Release()
	s.allocate(c.evidence)

	width, unseen := f.data.Width(), make([]bool, len(f.columns()))
	for i, slot := range c.ahead {
		at := i*s.perStep.places + first
		for cell, v := range p.constants {
			s.setCertain(at+cell, v)
		}
		if width > 0 {
			p.measure(z[i*width:][:width], slot)
		}
		for j, cell := range f.columns() {
			unseen[j] = unseen[j] || f.uncertainty.Unseen(j, slot)
			p.settle(at+cell, j, z[i*width+j])
		}
	}
	s.census.add(p, unseen)
}

func (p *part) findConstants() {
	p.constants = make([]float64, p.ownCells())
	for cell, columns := 0, p.data.Cells; cell < len(p.constants); cell++ {
		if len(columns) > 0 && columns[0] == cell {
			p.constants[cell], columns = math.NaN(), columns[1:]
		} else {
			p.constants[cell] = p.family.Clamp(p.data.Constant(cell))
		}
	}
}

// study takes what the variances need from Z and the fits.
func (p *part) study() {
	for _, column := range []*[]float64{&p.location, &p.ratios, &p.factors, &p.variance, &p.prior, &p.doubt} {
		*column = make([]float64, p.data.Width())
	}
	for _, member := range p.fits {
		if own, ok := member.(model.SelfAssessing); ok {
			p.published, p.byFormula = own.Variance(p.horizon), true
		}
	}
	p.drift = p.uncertainty.Drift()
	// In a field that is mostly at rest, what looks like a jump is the weather arriving.
	if !p.options.Published && p.facts.AtMin < restingShare {
		p.jumps = slices.DeleteFunc(p.data.Jumps(p.uncertainty), func(jump prep.Jump) bool { return jump.Column >= len(p.columns()) })
	}
}

// blend returns the weighted sum of the members' forecasts at each step of ahead, steps × columns.
func (p *part) blend() []float64 {
	width := p.data.Width()
	sum := make([]float64, len(p.ahead)*width)
	for m, member := range p.fits {
		if !slices.ContainsFunc(p.ahead, func(slot int) bool { return p.weights(slot - p.steps)[m] > 0 }) {
			continue
		}
		forecast := member.Predict(p.steps, p.horizon)
		for i := range p.ahead {
			linalg.Axpy(sum[i*width:][:width], p.weights(p.lead(i))[m], forecast.RawRowView(p.lead(i)))
		}
	}
	added := p.predictorsAdd(p.steps, p.horizon)
	for i, slot := range p.ahead {
		p.finish(sum[i*width:][:width], added, p.lead(i), p.uncertainty.Ratios(p.ratios, slot))
	}
	return sum
}

// validated returns column j's usual error variance at a lead that was validated, in the units of Z.
func (p *part) validated(j, lead int) float64 {
	place, held := p.tested.place(p.sheet.first + p.first + p.data.Cells[j])
	unit := p.data.Scale * p.data.Scale
	if held {
		return p.calibration.Variance(place, lead) / unit
	}
	return p.calibration.VarianceNear(place, lead, func(lead int) float64 { return p.uncertainty.UsualAt(j, lead) * unit }) / unit
}

// measure finds each column's normal and variances at a slot, where the blend is z, which it may hold back.
func (p *part) measure(z []float64, slot int) {
	u, lead := p.uncertainty, slot-p.steps
	p.data.Normal(p.location, slot)
	copy(p.factors, u.Ratios(p.ratios, slot))
	u.Inflate(p.factors, p.steps, lead)
	known, growth := lead, 1.0
	if p.calibration != nil {
		known, growth = p.calibration.Growth(lead)
	}
	if len(p.areas) > 0 {
		u.Usual(p.prior, known)
	}
	for j := range p.columns() {
		switch p.doubt[j] = u.Doubt(j, slot); {
		case p.published != nil:
			p.variance[j] = max(0, p.published.At(lead, j))
			continue
		case p.calibration == nil:
			p.variance[j] = min(u.Untested(j, lead))
		default:
			if p.variance[j] = p.validated(j, known); known < lead && p.variance[j] > 0 {
				_, most := u.Untested(j, lead)
				grown := min(growth, max(1, most/p.variance[j]))
				p.variance[j], p.prior[j] = grown*p.variance[j], grown*p.prior[j]
			}
		}
		p.variance[j], p.prior[j] = p.variance[j]*p.factors[j], p.prior[j]*p.factors[j]
	}
	if blindness := p.blindness(lead); blindness > 0 && !p.isExact() {
		u.Blind(z, p.variance, p.doubt, blindness)
	}
	if p.drift != nil {
		linalg.Axpy(p.doubt, 1, p.drift)
	}
	// A new level may hold or go back, and the central interval must reach past both.
	reach := min(-p.stepFamily.Shape.Quantile(central[0]), p.stepFamily.Shape.Quantile(central[1]))
	for _, jump := range p.jumps {
		far := jumpMargin * max(math.Abs(jump.Level-z[jump.Column]), math.Abs(z[jump.Column])) / max(reach, 0.5)
		p.doubt[jump.Column] += far * far
	}
}

// settle gives entry i of the sheet's maps the distribution of column j, whose forecast anomaly is z.
func (p *part) settle(i, j int, z float64) {
	if p.ratios[j] < restingRatio && p.doubt[j] < restingRatio {
		for _, limit := range [2]float64{p.facts.Min, p.facts.Max} {
			if math.Abs(p.family.Undo(p.location[j])-limit) <= restingGap*(p.facts.Max-p.facts.Min) {
				p.sheet.setCertain(i, p.family.Clamp(limit))
				return
			}
		}
	}
	// normally gives the moments of a value whose transform is normal, with a variance in the units of Z.
	normally := func(location, variance float64) (mean, sd float64) {
		return p.family.Moments(location, math.Sqrt(variance)*p.data.Scale)
	}
	location, scale := p.location[j]+z*p.data.Scale, math.Sqrt(p.variance[j]+p.doubt[j])*p.data.Scale
	if math.IsNaN(scale) {
		return
	}
	d := p.stepFamily.At(location, scale)
	mean, sd := moments(d)
	p.sheet.perStep.set(i, mean, sd, d)
	normal, _ := normally(p.location[j], p.uncertainty.Variance(j)*p.ratios[j])
	if p.sheet.seasonal[i] = p.family.Clamp(normal); len(p.areas) > 0 {
		p.sheet.priorSD[i] = p.roughSD(location, math.Sqrt(p.prior[j])*p.data.Scale)
		_, p.sheet.doubtSD[i] = normally(location, p.doubt[j])
	}
}

// moments returns the mean and the standard error that are issued for a distribution.
func moments(d dist.Distribution) (mean, sd float64) {
	if mean, sd = d.Moments(); d.Kind != dist.None {
		mean = min(mean, d.Quantile(central[1]))
	}
	return mean, sd
}
