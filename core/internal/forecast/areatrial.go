package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// areaTrial records the errors of the areas' means within one fold, in the data's
// units. They are taken over the cells that were observed. A nil one records nothing.
type areaTrial struct {
	*validation
	parts []areaPart
	// These are leads × columns. usual is the error variance before validation, in the units
	// of Z. For the origin at hand, scale is its root and normal is the season, both transformed, and outcome is the truth.
	usual, scale, normal, outcome *mat.Dense
	spare                         []float64
}

// areaPart is an area in terms of a fold's columns.
type areaPart struct {
	columns []int
	shares  []float64
	// varying is the columns' share of the area, and fixed what its constant cells add to its mean.
	varying, fixed float64
}

func newAreaTrial(v *validation) *areaTrial {
	d := v.data
	t := &areaTrial{validation: v, spare: make([]float64, d.Width())}
	for _, table := range []**mat.Dense{&t.usual, &t.scale, &t.normal, &t.outcome} {
		*table = mat.NewDense(v.plan.Leads, d.Width(), nil)
	}
	for lead := range v.plan.Leads {
		v.uncertainty.Usual(t.usual.RawRowView(lead), lead)
	}
	for _, a := range v.tested.areas {
		var part areaPart
		total := 0.0
		for i, cell := range a.Cells {
			if column, varies := slices.BinarySearch(d.Cells, cell); varies {
				part.columns, part.shares = append(part.columns, column), append(part.shares, a.Shares[i])
				part.varying, total = part.varying+a.Shares[i], total+a.Shares[i]
			} else if constant := d.Constant(cell); !math.IsNaN(constant) {
				part.fixed, total = part.fixed+a.Shares[i]*constant, total+a.Shares[i]
			}
		}
		part.varying, part.fixed = part.varying/total, part.fixed/total
		t.parts = append(t.parts, part)
	}
	return t
}

// mean returns what values, by column, add to the area's mean. Those that are NaN are taken to be like the rest.
func (p *areaPart) mean(values []float64) float64 {
	var sum, total float64
	shares := p.shares[:len(p.columns)]
	for i, column := range p.columns {
		if v := values[column]; !math.IsNaN(v) {
			sum, total = sum+shares[i]*v, total+shares[i]
		}
	}
	return p.varying * sum / total
}

// roughSD returns a cell's standard error before validation, in the data's units. Showers that seldom
// come vary more than any square of a normal does. The term for that is right for exponential amounts.
func (j *job) roughSD(location, scale float64) float64 {
	_, sd := j.family.Moments(location, scale)
	if j.family.Kind != dist.Sqrt || j.facts.AtMin < restingShare || scale == 0 {
		return sd
	}
	const leastRatio = 0.1 // of the location to the scale: rain on one step in a hundred
	return math.Hypot(sd, math.Sqrt(math.Pi/2)*scale*scale/max(location/scale, leastRatio))
}

// begin records the truths from an origin. An area's factor is the mean of its cells' standard errors before validation.
func (t *areaTrial) begin(tracks []verify.Track, origin, leads int) {
	if t == nil {
		return
	}
	for lead := range leads {
		truth, usual, factors := t.truth.RawRowView(lead), t.usual.RawRowView(lead), t.factors.RawRowView(lead)
		scale, normal, outcome := t.scale.RawRowView(lead), t.normal.RawRowView(lead), t.outcome.RawRowView(lead)
		t.data.Normal(normal, origin+lead)
		unit, spare := t.data.Scale, t.spare
		for j, z := range truth {
			scale[j] = math.Sqrt(usual[j]*factors[j]) * unit
			spare[j] = scale[j] + 0*z
		}
		copy(outcome, normal)
		if linalg.Axpy(outcome, unit, truth); t.family.Kind != dist.None {
			for j, z := range truth {
				outcome[j], spare[j] = t.family.Undo(outcome[j]), t.roughSD(normal[j], scale[j])+0*z
			}
		}
		for i := range t.parts {
			part := &t.parts[i]
			tracks[i].Set(lead, part.fixed+part.mean(outcome), part.mean(spare))
		}
	}
}

// keep records the errors of a member whose forecast at a lead is z.
func (t *areaTrial) keep(tracks []verify.Track, member, lead int, z []float64) {
	if t == nil {
		return
	}
	copy(t.spare, t.normal.RawRowView(lead))
	if linalg.Axpy(t.spare, t.data.Scale, z); t.family.Kind != dist.None {
		for j, scale := range t.scale.RawRowView(lead) {
			t.spare[j], _ = t.family.Moments(t.spare[j], scale)
		}
	}
	linalg.Axpy(t.spare, -1, t.outcome.RawRowView(lead))
	for i := range t.parts {
		tracks[i].Errors(lead)[member] = t.parts[i].mean(t.spare)
	}
}
