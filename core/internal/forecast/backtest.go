package forecast

import (
	"context"
	"slices"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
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
	tallies, err := task.GatherLong(ctx, "Forecasting from the past", len(b.Origins), b.tallyOrigin)
	if err != nil {
		return nil, err
	}
	for _, tally := range tallies[1:] {
		linalg.Axpy(tallies[0], 1, tally)
	}
	result := &BacktestResult{Origins: b.Origins, Intervals: b.Forecast.Intervals}
	for m, name := range b.Models {
		result.Results = append(result.Results, b.scores(name, b.tally(tallies[0], m)))
	}
	result.Notes, result.NoteCodes, result.NoteValues = b.notes.Split()
	return result, nil
}

type backtest struct {
	BacktestOptions
	observed *verify.Observed
	layout   verify.Layout
	// shift is the number of slots from an origin to its first span.
	shift int
	// weights are the cells' in the pooled scores, or nil.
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
	if b.notes.Extend(b.observed.Notes...); o.AreaWeights {
		b.weights = area.CellAreas(c)
	}
	b.layout = layoutOf(b.observed, o.Forecast, len(b.areas))
	fits := func() bool { return len(b.Origins)*len(b.Models)*b.layout.Length() <= cube.MaxValues }
	if b.layout.Maps = b.layout.Leads; b.layout.Maps > mostLeadMaps || !fits() {
		b.layout.Maps = 1
	}
	if !fits() {
		return nil, fault.Of(fault.BacktestTooLarge, "origins", len(b.Origins), "models", len(b.Models), "cells", c.Cells())
	}
	return b, nil
}

// layoutOf returns that of the scores of a forecast with some options and that many areas.
func layoutOf(observed *verify.Observed, o request.Options, areas int) verify.Layout {
	l := verify.Layout{Intervals: len(o.Intervals), Terciles: o.Terciles, Groups: 1 + areas, Leads: o.Horizon, Cells: observed.Cells(), Maps: 1, Centre: observed.Centre}
	if o.Total {
		l.Centre *= float64(o.Span)
	}
	return l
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

func (b *backtest) tally(all []float64, model int) verify.Tally {
	return verify.Tally{Layout: b.layout, Data: all[model*b.layout.Length():][:b.layout.Length()]}
}

// tallyOrigin returns the tallies of every model at origin i.
func (b *backtest) tallyOrigin(ctx context.Context, i int) ([]float64, error) {
	origin, tallies := b.Origins[i], make([]float64, len(b.Models)*b.layout.Length())
	o, past := b.optionsAt(origin), b.past(origin)
	persistence, climatology, err := references(ctx, past, o)
	if err != nil && fault.From(err).ID == fault.SpanPastSeason.ID {
		return tallies, nil // there is nothing to forecast from here
	}
	for m := 0; m < len(b.Models) && err == nil; m++ {
		var f *outlook.Result
		o.Model = b.Models[m]
		if f, err = Run(task.Span(ctx, float64(m)/float64(len(b.Models)), float64(m+1)/float64(len(b.Models))), past, o); err == nil {
			b.score(b.tally(tallies, m), origin, verify.Trial{Result: f, Persistence: persistence, Climatology: climatology})
		}
	}
	return tallies, fault.Within(err, fault.AtOrigin, "origin", origin)
}

// references returns the forecasts that skill is measured against. They take only the options that say what is forecast, and none that say how.
func references(ctx context.Context, past *cube.Cube, asked request.Options) (persistence, climatology *outlook.Result, err error) {
	run := func(model string) (*outlook.Result, error) {
		o := request.Options{Model: model, Intervals: []float64{}, Horizon: asked.Horizon, Span: asked.Span, Total: asked.Total, Amount: asked.Amount, Start: asked.Start, Areas: asked.Areas}
		return inTilesIfLarge(past, o, func(set *tile.Set) (*outlook.Result, error) {
			j, err := newJob(set, o)
			if err != nil {
				return nil, err
			}
			j.plain = true
			return j.run(task.WithProgress(task.Alone(ctx), nil), false)
		})
	}
	if persistence, err = run("persistence"); err == nil {
		climatology, err = run("climatology")
	}
	return persistence, climatology, err
}

// score adds every step of a forecast from an origin that the record has the whole span of.
func (b *backtest) score(tally verify.Tally, origin int, trial verify.Trial) {
	for trial.Step = range b.Forecast.Horizon {
		first := origin + trial.Step
		if trial.Mean.Time != nil {
			first = b.observed.First(trial.Result, trial.Step)
		}
		if first < 0 || first+b.Forecast.Span > b.observed.Steps() {
			continue
		}
		trial.Outcome = b.observed.Outcome(trial.Result, trial.Step, first)
		if tally.AddCells(trial, b.weights); b.areas != nil {
			tally.AddAreas(onAreas(trial, b.areas))
		}
	}
}

// onAreas returns a trial of cells as that of the forecast's areas.
func onAreas(cells verify.Trial, areas []area.Weights) verify.Trial {
	trial := verify.Trial{Result: cells.Areas, Step: cells.Step, Outcome: product.AreaOutcomes(areas, cells.Result, cells.Step, cells.Outcome)}
	if cells.Persistence != nil {
		trial.Persistence, trial.Climatology = cells.Persistence.Areas, cells.Climatology.Areas
	}
	return trial
}

func (b *backtest) scores(name string, tally verify.Tally) ModelScores {
	maps := tally.ScoreMaps(b.observed.Cube, true)
	s := ModelScores{Model: name, RMSEMap: maps.RMSE, SkillMap: maps.Skill, RPSSMap: maps.RPSS}
	if s.Overall, s.ByLead = tally.Scores(0); tally.Maps == tally.Leads {
		s.LeadMaps = new(tally.ScoreMaps(b.observed.Cube, false))
	}
	for i, a := range b.areas {
		overall, byLead := tally.Scores(1 + i)
		s.Areas = append(s.Areas, AreaScores{a.Name, overall, byLead})
	}
	return s
}
