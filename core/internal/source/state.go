package source

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/sequence"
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

// state is the predictors as series beside the record's own scores, and their link in all seasons.
type state struct {
	own *model.Components
	// series holds each one's principal components, steps × any. Row t is what origin t+1 sees.
	series []*mat.Dense
	link
}

// stateModel is a member that draws on the state, which such members share.
type stateModel struct {
	*Set
	fit func(*state) regressions
}

func (m stateModel) Fit(_ context.Context, d *model.Data) (model.Fitted, error) {
	if m.state == nil || m.state.own != d.Leading() {
		m.state = m.newState(d)
	}
	return m.fit(m.state), nil
}

func (s *Set) newState(d *model.Data) *state {
	st, sources, step := &state{own: d.Leading()}, inUse(s.predictors), s.r.Axis.Step
	origins := slices.DeleteFunc(recent(d.Train, mostCases), func(origin int) bool {
		return !st.own.HasMap(origin-1, origin) || !slices.ContainsFunc(sources, func(p *source) bool { return p.latest(origin, step) != nil })
	})
	if len(origins) < leastYears {
		return st
	}
	c := cases{sources, append(origins, sequence.Indices(len(d.Gaps) + 1)[d.Train:]...), len(origins), step, lags}
	known := min(st.own.Size(), sourceScores, 1+c.count/20)
	controls := centre(table(c.origins, known*len(ownLags), func(origin int) []float64 { return describe(st.own.Scores, known, origin, ownLags) }), c.count)
	var inputs []*design
	for _, p := range sources {
		scores := s.scoresOf(p, d, min(sourceScores, max(1, stateScores/len(sources))))
		k := scores.RawMatrix().Cols
		st.series, inputs = append(st.series, scores), append(inputs, c.input(k*len(lags), func(origin int) []float64 {
			if p.latest(origin, step) == nil {
				return slices.Repeat([]float64{math.NaN()}, k*len(lags))
			}
			return describe(scores, k, origin, lags)
		}, controls, 4)) // a penalty of a few cases
	}
	targets, independence := st.targets(origins, 0)
	st.link = newLink(c, inputs, targets, independence)
	return st
}

// scoresOf returns up to most of a predictor's principal components, each whitened halfway. They are 0 if it does not vary in training.
func (s *Set) scoresOf(p *source, d *model.Data, most int) *mat.Dense {
	steps, first := len(d.Gaps), slices.IndexFunc(recent(d.Train+1, d.Train), func(origin int) bool { return p.latest(origin, s.r.Axis.Step) != nil })
	train, series, none := d.Train-first, cube.PointsAt(p.cube, p.cells), mat.NewDense(steps, 1, nil)
	if first < 0 || train < leastYears {
		return none
	}
	series.Float64 = table(recent(steps+1, steps-first), len(p.cells), func(origin int) []float64 { return p.read(p.cells, p.latest(origin, s.r.Axis.Step)) }).RawMatrix().Data
	z := prep.Prepare(prep.FieldOf(&series), prep.Options{Train: train, Steps: steps - first, Periods: d.Periods}).Z
	if z == nil {
		return none
	}
	linalg.Axpy(z.RawMatrix().Data, -1, model.RunningMean(z, max(normalYears*s.year, float64(train)/4)).RawMatrix().Data)
	modes := newDesign(z, train, most)
	scores, factors := mat.NewDense(steps, len(modes.squares), nil), model.Whitening(modes.scores, 0.5)
	for t := first; t < steps; t++ {
		linalg.AddProduct(scores.RawRowView(t), modes.all.RawRowView(t-first), factors)
	}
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

// targets returns what the own past of some origins missed of their scores at a lead, and how independent those cases are.
func (s *state) targets(origins []int, lead int) (y *mat.Dense, independence float64) {
	y = centre(s.own.Missed(origins, lead, lead+1), len(origins))
	values := y.RawMatrix().Data
	r := max(0, linalg.Dot(values[s.own.Size():], values)/(sumOfSquares(y)+1e-300))
	return y, (1 - r) / (1 + r)
}

// lagged regresses each lead that has enough cases on the predictors' last steps, in all seasons alike.
func (s *state) lagged() regressions {
	leads := map[int]regression{0: {link: s.link}}
	for lead := 0; s.joint != nil && lead < min(s.own.Horizon, mostLeads, max(1, s.count/4)); lead++ {
		l, r := s.link, s.joint.weigh(s.targets(s.origins[:s.count], lead))
		l.trust = belief(r.logFactor)
		leads[lead] = regression{link: l, coefficients: r.coefficients(r.targets, l.trust)}
	}
	return newRegressions(s.own, func(_, lead int) regression { return leads[lead] })
}

// coupled puts the predictors in the state of the linear inverse model, beside the record's own scores,
// so that each is carried forward with the others (as in Zhao and others 2024). It adds what that changes, times the
// record's own correlation from one step to the next: a field that forgets its own state is no part of a dynamical system.
func (s *state) coupled() regressions {
	l, part, drivers := s.link, math.Sqrt(s.own.Lasting(1)), []*mat.Dense{}
	for p, scores := range s.series {
		if believed := belief(s.logFactors[p]); part*believed > 0 {
			driver := mat.DenseCopyOf(scores)
			linalg.Scale(driver.RawMatrix().Data, believed)
			drivers, l.trust = append(drivers, driver), max(l.trust, part*believed)
		}
	}
	return regressions{s.own.Coupled(drivers, part), s.own.Train, func(_, _ int) regression { return regression{link: l} }}
}
