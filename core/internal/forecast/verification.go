package forecast

import (
	"cmp"
	"context"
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
	observed := verify.Observe(c, o)
	if err := observed.Suits(f); err != nil {
		return nil, err
	}
	var areas []area.Weights
	if len(o.Areas) > 0 {
		if areas, _, err = area.Weigh(c, o.Areas); err != nil {
			return nil, err
		}
		if f.Areas == nil || f.Usual == nil || !slices.EqualFunc(areas, f.Areas.Mean.Labels, func(w area.Weights, name string) bool { return w.Name == name }) {
			return nil, fault.Of(fault.VerifyAreas)
		}
	}
	refs := referencesOf(ctx, f, observed, o)
	trials, covered := slices.Collect(observed.Trials(f, refs, 0)), 0
	for _, trial := range trials {
		if slices.ContainsFunc(trial.Outcome, cube.IsValue) {
			covered++
		}
	}
	if covered == 0 {
		return nil, fault.Of(fault.VerifyNotYet, "first", c.Time[0], "last", c.Time[len(c.Time)-1], "date", f.Mean.Time[0], "span", o.Span)
	}
	notes := append(note.List{note.New(note.OneSeason, "case", extentOf(f.Mean, covered), "steps", covered, "of", o.Horizon)}, observed.Notes...)
	if refs.Persistence == nil {
		notes.Add(note.NoReferences, "usual", f.Usual != nil)
	}
	v := score(f, trials, notes)
	if areas != nil {
		for i := range trials {
			trials[i] = onAreas(trials[i], areas)
		}
		v.Areas = score(f.Areas, trials, notes)
	}
	return v, ctx.Err()
}

// score pools the places of some trials of f.
func score(f *outlook.Result, trials []verify.Trial, notes note.List) *Verification {
	v, tally := &Verification{Outcome: cube.Blank(f.Mean, f.Mean.Steps())}, verify.NewTally(f.Mean.Steps(), len(f.Intervals), f.Terciles != nil)
	if f.Terciles != nil {
		v.Third = cube.Unitless(cube.Blank(f.Mean, f.Mean.Steps()), "third")
	}
	for _, trial := range trials {
		for _, c := range trial.Cases() {
			tally[trial.Step].Add(c, 1)
		}
		first := trial.Step * len(trial.Outcome)
		copy(v.Outcome.Float64[first:], trial.Outcome)
		for place := 0; v.Third != nil && place < len(trial.Outcome); place++ {
			v.Third.Float64[first+place] = verify.Third(f, trial.Step, place, trial.Outcome[place])
		}
	}
	v.Overall, v.ByLead = tally.Scores()
	v.Notes, v.NoteCodes, v.NoteValues = notes.Split()
	return v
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

// referencesOf returns a forecast's, if the observations hold its origin and its normal period.
func referencesOf(ctx context.Context, f *outlook.Result, observed *verify.Observed, o request.Options) verify.References {
	normal := f.ReferenceTime
	if period := reflect.ValueOf(f.Details["normalPeriod"]); period.Kind() == reflect.Slice && period.Len() > 0 { // of strings, or from a file of any
		normal, _ = period.Index(0).Interface().(string)
	}
	if origin := observed.Through(f.ReferenceTime); origin > 1 && observed.Through(normal) > 0 {
		if refs, err := references(ctx, cube.Cut(observed.Cube, 0, origin), o); err == nil {
			return refs
		}
	}
	return verify.References{}
}
