package deform

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/space"
	"github.com/rastercast/rastercast/core/internal/task"
)

const (
	// leastShare of the variance is nugget, so that sites may coincide.
	leastShare = 1e-6
	// vagueSD is the prior standard deviation of the logs of the range and of the nugget's odds.
	vagueSD = 3
	// gapRounds is the number of rounds of expectation-maximisation when there are gaps.
	gapRounds = 3
	// gapBudget bounds the multiply-adds that one round spends on filling gaps.
	gapBudget = 1e9
)

// geometry gives the distances between sites, in ranges, from parameters that are
// scaled to have a standard normal prior.
type geometry interface {
	// distances overwrites the symmetric matrix dst.
	distances(dst *mat.Dense, parameters []float64)
	// chain overwrites gradient with that of a function whose derivative by the
	// distance of each pair is in pull. It follows a call of distances.
	chain(gradient []float64, distances, pull *mat.Dense)
}

// stationary has one parameter, which sets the range.
type stationary struct {
	between *mat.Dense
	typical float64
}

func newStationary(sites *space.Sites) *stationary {
	s := &stationary{between: mat.NewDense(sites.Len(), sites.Len(), nil), typical: sites.Diameter() / 3}
	fillSymmetric(s.between, 0, sites.Distance)
	return s
}

func (s *stationary) rangeAt(parameters []float64) float64 {
	return s.typical * math.Exp(vagueSD*parameters[0])
}

func (s *stationary) distances(dst *mat.Dense, parameters []float64) {
	copy(dst.RawMatrix().Data, s.between.RawMatrix().Data)
	linalg.Scale(dst.RawMatrix().Data, 1/s.rangeAt(parameters))
}

func (s *stationary) chain(gradient []float64, distances, pull *mat.Dense) {
	gradient[0] = -vagueSD * inner(distances, pull) / 2
}

// likelihood is that of independent Gaussian fields, with their variance profiled
// out. Its parameters set the nugget's share and then the geometry.
type likelihood struct {
	z         *mat.Dense
	contrasts bool
	hasGaps   bool
	// sample is the mean product of the fields, and steps their number.
	sample *mat.Dense
	steps  float64

	distances, correlation *mat.Dense
}

// newLikelihood keeps z, and may overwrite it.
func newLikelihood(z *mat.Dense, contrasts bool) *likelihood {
	steps, n := z.Dims()
	l := &likelihood{z: z, contrasts: contrasts, distances: mat.NewDense(n, n, nil), correlation: mat.NewDense(n, n, nil)}
	filled := mat.NewDense(steps, n, nil)
	for t := range steps {
		field := z.RawRowView(t)
		level := meanOfPresent(field)
		for i := range field {
			if contrasts {
				field[i] -= level // a large level would drown the differences in rounding
			}
			switch {
			case !math.IsNaN(field[i]):
				filled.Set(t, i, field[i])
			case !contrasts:
				filled.Set(t, i, level)
				fallthrough
			default:
				l.hasGaps = true
			}
		}
	}
	l.setSample(linalg.GramT(filled), float64(steps))
	return l
}

func meanOfPresent(field []float64) float64 {
	mean, count := 0.0, 0.0
	for _, value := range field {
		if !math.IsNaN(value) {
			count++
			mean += (value - mean) / count
		}
	}
	return mean
}

func (l *likelihood) setSample(sum *mat.Dense, steps float64) {
	linalg.Scale(sum.RawMatrix().Data, 1/steps)
	l.sample, l.steps = sum, steps
}

// maximize returns the parameters of greatest posterior density, from a start.
func (l *likelihood) maximize(ctx context.Context, g geometry, x []float64) ([]float64, error) {
	if mat.Trace(l.sample) == 0 {
		return x, nil // fields that are flat say nothing of correlation
	}
	rounds := 1
	if l.hasGaps {
		rounds = gapRounds
	}
	search := newBFGS(len(x))
	for round := range rounds {
		if l.hasGaps {
			l.expect(l.precision(g, x))
		}
		span := task.Span(ctx, float64(round)/float64(rounds), float64(round+1)/float64(rounds))
		err := search.run(span, x, func(x, gradient []float64) float64 { return l.objective(g, x, gradient) })
		if err != nil {
			return nil, err
		}
	}
	return x, nil
}

// expect is the E-step of EM (Dempster, Laird and Rubin 1977): it replaces the sample
// covariance by its expectation given the values present. Where gaps are so many that
// this would be slow, it takes every few steps.
func (l *likelihood) expect(p *Precision) {
	steps, n := l.z.Dims()
	variance, stride := l.variance(p), 1+int(l.gapWork()/gapBudget)
	filled, unexplained := mat.NewDense((steps+stride-1)/stride, n, nil), mat.NewDense(n, n, nil)
	var gaps *Gaps
	count := 0.0
	for t := 0; t < steps; t += stride {
		field := filled.RawRowView(t / stride)
		copy(field, l.z.RawRowView(t))
		if gaps = p.Fill(field, gaps); gaps != nil {
			gaps.addCovariance(unexplained, variance)
			count++
		}
	}
	if count > 0 {
		linalg.Axpy(unexplained.RawMatrix().Data, 1, linalg.GramT(filled).RawMatrix().Data)
		l.setSample(unexplained, count)
	}
}

func (l *likelihood) gapWork() float64 {
	steps, _ := l.z.Dims()
	work := 0.0
	for t := range steps {
		missing := 0.0
		for _, value := range l.z.RawRowView(t) {
			if math.IsNaN(value) {
				missing++
			}
		}
		work += missing * missing * missing
	}
	return work
}

func nuggetShare(parameter float64) float64 {
	return leastShare + (1-2*leastShare)*logistic(parameter)
}

// logistic is about a tenth at zero.
func logistic(parameter float64) float64 { return 1 / (1 + math.Exp(2-vagueSD*parameter)) }

// precision sets the distances and correlations at x and inverts the latter.
// It returns nil if x is so wild that the distances overflow.
func (l *likelihood) precision(g geometry, x []float64) *Precision {
	g.distances(l.distances, x[1:])
	if sum := inner(l.distances, l.distances); math.IsNaN(sum) || math.IsInf(sum, 0) {
		return nil
	}
	sill := 1 - nuggetShare(x[0])
	fillSymmetric(l.correlation, 1, func(i, j int) float64 { return sill * math.Exp(-l.distances.At(i, j)) })
	return newPrecision(l.correlation, l.contrasts)
}

func (l *likelihood) variance(p *Precision) float64 { return inner(p.Q, l.sample) / p.rank }

// objective returns the negative log posterior, less a constant, and overwrites gradient.
func (l *likelihood) objective(g geometry, x, gradient []float64) float64 {
	p := l.precision(g, x)
	if p == nil {
		return math.Inf(1)
	}
	variance := l.variance(p)

	// The derivative by the correlation of a pair is steps·(Q − Q·S·Q/variance) there.
	pull := linalg.MulT(linalg.MulT(p.Q, l.sample), p.Q)
	pulls, correlations := pull.RawMatrix().Data, l.correlation.RawMatrix().Data
	for k, q := range p.Q.RawMatrix().Data {
		pulls[k] = -l.steps * (q - pulls[k]/variance) * correlations[k]
	}
	sum := 0.0
	for i := range pull.RawMatrix().Rows {
		pull.Set(i, i, 0)
		for _, value := range pull.RawRowView(i)[:i] {
			sum += value
		}
	}
	odds := logistic(x[0])
	gradient[0] = sum / (1 - nuggetShare(x[0])) * (1 - 2*leastShare) * vagueSD * odds * (1 - odds)
	g.chain(gradient[1:], l.distances, pull)

	linalg.Axpy(gradient, 1, x)
	if slices.ContainsFunc(gradient, math.IsNaN) || !(variance > 0) {
		return math.Inf(1)
	}
	return (l.steps*(p.logDet+p.rank*math.Log(variance)) + linalg.Dot(x, x)) / 2
}

// inner returns the sum of the products of the entries of a and b.
func inner(a, b *mat.Dense) float64 { return linalg.Dot(a.RawMatrix().Data, b.RawMatrix().Data) }
