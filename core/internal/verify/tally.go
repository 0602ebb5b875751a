package verify

import (
	"iter"
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/task"
)

// References are the forecasts that skill is measured against. Where they are nil, the usual value stands for climatology.
type References struct{ Persistence, Climatology *outlook.Result }

// Trial is one step of a forecast, and what came at its places.
type Trial struct {
	*outlook.Result
	References
	Step    int
	Outcome []float64
	// Centre is a typical value.
	Centre float64
}

// Cases yields each place that has a forecast, an outcome and any references. The next case overwrites the last.
func (t Trial) Cases() iter.Seq2[int, *Case] {
	return func(yield func(int, *Case) bool) {
		laws, c := t.LawsAt(t.Step), &Case{Centre: t.Centre, Inside: make([]bool, len(t.Intervals))}
		for place := range t.Outcome {
			if !t.read(c, place) {
				continue
			}
			c.CRPS = laws(place).CRPS(c.Truth)
			if !yield(place, c) {
				return
			}
		}
	}
}

// read fills in the case of a place, and reports whether it is whole.
func (t *Trial) read(c *Case, place int) bool {
	at := func(layer *cube.Cube) float64 {
		if layer == nil {
			return math.NaN()
		}
		return layer.At(t.Step, place)
	}
	c.Truth, c.Mean, c.Usual = t.Outcome[place], at(t.Mean), at(t.Usual)
	for i, interval := range t.Intervals {
		c.Inside[i] = atMost(at(interval.Lower), c.Truth) && atMost(c.Truth, at(interval.Upper))
	}
	if c.Third = Third(t.Result, t.Step, place, c.Truth); !math.IsNaN(c.Third) {
		c.Chances, c.UsualChances = [3]float64{at(t.Terciles.Below), at(t.Terciles.Near), at(t.Terciles.Above)}, even
		if u := t.UsualChances; u != nil {
			c.UsualChances = [3]float64{at(u.Below), 1 - at(u.Below) - at(u.Above), at(u.Above)}
		}
	}
	if t.Persistence == nil {
		c.Persistence, c.Climatology = math.NaN(), c.Usual
		return !math.IsNaN(c.Truth + c.Mean)
	}
	c.Persistence, c.Climatology = at(t.Persistence.Mean), at(t.Climatology.Mean)
	return !math.IsNaN(c.Truth + c.Mean + c.Persistence + c.Climatology)
}

// atMost is a <= b for values that may have been rounded to single precision, which must not break a tie.
func atMost(a, b float64) bool { return a <= b || float32(a) == float32(b) }

// Third returns the class of an outcome at an entry of a forecast: 0, 1 or 2. It is NaN if there are no terciles there.
func Third(f *outlook.Result, step, place int, outcome float64) float64 {
	switch t := f.Terciles; {
	case t == nil || math.IsNaN(outcome+t.Near.At(step, place)):
		return math.NaN()
	case atMost(outcome, t.Lower.At(step, place)):
		return 0
	case atMost(outcome, t.Upper.At(step, place)):
		return 1
	}
	return 2
}

// Tally holds the sums of each lead.
type Tally []Sums

// NewTally returns an empty one, for a forecast with that many intervals.
func NewTally(leads, intervals int, terciles bool) Tally {
	t := make(Tally, leads)
	for lead := range t {
		t[lead].Inside = make([]float64, intervals)
		if terciles {
			t[lead].Thirds = newCategories()
		}
	}
	return t
}

// Scores returns those over all the leads, and at each.
func (t Tally) Scores() (overall Scores, byLead []Scores) {
	var all Sums
	for lead := range t {
		byLead = append(byLead, t[lead].Scores())
		task.AddPacked(&all, task.Pack(&t[lead]))
	}
	return all.Scores(), byLead
}

// MapSums are the sums behind ScoreMaps, by cell: the cases, the squared errors of the forecast, of climatology and
// of the usual value, and the ranked probability scores of the forecast and of the usual chances.
type MapSums struct{ Count, Squares, Climatology, Usual, RPS, UsualRPS []float64 }

// NewMapSums returns empty ones.
func NewMapSums(cells int) MapSums {
	zeros := func() []float64 { return make([]float64, cells) }
	return MapSums{Count: zeros(), Squares: zeros(), Climatology: zeros(), Usual: zeros(), RPS: zeros(), UsualRPS: zeros()}
}

// Add counts the case of a cell.
func (m *MapSums) Add(cell int, c *Case) {
	m.Count[cell]++
	m.Squares[cell] += c.square(c.Mean)
	m.Climatology[cell] += c.square(c.Climatology)
	m.Usual[cell] += c.square(c.Usual)
	if !math.IsNaN(c.Third) {
		m.RPS[cell] += c.rankedScore(c.Chances)
		m.UsualRPS[cell] += c.rankedScore(c.UsualChances)
	}
}

// ScoreMaps hold a score for each cell.
type ScoreMaps struct {
	// RMSE is the forecast's, and UsualRMSE that of its usual value.
	RMSE, UsualRMSE *cube.Cube
	// Skill is against climatology.
	Skill *cube.Cube
	// RPSS is nil without terciles.
	RPSS *cube.Cube
}

// NewScoreMaps returns those on the cells of like, with a step for each of sums.
func NewScoreMaps(like *cube.Cube, terciles bool, sums ...MapSums) ScoreMaps {
	var rmse, usual, skill, rpss []float64
	for _, m := range sums {
		for cell, count := range m.Count {
			rmse, usual = append(rmse, math.Sqrt(m.Squares[cell]/count)), append(usual, math.Sqrt(m.Usual[cell]/count))
			skill, rpss = append(skill, Skill(m.Squares[cell], m.Climatology[cell])), append(rpss, Skill(m.RPS[cell], m.UsualRPS[cell]))
		}
	}
	maps := ScoreMaps{RMSE: cube.Like(like, rmse, nil), UsualRMSE: cube.Like(like, usual, nil), Skill: cube.Unitless(cube.Like(like, skill, nil), "skill")}
	if terciles {
		maps.RPSS = cube.Unitless(cube.Like(like, rpss, nil), "rpss")
	}
	return maps
}
