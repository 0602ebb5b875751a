package calibrate

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/hindcast"
)

// MostAbsent returns how many steps of a span may be missing, for it to count as observed.
func MostAbsent(span int) int { return span / 5 }

// Spans reads means over several leads off a Predictive.
type Spans struct {
	p *Predictive
	// steps holds the family of single steps in each band, and spans that of the means of some leads that end in a band.
	steps []*dist.Family
	spans map[[2]int]Span
}

// Spans returns a reader for one question.
func (p *Predictive) Spans() *Spans {
	s := &Spans{p: p, spans: map[[2]int]Span{}}
	for _, form := range p.Forms {
		s.steps = append(s.steps, dist.NewFamily(p.Support, form.Shape))
	}
	return s
}

// Span is the laws of the cells' means over some consecutive leads.
type Span struct {
	*dist.Family
	// width corrects the standard deviation that the cells' memory gives.
	width float64
}

// Of returns the span of count leads from first. It is calibrated on the same means of the hindcasts.
func (s *Spans) Of(first, count int) Span {
	p := s.p
	band := p.band(first + count - 1)
	if count == 1 {
		return Span{s.steps[band], 1}
	}
	key := [2]int{count, band}
	if _, known := s.spans[key]; !known {
		support, tested := p.Support.Scaled(1, count), max(1, min(count, p.Tested.Leads))
		form := fitForm(s.outcomes(band, tested), p.Support.Scaled(1, tested), dist.Transform{}, p.Forms[band], p.Tested.Steps/tested)
		s.spans[key] = Span{dist.NewFamily(support, form.Shape), form.Width * hedge(p.Tested.Steps/tested) / hedge(p.Tested.Steps)}
	}
	return s.spans[key]
}

// outcomes returns those of the hindcasts' means over count leads that end in a band, in the data's units.
func (s *Spans) outcomes(band, count int) (outcomes []outcome) {
	p, paths := s.p, &s.p.Paths
	paths.each(band, count, func(path, first, at int) {
		var o outcome
		known, errors := 0.0, newErrorSum(paths.Memory[path], first)
		for i := at; i < at+count; i++ {
			var mean, sd float64
			if band := p.band(first + i - at); paths.Weight[i] > 0 {
				mean, sd = p.Transform.Moments(s.steps[band], paths.Location[i], paths.Scale[i], p.Forms[band].widthAt(paths.Rise[i])/hedge(p.Tested.Steps))
				o.location, o.value, o.weight, known = o.location+mean, o.value+paths.Outcome[i], o.weight+paths.Weight[i], known+1
			}
			errors.add(sd)
		}
		if int(known) >= count-MostAbsent(count) && errors.variance > 0 {
			outcomes = append(outcomes, outcome{location: o.location / known, scale: math.Sqrt(errors.variance) / known, value: o.value / known, weight: o.weight / float64(count)})
		}
	})
	return outcomes
}

// Moments returns a cell's mean over the leads from first, each with its share, and the standard deviation
// in two parts: that of its own errors, and the epistemic one, which all its steps and its neighbours share.
func (s Span) Moments(m *Maps, cell, first int, shares []float64) (mean, own, shared float64) {
	cells := len(m.Memory)
	errors, start, together := newErrorSum(m.Memory[cell], first), m.Mean[first*cells+cell], 0.0
	for k, share := range shares {
		i := (first+k)*cells + cell
		sd := share * m.SD[i]
		if m.Epistemic != nil {
			shared, sd = shared+sd*math.Sqrt(m.Epistemic[i]), sd*math.Sqrt(1-m.Epistemic[i])
		}
		mean, together = mean+share*(m.Mean[i]-start), together+sd // exact if the means are equal
		errors.add(sd)
	}
	// No correlation lets a mean vary more than its steps do.
	return start + mean, min(s.width*math.Sqrt(errors.variance), together), shared
}

// errorSum adds up the errors of successive leads, which go together as those of an AR(1) process do.
type errorSum struct {
	variance float64
	// kept is the share of the process's variance that the next lead keeps from the
	// origin, and carried the covariance of the sum with its error, over that error's standard deviation.
	memory, kept, carried float64
}

func newErrorSum(memory float64, first int) errorSum {
	if first == 0 {
		return errorSum{memory: memory, kept: memory * memory}
	}
	return errorSum{memory: memory, kept: math.Exp(2 * float64(first+1) * math.Log(memory))}
}

func (e *errorSum) add(sd float64) {
	next := e.kept * e.memory * e.memory
	e.variance += sd * (sd + 2*e.carried)
	e.carried, e.kept = (e.carried+sd)*e.memory*math.Sqrt((1-e.kept)/(1-next)), next
}

// band returns that of the form which a lead takes.
func (p *Predictive) band(lead int) int { return min(hindcast.Band(lead), len(p.Forms)-1) }
