package model

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// memory is a linear inverse model whose state holds, beside the EOF scores,
// exponential moving averages of them. Those stand in for what is not observed,
// as the ocean's heat content is not in a map of its surface. Products of the
// leading scores let warm and cold events differ, as in empirical model
// reduction (Kravtsov, Kondrashov and Ghil 2005).
//
// The step is fitted in three stages, each to what the last one misses, so that
// the ridge shrinks toward a simpler model and not toward no anomaly: each score
// on its own state; all scores on the whole state; the same for each season.
type memory struct {
	// recent measures the scores from a running climate normal, which it holds
	// constant ahead, so that a trend or a slow swing is not forecast to fade.
	recent bool
}

// memorySpans are the averages' e-folding times in steps: a season and a year of monthly data.
var memorySpans = [...]float64{3, 12}

const (
	// stateParts counts the scores and their averages.
	stateParts = 1 + len(memorySpans)
	// normalShare is the running normal's e-folding time, as a share of the training steps.
	normalShare = 0.15
	// productScores is the number of leading scores whose products are features.
	productScores = 3
	// productReach is the largest score that enters them, in standard deviations of the first.
	productReach = 4
	// A feature's weight sets how hard the ridge holds it back: the scores have 1.
	averageWeight, productWeight = 0.5, 0.2
	// The penalties of the three stages, each in steps of training data.
	ownPenalty, annualPenalty, seasonalPenalty = 3, 4, 6
	// memorySeasonality halves the weight of pairs that lie a ninth of a cycle away.
	memorySeasonality = 3
)

type memoryFit struct {
	d      *Data
	series *mat.Dense
	phases prep.Phases
	scales []float64  // from scores to the state's units
	normal *mat.Dense // steps × k, in the scores' units
	states *mat.Dense // steps × stateParts·k
	limits scoreLimits
	// productMeans centre the products, so that they add no drift.
	productMeans []float64
	own          []float64    // each entry of the state's coefficient on its own score
	shared       []*mat.Dense // by phase, k × features
}

func (m memory) Fit(_ context.Context, d *Data) (Fitted, error) {
	b := d.eofs()
	return b.fitted(m.fit(d, b.scores)), nil
}

// fit returns a forecaster of some series, steps × k, that go with d.
func (m memory) fit(d *Data, series *mat.Dense) predictor {
	steps, k := series.Dims()
	f := &memoryFit{d: d, series: series, phases: prep.NewPhases(d.Periods, d.Train), normal: mat.NewDense(steps, k, nil)}
	if m.recent {
		f.normal = RunningMean(series, normalShare*float64(d.Train))
	}
	f.setStates()
	f.fitOwn()
	f.fitShared()
	return f.scores
}

// RunningMean returns the exponential moving average of the rows of x, with an
// e-folding time of span steps. Row t draws on rows up to t.
func RunningMean(x *mat.Dense, span float64) *mat.Dense {
	steps, columns := x.Dims()
	means, mean, weight := mat.NewDense(steps, columns, nil), make([]float64, columns), 0.0
	for t := range steps {
		weight = weight*math.Exp(-1/span) + 1
		linalg.Scale(mean, 1-1/weight)
		linalg.Axpy(mean, 1/weight, x.RawRowView(t))
		means.SetRow(t, mean)
	}
	return means
}

func (f *memoryFit) setStates() {
	steps, k := f.series.Dims()
	train := f.d.Train
	anomalies := mat.DenseCopyOf(f.series)
	linalg.Axpy(anomalies.RawMatrix().Data, -1, f.normal.RawMatrix().Data)
	f.scales = Whitening(linalg.Rows(anomalies, 0, train), 0.25)

	f.states = mat.NewDense(steps, stateParts*k, nil)
	state := make([]float64, stateParts*k)
	for t := range steps {
		clear(state[:k])
		linalg.AddProduct(state[:k], anomalies.RawRowView(t), f.scales)
		remember(state)
		f.states.SetRow(t, state)
	}
	f.limits = newScoreLimits(linalg.Corner(f.states, train, k))

	products := mat.NewDense(train, len(f.products(nil, state)), nil)
	for t := range train {
		f.products(products.RawRowView(t)[:0], f.states.RawRowView(t))
	}
	f.productMeans = make([]float64, products.RawMatrix().Cols)
	trailingMean(f.productMeans, products, train, train)
}

// remember moves the averages of a state toward its scores, which are new.
func remember(state []float64) {
	k := len(state) / stateParts
	for i, span := range memorySpans {
		average, kept := state[(i+1)*k:][:k], math.Exp(-1/span)
		linalg.Scale(average, kept)
		linalg.Axpy(average, 1-kept, state)
	}
}

// products appends those of the leading scores. Each is first held within productReach, since a
// quadratic term would feed on itself after an extreme, and never let it fade.
func (f *memoryFit) products(dst, state []float64) []float64 {
	held := func(i int) float64 { return min(max(state[i], -productReach), productReach) }
	for i := range min(productScores, len(f.limits)) {
		for j := range i + 1 {
			dst = append(dst, productWeight*held(i)*held(j))
		}
	}
	return dst
}

// features appends the regressors of the shared stages.
func (f *memoryFit) features(dst, state []float64) []float64 {
	dst = f.products(append(dst, state...), state)
	linalg.Scale(dst[len(f.scales):len(state)], averageWeight)
	linalg.Axpy(dst[len(state):], -1, f.productMeans)
	return dst
}

// pairWeight is the share of the map after step t that was observed. A filled
// value would only teach the model how gaps are filled.
func (f *memoryFit) pairWeight(t int) float64 {
	return 1 - float64(len(f.d.Gaps[t+1]))/float64(f.d.Width())
}

// fitOwn regresses each score on its own value and averages, and takes the
// coefficients halfway to their mean over the scores.
func (f *memoryFit) fitOwn() {
	k, train := len(f.scales), f.d.Train
	f.own = make([]float64, stateParts*k)
	samples := mat.NewDense(stateParts+1, train-1, nil) // the last row is the target
	for i := range k {
		for t := range train - 1 {
			root := math.Sqrt(f.pairWeight(t))
			for part := range stateParts {
				samples.Set(part, t, root*f.states.At(t, part*k+i))
			}
			samples.Set(stateParts, t, root*f.states.At(t+1, i))
		}
		gram := linalg.Gram(samples)
		coefficients := gram.RawRowView(stateParts)[:stateParts]
		linalg.Solve(linalg.Ridge(linalg.Corner(gram, stateParts, stateParts), ownPenalty*gram.At(0, 0)/float64(train)), coefficients)
		for part, c := range coefficients {
			f.own[part*k+i] += c / 2
			for j := range k {
				f.own[part*k+j] += c / 2 / float64(k)
			}
		}
	}
}

// addOwn adds to dst sign times the first stage's forecast from a state.
func (f *memoryFit) addOwn(dst, state []float64, sign float64) {
	for i, c := range f.own {
		dst[i%len(dst)] += sign * c * state[i]
	}
}

// fitShared fits the second and third stages, and keeps their sum for each phase.
func (f *memoryFit) fitShared() {
	k, train := len(f.scales), f.d.Train
	width := stateParts*k + len(f.productMeans)
	samples := mat.NewDense(train-1, width+k, nil) // the features, then what the first stage misses
	for t := range train - 1 {
		row, state := samples.RawRowView(t), f.states.RawRowView(t)
		f.features(row[:0], state)
		copy(row[width:], f.states.RawRowView(t+1))
		f.addOwn(row[width:], state, -1)
		linalg.Scale(row, math.Sqrt(f.pairWeight(t)))
	}
	grams := phaseGrams(samples, f.phases)
	// solve returns the ridge coefficients, shrunk toward prior if there is one.
	solve := func(weights []float64, penalty float64, prior *mat.Dense) *mat.Dense {
		gram := WeightedSum(grams, weights)
		right := mat.DenseCopyOf(linalg.Columns(linalg.Rows(gram, width, width+k), 0, width))
		if prior != nil {
			linalg.Axpy(right.RawMatrix().Data, penalty, prior.RawMatrix().Data)
		}
		return linalg.SolveRows(linalg.Ridge(linalg.Corner(gram, width, width), penalty), right)
	}
	annual := solve(SeasonWeights(f.phases, 0, 0), annualPenalty, nil)
	for phase := range f.phases.Count {
		f.shared = append(f.shared, solve(SeasonWeights(f.phases, phase, memorySeasonality), seasonalPenalty, annual))
	}
}

// scores iterates the step from an origin.
func (f *memoryFit) scores(origin, horizon int) *mat.Dense {
	k, start := len(f.scales), f.states.RawRowView(origin-1)
	ahead, state := mat.NewDense(horizon, k, nil), append([]float64(nil), start...)
	var features []float64
	for h := range horizon {
		next := ahead.RawRowView(h)
		features = f.features(features[:0], state)
		linalg.MulVec(next, f.shared[f.phases.Of(origin-1+h)], features)
		f.addOwn(next, state, 1)
		f.limits.keep(next, start)
		copy(state, next)
		remember(state)
		for i, scale := range f.scales {
			next[i] = next[i]/scale + f.normal.At(origin-1, i)
		}
	}
	return ahead
}
