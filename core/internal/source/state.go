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

// state is the predictors as series beside the record's own scores, and their link in all seasons.
type state struct {
	own *model.Components
	// scores holds each one's principal components, steps × any. Row t is what origin t+1 sees.
	scores []*mat.Dense
	// link is nil with too few cases.
	*link
}

// stateModel is a member that draws on the state, which such members share.
type stateModel struct {
	*Set
	fit func(*state) stateFit
}

type stateFit struct {
	model.Patterned
	link  *link
	trust func(lead int) float64
}

func (m stateModel) Fit(_ context.Context, d *model.Data) (model.Fitted, error) {
	if m.state == nil || m.state.own != d.Leading() {
		m.state = m.newState(d)
	}
	return m.fit(m.state), nil
}

func (f stateFit) evidence(lead int) evidence { return f.link.evidence(f.trust(lead)) }

func (s *Set) newState(d *model.Data) *state {
	st, sources, step := &state{own: d.Leading()}, inUse(s.predictors), s.r.Axis.Step
	origins := slices.DeleteFunc(recent(d.Train, mostCases), func(origin int) bool {
		return !st.own.HasMap(origin-1, origin) || !slices.ContainsFunc(sources, func(p *source) bool { return p.latest(origin, step) != nil })
	})
	if len(origins) < leastYears {
		return st
	}
	for _, p := range sources {
		st.scores = append(st.scores, s.scoresOf(p, d, min(sourceScores, max(1, stateScores/len(sources)))))
	}
	first, firstShare := st.targets(origins, 0, 1)
	six, sixShare := st.targets(origins, 0, 6)
	st.link = newLink(cases{
		sources: sources, origins: origins, seconds: step, phases: prep.NewPhases(d.Periods, d.Train),
		features: func(p, origin int) []float64 {
			values := describe(st.scores[p], st.scores[p].RawMatrix().Cols, origin, lags)
			if sources[p].latest(origin, step) == nil {
				prep.Fill(values, math.NaN())
			}
			return values
		},
		controls: func(origin int) []float64 {
			return describe(st.own.Scores, min(st.own.Size(), sourceScores, 1+len(origins)/20), origin, ownLags)
		},
		penalty: 4,
	}, func(d *design) *ridge {
		// A link shows in the first step, or else in the mean of the first six.
		best := d.weigh(first, firstShare)
		if later := d.weigh(six, sixShare); later.logFactor > best.logFactor {
			best = later
		}
		best.logFactor -= math.Ln2
		return best
	})
	return st
}

// scoresOf returns up to most of a predictor's principal components, each whitened halfway. They are 0 if it does not vary in training.
func (s *Set) scoresOf(p *source, d *model.Data, most int) *mat.Dense {
	steps, first := len(d.Gaps), 0
	for first < d.Train && p.latest(first+1, s.r.Axis.Step) == nil {
		first++
	}
	train, series, none := d.Train-first, cube.PointsAt(p.cube, p.cells), mat.NewDense(steps, 1, nil)
	if train < leastYears {
		return none
	}
	series.Float64 = make([]float64, (steps-first)*len(p.cells))
	for t := first; t < steps; t++ {
		p.read(series.Float64[(t-first)*len(p.cells):], p.cells, p.latest(t+1, s.r.Axis.Step))
	}
	z := prep.Prepare(prep.FieldOf(&series), prep.Options{Train: train, Steps: steps - first, Periods: d.Periods}).Z
	if z == nil {
		return none
	}
	linalg.Axpy(z.RawMatrix().Data, -1, model.RunningMean(z, max(normalYears*s.year, float64(train)/4)).RawMatrix().Data)
	spectrum := pca.Decompose(linalg.Rows(z, 0, train), most, 1e-4)
	k := min(most, spectrum.Rank())
	if k == 0 {
		return none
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

// targets returns what the own past of some origins missed of their mean scores over some leads, and how independent those cases are.
func (s *state) targets(origins []int, from, to int) (y *mat.Dense, independence float64) {
	y = s.own.Missed(origins, from, to)
	centre(y)
	values := y.RawMatrix().Data
	r := max(0, linalg.Dot(values[s.own.Size():], values)/(sumOfSquares(y)+1e-300))
	return y, (1 - r) / (1 + r)
}

// lagged regresses each lead that has enough cases on the predictors' last steps, in all seasons alike.
func (s *state) lagged() stateFit {
	var coefficients []*mat.Dense
	trusts := map[int]float64{}
	for lead := 0; s.link != nil && s.joint != nil && lead < min(s.own.Horizon, mostLeads, max(1, len(s.origins)/4)); lead++ {
		r := s.joint.weigh(s.targets(s.origins, lead, lead+1))
		trusts[lead] = belief(r.logFactor)
		coefficients = append(coefficients, r.coefficients(r.targets, trusts[lead]))
	}
	maps := s.own.Maps(func(origin, horizon int) *mat.Dense {
		ahead := mat.NewDense(horizon, s.own.Size(), nil)
		if coefficients != nil {
			scores := s.scoresAt(origin)
			for lead := range min(horizon, len(coefficients)) {
				linalg.AddRows(ahead.RawRowView(lead), scores, coefficients[lead])
			}
		}
		return ahead
	})
	return stateFit{maps, s.link, func(lead int) float64 { return trusts[lead] }}
}

// coupled puts the predictors in the state of the linear inverse model, beside the record's own scores,
// so that each is carried forward with the others (as in Zhao and others 2024). It adds what that changes, times the
// record's own correlation from one step to the next: a field that forgets its own state is no part of a dynamical system.
func (s *state) coupled() stateFit {
	var drivers []*mat.Dense
	part, most := math.Sqrt(s.own.Lasting(1)), 0.0
	for p, scores := range s.scores {
		if believed := belief(s.logFactors[p]); part*believed > 0 {
			driver := mat.DenseCopyOf(scores)
			linalg.Scale(driver.RawMatrix().Data, math.Sqrt(believed))
			drivers, most = append(drivers, driver), max(most, believed)
		}
	}
	return stateFit{s.own.Coupled(drivers, part), s.link, func(int) float64 { return part * most }}
}
