package forecast

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/screen"
	"github.com/rastercast/rastercast/core/internal/strip"
	"github.com/rastercast/rastercast/core/internal/task"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// BacktestOptions shape a backtest. The zero value gives the defaults.
type BacktestOptions struct {
	// Forecast applies at every origin. Its Model and Fitted are not used.
	Forecast Options
	// Models are the models to score. The default is "auto" alone.
	Models []string
	// Origins are the numbers of steps that the models see. When it is nil, Count
	// of them (default 12) are spread over the last 30 % of the record.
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
		result.Results = append(result.Results, b.tally(tallies[0], m).scores(name))
	}
	result.Notes, result.NoteCodes, result.NoteValues = b.notes.Split()
	return result, nil
}

type backtest struct {
	BacktestOptions
	cube *cube.Cube
	// truth is the cube without its outliers.
	truth *prep.Field
	// weights are the cells' in the pooled scores.
	weights []float64
	areas   []area.Weights
	// centre is a typical value, which the sums are taken about.
	centre float64
	notes  note.List
}

func newBacktest(c *cube.Cube, o BacktestOptions) (*backtest, error) {
	if o.Models == nil {
		o.Models = []string{"auto"}
	}
	if len(o.Models) == 0 {
		return nil, fault.New(fault.BadOption, `"models" is empty: name at least one`)
	}
	o.Forecast.Fitted = false
	fewest, neediest := 0, ""
	for _, name := range o.Models {
		o.Forecast.Model = name
		checked, spec, err := o.Forecast.checked()
		if err != nil {
			return nil, err
		}
		if o.Forecast = checked; spec.MinSteps > fewest {
			fewest, neediest = spec.MinSteps, name
		}
	}
	b := &backtest{BacktestOptions: o, cube: c, truth: prep.NewField(c, nil), weights: prep.Fill(make([]float64, c.Cells()), 1)}
	err := b.chooseOrigins(fewest, neediest)
	if err != nil {
		return nil, err
	}
	if b.areas, b.notes, err = weighAreas(c, o.Forecast.Areas); err != nil {
		return nil, err
	}
	whole, dropped := strip.Whole(c), [][]int{nil}
	if o.Forecast.Outliers == dropOutliers {
		var notes note.List
		dropped, notes = screen.Outliers(whole)
		b.notes.Extend(notes...)
	}
	b.truth.Dropped, b.centre = dropped[0], screen.Describe(whole, dropped).Mean*o.Forecast.times()
	if o.AreaWeights {
		b.weights = area.CellAreas(c)
	}
	if len(b.Origins)*len(b.Models)*b.tallyLength() > cube.MaxValues {
		return nil, fault.Of(fault.BacktestTooLarge, "origins", len(b.Origins), "models", len(b.Models), "cells", c.Cells())
	}
	return b, nil
}

func (b *backtest) chooseOrigins(fewest int, neediest string) error {
	steps := b.cube.Steps()
	switch {
	case b.Window < 0 || b.Count < 0 || b.Origins != nil && len(b.Origins) == 0:
		return fault.New(fault.BadOption, `"origins" and "window" must be 1 or more`)
	case steps <= fewest:
		return fault.Of(fault.BacktestTooShort, "model", neediest, "needed", fewest+1, "steps", steps)
	case b.Window > 0 && b.Window < fewest:
		return fault.Of(fault.WindowTooShort, "model", neediest, "needed", fewest, "window", b.Window)
	case b.Window >= steps:
		return fault.Of(fault.WindowTooLong, "window", b.Window, "steps", steps)
	case b.Origins == nil:
		b.spreadOrigins(max(fewest, b.Window))
	}
	for _, origin := range b.Origins {
		if origin < 1 || origin >= steps {
			return fault.Of(fault.OriginOutside, "origin", origin, "first", fewest, "last", steps-1)
		}
		if origin < fewest {
			return fault.Of(fault.OriginTooEarly, "model", neediest, "needed", fewest, "origin", origin)
		}
	}
	return nil
}

// spreadOrigins chooses the default origins. They start late enough to have the normals that terciles need, if any does.
func (b *backtest) spreadOrigins(fewest int) {
	steps := b.cube.Steps()
	spread := func(fewest int) []int {
		return verify.Origins(steps, fewest, b.Forecast.Horizon+b.Forecast.Span-1, cmp.Or(b.Count, 12))
	}
	if b.Origins = spread(fewest); !b.Forecast.Terciles || b.hasNormals(b.Origins[0]) {
		return
	}
	if first := b.Origins[0] + sort.Search(steps-b.Origins[0], func(i int) bool { return b.hasNormals(b.Origins[0] + i) }); first < steps {
		b.Origins = spread(first)
	}
}

func (b *backtest) hasNormals(origin int) bool {
	o := b.Forecast
	o.Outliers = keepOutliers
	r, err := newRecord(strip.Whole(b.past(origin)), model.Find(climatology), o)
	if err == nil {
		_, err = newNormals(r, o, r.axis.Ahead(o.Span))
	}
	return err == nil
}

// past returns the steps that a model sees at an origin.
func (b *backtest) past(origin int) *cube.Cube {
	if b.Window > 0 {
		return cube.Cut(b.cube, max(0, origin-b.Window), origin)
	}
	return cube.Cut(b.cube, 0, origin)
}

// tallyOrigin returns the tallies of every model at origin i.
func (b *backtest) tallyOrigin(ctx context.Context, i int) ([]float64, error) {
	origin, past := b.Origins[i], b.past(b.Origins[i])
	forecast := func(ctx context.Context, o Options) (*conclusion, error) {
		c, err := conclude(ctx, strip.Whole(past), o)
		if err != nil {
			err = fault.Within(err, fault.AtOrigin, "origin", origin)
		}
		return c, err
	}

	tallies, truth := make([]float64, len(b.Models)*b.tallyLength()), make([]float64, b.cube.Cells())
	if axis, err := calendar.NewAxis(past.Calendar, past.Time, past.Steps()); err == nil && countBroken(axis.Ahead(b.Forecast.Horizon+b.Forecast.Span-1), b.Forecast.Span) == b.Forecast.Horizon {
		return tallies, nil // there is nothing to forecast from here
	}

	// The references take only the options that say what is forecast, and none that say how.
	var references [2]*conclusion
	for k, name := range []string{"persistence", "climatology"} {
		o := b.Forecast
		reference, err := forecast(task.WithProgress(task.Alone(ctx), nil), Options{Model: name, Intervals: []float64{}, Horizon: o.Horizon, Span: o.Span, Total: o.Total, Areas: o.Areas})
		if err != nil {
			return nil, err
		}
		references[k] = reference
	}
	targets := b.targets(references[0].axis, origin)
	for m, name := range b.Models {
		o := b.Forecast
		o.Model = name
		c, err := forecast(task.Span(ctx, float64(m)/float64(len(b.Models)), float64(m+1)/float64(len(b.Models))), o)
		if err != nil {
			return nil, err
		}
		for lead := range o.Horizon {
			if steps := targets[lead : lead+o.Span]; !slices.Contains(steps, -1) {
				meanOf(truth, b.truth, steps)
				b.tally(tallies, m).add(c, references, lead, truth)
			}
		}
	}
	return tallies, nil
}

// targets returns the step of the cube that each lead forecasts, or -1 where
// that step is absent or past the end.
func (b *backtest) targets(axis *calendar.Axis, origin int) []int {
	targets := slices.Repeat([]int{-1}, b.Forecast.Horizon+b.Forecast.Span-1)
	dates := axis.Next(len(targets))
	if dates == nil {
		for lead := range min(len(targets), b.cube.Steps()-origin) {
			targets[lead] = origin + lead
		}
		return targets
	}
	seconds := func(text string) float64 {
		first, _, _ := b.cube.Calendar.Span(text) // all were checked or made here
		return float64(first)
	}
	step := origin
	for lead, date := range dates {
		want, nearest := seconds(date), axis.Step/2
		for ; step < b.cube.Steps() && seconds(b.cube.Time[step]) < want+axis.Step/2; step++ {
			if distance := math.Abs(seconds(b.cube.Time[step]) - want); distance < nearest {
				targets[lead], nearest = step, distance
			}
		}
	}
	return targets
}
