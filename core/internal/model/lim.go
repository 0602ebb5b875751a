package model

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// limMembers spans the penalties and the strength of seasonality, so that the
// validation that weighs the members also chooses those. The priors are as in auto.
var limMembers = []Member{
	{Name: "direct", Model: seasonalDirect, Prior: 2},
	{Name: "direct-firm", Model: ridge{penalty: 0.15}, Prior: 1},
	{Name: "iterated-loose", Model: ridge{iterated: true, penalty: 0.0005}, Prior: 0.5},
	{Name: "memory", Model: memory{}, Prior: 5},
	{Name: "memory-recent", Model: memory{recent: true}, Prior: 5},
}

// seasonalDirect has a middling penalty, and counts pairs from the opposite season a seventh.
var seasonalDirect = ridge{penalty: 0.02, seasonality: 1}

// ridge is a linear inverse model (Penland and Sardeshmukh 1995): a ridge
// regression of the EOF scores on their past.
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
	f.grams = phaseGrams(linalg.Rows(f.features, 0, d.Train), f.phases)

	scores := f.direct
	if r.iterated {
		scores = f.iterate()
	}
	return b.fitted(scores), nil
}

// setFeatures scales each score by 1/√(its sd · the first's): halfway between
// leaving the weak components to the penalty and trusting them as much as the strong.
func (f *ridgeFit) setFeatures() {
	steps, k := f.b.scores.Dims()
	f.scales = Whitening(linalg.Rows(f.b.scores, 0, f.b.d.Train), 0.5)
	spans := []int{1, 4, 12} // the last step, and the last season and year of monthly data
	if f.iterated {
		spans = spans[:1]
	}
	f.features = mat.NewDense(steps, k*len(spans), nil)
	mean := make([]float64, k)
	for t := range steps {
		for i, span := range spans {
			trailingMean(mean, f.b.scores, t+1, span)
			if span > 1 {
				linalg.Scale(mean, math.Sqrt(0.5)) // which doubles its penalty
			}
			linalg.AddProduct(f.features.RawRowView(t)[i*k:][:k], mean, f.scales)
		}
	}
}

// factor returns the Cholesky factor of the penalised normal equations.
func (f *ridgeFit) factor(phase, lead int, weights []float64) *mat.Dense {
	if l := f.factors[[2]int{phase, lead}]; l != nil {
		return l
	}
	train := f.b.d.Train
	normal, total := WeightedSum(f.grams, weights), 0.0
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
	weights, solved := SeasonWeights(f.phases, phase, f.seasonality), append([]float64(nil), x...)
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
		weights, targets := SeasonWeights(f.phases, phase, f.seasonality), mat.DenseCopyOf(linalg.Rows(f.b.scores, 1, train))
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
