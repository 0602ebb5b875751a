package arima

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/sequence"
	"github.com/rastercast/rastercast/core/internal/stl"
)

// Limits on work, counted in updates of one entry of a filter's state.
const (
	// maxPassWork is for one pass over the series.
	maxPassWork = 4e7
	// maxFitWork is for one minimisation.
	maxFitWork = 1.5e9
)

// passWork returns the work of one exact pass over n steps.
func (s Spec) passWork(n int, gaps bool) float64 {
	if size := float64(s.states(false)); gaps {
		return float64(n) * (size + 8) * (size + 8)
	}
	size := float64(s.states(true))
	return (float64(n) + size) * (size + 8)
}

// skipsGaps reports whether the exact filter can take y with its gaps: it must
// be affordable, and the observations must fix the start of every season.
func (s Spec) skipsGaps(y []float64) bool {
	if s.passWork(len(y), true) > maxPassWork {
		return false
	}
	f := newDiffuseFilter(process{[]float64{1}, []float64{1}}, s.differencing())
	count, _ := f.run(y, make([]float64, len(y)))
	return f.unknowns == 0 && count > s.parameters()
}

// sample is a series made ready for models that share their differencing.
type sample struct {
	// y is the series over scale, so that its differences have a spread near 1.
	y     []float64
	scale float64
	gaps  bool
	// w is y with its gaps filled, differenced.
	w []float64
	// constant is the first guess at the mean or the drift.
	constant float64
	// exhausted says that nothing but rounding is left after differencing.
	exhausted bool
}

func newSample(y []float64, spec Spec) *sample {
	w := spec.differenced(stl.Filled(y, spec.Period))
	mean, sd := sequence.Moments(w)
	s := &sample{scale: sd, gaps: sequence.Observed(y) < len(y), exhausted: sd <= 1e-13*sequence.Magnitude(y)}
	if s.exhausted {
		// A power of two, so that a constant comes back to the last bit.
		_, exponent := math.Frexp(sequence.Magnitude(y))
		s.scale = math.Ldexp(1, exponent-1)
	}
	s.y, s.w = sequence.Standardized(y, 0, s.scale), sequence.Standardized(w, 0, s.scale)
	s.constant = mean / s.scale / float64(max(spec.lost(), 1))
	return s
}

// start returns the parameters of white noise.
func (s *sample) start(spec Spec) []float64 {
	x := make([]float64, spec.parameters())
	if spec.Constant {
		x[len(x)-1] = s.constant
	}
	return x
}

// innovations runs the exact filter at x, as filter.run does. It overwrites work,
// which like dst has one entry per step.
func (s *sample) innovations(dst, work []float64, spec Spec, x []float64) (count int, logDeterminant float64) {
	f := spec.filter(x, s.gaps)
	if f == nil {
		return 0, math.NaN()
	}
	copy(work, s.y)
	spec.addConstant(work, -1, x, 0)
	return f.run(work, dst)
}

// exact returns the likelihood, with the noise's variance profiled out, as a sum
// of squares: the innovations times the geometric mean of their spreads (Ansley 1979).
func (s *sample) exact(spec Spec, tolerance float64) leastSquares {
	work := make([]float64, len(s.y))
	affordable := maxFitWork / spec.passWork(len(s.y), s.gaps) / float64(spec.parameters()+2)
	return leastSquares{
		residuals: func(dst, x []float64) {
			count, logDeterminant := s.innovations(dst, work, spec, x)
			linalg.Scale(dst, math.Exp(logDeterminant/float64(2*count)))
		},
		size: len(s.y), bounded: spec.terms(), tolerance: tolerance / float64(len(s.w)),
		iterations: max(2, min(200, int(affordable))),
	}
}

// conditional returns the conditional sum of squares (Box and Jenkins 1970), which
// approximates exact by taking everything before the series as zero. Its cost does not
// grow with the period.
func (s *sample) conditional(spec Spec, tolerance float64) leastSquares {
	work := make([]float64, len(s.w))
	return leastSquares{
		residuals: func(dst, x []float64) {
			copy(dst, s.w)
			if spec.Constant {
				floats.AddConst(-x[len(x)-1]*float64(max(spec.lost(), 1)), dst)
			}
			for i, factor := range spec.factors(x) {
				switch {
				case len(factor) == 1:
				case i%2 == 0:
					recurrenceOf(factor).difference(dst, work)
				default:
					recurrenceOf(factor).integrate(dst, 0)
				}
			}
		},
		size: len(s.w), bounded: spec.terms(), tolerance: tolerance / float64(len(s.w)),
		iterations: max(2, min(50, int(maxFitWork/20)/len(s.w)/(spec.parameters()+2))),
	}
}

// Tolerances, as changes in twice the log-likelihood.
const (
	roughTolerance = 0.02
	fineTolerance  = 1e-6
)

// Fit estimates the model spec. It fails if y is too short for it, or if a pass
// of its filter over y would be very slow.
func Fit(y []float64, spec Spec) (*Model, error) {
	from, _ := sequence.Extent(y)
	need := spec.lost() + spec.parameters() + 1
	if spec.Seasonal != (Order{}) {
		need = max(need, spec.Period+1)
	}
	if sequence.Observed(y) < need {
		return nil, fault.New(fault.TooShort, `%v needs %d values and the series has %d: lower the orders, or leave "order" out to have them chosen`, spec, need, sequence.Observed(y))
	}
	if spec.passWork(len(y)-from, false) > 2*maxPassWork {
		return nil, fault.New(fault.TooLarge, `%v is too large for %d steps: lower the seasonal orders, or forecast with the model "stl-arima"`, spec, len(y))
	}
	return estimate(y, spec, nil, fineTolerance), nil
}

// estimate maximises the exact likelihood, from guess if that is not nil.
func estimate(y []float64, spec Spec, guess []float64, tolerance float64) *Model {
	from, _ := sequence.Extent(y)
	m := &Model{Spec: spec, y: y[from:]}
	if sequence.Observed(m.y) < len(m.y) && !spec.skipsGaps(m.y) {
		m.y = stl.Filled(m.y, spec.Period)
		m.Notes.Add(note.GapsInterpolated, "case", "arima")
	}
	s := newSample(m.y, spec)
	m.x, m.scale = s.start(spec), s.scale
	if !s.exhausted {
		m.x = s.maximize(spec, guess, tolerance)
	}
	m.score(s)
	m.Residuals = append(make([]float64, from, len(y)), m.Residuals...)
	for t, v := range y {
		if math.IsNaN(v) {
			m.Residuals[t] = v
		}
	}
	return m
}

// maximize returns the best parameters that it finds. The likelihood can have
// several peaks, so without a guess it climbs from two places.
func (s *sample) maximize(spec Spec, guess []float64, tolerance float64) []float64 {
	first := s.start(spec)
	if guess != nil {
		copy(first, guess[:spec.terms()])
	} else {
		s.conditional(spec, roughTolerance).minimize(first)
	}
	moveInside(first[:spec.terms()])
	exact := s.exact(spec, tolerance)
	sum := exact.minimize(first)
	if math.IsNaN(sum) || guess == nil && spec.passWork(len(s.y), s.gaps) < maxPassWork/40 {
		second := s.start(spec)
		if blocks := spec.blocks(second); spec.Order.P > 0 && spec.Order.Q > 0 {
			// Still white noise, but from here the climb finds a persistent level in noise.
			blocks[0][0], blocks[1][0] = 0.5, 0.5
		}
		if exact.minimize(second) < sum || math.IsNaN(sum) {
			return second
		}
	}
	return first
}

// score fills in the residuals and the measures of fit.
func (m *Model) score(s *sample) {
	m.Residuals = make([]float64, len(s.y))
	count, logDeterminant := s.innovations(m.Residuals, slices.Clone(s.y), m.Spec, m.x)
	n, sum := float64(count), linalg.Dot(m.Residuals, m.Residuals)
	floats.Scale(m.scale, m.Residuals)
	m.sigma = math.Sqrt(sum / max(n-float64(m.parameters()), 1))
	m.Sigma2 = (m.sigma * m.scale) * (m.sigma * m.scale)
	m.LogLikelihood = -(n*(math.Log(2*math.Pi*sum/n)+2*math.Log(m.scale)+1) + logDeterminant) / 2
	m.AIC = 2*float64(m.parameters()+1) - 2*m.LogLikelihood
	m.AICc = m.aiccPenalty(count) - 2*m.LogLikelihood
	if sum == 0 {
		m.AICc = m.AIC
	}
}

// aiccPenalty returns what AICc (Hurvich and Tsai 1989) adds to the deviance of n
// observations. It is +Inf if they are too few.
func (s Spec) aiccPenalty(n int) float64 {
	k := s.parameters() + 1
	return 2 * float64(k) * float64(n) / float64(max(n-k-1, 0))
}
