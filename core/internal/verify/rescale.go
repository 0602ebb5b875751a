package verify

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/dist"
)

const (
	// mostSpanErrors give a shape. Those of overlapping spans and nearby cells are much alike.
	mostSpanErrors = 10_000
	// The formula takes an area's cells to err together, which is far too wide where their errors cancel. Among
	// manyErrors it counts for at most mostFormula times their mean square, and leastLevel keeps that above 0.
	manyErrors, mostFormula, leastLevel = 10, 20, 1e-6
)

// Path is a hindcast in the data's units, by lead. Weight is 0 where the truth is unknown.
type Path struct {
	Origin, Place           int
	Truth, Mean, SD, Weight []float64
}

// Rescaling calibrates the spread of a mean over several leads, several cells, or
// both. A formula says how that spread varies, and the same mean of the validation
// errors says how large it is. Neither leads nor cells are taken to err independently.
type Rescaling struct {
	// Family has the shape of the errors.
	Family *dist.Family
	// correlation is that of the errors at successive leads.
	correlation float64
	// levels holds, by first lead, the errors' variance over the formula's.
	levels []float64
}

// Unscaled returns the rescaling for errors that nothing has tested. It takes them all to go together, which is the widest case.
func Unscaled(family *dist.Family) *Rescaling {
	return &Rescaling{Family: family, correlation: 1, levels: []float64{1}}
}

// Rescale fits the means of paths over span leads. They are worth that many
// independent errors, and give a variance with that many degrees of freedom.
func Rescale(paths []Path, span int, family *dist.Family, independent, freedom float64) *Rescaling {
	r := Unscaled(family)
	if len(paths) == 0 {
		return r
	}
	r.correlation = errorCorrelation(paths)
	leads := len(paths[0].Mean) - span + 1
	if leads < 1 {
		return r
	}
	squares, counts := make([]float64, leads), make([]float64, leads)
	for _, p := range paths {
		for lead := range leads {
			if truth, mean, sd, weight := r.Over(p, lead, span); weight > 0 {
				squares[lead] += weight * (truth - mean) * (truth - mean) / (sd * sd)
				counts[lead] += weight
			}
		}
	}
	r.levels, counts = acrossLeads(squares), acrossLeads(counts)
	for lead, count := range counts {
		formula := 1.0 // counts as one more error
		if count >= manyErrors {
			formula = min(1, mostFormula*r.levels[lead]/count+leastLevel)
		}
		r.levels[lead] = (r.levels[lead] + formula) / (count + 1)
	}
	plain := &dist.Family{Lower: family.Value(math.Inf(-1)), Upper: family.Upper, Shape: dist.Normal()}
	// Each path gives the shape some of its leads, in turn.
	stride := min(leads, 1+len(paths)*leads/mostSpanErrors)
	errors := make([]dist.Error, 0, len(paths)*(leads/stride+1))
	var outcomes []dist.Outcome
	for i, p := range paths {
		for lead := i % stride; lead < leads; lead += stride {
			truth, mean, sd, weight := r.Over(p, lead, span)
			if d := r.Around(mean, sd*r.Factor(lead)); weight > 0 && d.Scale > 0 {
				if errors = append(errors, dist.Error{Size: (d.Apply(truth) - d.Location) / d.Scale, Weight: weight}); !math.IsInf(plain.Lower, 0) {
					outcomes = append(outcomes, dist.Outcome{Location: mean, Scale: sd * r.Factor(lead), Value: truth, Weight: weight})
				}
			}
		}
	}
	// Means that often lie on the floor are too skewed for their moments to go through a transform.
	if r.Family = plain.FitHurdle(outcomes, true, amountsOf(independent, freedom)); r.Family.Hurdle == nil {
		r.Family = family.With(shapeOf(errors, independent, freedom, family.Bounded()))
	}
	return r
}

// errorCorrelation pools the correlation of standardised errors at successive leads, from 0 to 1.
func errorCorrelation(paths []Path) float64 {
	var products, squares float64
	for _, p := range paths {
		for lead := 1; lead < len(p.Mean); lead++ {
			if weight := min(p.Weight[lead-1], p.Weight[lead]); weight > 0 && p.SD[lead-1] > 0 && p.SD[lead] > 0 {
				a, b := (p.Truth[lead-1]-p.Mean[lead-1])/p.SD[lead-1], (p.Truth[lead]-p.Mean[lead])/p.SD[lead]
				products, squares = products+weight*a*b, squares+weight*(a*a+b*b)/2
			}
		}
	}
	if squares == 0 {
		return 1
	}
	return max(0, products/squares)
}

// MostAbsent returns how many steps of a span may be missing, for it to count as observed.
func MostAbsent(span int) int { return span / 5 }

// Over returns a path's means over those of span leads whose truth is known, and the
// formula's standard error. The weight is 0 if too many are not.
func (r *Rescaling) Over(p Path, lead, span int) (truth, mean, sd, weight float64) {
	absent := 0
	for i := lead; i < lead+span; i++ {
		if p.Weight[i] > 0 {
			truth, mean, weight = truth+p.Truth[i], mean+p.Mean[i], weight+p.Weight[i]
		} else if absent++; absent > MostAbsent(span) {
			return 0, 0, 0, 0
		}
	}
	// The SD of an unknown lead is 0.
	known := float64(span - absent)
	if sd = r.Formula(p.SD[lead:lead+span]) * float64(span) / known; !(sd > 0) {
		return 0, 0, 0, 0
	}
	return truth / known, mean / known, sd, weight / float64(span)
}

// Formula returns the standard error of the mean of successive leads with those
// standard errors, if their errors follow an AR(1) process.
func (r *Rescaling) Formula(sds []float64) float64 {
	var variance, carried float64
	for _, sd := range sds {
		variance += sd * (sd + 2*carried)
		carried = r.correlation * (carried + sd)
	}
	return math.Sqrt(variance) / float64(len(sds))
}

// Factor returns what the formula must be multiplied by at a first lead. Past those
// that were validated it rises toward 1, since errors go together more as they grow.
func (r *Rescaling) Factor(lead int) float64 {
	known := min(lead, len(r.levels)-1)
	level := r.levels[known]
	return math.Sqrt(max(level, min(1, level*float64(lead+1)/float64(known+1))))
}

// Around returns the distribution with that mean and standard error.
func (r *Rescaling) Around(mean, sd float64) dist.Distribution {
	if sd == 0 {
		return dist.Point(mean)
	}
	return r.Family.Around(mean, r.Family.Scale(mean, sd))
}
