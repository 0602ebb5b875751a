package verify

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/outlook"
)

// Layout is the shape of a Tally.
type Layout struct {
	// Intervals is the number that are scored.
	Intervals int
	Terciles  bool
	// Groups are scored apart at each of Leads: the cells together, and then each area.
	Groups, Leads int
	// Cells have Maps of their own: one for each lead, or one for all.
	Cells, Maps int
	// Centre is any value near the data.
	Centre float64
}

// The sums that a map keeps for each cell: the cases, the squared errors of the forecast, of climatology and of the
// usual value, and the ranked probability scores of the forecast and of the usual chances.
const (
	mapCount = iota
	mapSquares
	mapClimatology
	mapUsual
	mapRanked
	mapThirds
	mapSums
)

// Tally is the sums behind the scores of one model. Data is flat, so that it can pass between workers and be added to another.
type Tally struct {
	Layout
	Data []float64
}

func (l Layout) groupLength() int {
	if l.Terciles {
		return SumsLength(l.Intervals) + CategoriesLength
	}
	return SumsLength(l.Intervals)
}

// Length returns that of a tally's Data.
func (l Layout) Length() int { return l.Groups*l.Leads*l.groupLength() + l.Maps*l.Cells*mapSums }

func (t Tally) group(group, lead int) []float64 {
	return t.Data[(group*t.Leads+lead)*t.groupLength():][:t.groupLength()]
}

func (t Tally) cell(lead, cell int) []float64 {
	return t.Data[t.Groups*t.Leads*t.groupLength()+(lead%t.Maps*t.Cells+cell)*mapSums:][:mapSums]
}

// Trial is one step of a forecast, and what came at its places.
type Trial struct {
	*outlook.Result
	Step    int
	Outcome []float64
	// Persistence and Climatology are the references' forecasts; nil if there are none. The usual value then stands for climatology.
	Persistence, Climatology *outlook.Result
}

// AddCells scores the cells together. weights are theirs in the pooled scores, or nil.
func (t Tally) AddCells(trial Trial, weights []float64) {
	laws := trial.LawsAt(trial.Step)
	for cell := range trial.Outcome {
		weight := 1.0
		if weights != nil {
			weight = weights[cell]
		}
		if c, ok := trial.caseAt(cell, weight); ok {
			ranked, thirds := t.add(0, trial, cell, c, laws(cell).CRPS(c.Truth))
			square := func(v float64) float64 { return (v - c.Truth) * (v - c.Truth) }
			linalg.Axpy(t.cell(trial.Step, cell), 1, []float64{1, square(c.Mean), square(c.Climatology), square(c.Usual), ranked, thirds})
		}
	}
}

// AddAreas scores each place of a trial on areas by itself.
func (t Tally) AddAreas(trial Trial) {
	laws := trial.LawsAt(trial.Step)
	for area := range trial.Outcome {
		if c, ok := trial.caseAt(area, 1); ok {
			t.add(1+area, trial, area, c, laws(area).CRPS(c.Truth))
		}
	}
}

// caseAt returns that of a place, and whether it has a forecast, an outcome and any references.
func (trial Trial) caseAt(place int, weight float64) (Case, bool) {
	c := Case{Truth: trial.Outcome[place], Mean: trial.Mean.At(trial.Step, place), Persistence: math.NaN(), Climatology: math.NaN(), Usual: math.NaN(), Weight: weight}
	if trial.Usual != nil {
		c.Usual = trial.Usual.At(trial.Step, place)
	}
	if trial.Persistence == nil {
		c.Climatology = c.Usual
		return c, !math.IsNaN(c.Truth + c.Mean)
	}
	c.Persistence, c.Climatology = trial.Persistence.Mean.At(trial.Step, place), trial.Climatology.Mean.At(trial.Step, place)
	return c, !math.IsNaN(c.Truth + c.Mean + c.Persistence + c.Climatology)
}

// add counts a case, and returns the ranked probability scores of its chances and of the usual ones.
func (t Tally) add(group int, trial Trial, place int, c Case, crps float64) (ranked, thirds float64) {
	at := func(layer *cube.Cube) float64 { return layer.At(trial.Step, place) }
	sums := t.group(group, trial.Step)
	c.CRPS = crps
	Sums(sums).Add(c, t.Centre)
	for i, interval := range trial.Intervals[:t.Intervals] {
		// An end that lies on a step of the values holds that value, whatever its rounding.
		if lower, upper := at(interval.Lower), at(interval.Upper); float32(lower) == float32(c.Truth) || float32(upper) == float32(c.Truth) || lower <= c.Truth && c.Truth <= upper {
			Sums(sums).AddInside(i, c.Weight)
		}
	}
	if !t.Terciles || math.IsNaN(at(trial.Terciles.Near)) {
		return 0, 0
	}
	usual := [3]float64{1.0 / 3, 1.0 / 3, 1.0 / 3}
	if u := trial.UsualChances; u != nil {
		usual = [3]float64{at(u.Below), 1 - at(u.Below) - at(u.Above), at(u.Above)}
	}
	chances := [3]float64{at(trial.Terciles.Below), at(trial.Terciles.Near), at(trial.Terciles.Above)}
	return Categories(sums[SumsLength(t.Intervals):]).Add(chances, usual, int(Third(trial.Result, trial.Step, place, c.Truth)), c.Weight)
}

// Scores returns those of a group over all the leads, and at each.
func (t Tally) Scores(group int) (overall Scores, byLead []Scores) {
	scoresOf := func(sums []float64) Scores {
		scores := Sums(sums[:SumsLength(t.Intervals)]).Scores()
		if t.Terciles {
			Categories(sums[SumsLength(t.Intervals):]).Fill(&scores)
		}
		return scores
	}
	all := make([]float64, t.groupLength())
	for lead := range t.Leads {
		byLead = append(byLead, scoresOf(t.group(group, lead)))
		linalg.Axpy(all, 1, t.group(group, lead))
	}
	return scoresOf(all), byLead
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

// ScoreMaps returns those on the cells of like: with a step for each of Maps, or pooled in one.
func (t Tally) ScoreMaps(like *cube.Cube, pooled bool) ScoreMaps {
	steps := t.Maps
	if pooled {
		steps = 1
	}
	sums := make([]float64, steps*t.Cells*mapSums)
	for lead := range t.Maps {
		linalg.Axpy(sums[lead%steps*t.Cells*mapSums:][:t.Cells*mapSums], 1, t.cell(lead, 0)[:t.Cells*mapSums])
	}
	mapOf := func(value func(sums []float64) float64) *cube.Cube {
		values := make([]float64, steps*t.Cells)
		for i := range values {
			values[i] = value(sums[i*mapSums:])
		}
		return cube.Like(like, values, nil)
	}
	maps := ScoreMaps{
		RMSE:      mapOf(func(s []float64) float64 { return math.Sqrt(s[mapSquares] / s[mapCount]) }),
		UsualRMSE: mapOf(func(s []float64) float64 { return math.Sqrt(s[mapUsual] / s[mapCount]) }),
		Skill:     cube.Unitless(mapOf(func(s []float64) float64 { return Skill(s[mapSquares], s[mapClimatology]) }), "skill"),
	}
	if t.Terciles {
		maps.RPSS = cube.Unitless(mapOf(func(s []float64) float64 { return Skill(s[mapRanked], s[mapThirds]) }), "rpss")
	}
	return maps
}
