package forecast

import (
	"cmp"
	"context"
	"math"
	"reflect"
	"slices"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/request"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// Verification is how one forecast did, on its cells or on its areas.
type Verification struct {
	// Outcome is what came, on the forecast's steps and places; NaN where it is not known yet.
	Outcome *cube.Cube
	// Third is 0, 1 or 2 for below, near and above normal; nil without terciles.
	Third *cube.Cube
	// Overall and ByLead pool the places.
	Overall verify.Scores
	ByLead  []verify.Scores
	// Areas is nil unless the forecast's areas were given.
	Areas *Verification
	// Notes, NoteCodes and NoteValues are as a forecast's.
	Notes, NoteCodes []string
	NoteValues       []map[string]any
}

// Verify scores those steps of a forecast that a cube now covers, as a backtest from its origin does.
// It scores the areas too if its options have them.
func Verify(ctx context.Context, f *outlook.Result, c *cube.Cube) (_ *Verification, err error) {
	if f, err = f.Checked(); err != nil {
		return nil, err
	}
	if c, err = cube.Checked(c); err != nil {
		return nil, err
	}
	if c, err = verify.OnCellsOf(f, c); err != nil {
		return nil, err
	}
	o := f.Options
	o.Horizon, o.Span, o.Outliers = f.Mean.Steps(), max(1, o.Span), cmp.Or(o.Outliers, "drop")
	o.Terciles, o.Intervals = f.Terciles != nil, make([]float64, len(f.Intervals))
	observed := verify.Observe(c, o)
	if err := observed.Suits(f); err != nil {
		return nil, err
	}
	layout := layoutOf(observed, o, 0)
	cells, places, weights := newScoring(layout, f), (*scoring)(nil), []area.Weights(nil)
	if len(o.Areas) > 0 {
		if weights, _, err = area.Weigh(c, o.Areas); err != nil {
			return nil, err
		}
		if f.Areas == nil || f.Usual == nil || !slices.EqualFunc(weights, f.Areas.Mean.Labels, func(w area.Weights, name string) bool { return w.Name == name }) {
			return nil, fault.Of(fault.VerifyAreas)
		}
		layout.Cells = len(weights)
		places = newScoring(layout, f.Areas)
	}
	trial, covered := withReferences(ctx, f, observed, o), 0
	for trial.Step = range o.Horizon {
		first := observed.First(f, trial.Step)
		if first < 0 {
			continue
		}
		if trial.Outcome = observed.Outcome(f, trial.Step, first); slices.ContainsFunc(trial.Outcome, cube.IsValue) {
			covered++
		}
		if cells.add(trial); places != nil {
			places.add(onAreas(trial, weights))
		}
	}
	if covered == 0 {
		return nil, fault.Of(fault.VerifyNotYet, "first", c.Time[0], "last", c.Time[len(c.Time)-1], "date", f.Mean.Time[0], "span", o.Span)
	}
	notes := append(note.List{note.New(note.OneSeason, "case", extentOf(f.Mean, covered), "steps", covered, "of", o.Horizon)}, observed.Notes...)
	if trial.Persistence == nil {
		notes.Add(note.NoReferences, "usual", f.Usual != nil)
	}
	v := cells.done(notes)
	if places != nil {
		v.Areas = places.done(notes)
	}
	return v, ctx.Err()
}

// extentOf says what a forecast's covered steps come to, as a case of note.OneSeason.
func extentOf(mean *cube.Cube, covered int) string {
	const seasonDays = 45 // a step that is longer is no month
	if covered == 1 && mean.TimeBounds != nil {
		from, _ := mean.Calendar.Parse(mean.TimeBounds[0][0]) // the cube was checked
		to, _ := mean.Calendar.Parse(mean.TimeBounds[0][1])
		if mean.Calendar.Seconds(to)-mean.Calendar.Seconds(from) > seasonDays*calendar.Day {
			return "season"
		}
	}
	if covered < mean.Steps() {
		return "part"
	}
	return "whole"
}

// withReferences returns a trial of a forecast. It has references if the observations hold the forecast's origin and its normal period.
func withReferences(ctx context.Context, f *outlook.Result, observed *verify.Observed, o request.Options) verify.Trial {
	normal := f.ReferenceTime
	if period := reflect.ValueOf(f.Details["normalPeriod"]); period.Kind() == reflect.Slice && period.Len() > 0 { // of strings, or from a file of any
		normal, _ = period.Index(0).Interface().(string)
	}
	if origin := observed.Through(f.ReferenceTime); origin > 1 && observed.Through(normal) > 0 {
		if persistence, climatology, err := references(ctx, cube.Cut(observed.Cube, 0, origin), o); err == nil {
			return verify.Trial{Result: f, Persistence: persistence, Climatology: climatology}
		}
	}
	return verify.Trial{Result: f}
}

// scoring is a Verification in the making.
type scoring struct {
	Verification
	tally verify.Tally
}

func newScoring(layout verify.Layout, f *outlook.Result) *scoring {
	blank := func() *cube.Cube {
		return cube.Like(f.Mean, slices.Repeat([]float64{math.NaN()}, f.Mean.Steps()*f.Mean.Cells()), f.Mean.Time)
	}
	s := &scoring{Verification{Outcome: blank()}, verify.Tally{Layout: layout, Data: make([]float64, layout.Length())}}
	if f.Terciles != nil {
		s.Third = cube.Unitless(blank(), "third")
	}
	return s
}

func (s *scoring) add(trial verify.Trial) {
	s.tally.AddCells(trial, nil)
	for place, outcome := range trial.Outcome {
		i := trial.Step*len(trial.Outcome) + place
		if s.Outcome.Float64[i] = outcome; s.Third != nil {
			s.Third.Float64[i] = verify.Third(trial.Result, trial.Step, place, outcome)
		}
	}
}

func (s *scoring) done(notes note.List) *Verification {
	s.Overall, s.ByLead = s.tally.Scores(0)
	s.Notes, s.NoteCodes, s.NoteValues = notes.Split()
	return &s.Verification
}
