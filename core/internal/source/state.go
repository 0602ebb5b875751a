package source

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/pca"
	"github.com/rastercast/rastercast/core/internal/prep"
)

const (
	// The predictors have stateScores principal components between them, and one has up to sourceScores, about as in a seasonal CCA.
	stateScores, sourceScores = 24, 10
	// mostCases bounds the steps that are learnt from, and mostLeads the leads.
	mostCases, mostLeads = 3000, 60
	// normalYears is the e-folding time of the running mean that a predictor is measured from, so that a shared trend cannot pass for skill.
	normalYears = 10
)

// lags are the means that describe a predictor's past, as their first and last steps back: each of six, for a link with a delay, and the six before.
// ownLags describe the record's: its last step, season and year, if it is monthly.
var lags, ownLags = [][2]int{{0, 0}, {1, 1}, {2, 2}, {3, 3}, {4, 4}, {5, 5}, {6, 11}}, [][2]int{{0, 0}, {0, 3}, {0, 11}}

// state is the predictors as series beside the record's own scores, and their regression for all seasons.
type state struct {
	d       *model.Data
	own     *model.Components
	sources []*source
	// step is the record's, in seconds.
	step float64
	// scores holds each one's principal components, steps × any, or nil. Row t is what origin t+1 sees.
	scores []*mat.Dense
	// origins are the cases. The record's own past is controlled for in their features.
	origins  []int
	controls controlled
	features []controlled
	judged
	*design
	// leads holds the regression of each that has been asked for, and coefficients its coefficients.
	leads        []ridge
	coefficients []*mat.Dense
}

// stateOf returns the state for a fit, which its members share.
func (s *Set) stateOf(d *model.Data) *state {
	if s.state == nil || s.state.d != d {
		s.state = &state{d: d, own: d.Leading(), sources: inUse(s.predictors), step: s.r.Axis.Step}
		for _, p := range s.state.sources {
			s.state.scores = append(s.state.scores, s.scoresOf(p, d, min(sourceScores, max(1, stateScores/len(s.state.sources)))))
		}
		s.state.learn()
	}
	return s.state
}

// scoresOf returns up to most of a predictor's principal components, each whitened halfway, or nil if it does not vary in training.
func (s *Set) scoresOf(p *source, d *model.Data, most int) *mat.Dense {
	steps, first := len(d.Gaps), 0
	for first < d.Train && p.latest(first+1, s.r.Axis.Step) == nil {
		first++
	}
	train, series := d.Train-first, cube.PointsAt(p.cube, p.cells)
	if train < leastYears || len(p.cells) == 0 {
		return nil
	}
	series.Float64 = make([]float64, (steps-first)*len(p.cells))
	for t := first; t < steps; t++ {
		p.read(series.Float64[(t-first)*len(p.cells):], p.cells, p.latest(t+1, s.r.Axis.Step))
	}
	prepared := prep.Prepare(prep.FieldOf(&series), prep.Options{Train: train, Steps: steps - first, Periods: d.Periods})
	z := prepared.Z
	if z == nil {
		return nil
	}
	linalg.Axpy(z.RawMatrix().Data, -1, model.RunningMean(z, max(normalYears*s.year, float64(train)/4)).RawMatrix().Data)
	spectrum := pca.Decompose(linalg.Rows(z, 0, train), most, 1e-4)
	k := min(most, spectrum.Rank())
	if k == 0 {
		return nil
	}
	patterns, scores := spectrum.Patterns(k), mat.NewDense(steps, k, nil)
	for i, factor := range model.Whitening(linalg.MulT(linalg.Rows(z, 0, train), patterns), 0.5) {
		linalg.Scale(patterns.RawRowView(i), factor)
	}
	copy(scores.RawMatrix().Data[first*k:], linalg.MulT(z, patterns).RawMatrix().Data)
	return scores
}

// describe returns the means over some lags of the first columns of scores, as an origin sees them.
func describe(scores *mat.Dense, columns, origin int, lags [][2]int) []float64 {
	values := make([]float64, len(lags)*columns)
	for i, lag := range lags {
		for t := max(0, origin-1-lag[1]); t < origin-lag[0]; t++ {
			linalg.Axpy(values[i*columns:][:columns], 1/float64(lag[1]-lag[0]+1), scores.RawRowView(t))
		}
	}
	return values
}

// seen returns a predictor's features at an origin, which are NaN where it has no step.
func (s *state) seen(p, origin int) []float64 {
	values := describe(s.scores[p], s.scores[p].RawMatrix().Cols, origin, lags)
	if s.sources[p].latest(origin, s.step) == nil {
		prep.Fill(values, math.NaN())
	}
	return values
}

// ownPast returns the controls of an origin, before they are centred.
func (s *state) ownPast(origin int) []float64 {
	return describe(s.own.Scores, min(s.own.Size(), sourceScores, 1+len(s.origins)/20), origin, ownLags)
}

func (s *state) learn() {
	for origin := max(1, s.d.Train-mostCases); origin < s.d.Train; origin++ {
		if slices.ContainsFunc(s.sources, func(p *source) bool { return p.latest(origin, s.step) != nil }) && len(s.d.Gaps[origin-1]) < s.d.Width() {
			s.origins = append(s.origins, origin)
		}
	}
	n := len(s.origins)
	if n < leastYears {
		return
	}
	table := func(row func(origin int) []float64) *mat.Dense {
		var values []float64
		for _, origin := range s.origins {
			values = append(values, row(origin)...)
		}
		return mat.NewDense(n, len(values)/n, values)
	}
	controls := table(s.ownPast)
	s.controls = control(controls, nil, nil)
	gram := linalg.GramT(controls)
	factor := linalg.Ridge(gram, 4*gram.At(0, 0)/float64(n)) // a penalty of a few cases
	xs := make([]*mat.Dense, len(s.scores))
	for p, scores := range s.scores {
		if s.features = append(s.features, controlled{}); scores != nil {
			xs[p] = table(func(origin int) []float64 { return s.seen(p, origin) })
			s.features[p] = control(xs[p], controls, factor)
		}
	}
	// A link shows in the first step, or else in the mean of the first six.
	first, firstShare := s.targets(0, 1)
	six, sixShare := s.targets(0, 6)
	s.judged = judge(xs, func(d *design) ridge {
		a, b := d.weigh(first, firstShare), d.weigh(six, sixShare)
		if b.logFactor > a.logFactor {
			a = b
		}
		a.logFactor -= math.Ln2
		return a
	})
	s.design = newDesign(xs, s.weights)
}

// targets returns what the cases' own past missed of their mean scores over some leads, and how independent those cases are.
func (s *state) targets(from, to int) (y *mat.Dense, independence float64) {
	y = mat.NewDense(len(s.origins), s.own.Size(), nil)
	for i, origin := range s.origins {
		if prep.Fill(y.RawRowView(i), math.NaN()); origin+to <= s.d.Train {
			copy(y.RawRowView(i), s.own.Missed(origin, from, to))
		}
	}
	control(y, nil, nil)
	values := y.RawMatrix().Data
	r := max(0, linalg.Dot(values[s.own.Size():], values)/(linalg.Dot(values, values)+1e-300))
	return y, (1 - r) / (1 + r)
}

// lead returns the coefficients for a lead, or nil past those that have enough cases.
func (s *state) lead(lead int) *mat.Dense {
	if s.design == nil || lead >= min(mostLeads, max(1, len(s.origins)/4)) {
		return nil
	}
	for next := len(s.leads); next <= lead; next++ {
		y, independence := s.targets(next, next+1)
		s.leads = append(s.leads, s.weigh(y, independence))
		s.coefficients = append(s.coefficients, s.leads[next].coefficients(y))
	}
	return s.coefficients[lead]
}

// lagged regresses each lead on the predictors' last steps, in all seasons alike.
type lagged struct{ *Set }

type laggedFit struct {
	model.Patterned
	*state
}

func (m lagged) Fit(_ context.Context, d *model.Data) (model.Fitted, error) {
	s := m.stateOf(d)
	return laggedFit{s.own.Maps(func(origin, horizon int) *mat.Dense {
		ahead, features := mat.NewDense(horizon, s.own.Size(), nil), make([][]float64, len(s.scores))
		for p := range s.scores {
			if s.design != nil && s.scales[p] > 0 {
				features[p] = s.features[p].apply(s.seen(p, origin), s.controls.apply(s.ownPast(origin), nil))
			}
		}
		for lead := 0; lead < horizon && s.lead(lead) != nil; lead++ {
			s.forecast(ahead.RawRowView(lead), s.lead(lead), features)
		}
		return ahead
	}), s}, nil
}

func (f laggedFit) evidence(lead int) (e evidence) {
	if f.lead(lead) != nil {
		e = evidence{sources: f.sources, logFactors: f.logFactors, shares: slices.Clone(f.weights)}
		linalg.Scale(e.shares, belief(f.leads[lead].logFactor))
	}
	return e
}

// coupled puts the predictors in the state of the linear inverse model, beside the record's own scores,
// so that each is carried forward with the others (as in Zhao and others 2024). It adds what that changes.
type coupled struct{ *Set }

type coupledFit struct {
	model.Patterned
	*state
}

func (m coupled) Fit(_ context.Context, d *model.Data) (model.Fitted, error) {
	s := m.stateOf(d)
	var drivers []*mat.Dense
	for p, scores := range s.scores {
		if s.design != nil && s.scales[p] > 0 {
			driver := mat.DenseCopyOf(scores)
			linalg.Scale(driver.RawMatrix().Data, math.Sqrt(belief(s.logFactors[p])))
			drivers = append(drivers, driver)
		}
	}
	return coupledFit{d.Coupled(drivers, s.part()), s}, nil
}

// part returns the share of the coupled model's change that is applied: the record's own correlation
// from one step to the next. A field that forgets its own state is no part of a dynamical system.
func (s *state) part() float64 { return math.Sqrt(s.own.Lasting(1)) }

func (f coupledFit) evidence(int) (e evidence) {
	if f.design != nil {
		e = evidence{sources: f.sources, logFactors: f.logFactors, shares: slices.Clone(f.weights)}
		linalg.Scale(e.shares, belief(slices.Max(f.logFactors))*f.part())
	}
	return e
}
