package source

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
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
	// lags are those of the equal parts of a source's features; nil if all are of its last map.
	lags [][2]int
}

// input returns the design of a source's features, which are given a total variance of 1, and are 0 where unknown. The controls are
// centred, and stand for what the other members know already. So a ridge regression on them, with a penalty of that many cases, is taken out.
func (c cases) input(width int, row func(origin int) []float64, controls *mat.Dense, penalty float64) *design {
	x := centre(table(c.origins, width, row), c.count)
	past, known := linalg.Rows(x, 0, c.count), linalg.Rows(controls, 0, c.count)
	gram := linalg.GramT(known)
	factor := linalg.Ridge(gram, penalty*gram.At(0, 0)/float64(c.count))
	slopes, present := linalg.Transpose(linalg.SolveRows(factor, linalg.TMul(past, known))), 0.0
	linalg.Scale(slopes.RawMatrix().Data, -1)
	for i := range c.origins {
		if !isZero(x.RawRowView(i)) {
			if linalg.AddRows(x.RawRowView(i), controls.RawRowView(i), slopes); i < c.count {
				present++
			}
		}
	}
	linalg.Scale(x.RawMatrix().Data, math.Sqrt(present/(sumOfSquares(past)+1e-300)))
	return newDesign(x, c.count, mostModes)
}

// join lays the inputs' features side by side, each with its share of the variance. The sources that an
// origin has stand in for those that it lacks. Otherwise two models of different years would each learn the whole signal, and be added up.
func (c cases) join(inputs []*design, shares []float64) *design {
	if len(inputs) == 1 {
		return inputs[0]
	}
	var joined []float64
	for i := range c.origins {
		start, present := len(joined), 0.0
		for p, share := range shares {
			if row := inputs[p].features.RawRowView(i); share > 0 {
				joined = append(joined, row...)
				if linalg.Scale(joined[len(joined)-len(row):], math.Sqrt(share)); !isZero(row) {
					present += share
				}
			}
		}
		linalg.Scale(joined[start:], 1/max(present, leastPresent))
	}
	return newDesign(mat.NewDense(len(c.origins), len(joined)/len(c.origins), joined), c.count, mostModes)
}

// link is several sources, joined into one design by the evidence for each.
type link struct {
	evidence
	// joint is nil if no source is believed.
	joint *design
}

// newLink regresses some targets on each source's input alone. Its weight follows the signal that it shows there, as far as that is believed.
func newLink(c cases, inputs []*design, targets *mat.Dense, independence float64) (l link) {
	l.cases = c
	for _, input := range inputs {
		r := input.weigh(targets, independence)
		l.alone, l.logFactors, l.weights = append(l.alone, r), append(l.logFactors, r.logFactor), append(l.weights, belief(r.logFactor)*r.signal)
	}
	if total := linalg.Sum(l.weights); total > 0 {
		linalg.Scale(l.weights, 1/total)
		l.joint = c.join(inputs, l.weights)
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
				linalg.AddRows(ahead.RawRowView(lead), r.joint.all.RawRowView(i), r.coefficients)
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
