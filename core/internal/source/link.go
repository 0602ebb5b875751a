package source

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/pca"
)

// Sources with under leastPresent of the weight cannot stand in for all the rest.
const leastPresent = 0.3

// cases are what a link is learnt from.
type cases struct {
	sources []*source
	// origins ascend. The first count are the cases, and the rest are only forecast from.
	origins []int
	count   int
	// seconds is how much of a predictor is averaged into one map.
	seconds float64
}

func (c cases) of(x *mat.Dense) *mat.Dense { return linalg.Rows(x, 0, c.count) }

// features returns a source's at every origin, with a total variance of 1. They are 0 where unknown. The controls are centred, and
// stand for what the other members know already. So a ridge regression on them, with a penalty of that many cases, is taken out.
func (c cases) features(row func(origin int) []float64, controls *mat.Dense, penalty float64) *mat.Dense {
	x, gram := centre(table(c.origins, row), c.count), linalg.GramT(c.of(controls))
	factor := linalg.Ridge(gram, penalty*gram.At(0, 0)/float64(c.count))
	slopes, present := linalg.Transpose(linalg.SolveRows(factor, linalg.TMul(c.of(x), c.of(controls)))), 0.0
	linalg.Scale(slopes.RawMatrix().Data, -1)
	for i := range c.origins {
		if !isZero(x.RawRowView(i)) {
			if linalg.AddRows(x.RawRowView(i), controls.RawRowView(i), slopes); i < c.count {
				present++
			}
		}
	}
	linalg.Scale(x.RawMatrix().Data, math.Sqrt(present/(sumOfSquares(c.of(x))+1e-300)))
	return x
}

// join lays the sources' features side by side, so that each one's share of the variance follows its weight. The sources that an
// origin has stand in for those that it lacks. Otherwise two models of different years would each learn the whole signal, and be added up.
func (c cases) join(features []*mat.Dense, weights []float64) *mat.Dense {
	var joined []float64
	for i := range c.origins {
		start, present := len(joined), 0.0
		for p, weight := range weights {
			if row, share := features[p].RawRowView(i), weight/floats.Sum(weights); share > 0 {
				joined = append(joined, row...)
				if linalg.Scale(joined[len(joined)-len(row):], math.Sqrt(share)); !isZero(row) {
					present += share
				}
			}
		}
		linalg.Scale(joined[start:], 1/max(present, leastPresent))
	}
	return mat.NewDense(len(c.origins), len(joined)/len(c.origins), joined)
}

// link is several sources, joined into one design by the evidence for each.
type link struct {
	evidence
	// joint is nil if no source is believed. scores are those of every origin in it.
	joint  *design
	scores *mat.Dense
}

// newLink judges the sources by their features. regress returns the best regression of a design.
func newLink(c cases, features []*mat.Dense, regress func(*design) *ridge) link {
	n := len(features)
	l := link{evidence: evidence{cases: c, alone: make([]*ridge, n), logFactors: slices.Repeat([]float64{math.Inf(-1)}, n), weights: make([]float64, n)}}
	for p, x := range features {
		if sumOfSquares(c.of(x)) > 0 {
			l.alone[p] = regress(newDesign(c.of(x)))
			l.logFactors[p], l.weights[p] = l.alone[p].logFactor, belief(l.alone[p].logFactor)
		}
	}
	// Of several that are believed, each is also weighed by whether the others do better with it than without.
	if believed := slices.Clone(l.weights); floats.Sum(believed) > slices.Max(believed) {
		together := func() float64 { return regress(newDesign(c.of(c.join(features, believed)))).logFactor }
		all := together()
		for p, weight := range believed {
			if weight > 0 {
				believed[p] = 0
				l.weights[p] /= 1 + math.Exp(together()-all)
				believed[p] = weight
			}
		}
	}
	if !isZero(l.weights) {
		linalg.Scale(l.weights, 1/floats.Sum(l.weights))
		x := c.join(features, l.weights)
		spectrum := pca.Decompose(c.of(x), mostModes, tolerance)
		modes := min(mostModes, spectrum.Rank())
		l.scores = linalg.MulT(x, spectrum.Patterns(modes))
		l.joint = &design{c.of(l.scores), spectrum.Squares[:modes]}
	}
	return l
}

// regression is what a link foretells of the record's scores at one lead. The zero one foretells nothing.
type regression struct {
	link
	// coefficients is modes × scores.
	coefficients *mat.Dense
	// explained is the share of the errors' variance that it took away, in years that were left out.
	explained float64
}

// regressions is a fit that has one for each lead from each origin.
type regressions struct {
	model.Patterned
	train int
	at    func(origin, lead int) regression
}

func newRegressions(own *model.Components, at func(origin, lead int) regression) regressions {
	return regressions{own.Maps(func(origin, horizon int) *mat.Dense {
		ahead := mat.NewDense(horizon, own.Size(), nil)
		for lead := range horizon {
			r := at(origin, lead)
			if i, known := slices.BinarySearch(r.origins, origin); known && r.coefficients != nil {
				linalg.AddRows(ahead.RawRowView(lead), r.scores.RawRowView(i), r.coefficients)
			}
		}
		return ahead
	}), own.Train, at}
}

func (f regressions) Extend(d *model.Data) model.Fitted {
	f.Patterned = f.Patterned.Extend(d).(model.Patterned)
	return f
}

func (f regressions) Explain(variances []float64, origin, lead int) {
	linalg.Scale(variances, 1-f.at(origin, lead).explained)
}

func (f regressions) evidence(lead int) evidence { return f.at(f.train, lead).evidence }
