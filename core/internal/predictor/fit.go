package predictor

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/pca"
	"github.com/rastercast/rastercast/core/internal/prep"
)

const (
	// targetComponents and sourceComponents are the most EOFs of each side, about as in a seasonal CCA.
	targetComponents, sourceComponents = 10, 8
	// mostLeads bounds the leads that are corrected, and mostSteps the steps that are learnt from.
	mostLeads, mostSteps = 60, 3000
	// normalCycles is the e-folding time, in cycles, of the running mean that a
	// predictor is measured from, so that a shared trend cannot pass for skill.
	normalCycles = 10
)

// leastCut is the smallest fall in the RMSE for which a predictor is used.
var leastCut = 0.001

// ownWindows describe the target's past: its last step, season and year, if it is monthly.
var ownWindows = []window{{0, 1, 1}, {0, 4, 0.7}, {0, 12, 0.7}}

// A design is a way to regress on a predictor. Penalties are in steps of training data.
type design struct {
	windows              []window
	seasonality, penalty float64
}

// designs are tried for each predictor, and the better one is kept.
var designs = []design{
	// A faint link that changes with the season, as the ocean's with rain.
	{windows: []window{{0, 1, 0.7}, {0, 3, 0.7}}, seasonality: 2, penalty: 30},
	// A strong one with a delay of its own, as a river's with the rain upstream.
	{windows: []window{{0, 1, 1}, {1, 1, 1}, {2, 1, 1}, {3, 1, 1}, {4, 1, 1}, {5, 1, 1}, {6, 6, 1}}, penalty: 10},
}

var ownPenalties = []float64{100, 20, 4}

// target is the field to forecast, seen through its leading EOFs.
type target struct {
	*model.Data
	patterns, scores *mat.Dense
	leads            int
	future           *mat.Dense // as in regression
	// rest is the mean square of a map that the patterns miss.
	rest float64
}

func newTarget(d *model.Data) *target {
	// A lead needs several times as many steps to learn from.
	t := &target{Data: d, leads: max(1, min(d.Horizon, d.Train/4, mostLeads))}
	t.patterns, t.scores = d.EOFs(targetComponents)
	k, _ := t.patterns.Dims()
	t.future = mat.NewDense(d.Train, t.leads*k, nil)
	for step := range d.Train {
		t.rest += (linalg.Dot(d.Z.RawRowView(step), d.Z.RawRowView(step)) - linalg.Dot(t.scores.RawRowView(step), t.scores.RawRowView(step))) / float64(d.Train)
		for lead := range t.leads {
			if t.knows(step + lead + 1) {
				copy(t.atLead(t.future.RawRowView(step), lead), t.scores.RawRowView(step+lead+1))
			}
		}
	}
	return t
}

// knows reports whether a step is one of training and was observed.
func (t *target) knows(step int) bool { return step < t.Train && len(t.Gaps[step]) < t.Width() }

// atLead returns the scores of one lead, from 0, in a row of all leads.
func (t *target) atLead(row []float64, lead int) []float64 {
	k := len(row) / t.leads
	return row[lead*k:][:k]
}

// Correction is what the predictors add to one fit's forecasts.
type Correction struct {
	set    *Set
	target *target
	terms  []*term
	// repeats marks the sources that would have helped alone.
	repeats []bool
}

// term is the part of one trusted predictor.
type term struct {
	*trial
	solutions []*solution // by phase
}

// Fit learns from the training steps of d. The predictors enter one at a time,
// the most useful first, each judged on the errors that those before it leave
// (forward stagewise regression).
func (s *Set) Fit(ctx context.Context, d *model.Data) (*Correction, error) {
	c := &Correction{set: s, target: newTarget(d), repeats: make([]bool, len(s.sources))}
	var trials []*trial
	for i, source := range s.sources {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, r := range source.regressions(c.target) {
			candidate := &trial{regression: r, source: i}
			candidate.miss, candidate.extra = r.crossValidate()
			if candidate.judge(c.target); candidate.cut() >= leastCut {
				trials, c.repeats[i] = append(trials, candidate), true
			}
		}
	}
	for len(trials) > 0 {
		best := slices.MaxFunc(trials, func(a, b *trial) int { return cmp.Compare(a.cut(), b.cut()) })
		trials = slices.DeleteFunc(trials, func(other *trial) bool {
			if other.source == best.source {
				return true
			}
			other.discount(c.target, best)
			other.judge(c.target)
			return other.cut() < leastCut
		})
		chosen, sums := &term{trial: best}, best.sums(best.steps)
		for phase := range best.phases.Count {
			chosen.solutions = append(chosen.solutions, best.solve(sums, phase))
		}
		c.terms = append(c.terms, chosen)
	}
	return c, nil
}

// regressions returns one for each design, or none if there is too little to learn from.
func (s *source) regressions(t *target) []*regression {
	if s.sample == nil {
		return nil
	}
	steps := slices.DeleteFunc(s.present(t.Train), func(step int) bool {
		return !slices.ContainsFunc(t.future.RawRowView(step), func(v float64) bool { return v != 0 })
	})
	if len(steps) < fewestSteps-1 {
		return nil
	}
	if len(steps) > mostSteps {
		for i := range mostSteps {
			steps[i] = steps[i*len(steps)/mostSteps]
		}
		steps = steps[:mostSteps]
	}
	phases := prep.NewPhases(t.Periods, t.Train-s.first)
	scores := s.scores(t, phases)
	if scores == nil {
		return nil
	}
	rows, k := t.scores.Dims()
	own := len(ownWindows) * k
	var all []*regression
	for _, d := range designs {
		width := own + len(d.windows)*scores.RawMatrix().Cols
		r := &regression{features: mat.NewDense(rows, width, nil), own: own, future: t.future, steps: steps, phases: phases, seasonality: d.seasonality, penalty: d.penalty}
		if d.seasonality == 0 {
			r.phases = prep.NewPhases(nil, 0)
		}
		describe(r.features, t.scores, t.Train, ownWindows)
		describe(linalg.Columns(linalg.Rows(r.features, s.first, rows), own, width), scores, t.Train-s.first, d.windows)
		all = append(all, r)
	}
	penalty := ownPenalty(*all[len(all)-1])
	for _, r := range all {
		r.ownPenalty = penalty
	}
	return all
}

// ownPenalty returns that with which the target best forecasts itself, by r. One
// too firm would leave the predictor to earn trust for what every model knows already.
func ownPenalty(r regression) float64 {
	r.features = linalg.Columns(r.features, 0, r.own)
	best, lowest := 0.0, 0.0
	for i, penalty := range ownPenalties {
		r.ownPenalty = penalty
		miss, _ := r.crossValidate()
		if squares := linalg.Dot(miss.RawMatrix().Data, miss.RawMatrix().Data); i == 0 || squares < lowest {
			best, lowest = penalty, squares
		}
	}
	return best
}

// scores returns the predictor's leading principal components, from its first
// slot on, or nil if it does not vary. All is learnt from the training steps.
func (s *source) scores(t *target, phases prep.Phases) *mat.Dense {
	rows, _ := t.scores.Dims()
	rows, train := rows-s.first, t.Train-s.first
	p := prep.Prepare(prep.NewField(cube.Cut(s.sample, 0, rows), nil), prep.Options{Train: train, Steps: rows, Periods: t.Periods})
	if p.Z == nil {
		return nil
	}
	span := normalCycles * phases.Period
	if phases.Count == 1 {
		span = max(span, float64(train)/4)
	}
	linalg.Axpy(p.Z.RawMatrix().Data, -1, model.RunningMean(p.Z, span).RawMatrix().Data)
	spectrum := pca.Decompose(linalg.Rows(p.Z, 0, train), sourceComponents, 1e-4)
	k := min(sourceComponents, spectrum.Rank())
	if k == 0 {
		return nil
	}
	return linalg.MulT(p.Z, spectrum.Patterns(k))
}

// add adds to dst, which holds the scores of every lead, the term's trusted part of a forecast from a step.
func (m *term) add(dst []float64, t *target, step int) {
	without, extra := make([]float64, len(dst)), make([]float64, len(dst))
	m.solutions[m.phases.Of(step)].forecast(without, extra, m.features.RawRowView(step))
	for lead, trust := range m.trust {
		linalg.Axpy(t.atLead(dst, lead), trust, t.atLead(extra, lead))
	}
}

// Predict returns what to add to a forecast from origin, horizon × columns in
// the units of Z, or nil if no predictor is trusted.
func (c *Correction) Predict(origin, horizon int) *mat.Dense {
	if len(c.terms) == 0 {
		return nil
	}
	t := c.target
	scores, maps := make([]float64, t.future.RawMatrix().Cols), mat.NewDense(horizon, t.Width(), nil)
	for _, m := range c.terms {
		if origin > c.set.sources[m.source].first {
			m.add(scores, t, origin-1)
		}
	}
	for lead := range min(horizon, t.leads) {
		linalg.AddRows(maps.RawRowView(lead), t.atLead(scores, lead), t.patterns)
	}
	return maps
}

// Extend returns the same correction for d, which follows the data that c was fitted to.
func (c *Correction) Extend(d *model.Data) *Correction {
	extended, t := *c, *c.target
	t.Data, extended.target = d, &t
	t.patterns, _ = d.EOFs(targetComponents)
	return &extended
}
