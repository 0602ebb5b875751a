package source

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/pca"
)

// signals are the variances of a signal, over that of the noise, that a ridge regression is averaged over.
var signals = [...]float64{0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100}

const (
	// mostModes of the features are regressed on. The ridge would silence any more.
	mostModes = 40
	// usualSignal, a correlation of 0.4, is the median of the signals' prior.
	usualSignal = 0.2
	// People choose sources that they expect to help, so a link starts with linkOdds. One whose chance falls under leastChance is dropped.
	linkOdds, leastChance = 4, 0.3
)

// belief turns a Bayes factor for a link into how far it is acted on, from 0 to 1.
func belief(logFactor float64) float64 {
	chance := 1 / (1 + math.Exp(-logFactor)/linkOdds)
	return max(0, chance-leastChance) / (1 - leastChance)
}

// design is the principal components of the cases' features.
type design struct {
	// features and all their scores have a row for every origin. scores has only the cases', whose sums of squares are squares.
	features, all, scores *mat.Dense
	squares               []float64
}

// newDesign finds up to most modes in the first count rows of x.
func newDesign(x *mat.Dense, count, most int) *design {
	spectrum := pca.Decompose(linalg.Rows(x, 0, count), most, 1e-4)
	modes := max(1, min(most, spectrum.Rank()))
	all := linalg.MulT(x, spectrum.Patterns(modes))
	return &design{x, all, linalg.Rows(all, 0, count), spectrum.Squares[:modes]}
}

// ridge is a Bayesian ridge regression, averaged over the strength of the signal by
// its marginal likelihood (MacKay 1992). So it has no penalty and no modes to choose.
type ridge struct {
	*design
	targets *mat.Dense
	// kept is the share of each mode's least-squares coefficient that is kept, if there is a link.
	kept []float64
	// logFactor is the log of the Bayes factor for a link, and signal is the geometric mean of its posterior.
	logFactor, signal float64
}

// weigh returns the regression for some targets, cases × any, which are centred and whose cases are independent by that share.
func (d *design) weigh(y *mat.Dense, independence float64) *ridge {
	r, all := &ridge{design: d, targets: y, kept: make([]float64, len(d.squares)), logFactor: math.Inf(-1), signal: 1}, sumOfSquares(y)
	if all == 0 || d.squares[0] == 0 {
		return r
	}
	cases, products := float64(y.RawMatrix().Rows), linalg.TMul(d.scores, y)
	// A case holds as many independent values as y has dimensions of equal size, up to those of a map.
	worth := min(model.MapWorth, all*all/sumOfSquares(linalg.GramT(y)))
	var priors, logs [len(signals)]float64
	for i, signal := range signals {
		left, volume := all, 0.0
		for k, square := range d.squares {
			s := independence * signal * square
			left, volume = left-s/(1+s)*linalg.Dot(products.RawRowView(k), products.RawRowView(k))/square, volume+math.Log1p(s)
		}
		// The prior is log-logistic: seasonal links are faint, but its tail is heavy, so that a strong one is believed.
		priors[i] = signal / ((signal + usualSignal) * (signal + usualSignal))
		logs[i] = math.Log(priors[i]) - worth/2*(volume+independence*(cases-1)*math.Log(max(left/all, 1e-12)))
	}
	total := floats.LogSumExp(logs[:])
	for i, signal := range signals {
		chance := math.Exp(logs[i] - total)
		r.signal *= math.Pow(signal, chance)
		for k, square := range d.squares {
			r.kept[k] += chance * (1 - 1/(1+independence*signal*square))
		}
	}
	r.logFactor = total - math.Log(linalg.Sum(priors[:]))
	return r
}

// coefficients returns those of the scores for any targets of the same cases, modes × targets, as far as they are trusted.
func (r *ridge) coefficients(y *mat.Dense, trust float64) *mat.Dense {
	coefficients := linalg.TMul(r.scores, y)
	for k, kept := range r.kept {
		linalg.Scale(coefficients.RawRowView(k), trust*kept/r.squares[k])
	}
	return coefficients
}

// leftOut forecasts each case from the others. It returns the sums of those forecasts' products with the truth and of their squares.
func (r *ridge) leftOut(trust float64) (products, squares float64) {
	forecasts, cases := linalg.Mul(r.scores, r.coefficients(r.targets, trust)), r.targets.RawMatrix().Rows
	for i := range cases {
		leverage, own, row := 1/float64(cases), r.targets.RawRowView(i), forecasts.RawRowView(i)
		for k, score := range r.scores.RawRowView(i) {
			leverage += trust * r.kept[k] * score * score / r.squares[k]
		}
		// The case's own part is taken out, but for that in the mean, which is no part of the signal.
		linalg.Axpy(row, -1, own)
		linalg.Scale(row, (1-1/float64(cases))/max(1-leverage, 1e-6))
		linalg.Axpy(row, 1, own)
		products, squares = products+linalg.Dot(row, own), squares+linalg.Dot(row, row)
	}
	return products, squares
}
