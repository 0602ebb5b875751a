package source

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// Sources with under leastPresent of the weight cannot stand in for all the rest.
const leastPresent = 0.3

// cases are the past that a link is learnt from.
type cases struct {
	sources []*source
	origins []int
	// seconds is how much of a predictor is averaged into one map, and phases are the times of year that the origins fall in.
	seconds float64
	phases  prep.Phases
	// features returns those of a source at any origin, which are NaN where unknown.
	features func(source, origin int) []float64
	// controls stand for what the other members know already. What a ridge regression on
	// them explains is taken out of the features. Its penalty is worth that many cases.
	controls func(origin int) []float64
	penalty  float64
}

func (c cases) table(row func(origin int) []float64) *mat.Dense {
	var values []float64
	for _, origin := range c.origins {
		values = append(values, row(origin)...)
	}
	return mat.NewDense(len(c.origins), len(values)/len(c.origins), values)
}

// link joins the features of several sources into one design, each by the evidence for it.
type link struct {
	cases
	// usual are the controls' moments.
	usual  moments
	inputs []input
	// alone holds each source's own regression, or nil if it does not vary.
	alone []*ridge
	// logFactors are those regressions', and weights are the sources' shares of the joint design.
	logFactors, weights []float64
	// joint is nil if no source is believed.
	joint *design
}

// input is one source's features, less their means and what the controls explain.
type input struct {
	moments
	// values is cases × features, and slopes is controls × features.
	values, slopes *mat.Dense
	// variance is the features' total, in the cases that have them.
	variance float64
}

// newLink judges the sources. regress returns the best regression of a design.
func newLink(c cases, regress func(*design) *ridge) *link {
	n := len(c.sources)
	l := &link{cases: c, alone: make([]*ridge, n), logFactors: slices.Repeat([]float64{math.Inf(-1)}, n), weights: make([]float64, n)}
	controls := c.table(c.controls)
	l.usual = centre(controls)
	gram := linalg.GramT(controls)
	factor := linalg.Ridge(gram, c.penalty*gram.At(0, 0)/float64(len(c.origins)))
	for p := range n {
		in := newInput(c.table(func(origin int) []float64 { return c.features(p, origin) }), controls, factor)
		l.inputs = append(l.inputs, in)
		if in.variance > 1e-300 {
			only := make([]float64, n)
			only[p] = 1
			l.alone[p] = regress(l.designOf(only))
			l.logFactors[p], l.weights[p] = l.alone[p].logFactor, belief(l.alone[p].logFactor)
		}
	}
	// Of several that are believed, each is also weighed by whether the others do better with it than without.
	if believed := slices.Clone(l.weights); floats.Sum(believed) > slices.Max(believed) {
		all := regress(l.designOf(believed)).logFactor
		for p, weight := range believed {
			if weight > 0 {
				believed[p] = 0
				l.weights[p] /= 1 + math.Exp(regress(l.designOf(believed)).logFactor-all)
				believed[p] = weight
			}
		}
	}
	if isZero(l.weights) {
		return l
	}
	linalg.Scale(l.weights, 1/floats.Sum(l.weights))
	if n == 1 {
		l.joint = l.alone[0].design
	} else {
		l.joint = l.designOf(l.weights)
	}
	return l
}

// newInput overwrites x. factor is the Cholesky factor of the controls' penalised normal equations.
func newInput(x, controls, factor *mat.Dense) input {
	in := input{moments: centre(x), values: x}
	in.slopes = linalg.Transpose(linalg.SolveRows(factor, linalg.TMul(x, controls)))
	present := 0.0
	for i := range x.RawMatrix().Rows {
		if in.control(x.RawRowView(i), controls.RawRowView(i)) {
			present++
		}
	}
	in.variance = sumOfSquares(x) / max(present, 1)
	return in
}

// control takes from a case's centred features what its controls explain, and reports whether it has any.
func (in input) control(features, controls []float64) bool {
	if isZero(features) {
		return false
	}
	explained := make([]float64, len(features))
	linalg.AddRows(explained, controls, in.slopes)
	linalg.Axpy(features, -1, explained)
	return true
}

func (l *link) designOf(weights []float64) *design {
	var joined []float64
	for i := range l.origins {
		joined = l.join(joined, weights, func(p int) []float64 { return l.inputs[p].values.RawRowView(i) })
	}
	return newDesign(mat.NewDense(len(l.origins), len(joined)/len(l.origins), joined))
}

// join appends one case's features, so that each source's share of the variance follows its weight. The sources that the
// case has stand in for those that it lacks. Otherwise two models of different years would each learn the whole signal, and be added up.
func (l *link) join(dst, weights []float64, of func(source int) []float64) []float64 {
	start, present, total := len(dst), 0.0, floats.Sum(weights)
	for p, weight := range weights {
		if weight > 0 {
			features := of(p)
			dst = append(dst, features...)
			linalg.Scale(dst[len(dst)-len(features):], math.Sqrt(weight/total/l.inputs[p].variance))
			if !isZero(features) {
				present += weight / total
			}
		}
	}
	linalg.Scale(dst[start:], 1/max(present, leastPresent))
	return dst
}

// scoresAt returns those of any origin in the joint design.
func (l *link) scoresAt(origin int) []float64 {
	controls := l.usual.centre(l.controls(origin))
	return l.joint.scoresOf(l.join(nil, l.weights, func(p int) []float64 {
		features := l.inputs[p].centre(l.features(p, origin))
		l.inputs[p].control(features, controls)
		return features
	}))
}

// evidence is that of a member that follows the link so far. A nil link has none.
func (l *link) evidence(trust float64) evidence {
	if l == nil {
		return evidence{}
	}
	return evidence{sources: l.sources, logFactors: l.logFactors, weights: l.weights, trust: trust, link: l}
}
