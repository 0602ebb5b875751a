package forecast

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// tally is a view of one model's sums within the flat slice that an origin's task returns.
type tally struct {
	byLead []verify.Sums
	// By cell: the cases, the squared errors, and those of climatology.
	counts, squares, reference []float64
}

func (b *backtest) tallyLength() int {
	return b.Forecast.Horizon*verify.SumsLength(len(b.Forecast.Intervals)) + 3*b.cube.Cells()
}

func (b *backtest) tally(all []float64, model int) tally {
	rest := all[model*b.tallyLength():]
	take := func(n int) []float64 {
		part := rest[:n:n]
		rest = rest[n:]
		return part
	}
	cells := b.cube.Cells()
	t := tally{counts: take(cells), squares: take(cells), reference: take(cells)}
	for range b.Forecast.Horizon {
		t.byLead = append(t.byLead, take(verify.SumsLength(len(b.Forecast.Intervals))))
	}
	return t
}

// add scores one lead of a forecast against a step of the cube.
func (t tally) add(b *backtest, f *Result, references [2]*cube.Cube, lead, step int) {
	for cell := range t.counts {
		at := lead*len(t.counts) + cell
		c := verify.Case{
			Truth: b.cube.At(step, cell), Mean: f.Mean.Float64[at],
			Persistence: references[0].Float64[at], Climatology: references[1].Float64[at],
		}
		miss := c.Mean - c.Truth
		if math.IsNaN(miss) || math.IsInf(c.Truth, 0) {
			continue
		}
		if f.SD != nil {
			c.SD = f.SD.Float64[at]
		}
		t.byLead[lead].Add(c, b.centre)
		for i, interval := range f.Intervals {
			if interval.Lower.Float64[at] <= c.Truth && c.Truth <= interval.Upper.Float64[at] {
				t.byLead[lead].AddInside(i)
			}
		}
		t.counts[cell]++
		t.squares[cell] += miss * miss
		t.reference[cell] += (c.Climatology - c.Truth) * (c.Climatology - c.Truth)
	}
}

func (t tally) scores(name string, c *cube.Cube) ModelScores {
	s := ModelScores{Model: name}
	overall := make(verify.Sums, len(t.byLead[0]))
	for _, sums := range t.byLead {
		s.ByLead = append(s.ByLead, sums.Scores())
		linalg.Axpy(overall, 1, sums)
	}
	s.Overall = overall.Scores()

	rmse, skill := make([]float64, len(t.counts)), make([]float64, len(t.counts))
	for cell, count := range t.counts {
		rmse[cell], skill[cell] = math.Sqrt(t.squares[cell]/count), verify.Skill(t.squares[cell], t.reference[cell])
	}
	s.RMSEMap, s.SkillMap = cube.Like(c, rmse, nil), cube.Like(c, skill, nil)
	s.SkillMap.Name, s.SkillMap.Units = "skill", ""
	return s
}
