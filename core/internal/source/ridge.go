package source

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/pca"
)

// signals are the variances of a signal, over that of the noise, that a ridge regression is averaged over.
var signals = [...]float64{0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100}

const (
	// mostModes of the features are regressed on. The ridge would silence any more.
	mostModes = 40
	// Sources with under leastPresent of the weight cannot stand in for all the rest.
	leastPresent = 0.3
	// The prior of a signal is lognormal about usualSignal, a correlation of 0.4, with the log's standard deviation signalRange, over a floor.
	usualSignal, signalRange, signalFloor = 0.2, 1.2, 0.02
	// People choose sources that they expect to help, so a link starts with linkOdds. One whose chance falls under leastChance is dropped.
	linkOdds, leastChance = 4, 0.3
)

// signalPriors are the chances of the signals, given that there is one. Seasonal
// links are faint, but the tail is heavy, so that a strong one is believed.
func signalPriors() (priors [len(signals)]float64) {
	total := 0.0
	for i, s := range signals {
		distance := math.Log(s/usualSignal) / signalRange
		priors[i] = math.Exp(-distance*distance/2) + signalFloor
		total += priors[i]
	}
	linalg.Scale(priors[:], 1/total)
	return priors
}

// belief turns a Bayes factor for a link into how far it is acted on, from 0 to 1.
func belief(logFactor float64) float64 {
	chance := 1 / (1 + math.Exp(-logFactor)/linkOdds)
	return max(0, chance-leastChance) / (1 - leastChance)
}

// design is the features of some cases, as principal components.
type design struct {
	// shares are the sources', and scales multiply their features. patterns turns those into scores, and squares are the scores' sums of squares.
	shares, scales, squares []float64
	scores                  *mat.Dense
	// patterns is only called for the few designs that forecast.
	patterns func() *mat.Dense
}

// newDesign joins each source's features, cases × any, which are centred or nil. A
// source's share of the variance follows its weight. It returns nil if none varies.
func newDesign(features []*mat.Dense, weights []float64) *design {
	d, cases, width, total := &design{shares: make([]float64, len(features)), scales: make([]float64, len(features))}, 0, 0, 0.0
	for p, x := range features {
		if x != nil && weights[p] > 0 {
			if squares := linalg.Dot(x.RawMatrix().Data, x.RawMatrix().Data); squares > 1e-300 {
				cases, width = x.RawMatrix().Rows, width+x.RawMatrix().Cols
				for i := range cases {
					if isPresent(x.RawRowView(i)) {
						d.scales[p] += weights[p] / squares
					}
				}
				d.shares[p], d.scales[p], total = weights[p], math.Sqrt(d.scales[p]), total+weights[p]
			}
		}
	}
	if total == 0 {
		return nil
	}
	linalg.Scale(d.shares, 1/total)
	linalg.Scale(d.scales, 1/math.Sqrt(total))
	joined := make([]float64, 0, cases*width)
	for i := range cases {
		joined = d.join(joined, func(p int) []float64 { return features[p].RawRowView(i) })
	}
	x := mat.NewDense(cases, width, joined)
	spectrum := pca.Decompose(x, mostModes, 1e-4)
	d.squares = spectrum.Squares[:min(mostModes, spectrum.Rank())]
	d.scores = spectrum.Scores(len(d.squares))
	d.patterns = sync.OnceValue(func() *mat.Dense {
		patterns := linalg.TMul(d.scores, x)
		for k, square := range d.squares {
			linalg.Scale(patterns.RawRowView(k), 1/square)
		}
		return patterns
	})
	return d
}

// isPresent reports whether a case has a source, whose features are otherwise all 0.
func isPresent(features []float64) bool {
	return slices.ContainsFunc(features, func(v float64) bool { return v != 0 })
}

// join appends the scaled features of one case. The sources that it has stand in for those that it
// lacks. Otherwise two models of different years would each learn the whole signal, and be added up.
func (d *design) join(dst []float64, of func(source int) []float64) []float64 {
	start, present := len(dst), 0.0
	for p, scale := range d.scales {
		if scale > 0 {
			dst = append(dst, of(p)...)
			if linalg.Scale(dst[len(dst)-len(of(p)):], scale); isPresent(of(p)) {
				present += d.shares[p]
			}
		}
	}
	linalg.Scale(dst[start:], 1/max(present, leastPresent))
	return dst
}

// ridge is a Bayesian ridge regression, averaged over the strength of the signal by
// its marginal likelihood (MacKay 1992). So it has no penalty and no modes to choose.
type ridge struct {
	*design
	// kept is the share of each mode's least-squares coefficient that is kept, and shrinkage the same if there is a link.
	kept, shrinkage []float64
	// logFactor is the log of the Bayes factor for a link.
	logFactor float64
}

// weigh returns the regression for targets like y, cases × any, which are centred and whose cases are independent by that share.
func (d *design) weigh(y *mat.Dense, independence float64) ridge {
	r, all := ridge{design: d, kept: make([]float64, len(d.squares))}, linalg.Dot(y.RawMatrix().Data, y.RawMatrix().Data)
	if all == 0 {
		return ridge{d, r.kept, r.kept, math.Inf(-1)}
	}
	cases, products, spread := float64(y.RawMatrix().Rows), linalg.TMul(d.scores, y), linalg.GramT(y).RawMatrix().Data
	// A case holds as many independent values as y has dimensions of equal size, up to those of a map.
	worth := min(model.MapWorth, all*all/linalg.Dot(spread, spread))
	logs := signalPriors()
	for i, signal := range signals {
		left, volume := all, 0.0
		for k, square := range d.squares {
			s := independence * signal * square
			left, volume = left-s/(1+s)*linalg.Dot(products.RawRowView(k), products.RawRowView(k))/square, volume+math.Log1p(s)
		}
		logs[i] = math.Log(logs[i]) - worth/2*(volume+independence*(cases-1)*math.Log(max(left/all, 1e-12)))
	}
	best, total := slices.Max(logs[:]), 0.0
	for i, signal := range signals {
		chance := math.Exp(logs[i] - best)
		for k, square := range d.squares {
			r.kept[k] += chance * (1 - 1/(1+independence*signal*square))
		}
		total += chance
	}
	r.logFactor = best + math.Log(total)
	linalg.Scale(r.kept, 1/total)
	r.shrinkage = slices.Clone(r.kept)
	linalg.Scale(r.kept, belief(r.logFactor))
	return r
}

// strength returns the size of the fitted signal in y, as a correlation.
func (r ridge) strength(y *mat.Dense) float64 {
	fitted := linalg.Mul(r.scores, r.coefficients(y)).RawMatrix().Data
	return math.Sqrt(linalg.Dot(fitted, fitted) / (linalg.Dot(y.RawMatrix().Data, y.RawMatrix().Data) + 1e-300))
}

// coefficients returns those of the scores for the targets y, modes × targets.
func (r ridge) coefficients(y *mat.Dense) *mat.Dense {
	coefficients := linalg.TMul(r.scores, y)
	for k, kept := range r.kept {
		linalg.Scale(coefficients.RawRowView(k), kept/r.squares[k])
	}
	return coefficients
}

// leftOut returns each case's forecast from the others, and the correlation of those with y.
func (r ridge) leftOut(y *mat.Dense) (forecasts *mat.Dense, correlation float64) {
	forecasts = linalg.Mul(r.scores, r.coefficients(y))
	cases := y.RawMatrix().Rows
	var products, squares, all float64
	for i := range cases {
		leverage, own, row := 1/float64(cases), y.RawRowView(i), forecasts.RawRowView(i)
		for k, score := range r.scores.RawRowView(i) {
			leverage += r.kept[k] * score * score / r.squares[k]
		}
		// The case's own part is taken out, but for that in the mean, which is no part of the signal.
		linalg.Axpy(row, -1, own)
		linalg.Scale(row, (1-1/float64(cases))/max(1-leverage, 1e-6))
		linalg.Axpy(row, 1, own)
		products, squares, all = products+linalg.Dot(row, own), squares+linalg.Dot(row, row), all+linalg.Dot(own, own)
	}
	return forecasts, products / math.Sqrt(squares*all+1e-300)
}

// judged is what the cases say of each of several sources.
type judged struct {
	// logFactors are each one's by itself, and weights their shares of the joint design, which sum to 1 or are all 0.
	logFactors, weights []float64
	alone               []ridge
}

// judge weighs each source by its evidence alone, and by whether the others do better with it than without.
// evidence returns the best regression of a design.
func judge(features []*mat.Dense, evidence func(*design) ridge) judged {
	n := len(features)
	j := judged{make([]float64, n), make([]float64, n), make([]ridge, n)}
	of := func(weights []float64) ridge {
		if d := newDesign(features, weights); d != nil {
			return evidence(d)
		}
		return ridge{logFactor: math.Inf(-1)}
	}
	for p := range features {
		only := make([]float64, n)
		only[p] = 1
		j.alone[p] = of(only)
		j.logFactors[p] = j.alone[p].logFactor
		j.weights[p] = belief(j.logFactors[p])
	}
	if believed := slices.Clone(j.weights); n > 1 && slices.Max(believed) > 0 {
		all := of(believed).logFactor
		for p, weight := range believed {
			if believed[p] = 0; weight > 0 && slices.Max(believed) > 0 {
				j.weights[p] /= 1 + math.Exp(of(believed).logFactor-all)
			}
			believed[p] = weight
		}
	}
	if total := linalg.Dot(j.weights, slices.Repeat([]float64{1}, n)); total > 0 {
		linalg.Scale(j.weights, 1/total)
	}
	return j
}

// controlled is a matrix less its ridge regression on some controls, which stand for what the other members know already.
type controlled struct {
	means        []float64
	coefficients *mat.Dense // controls × columns
}

// control overwrites x, whose NaN become its columns' means, with what centred controls leave of it. A row
// without values becomes 0. factor is the Cholesky factor of their penalised normal equations.
func control(x, controls, factor *mat.Dense) controlled {
	rows, columns := x.Dims()
	c, counts := controlled{means: make([]float64, columns)}, make([]float64, columns)
	for i := range rows {
		for j, v := range x.RawRowView(i) {
			if !math.IsNaN(v) {
				counts[j]++
				c.means[j] += (v - c.means[j]) / counts[j]
			}
		}
	}
	var absent []int
	for i := range rows {
		if !c.centre(x.RawRowView(i)) {
			absent = append(absent, i)
		}
	}
	if controls != nil {
		c.coefficients = linalg.Transpose(linalg.SolveRows(factor, linalg.TMul(x, controls)))
		linalg.Axpy(x.RawMatrix().Data, -1, linalg.Mul(controls, c.coefficients).RawMatrix().Data)
	}
	for _, i := range absent {
		clear(x.RawRowView(i))
	}
	return c
}

// centre takes the means from a case, and reports whether it has any value.
func (c controlled) centre(x []float64) bool {
	has := slices.ContainsFunc(x, cube.IsValue)
	linalg.Axpy(x, -1, c.means)
	zeroNaN(x)
	return has
}

// apply does to a new case, whose controls are given, what control did to the others.
func (c controlled) apply(x, controls []float64) []float64 {
	if c.centre(x) {
		for i, v := range controls {
			linalg.Axpy(x, -v, c.coefficients.RawRowView(i))
		}
	}
	return x
}

// forecast adds to dst the regression's forecast, by its coefficients, for a case whose features are given by source.
func (d *design) forecast(dst []float64, coefficients *mat.Dense, features [][]float64) {
	scores := make([]float64, len(d.squares))
	linalg.MulVec(scores, d.patterns(), d.join(nil, func(p int) []float64 { return features[p] }))
	linalg.AddRows(dst, scores, coefficients)
}
