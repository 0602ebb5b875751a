package forecast

import (
	"iter"
	"math"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// evidence is the final fit, with what validation says of it.
type evidence struct {
	*job
	*fit
	cellFolds, areaFolds []*verify.Errors
	stack                *verify.Stack       // nil without folds
	calibration          *verify.Calibration // nil without errors
	// stepFamily is that of one cell at one step.
	stepFamily *dist.Family
}

// weigh finds the members' weights, and calibrates the errors of their blend.
func (j *job) weigh(final *fit, folds []fold) *evidence {
	e := &evidence{job: j, fit: final, stepFamily: j.family}
	if e.fits == nil {
		return e
	}
	for _, f := range folds {
		e.cellFolds, e.areaFolds = append(e.cellFolds, f.cells), append(e.areaFolds, f.areas)
	}
	if len(folds) > 0 {
		e.stack = verify.NewStack(j.plan, e.cellFolds, j.prior)
		e.calibration = verify.Calibrate(j.plan, e.stack, e.usualVariances, j.family.Bounded())
	}
	if e.calibration != nil {
		e.stepFamily = j.family.With(e.calibration.Shape)
		e.stepFamily.Smearing = e.smearing()
	} else if !j.options.Published {
		e.stepFamily = j.family.With(dist.Normal().Student(e.uncertainty.Freedom()))
	}
	return e
}

// smearing fits the mean under the logarithm to the hindcasts.
func (e *evidence) smearing() dist.Smearing {
	if e.family.Kind != dist.Log {
		return nil
	}
	var errors []dist.ScaledError
	for h := range e.hindcasts() {
		for lead, weight := range h.Weight {
			if scale := e.hindcast(h, lead).Scale; weight > 0 && scale > 0 {
				errors = append(errors, dist.ScaledError{Size: -h.Miss[lead], Scale: scale})
			}
		}
	}
	return dist.NewSmearing(errors)
}

// usualVariances returns each tested cell's error variance at a lead before validation, up to a common factor.
func (e *evidence) usualVariances(lead int) []float64 {
	variances := make([]float64, e.tested.field.Cube.Cells())
	for j, cell := range e.data.Cells {
		if e.tested.holds(cell) {
			variances[e.tested.place(cell)] = e.uncertainty.UsualAt(j, lead)
		}
	}
	return variances
}

// validated returns column j's usual error variance at a lead that was validated, on the transformed scale.
func (e *evidence) validated(j, lead int) float64 {
	cell := e.data.Cells[j]
	if e.tested.holds(cell) {
		return e.calibration.Variance(e.tested.place(cell), lead)
	}
	return e.calibration.VarianceNear(e.tested.place(cell), lead, func(lead int) float64 { return e.uncertainty.UsualAt(j, lead) })
}

func (e *evidence) weights(lead int) []float64 {
	if e.stack == nil {
		return e.prior
	}
	return e.stack.At(lead)
}

// blend returns the weighted sum of the members' forecasts at each step of ahead, steps × columns.
func (e *evidence) blend() []float64 {
	width := e.data.Width()
	sum := make([]float64, len(e.ahead)*width)
	for m, member := range e.fits {
		forecast := member.Predict(e.steps, e.horizon)
		for i := range e.ahead {
			linalg.Axpy(sum[i*width:][:width], e.weights(e.lead(i))[m], forecast.RawRowView(e.lead(i)))
		}
	}
	if e.fits != nil {
		added, ratios := e.predictorsAdd(e.steps, e.horizon), make([]float64, width)
		for i, slot := range e.ahead {
			e.finish(sum[i*width:][:width], added, e.lead(i), e.uncertainty.Ratios(ratios, slot))
		}
	}
	return sum
}

// hindcasts yields those of the cells. It needs a calibration.
func (e *evidence) hindcasts() iter.Seq[*verify.Hindcast] { return e.stack.Hindcasts(e.cellFolds) }

// hindcast returns the distribution that a cell's hindcast would have been issued with.
func (e *evidence) hindcast(h *verify.Hindcast, lead int) dist.Distribution {
	return e.stepFamily.At(h.Truth[lead]+h.Miss[lead], math.Sqrt(e.calibration.Variance(h.Place, lead)*h.Factor[lead]))
}

// paths returns the hindcasts of the cells in the data's units; none without a calibration.
func (e *evidence) paths() []verify.Path {
	if e.calibration == nil {
		return nil
	}
	var paths []verify.Path
	for h := range e.hindcasts() {
		p := newPath(h)
		for lead, weight := range p.Weight {
			if weight > 0 {
				p.Truth[lead] = e.family.Undo(h.Truth[lead])
				p.Mean[lead], p.SD[lead] = e.hindcast(h, lead).Moments()
			}
		}
		paths = append(paths, p)
	}
	return paths
}

// newPath returns one with the place, the origin and the weights of a hindcast.
func newPath(h *verify.Hindcast) verify.Path {
	n := len(h.Weight)
	all := make([]float64, 4*n)
	copy(all[3*n:], h.Weight)
	return verify.Path{Origin: h.Origin, Place: h.Place, Truth: all[:n], Mean: all[n : 2*n], SD: all[2*n : 3*n], Weight: all[3*n:]}
}
