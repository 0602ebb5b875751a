package forecast

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/product"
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
	Notes note.List
}

// Verify scores those steps of a forecast that a checked cube now covers, as a backtest from its origin does.
// areas, unless nil, are those that it was made for.
func Verify(ctx context.Context, f *outlook.Result, c *cube.Cube, areas []area.Area) (*Verification, error) {
	o := f.Options
	o.Horizon, o.Span, o.Terciles, o.Intervals, o.Outliers = f.Mean.Steps(), max(1, o.Span), f.Terciles != nil, make([]float64, len(f.Intervals)), cmp.Or(o.Outliers, "drop")
	c, err := verify.OnCellsOf(f, c)
	if err != nil {
		return nil, err
	}
	observed := verify.Observe(c, o)
	if err := observed.Suits(f); err != nil {
		return nil, err
	}
	var weights []area.Weights
	if len(areas) > 0 {
		if weights, _, err = area.Weigh(c, areas); err != nil {
			return nil, err
		}
		if f.Areas == nil || f.Usual == nil || !slices.EqualFunc(weights, f.Areas.Mean.Labels, func(w area.Weights, name string) bool { return w.Name == name }) {
			return nil, fault.Of(fault.VerifyAreas)
		}
	}
	v, trial := &Verification{}, verify.Trial{Result: f}
	// The references are made from the record up to the forecast's origin, if it goes back so far.
	if origin := observed.Through(f.ReferenceTime); origin > 1 {
		trial.Persistence, trial.Climatology, _ = references(ctx, cube.Cut(c, 0, origin), o)
	}
	if trial.Persistence == nil || trial.Climatology == nil || trial.Persistence.Mean.Steps() != o.Horizon {
		trial.Persistence = nil
		v.Notes.Add(note.NoReferences)
	}
	layout, covered := layoutOf(observed, o, 0), 0
	cells, places := newScoring(layout, f), (*scoring)(nil)
	if weights != nil {
		layout.Cells = len(weights)
		places = newScoring(layout, f.Areas)
	}
	for trial.Step = range o.Horizon {
		first := observed.First(f, trial.Step)
		if first < 0 {
			continue
		}
		trial.Outcome, covered = observed.Outcome(o, first), covered+1
		if cells.add(trial); places != nil {
			usual := make([]float64, len(trial.Outcome))
			cube.ReadStep(usual, f.Usual, trial.Step)
			places.add(verify.Trial{Result: f.Areas, Step: trial.Step, Outcome: product.AreaOutcomes(weights, trial.Outcome, usual)})
		}
	}
	if covered == 0 {
		return nil, fault.Of(fault.VerifyNotYet, "first", c.Time[0], "last", c.Time[len(c.Time)-1], "date", f.Mean.Time[0], "span", o.Span)
	}
	notes := slices.Concat(note.List{note.New(note.OneSeason, "steps", covered, "of", o.Horizon)}, v.Notes, observed.Notes)
	if v = cells.done(notes); places != nil {
		v.Areas = places.done(notes)
	}
	return v, nil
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
	s.Notes = notes
	return &s.Verification
}
