package forecast

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// tally is a view of one model's sums within the flat slice that an origin's task returns.
type tally struct {
	*backtest
	// By cell: the cases, the squared errors and climatology's, and the ranked probability scores and the usual chances'.
	counts, squares, reference, ranked, thirds []float64
	// byLead is for the cells together, and then for each area.
	byLead [][]scoreSums
}

const mapsPerTally = 5

// scoreSums holds a verify.Sums, and then a verify.Categories if terciles were asked for.
type scoreSums []float64

func (b *backtest) sumsLength() int {
	if b.Forecast.Terciles {
		return verify.SumsLength(len(b.Forecast.Intervals)) + verify.CategoriesLength
	}
	return verify.SumsLength(len(b.Forecast.Intervals))
}

func (b *backtest) split(s scoreSums) (verify.Sums, verify.Categories) {
	n := verify.SumsLength(len(b.Forecast.Intervals))
	return verify.Sums(s[:n]), verify.Categories(s[n:])
}

func (b *backtest) tallyLength() int {
	return (1+len(b.areas))*b.Forecast.Horizon*b.sumsLength() + mapsPerTally*b.cube.Cells()
}

func (b *backtest) tally(all []float64, model int) tally {
	rest := all[model*b.tallyLength():]
	take := func(n int) []float64 {
		part := rest[:n:n]
		rest = rest[n:]
		return part
	}
	cells := b.cube.Cells()
	t := tally{b, take(cells), take(cells), take(cells), take(cells), take(cells), make([][]scoreSums, 1+len(b.areas))}
	for i := range t.byLead {
		for range b.Forecast.Horizon {
			t.byLead[i] = append(t.byLead[i], take(b.sumsLength()))
		}
	}
	return t
}

// add scores one lead of a forecast against the mean of the maps that it was for.
func (t tally) add(f *conclusion, references [2]*conclusion, lead int, truth []float64) {
	intervals, times := levelsOf(t.Forecast.Intervals), t.Forecast.times()
	score := func(sums scoreSums, p *prediction, at int, c verify.Case) (ok bool, ranked, thirds float64) {
		if c.Mean = p.mean[at]; math.IsNaN(c.Truth + c.Mean + c.Persistence + c.Climatology) {
			return false, 0, 0
		}
		d := p.at(at)
		if c.CRPS = math.Abs(c.Mean - c.Truth); t.Forecast.wantsSpread() {
			c.CRPS = d.CRPS(c.Truth)
		}
		values, categories := t.split(sums)
		for i, ends := range intervals {
			if d.Quantile(ends[0]) <= c.Truth && c.Truth <= d.Quantile(ends[1]) {
				values.AddInside(i, c.Weight)
			}
		}
		if p.classes != nil {
			classes := p.classes[at]
			ranked, thirds = categories.Add(d.Chances(classes), classes.Usual(), classes.Of(c.Truth), c.Weight)
		}
		c.Truth, c.Mean, c.CRPS, c.Persistence, c.Climatology = times*c.Truth, times*c.Mean, times*c.CRPS, times*c.Persistence, times*c.Climatology
		values.Add(c, t.centre)
		return true, ranked, thirds
	}

	cells, persistence, climatology := f.sheets[0].cells, references[0].sheets[0].cells, references[1].sheets[0].cells
	for cell, outcome := range truth {
		at := lead*len(truth) + cell
		c := verify.Case{Truth: outcome, Persistence: persistence.mean[at], Climatology: climatology.mean[at], Weight: t.weights[cell]}
		if ok, ranked, thirds := score(t.byLead[0][lead], cells, at, c); ok {
			miss, usualMiss := times*(cells.mean[at]-outcome), times*(c.Climatology-outcome)
			t.counts[cell]++
			t.squares[cell] += miss * miss
			t.reference[cell] += usualMiss * usualMiss
			t.ranked[cell] += ranked
			t.thirds[cell] += thirds
		}
	}
	for i, a := range t.areas {
		at := lead*len(t.areas) + i
		score(t.byLead[1+i][lead], f.regions, at, verify.Case{
			Truth:       completedMean(a, truth, climatology.step(climatology.mean, lead)),
			Persistence: references[0].regions.mean[at], Climatology: references[1].regions.mean[at], Weight: 1,
		})
	}
}

func (t tally) scores(name string) ModelScores {
	s := ModelScores{Model: name}
	s.Overall, s.ByLead = t.pooled(t.byLead[0])
	for i, a := range t.areas {
		overall, byLead := t.pooled(t.byLead[1+i])
		s.Areas = append(s.Areas, AreaScores{a.Name, overall, byLead})
	}
	mapOf := func(value func(cell int) float64) *cube.Cube {
		values := make([]float64, len(t.counts))
		for cell := range values {
			values[cell] = value(cell)
		}
		return cube.Like(t.cube, values, nil)
	}
	s.RMSEMap = mapOf(func(cell int) float64 { return math.Sqrt(t.squares[cell] / t.counts[cell]) })
	s.SkillMap = unitless(mapOf(func(cell int) float64 { return verify.Skill(t.squares[cell], t.reference[cell]) }), "skill")
	if t.Forecast.Terciles {
		s.RPSSMap = unitless(mapOf(func(cell int) float64 { return verify.Skill(t.ranked[cell], t.thirds[cell]) }), "rpss")
	}
	return s
}

// pooled returns the scores of all the leads, and of each.
func (t tally) pooled(leads []scoreSums) (overall verify.Scores, byLead []verify.Scores) {
	scoresOf := func(s scoreSums) verify.Scores {
		values, categories := t.split(s)
		scores := values.Scores()
		if t.Forecast.Terciles {
			categories.Fill(&scores)
		}
		return scores
	}
	all := make(scoreSums, t.sumsLength())
	for _, sums := range leads {
		byLead = append(byLead, scoresOf(sums))
		linalg.Axpy(all, 1, sums)
	}
	return scoresOf(all), byLead
}
