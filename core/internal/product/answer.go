package product

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calibrate"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/message"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/task"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// answer is one in the making.
type answer struct {
	*Question
	p *calibrate.Predictive
	// tiles and sheets have one entry for each of this worker's tiles. areaSheet is nil without areas.
	tiles     []*cells
	sheets    []*sheet
	areaSheet *sheet
	laws      outlook.Laws
}

// Answer returns a result for each of this worker's tiles, with the maps of that tile and the areas of the whole. The
// notes are those on the question. The results' details hold the Laws, and their other fields are left to the caller.
func (q *Question) Answer(ctx context.Context, p *calibrate.Predictive) (results []*outlook.Result, notes note.List, err error) {
	a := &answer{Question: q, p: p}
	for i, field := range q.r.Fields {
		a.tiles = append(a.tiles, q.cellsOf(field, &p.Maps[i], p.Support))
		a.sheets = append(a.sheets, q.newSheet(a.tiles[i].Shape))
	}
	if q.areas != nil {
		a.areaSheet = q.newSheet(q.areaPoints())
	}
	spans := p.Spans()
	for index, w := range q.windows {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		task.Report(ctx, "Reading the forecast", float64(index)/float64(len(q.windows)))
		a.fill(index, w, spans)
	}
	notes = slices.Concat(q.notes, a.emptyAreas(), a.settle())
	var areas *outlook.Result
	if a.areaSheet != nil {
		areas = a.areaSheet.Result
		areas.History, areas.Details = a.history(), a.lawDetails(a.areaParts())
	}
	for i, s := range a.sheets {
		if s.Areas, s.Details = areas, a.lawDetails(nil); q.Fitted {
			s.Fitted = cube.Like(s.places, p.Maps[i].Fitted, s.places.Time)
		}
		results = append(results, s.Result)
	}
	return results, notes, nil
}

// lawDetails returns a result's details, which have the laws unless only means were asked for.
func (a *answer) lawDetails(parts []int) map[string]any {
	if !a.WantsSpread() {
		return map[string]any{}
	}
	return a.laws.Details(parts)
}

// fill writes one step of every sheet.
func (a *answer) fill(index int, w window, spans *calibrate.Spans) {
	if w.broken {
		a.laws = append(a.laws, dist.NewFamily(dist.Unbounded, dist.Normal))
		for _, s := range append(slices.Clone(a.sheets), a.areaSheet) {
			if s != nil && a.Past {
				s.addPast(a.Question, w, nil, step{})
			}
		}
		return
	}
	var lags []int
	if a.Terciles || a.Drought || a.Past {
		lags = a.normals.Lags(w.first, a.Span)
	}
	part := a.comingOf(w, spans)
	// A mean of counts has finer steps, unless its steps weigh differently.
	parts := len(part.shares)
	if slices.Min(part.shares) < slices.Max(part.shares) {
		parts = 0
	}
	family := part.On(a.p.Support.Scaled(part.times, parts))
	a.laws = append(a.laws, family)
	write := func(s *sheet, st step, familyOf func(int) *dist.Family) {
		if s.fill(index, st, family, familyOf); a.Past {
			s.addPast(a.Question, w, lags, st)
		}
	}
	steps := make([]step, len(a.tiles))
	for i, own := range a.tiles {
		steps[i] = own.stepOf(w, part, lags)
		if write(a.sheets[i], steps[i], func(int) *dist.Family { return family }); own.pieces == nil {
			steps[i] = step{past: make([][]float64, len(lags))} // nothing more reads it
		}
	}
	if a.areaSheet != nil {
		areaParts := a.areaParts()
		write(a.areaSheet, a.areaStep(w, part, steps), func(i int) *dist.Family { return family.On(family.Scaled(1, areaParts[i])) })
	}
}

// areaParts returns, for each area, the number of its cells if they weigh the same, as stations do, and otherwise 0.
func (a *answer) areaParts() []int {
	parts := make([]int, len(a.areas))
	for i, weights := range a.areas {
		if len(weights.Cells) > 0 && slices.Min(weights.Shares) == slices.Max(weights.Shares) {
			parts[i] = len(weights.Cells)
		}
	}
	return parts
}

// emptyAreas returns a note on the areas whose cells hold no data.
func (a *answer) emptyAreas() (notes note.List) {
	const mostNamed = 5
	var empty []string
	for i, weights := range a.areas {
		hasForecast := false
		for step := range a.windows {
			hasForecast = hasForecast || !math.IsNaN(a.areaSheet.Mean.At(step, i))
		}
		if len(weights.Cells) > 0 && !hasForecast { // one with no cells has a note already
			empty = append(empty, fmt.Sprintf("%q", weights.Name))
		}
	}
	if names, more := message.Few(empty, mostNamed); empty != nil {
		notes.Add(note.AreaWithoutData, "names", names, "more", more)
	}
	return notes
}

// settle drops the usual chances where all are a third, and returns notes on the places without terciles or a drought index.
func (a *answer) settle() (notes note.List) {
	if !a.Terciles && !a.Drought {
		return nil
	}
	all := tile.Sum(a.r.Set, func(i int) tally { return a.sheets[i].tally })
	for _, s := range a.sheets {
		if all.Tied == 0 {
			s.UsualChances = nil
		}
	}
	if a.areaSheet != nil && a.areaSheet.Tied == 0 {
		a.areaSheet.UsualChances = nil
	}
	if all.Undivided > 0 {
		notes.Add(note.NoTerciles, "percent", math.Ceil(1000*all.Undivided/all.Forecast)/10)
	}
	if all.Unindexed > 0 {
		notes.Add(note.NoDroughtIndex, "percent", math.Ceil(1000*all.Unindexed/all.Forecast)/10)
	}
	return notes
}

// Details returns those on the question itself.
func (q *Question) Details() map[string]any {
	details := map[string]any{}
	if q.Terciles {
		details["tercileTrust"] = q.ByStep(func(int) float64 { return 1 }) // chances are stated as they are
	}
	if q.r.Dated() {
		details["normalPeriod"] = []string{q.r.DateOf(q.normals.From), q.r.DateOf(q.normals.To - 1)}
	}
	return details
}
