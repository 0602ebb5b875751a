package arima

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/diagnose"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/sequence"
	"github.com/rastercast/rastercast/core/internal/stl"
)

const (
	// The largest orders that Auto tries.
	maxOrder, maxSeasonalOrder = 5, 2
	// maxModels bounds the length of a search.
	maxModels = 94
	// strongSeason is the seasonal strength that calls for a seasonal difference
	// (Hyndman and Athanasopoulos, Forecasting: Principles and Practice).
	strongSeason = 0.64
	// searchSteps is the number of recent steps that orders are chosen on, or ten cycles if that is more.
	searchSteps = 3000
	// shortSeries is the most steps on which a quick search is still exact.
	shortSeries = 150
	// fewestToDropMean is the fewest values on which a model without a mean is tried.
	// On fewer, AICc charges so much for a parameter that zero would beat any level.
	fewestToDropMean = 10
	// maxSearchWork is the work of one pass above which the search uses the conditional likelihood.
	maxSearchWork = 4e4
)

// Drift says whether a model with one difference gets a drift.
type Drift int

// The choices. ChooseDrift leaves it to the search.
const (
	ChooseDrift Drift = iota
	WithDrift
	NoDrift
)

// Options tune Auto.
type Options struct {
	// Period is the length of the season. Below 2 there is none.
	Period int
	Drift  Drift
	// Reluctant asks for stronger evidence before differencing. The usual test
	// takes a persistent anomaly for a random walk, which then never fades.
	Reluctant bool
	// Quick is for fitting many series. It compares orders by the conditional
	// likelihood on all but short ones, and stops refining the winner sooner.
	Quick bool
}

// Auto chooses a model by the stepwise search of Hyndman and Khandakar (2008),
// and fits it. A constant or short series gets a simpler model, and only
// a series with no observation fails.
func Auto(y []float64, options Options) (*Model, error) {
	period, drift := options.Period, options.Drift
	from, to := sequence.Extent(y)
	if from == to {
		return nil, fault.Of(fault.SeriesEmpty)
	}
	var notes note.List
	if period < 2 {
		period = 0
	} else if to-from < 2*period || sequence.Observed(y) < period+3 {
		notes.Add(note.NoSeasonalPart, "period", period)
		period = 0
	}
	recent := y[max(from, to-max(searchSteps, 10*period)):to]
	spec := chooseDifferences(stl.Filled(recent, period), period, options.Reluctant)
	spec.Constant = spec.lost() == 0 || spec.Order.D+spec.Seasonal.D == 1 && drift != NoDrift
	if differences := spec.Order.D + spec.Seasonal.D; drift == WithDrift && differences != 1 {
		notes.Add(note.NoDrift, "differences", differences)
	}

	keepsMean := spec.lost() == 0 && sequence.Observed(recent) < fewestToDropMean
	s := &search{quick: options.Quick, steps: len(y) - from, fixedConstant: !spec.Constant || keepsMean || spec.lost() > 0 && drift == WithDrift}
	best := s.run(recent, spec)
	if s.sample.exhausted {
		notes.Add(note.ExactFit, "model", best.orders(), "constant", best.constantKey())
	}
	tolerance := fineTolerance
	if options.Quick {
		tolerance = roughTolerance
	}
	m := estimate(y, best.Spec, best.x, tolerance)
	m.Notes = append(notes, m.Notes...)
	return m, nil
}

// chooseDifferences takes a seasonal difference if the season is strong, and
// then up to two plain ones while the KPSS test rejects stationarity: at 5 %,
// or if reluctant at 1 % and with the KPSS paper's long truncation lag.
func chooseDifferences(y []float64, period int, reluctant bool) Spec {
	spec := Spec{Period: period}
	if period > 0 && len(y) >= 2*period && stl.Decompose(y, []int{period}, stl.Options{}).Strength() > strongSeason {
		spec.Seasonal.D = 1
	}
	for ; spec.Order.D < 2; spec.Order.D++ {
		w := spec.differenced(y)
		_, sd := sequence.Moments(w)
		n := float64(len(w))
		lags, level := 3*math.Sqrt(n)/13, 0.05
		if reluctant {
			// That lag would blind the test on a short series.
			lags, level = max(lags, min(12*math.Pow(n/100, 0.25), n/15)), 0.01
		}
		if n < 4 || sd <= 1e-13*sequence.Magnitude(y) || diagnose.KPSS(w, int(lags)).PValue > level {
			break
		}
	}
	return spec
}

// candidate is a model with rough estimates. Its AICc lacks a constant that all share.
type candidate struct {
	Spec
	x    []float64
	aicc float64
}

// search walks from model to neighbouring model while AICc falls.
type search struct {
	// steps is the length of the series that the winner will be fitted to.
	steps                int
	fixedConstant, quick bool

	sample *sample
	// observations is the number of steps that count towards the likelihood.
	observations int
	exact        bool
	tried        map[Spec]bool
	best         candidate
}

// run returns the best model that has the differences of simplest.
func (s *search) run(y []float64, simplest Spec) candidate {
	largest := simplest
	largest.Order.P, largest.Seasonal.P = 2, maxSeasonalOrder
	s.observations = max(sequence.Observed(y)-simplest.lost(), 1)
	s.sample = newSample(y, simplest)
	if s.sample.gaps && (largest.passWork(len(y), true) > 10*maxSearchWork || !simplest.skipsGaps(y)) {
		s.sample = newSample(stl.Filled(y, simplest.Period), simplest)
	}
	s.exact = s.sample.gaps || largest.passWork(len(y), false) <= maxSearchWork && (!s.quick || len(y) <= shortSeries)
	s.tried = map[Spec]bool{}
	s.best = candidate{Spec: simplest, x: s.sample.start(simplest), aicc: math.Inf(1)}
	if s.sample.exhausted {
		return s.best
	}

	white := s.best
	for _, first := range []move{{}, {p: 1, sp: 1}, {q: 1, sq: 1}, {p: 2, q: 2, sp: 1, sq: 1}, {constant: true}} {
		if !s.seasonal(1) {
			first.sp, first.sq = 0, 0
		}
		s.try(white, first)
	}
	for improved := true; improved && len(s.tried) < maxModels; {
		improved = false
		for i := 0; i < len(moves) && !improved; i++ {
			improved = s.try(s.best, moves[i])
		}
	}
	return s.best
}

// move is a change of the plain and seasonal orders, or a switch of the constant.
type move struct {
	p, q, sp, sq int
	constant     bool
}

var moves = []move{
	{sp: -1}, {sq: -1}, {sp: 1}, {sq: 1}, {sp: -1, sq: -1}, {sp: -1, sq: 1}, {sp: 1, sq: -1}, {sp: 1, sq: 1},
	{p: -1}, {q: -1}, {p: 1}, {q: 1}, {p: -1, q: -1}, {p: -1, q: 1}, {p: 1, q: -1}, {p: 1, q: 1},
	{constant: true},
}

// seasonal reports whether the series has three cycles for each of so many seasonal terms.
func (s *search) seasonal(order int) bool {
	return order == 0 || s.best.Period > 0 && order <= maxSeasonalOrder && 3*order*s.best.Period <= len(s.sample.y)
}

func (s *search) allows(spec Spec) bool {
	plain, seasonal := spec.Order, spec.Seasonal
	limit := min(maxOrder, s.observations/3)
	if seasonal.P+seasonal.Q > 0 {
		// A longer lag would compete with the first seasonal one.
		limit = min(limit, spec.Period-1)
	}
	return min(plain.P, plain.Q, seasonal.P, seasonal.Q) >= 0 && max(plain.P, plain.Q) <= limit &&
		s.seasonal(max(seasonal.P, seasonal.Q)) && spec.parameters()+2 < s.observations &&
		spec.passWork(s.steps, false) <= maxPassWork
}

// try fits the model one move away from another, starting from that one's
// estimates, and reports whether it is the best so far.
func (s *search) try(from candidate, m move) bool {
	spec := from.Spec
	spec.Order.P, spec.Order.Q = spec.Order.P+m.p, spec.Order.Q+m.q
	spec.Seasonal.P, spec.Seasonal.Q = spec.Seasonal.P+m.sp, spec.Seasonal.Q+m.sq
	spec.Constant = spec.Constant != (m.constant && !s.fixedConstant)
	if s.tried[spec] || !s.allows(spec) {
		return false
	}
	s.tried[spec] = true

	x := s.sample.start(spec)
	known := from.blocks(from.x)
	for i, block := range spec.blocks(x) {
		copy(block, known[i])
	}
	moveInside(x[:spec.terms()])
	objective := s.sample.conditional
	if s.exact {
		objective = s.sample.exact
	}
	sum := objective(spec, roughTolerance).minimize(x)
	aicc := float64(s.observations)*math.Log(sum) + spec.aiccPenalty(s.observations)
	if aicc < s.best.aicc && !spec.degenerate(x) {
		s.best = candidate{spec, x, aicc}
		return true
	}
	return false
}

// degenerate reports whether a mixed model has a plain root next to the unit
// circle. There its two sides nearly cancel, and the likelihood rewards it for
// mistaking noise for a cycle.
func (s Spec) degenerate(x []float64) bool {
	blocks := s.blocks(x)
	const radius = 1.01
	return s.Order.P > 0 && s.Order.Q > 0 &&
		(!rootsBeyond(fromPartials(blocks[0]), radius) || !rootsBeyond(fromPartials(blocks[1]), radius))
}
