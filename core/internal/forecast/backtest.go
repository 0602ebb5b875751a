package forecast

import (
	"context"
	"reflect"
	"slices"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/product"
	"github.com/rastercast/rastercast/core/internal/record"
	"github.com/rastercast/rastercast/core/internal/request"
	"github.com/rastercast/rastercast/core/internal/task"
	"github.com/rastercast/rastercast/core/internal/tile"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// mostLeadMaps bounds the leads that get maps of their own.
const mostLeadMaps = 12

// BacktestOptions shape a backtest. The zero value gives the defaults.
type BacktestOptions struct {
	// Forecast applies at every origin. Its Model and Fitted are not used, and its Start moves with the origin.
	Forecast request.Options
	// Models are the models to score. The default is "auto" alone.
	Models []string
	// Origins are the numbers of steps that the models see. When it is nil, Count
	// of them (default 12) are spread over the last 30 % of the record, or
	// with Guidance are its latest seasons.
	Origins []int
	Count   int
	// Window, if set, is the most steps that a model sees: it slides instead of growing.
	Window int
	// AreaWeights weighs cells by their area in the pooled scores.
	AreaWeights bool
}

// BacktestResult holds the scores of forecasts from past origins.
type BacktestResult struct {
	Origins []int
	// Intervals are the coverages, in percent, that Scores.Coverage follows.
	Intervals []float64
	Results   []ModelScores
	// Notes say what was left out of the scores, and NoteCodes holds their codes.
	Notes, NoteCodes []string
	// NoteValues holds the numbers, dates and names in each note.
	NoteValues []map[string]any
}

// ModelScores are one model's scores.
type ModelScores struct {
	Model   string
	Overall verify.Scores
	ByLead  []verify.Scores
	// RMSEMap and SkillMap have one step, pooled over leads and origins. The
	// skill is against climatology.
	RMSEMap, SkillMap *cube.Cube
	// RPSSMap is like them, and nil without terciles.
	RPSSMap *cube.Cube
	// Areas has one entry for each that was given.
	Areas []AreaScores
	// LeadMaps have a step for each lead. They are nil for a horizon of over 12.
	LeadMaps *verify.ScoreMaps
}

// AreaScores are one model's scores for the mean over an area.
type AreaScores struct {
	Name    string
	Overall verify.Scores
	ByLead  []verify.Scores
}

// Backtest scores the forecasts that [Run] makes from c cut short at each
// origin, so everything is refitted there and nothing sees its future.
func Backtest(ctx context.Context, c *cube.Cube, o BacktestOptions) (*BacktestResult, error) {
	c, err := cube.Checked(c)
	if err != nil {
		return nil, err
	}
	b, err := newBacktest(c, o)
	if err != nil {
		return nil, err
	}
	origins, err := task.GatherLong(ctx, "Forecasting from the past", len(b.Origins), b.tallyOrigin)
	if err != nil {
		return nil, err
	}
	var tallies []tally
	for _, packed := range origins {
		task.AddPacked(&tallies, packed)
	}
	result := &BacktestResult{Origins: b.Origins, Intervals: b.Forecast.Intervals}
	for m, name := range b.Models {
		result.Results = append(result.Results, b.scores(name, tallies[m]))
	}
	result.Notes, result.NoteCodes, result.NoteValues = b.notes.Split()
	return result, nil
}

type backtest struct {
	BacktestOptions
	observed *verify.Observed
	// maps is the number that each score has: one for each lead, or one for all.
	maps int
	// shift is the number of slots from an origin to its first span.
	shift int
	// weights are the cells' in the pooled scores.
	weights []float64
	areas   []area.Weights
	notes   note.List
}

func newBacktest(c *cube.Cube, o BacktestOptions) (_ *backtest, err error) {
	if o.Models == nil {
		o.Models = []string{"auto"}
	}
	if len(o.Models) == 0 {
		return nil, fault.New(fault.BadOption, `"models" is empty: name at least one`)
	}
	fewest, neediest := 0, ""
	for _, name := range o.Models {
		o.Forecast.Model = name
		checked, spec, err := o.Forecast.Checked()
		if err != nil {
			return nil, err
		}
		if o.Forecast = checked; spec.MinSteps > fewest {
			fewest, neediest = spec.MinSteps, name
		}
	}
	b := &backtest{BacktestOptions: o, observed: verify.Observe(c, o.Forecast)}
	if err := b.chooseOrigins(fewest, neediest); err != nil {
		return nil, err
	}
	if len(o.Forecast.Areas) > 0 {
		if b.areas, b.notes, err = area.Weigh(c, o.Forecast.Areas); err != nil {
			return nil, err
		}
	}
	b.notes.Extend(b.observed.Notes...)
	b.weights = slices.Repeat([]float64{1}, c.Cells())
	if o.AreaWeights {
		b.weights = area.CellAreas(c)
	}
	perLead, perCell := len(task.Pack(new(verify.NewTally(1, len(o.Forecast.Intervals), o.Forecast.Terciles)))), reflect.TypeFor[verify.MapSums]().NumField()
	fits := func(maps int) bool {
		return len(b.Origins)*len(b.Models)*((1+len(b.areas))*o.Forecast.Horizon*perLead+maps*c.Cells()*perCell) <= cube.MaxValues
	}
	switch {
	case o.Forecast.Horizon <= mostLeadMaps && fits(o.Forecast.Horizon):
		b.maps = o.Forecast.Horizon
	case fits(1):
		b.maps = 1
	default:
		return nil, fault.Of(fault.BacktestTooLarge, "origins", len(b.Origins), "models", len(b.Models), "cells", c.Cells())
	}
	return b, nil
}

// findShift measures Start from the record's end. One whose span was over by then is measured from the last origin that it suits.
func (b *backtest) findShift() error {
	o, timing := b.Forecast, b.observed.Timing
	if o.Start == "" {
		return nil
	}
	start, err := record.SlotOf(b.observed.Cube, timing, o.Start)
	if err != nil {
		return err
	}
	for _, origin := range slices.Backward(append(slices.Sorted(slices.Values(b.Origins)), b.observed.Steps())) {
		if b.shift = start - timing.Axis.Slots[origin-1] - 1; b.shift+o.Span > 0 {
			return nil
		}
	}
	return fault.Of(fault.StartTooEarly, "start", o.Start, "span", o.Span, "last", b.observed.Time[b.observed.Steps()-1])
}

// past returns the steps that a model sees at an origin.
func (b *backtest) past(origin int) *cube.Cube {
	if b.Window > 0 {
		return cube.Cut(b.observed.Cube, max(0, origin-b.Window), origin)
	}
	return cube.Cut(b.observed.Cube, 0, origin)
}

// optionsAt returns those of the forecast from an origin, which ask for what is scored and no more.
func (b *backtest) optionsAt(origin int) request.Options {
	o := b.Forecast
	if len(o.Intervals) == 0 && o.WantsSpread() {
		o.Intervals = []float64{50} // for the standard deviation, which the CRPS needs
	}
	if o.Fitted, o.Past, o.Drought, o.Thresholds, o.Quantiles = false, false, false, nil, nil; o.Start != "" {
		axis := b.observed.Timing.Axis
		o.Start = axis.Dates([]int{max(0, axis.Slots[origin-1]+1+b.shift)})[0]
	}
	return o
}

// tally holds the sums behind one model's scores.
type tally struct {
	// Leads has those of the cells, and then those of each area.
	Leads verify.Tally
	Maps  []verify.MapSums
}

// tallyOrigin returns the tallies of every model at origin i, packed.
func (b *backtest) tallyOrigin(ctx context.Context, i int) ([]float64, error) {
	origin, tallies := b.Origins[i], make([]tally, len(b.Models))
	for m := range tallies {
		tallies[m].Leads = verify.NewTally((1+len(b.areas))*b.Forecast.Horizon, len(b.Forecast.Intervals), b.Forecast.Terciles)
		for range b.maps {
			tallies[m].Maps = append(tallies[m].Maps, verify.NewMapSums(b.observed.Cells()))
		}
	}
	o, past := b.optionsAt(origin), b.past(origin)
	refs, err := references(ctx, past, o)
	if err != nil && fault.From(err).ID == fault.SpanPastSeason.ID {
		return task.Pack(&tallies), nil // there is nothing to forecast from here
	}
	for m := 0; m < len(b.Models) && err == nil; m++ {
		var f *outlook.Result
		o.Model = b.Models[m]
		if f, err = Run(task.Span(ctx, float64(m)/float64(len(b.Models)), float64(m+1)/float64(len(b.Models))), past, o); err == nil {
			for trial := range b.observed.Trials(f, refs, origin) {
				b.add(tallies[m], trial)
			}
		}
	}
	return task.Pack(&tallies), fault.Within(err, fault.AtOrigin, "origin", origin)
}

// references returns the forecasts that skill is measured against. They take only the options that say what is forecast, and none that say how.
func references(ctx context.Context, past *cube.Cube, asked request.Options) (refs verify.References, err error) {
	var found *record.Findings // which are the same for both
	run := func(model string) (*outlook.Result, error) {
		o := request.Options{Model: model, Intervals: []float64{}, Horizon: asked.Horizon, Span: asked.Span, Total: asked.Total, Amount: asked.Amount, Start: asked.Start, Areas: asked.Areas}
		return inTilesIfLarge(past, o, func(set *tile.Set) (*outlook.Result, error) {
			j, err := newJob(set, o, found)
			if err != nil {
				return nil, err
			}
			j.plain, found = true, &j.r.Findings
			return j.run(task.WithProgress(task.Alone(ctx), nil))
		})
	}
	if refs.Persistence, err = run("persistence"); err == nil {
		refs.Climatology, err = run("climatology")
	}
	return refs, err
}

func (b *backtest) add(t tally, trial verify.Trial) {
	for cell, c := range trial.Cases() {
		t.Leads[trial.Step].Add(c, b.weights[cell])
		t.Maps[trial.Step%b.maps].Add(cell, c)
	}
	if b.areas != nil {
		for i, c := range onAreas(trial, b.areas).Cases() {
			t.Leads[(1+i)*b.Forecast.Horizon+trial.Step].Add(c, 1)
		}
	}
}

// onAreas returns a trial of cells as that of the forecast's areas.
func onAreas(t verify.Trial, areas []area.Weights) verify.Trial {
	t.Result, t.Outcome = t.Areas, product.AreaOutcomes(areas, t.Result, t.Step, t.Outcome)
	if t.Persistence != nil {
		t.Persistence, t.Climatology = t.Persistence.Areas, t.Climatology.Areas
	}
	return t
}

func (b *backtest) scores(name string, t tally) ModelScores {
	var pooled verify.MapSums
	for lead := range t.Maps {
		task.AddPacked(&pooled, task.Pack(&t.Maps[lead]))
	}
	maps, leads := verify.NewScoreMaps(b.observed.Cube, b.Forecast.Terciles, pooled), slices.Collect(slices.Chunk(t.Leads, b.Forecast.Horizon))
	s := ModelScores{Model: name, RMSEMap: maps.RMSE, SkillMap: maps.Skill, RPSSMap: maps.RPSS}
	s.Overall, s.ByLead = leads[0].Scores()
	if b.maps == b.Forecast.Horizon {
		s.LeadMaps = new(verify.NewScoreMaps(b.observed.Cube, b.Forecast.Terciles, t.Maps...))
	}
	for i, a := range b.areas {
		overall, byLead := leads[1+i].Scores()
		s.Areas = append(s.Areas, AreaScores{a.Name, overall, byLead})
	}
	return s
}
