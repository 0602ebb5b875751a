package model

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// limMembers spans the penalties and the strength of seasonality, so that the
// validation that weighs the members also chooses those.
var limMembers = []Member{
	{Name: "direct-loose", Model: ridge{penalty: 0.002}, Prior: 0.5},
	{Name: "direct", Model: ridge{penalty: 0.02, seasonality: 1}, Prior: 2},
	{Name: "direct-firm", Model: ridge{penalty: 0.15}, Prior: 1},
	{Name: "iterated-loose", Model: ridge{iterated: true, penalty: 0.0005}, Prior: 0.5},
	{Name: "iterated", Model: ridge{iterated: true, penalty: 0.005, seasonality: 1}, Prior: 2},
	{Name: "iterated-firm", Model: ridge{iterated: true, penalty: 0.05}, Prior: 0.5},
}

// ridge is a linear inverse model: a ridge regression of the EOF scores on their past.
type ridge struct {
	// iterated fits one step and repeats it. Otherwise each lead has its own
	// regression, which also sees the scores' trailing means.
	iterated bool
	// penalty is per unit of training weight, and per lead.
	penalty float64
	// seasonality is how sharply the training pairs from the forecast's own
	// season are favoured; 0 treats all alike.
	seasonality float64
}

// ridgeFit solves for a season and a lead when they are first needed.
type ridgeFit struct {
	ridge
	b        *basis
	phases   prep.Phases
	scales   []float64
	features *mat.Dense   // steps × features; row t draws on steps up to t
	grams    []*mat.Dense // of the training rows in each phase
	factors  map[[2]int]*mat.Dense
}

func (r ridge) Fit(_ context.Context, d *Data) (Fitted, error) {
	b := d.eofs()
	f := &ridgeFit{ridge: r, b: b, phases: prep.NewPhases(nil, 0), factors: map[[2]int]*mat.Dense{}}
	if r.seasonality > 0 {
		f.phases = prep.NewPhases(d.Periods, d.Train)
	}
	f.setFeatures()
	_, width := f.features.Dims()
	rows := make([][]float64, f.phases.Count)
	for t := range d.Train {
		rows[f.phases.Of(t)] = append(rows[f.phases.Of(t)], f.features.RawRowView(t)...)
	}
	for _, data := range rows {
		f.grams = append(f.grams, linalg.GramT(mat.NewDense(len(data)/width, width, data)))
	}

	scores := f.direct
	if r.iterated {
		scores = f.iterate()
	}
	return predictor(func(origin, horizon int) *mat.Dense { return b.maps(scores(origin, horizon), origin) }), nil
}

// setFeatures scales each score by 1/√(its sd · the first's): halfway between
// leaving the weak components to the penalty and trusting them as much as the strong.
func (f *ridgeFit) setFeatures() {
	steps, k := f.b.scores.Dims()
	train := f.b.d.Train
	squares := make([]float64, k)
	for t := range train {
		linalg.AddProduct(squares, f.b.scores.RawRowView(t), f.b.scores.RawRowView(t))
	}
	for _, square := range squares {
		f.scales = append(f.scales, math.Pow(square*squares[0]/float64(train*train)+1e-100, -0.25))
	}
	spans := []int{1, 4, 12}
	if f.iterated {
		spans = spans[:1]
	}
	f.features = mat.NewDense(steps, k*len(spans), nil)
	mean := make([]float64, k)
	for t := range steps {
		for i, span := range spans {
			trailingMean(mean, f.b.scores, t+1, span)
			if span > 1 {
				linalg.Scale(mean, math.Sqrt(0.5))
			}
			linalg.AddProduct(f.features.RawRowView(t)[i*k:][:k], mean, f.scales)
		}
	}
}

// weights returns the weight of each phase's training pairs in a forecast from phase.
func (f *ridgeFit) weights(phase int) []float64 {
	weights := make([]float64, f.phases.Count)
	for p := range weights {
		weights[p] = math.Exp(f.seasonality * (math.Cos(2*math.Pi*float64(p-phase)/float64(len(weights))) - 1))
	}
	return weights
}

// factor returns the Cholesky factor of the penalised normal equations.
func (f *ridgeFit) factor(phase, lead int, weights []float64) *mat.Dense {
	if l := f.factors[[2]int{phase, lead}]; l != nil {
		return l
	}
	train := f.b.d.Train
	_, width := f.features.Dims()
	normal, total := mat.NewDense(width, width, nil), 0.0
	for p, gram := range f.grams {
		linalg.Axpy(normal.RawMatrix().Data, weights[p], gram.RawMatrix().Data)
	}
	for t := range train {
		weight, row := weights[f.phases.Of(t)], f.features.RawRowView(t)
		if t+lead < train {
			total += weight
			continue
		}
		for i, v := range row { // this step's target is not known yet
			linalg.Axpy(normal.RawRowView(i)[:i+1], -weight*v, row)
		}
	}
	l := linalg.Ridge(normal, f.penalty*float64(lead)*total)
	f.factors[[2]int{phase, lead}] = l
	return l
}

// regress overwrites dst with the scores expected lead steps after features x.
// It works in the dual form, as a weighted sum of the training targets.
func (f *ridgeFit) regress(dst, x []float64, phase, lead int) {
	weights, solved := f.weights(phase), append([]float64(nil), x...)
	linalg.Solve(f.factor(phase, lead, weights), solved)
	train := f.b.d.Train
	likeness := make([]float64, train-lead)
	linalg.MulVec(likeness, f.features, solved)
	for t := range likeness {
		likeness[t] *= weights[f.phases.Of(t)]
	}
	clear(dst)
	linalg.AddRows(dst, likeness, linalg.Rows(f.b.scores, lead, train))
}

// direct regresses each lead on the features at the origin.
func (f *ridgeFit) direct(origin, horizon int) *mat.Dense {
	leads := reach(f.b.d)
	ahead := mat.NewDense(horizon, f.b.size(), nil)
	for h := range min(horizon, leads) {
		f.regress(ahead.RawRowView(h), f.features.RawRowView(origin-1), f.phases.Of(origin-1), h+1)
	}
	fadeFrom(ahead, leads)
	return ahead
}

// iterate returns a forecaster that applies each season's one-step propagator in turn.
func (f *ridgeFit) iterate() func(origin, horizon int) *mat.Dense {
	k, train := f.b.size(), f.b.d.Train
	propagators := make([]*mat.Dense, f.phases.Count)
	for phase := range propagators {
		weights, targets := f.weights(phase), mat.DenseCopyOf(linalg.Rows(f.b.scores, 1, train))
		for t := range train - 1 {
			linalg.Scale(targets.RawRowView(t), weights[f.phases.Of(t)])
		}
		m := linalg.SolveRows(f.factor(phase, 1, weights), linalg.TMul(targets, linalg.Rows(f.features, 0, train-1)))
		propagators[phase] = mat.NewDense(k, k, nil)
		for i := range k {
			linalg.AddProduct(propagators[phase].RawRowView(i), m.RawRowView(i), f.scales)
		}
	}
	limits := newScoreLimits(linalg.Rows(f.b.scores, 0, train))
	return func(origin, horizon int) *mat.Dense {
		return limits.iterate(f.b.scores.RawRowView(origin-1), horizon, func(h int) *mat.Dense {
			return propagators[f.phases.Of(origin-1+h)]
		})
	}
}
