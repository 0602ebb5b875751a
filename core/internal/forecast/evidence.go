package forecast

import (
	"iter"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// evidence is the final fit, with what validation says of it.
type evidence struct {
	*job
	// final is the fit to all the steps of the tested field.
	final                *fit
	cellFolds, areaFolds []*verify.Errors
	stack                *verify.Stack       // nil without folds
	calibration          *verify.Calibration // nil without errors
	// stepFamily is that of one cell at one step.
	stepFamily *dist.Family
}

// weigh finds the members' weights, and calibrates the errors of their blend.
func (j *job) weigh(final *fit, folds []fold) *evidence {
	e := &evidence{job: j, final: final, stepFamily: j.family}
	if final.fits == nil {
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
		e.stepFamily = verify.WithHurdle(e.stepFamily, e.outcomes(), j.plan)
	} else if !j.options.Published {
		e.stepFamily = j.family.With(dist.Normal().Student(final.uncertainty.Freedom()))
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

// outcomes returns those of the hindcasts; none unless some of the record lies on a floor.
func (e *evidence) outcomes() (outcomes []dist.Outcome) {
	if e.facts.Min > e.family.Value(math.Inf(-1)) || e.options.Published {
		return nil
	}
	for h := range e.hindcasts() {
		for lead, weight := range h.Weight {
			if d := e.hindcast(h, lead); weight > 0 && d.Scale > 0 {
				outcomes = append(outcomes, dist.Outcome{Location: d.Location, Scale: d.Scale, Value: h.Truth[lead], Weight: weight})
			}
		}
	}
	return outcomes
}

// usualVariances returns each tested cell's error variance at a lead before validation, on the transformed scale.
func (e *evidence) usualVariances(lead int) []float64 {
	d, variances := e.final.data, make([]float64, e.tested.field.Cube.Cells())
	for j, cell := range d.Cells {
		variances[cell] = e.final.uncertainty.UsualAt(j, lead) * d.Scale * d.Scale
	}
	return variances
}

// isExact reports whether the blend erred a tenth as much as any baseline, or less, as it does on a line.
func (e *evidence) isExact() bool {
	return e.calibration != nil && len(e.stack.References) > 0 &&
		!slices.ContainsFunc(e.stack.References, func(squares []float64) bool { return sum(squares) < 100*sum(e.stack.Blend) })
}

func (e *evidence) weights(lead int) []float64 {
	if e.stack == nil {
		return e.prior
	}
	return e.stack.At(lead)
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
	var maker pathMaker
	_, _, sample := e.layouts(e.plan.Folds[0])
	paths := make([]verify.Path, 0, len(e.plan.Folds)*len(e.plan.Folds[0].Origins)*sample)
	for h := range e.hindcasts() {
		p := maker.from(h)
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

// pathMaker makes paths out of a few large blocks, which the collector is quicker to pass over.
type pathMaker []float64

// from returns a path with the place, the origin and the weights of a hindcast.
func (m *pathMaker) from(h *verify.Hindcast) verify.Path {
	n := len(h.Weight)
	if len(*m) < 4*n {
		*m = make([]float64, 256*4*n)
	}
	all := (*m)[:4*n]
	*m = (*m)[4*n:]
	copy(all[3*n:], h.Weight)
	return verify.Path{Origin: h.Origin, Place: h.Place, Truth: all[:n], Mean: all[n : 2*n], SD: all[2*n : 3*n], Weight: all[3*n:]}
}
