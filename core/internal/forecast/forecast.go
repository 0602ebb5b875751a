// Package forecast wires the stages of a forecast together. Each returns a finished value:
//
//	cube → record.Record → hindcast.Hindcasts → calibrate.Predictive → product's answer
//
// The first three make a Fit, and know nothing of the question. The last changes nothing of them.
package forecast

import (
	"context"
	"errors"

	"github.com/rastercast/rastercast/core/internal/calibrate"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/hindcast"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/product"
	"github.com/rastercast/rastercast/core/internal/record"
	"github.com/rastercast/rastercast/core/internal/request"
	"github.com/rastercast/rastercast/core/internal/source"
	"github.com/rastercast/rastercast/core/internal/task"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// ErrNeedsWhole ends the work on a grid in tiles that must be fitted in one piece.
var ErrNeedsWhole = hindcast.ErrNeedsWhole

// Fit is a fitted forecast. It is plain data: with its cube, any worker can answer a question of it.
type Fit struct {
	// Tiled is set if its maps are those of the cube's tiles.
	Tiled    bool
	Findings record.Findings
	*calibrate.Predictive
	// Predictors and Guidance say what became of each source, and SourceNotes how they were matched.
	Predictors, Guidance []source.Report
	SourceNotes          note.List
	// Guided bounds the leads that the guidance forecasts.
	Guided []int
}

// Run continues c, which it does not change.
func Run(ctx context.Context, c *cube.Cube, o request.Options) (*outlook.Result, error) {
	return inTilesIfLarge(c, o, func(set *tile.Set) (*outlook.Result, error) { return RunTiles(ctx, set, o) })
}

// NewFit fits c for as many steps ahead as the options' question reaches.
func NewFit(ctx context.Context, c *cube.Cube, o request.Options) (*Fit, error) {
	return inTilesIfLarge(c, o, func(set *tile.Set) (*Fit, error) { return FitTiles(ctx, set, o) })
}

// inTilesIfLarge checks c, and runs some work on it: in tiles, if it is large and the model can take it so.
func inTilesIfLarge[T any](c *cube.Cube, o request.Options, run func(*tile.Set) (T, error)) (result T, err error) {
	if c, err = cube.Checked(c); err != nil {
		return result, err
	}
	if _, spec, err := o.Checked(); err == nil && spec.Separable && tile.IsLarge(c) {
		if result, err := run(tile.Cut(c)); !errors.Is(err, ErrNeedsWhole) {
			return result, err
		}
	}
	return run(tile.Whole(c))
}

// RunTiles is Run for a checked cube in tiles. The result has the maps of this worker's own, and all else of the whole.
func RunTiles(ctx context.Context, set *tile.Set, o request.Options) (*outlook.Result, error) {
	j, err := newJob(set, o, nil)
	if err != nil {
		return nil, err
	}
	return j.run(ctx)
}

// FitTiles is NewFit for a checked cube in tiles. The fit has the Maps of this worker's own.
func FitTiles(ctx context.Context, set *tile.Set, o request.Options) (*Fit, error) {
	j, err := newJob(set, o, nil)
	if err != nil {
		return nil, err
	}
	return j.fit(ctx, true)
}

// Ask answers the options' question, to the bit as Run would. c and the other options must be those that f was made with.
func (f *Fit) Ask(ctx context.Context, c *cube.Cube, o request.Options) (*outlook.Result, error) {
	c, err := cube.Checked(c)
	if err != nil {
		return nil, err
	}
	set := tile.Whole(c)
	if f.Tiled {
		set = tile.Cut(c)
	}
	j, err := newJob(set, o, &f.Findings)
	if err != nil {
		return nil, err
	}
	if leads := j.question.Leads(); leads > len(f.Weights) {
		return nil, fault.Of(fault.BeyondFit, "needed", j.stepsTo(leads), "horizon", j.stepsTo(len(f.Weights)))
	}
	return j.answer(ctx, f)
}

// job is the options of one forecast, laid on its record.
type job struct {
	request.Options
	spec     *model.Spec
	r        *record.Record
	question *product.Question
	// plain is set for a reference forecast, of which only the blend is wanted.
	plain bool
	// ignored are the notes on options that have no effect.
	ignored note.List
}

// newJob studies the record, unless found says what a fit found in it.
func newJob(set *tile.Set, o request.Options, found *record.Findings) (j *job, err error) {
	j = &job{}
	if j.Options, j.spec, err = o.Checked(); err != nil {
		return nil, err
	}
	if j.Published {
		j.followPaper()
	}
	if found == nil {
		j.r, err = record.New(set, j.Options, j.spec)
	} else {
		j.r, err = record.Restore(set, *found)
	}
	if err != nil {
		return nil, err
	}
	// A question that cannot be answered is refused before the fit.
	j.question, err = product.NewQuestion(j.r, j.Options)
	return j, err
}

// followPaper turns off what a paper's algorithm does not have: the screening, the bounds and the seasons.
func (j *job) followPaper() {
	if j.spec.Published == nil {
		j.Published = false
		j.ignored.Add(note.OptionIgnored, "case", "variant", "model", j.spec.Name)
		return
	}
	j.Outliers, j.NoBounds = request.KeepOutliers, j.Lower == nil && j.Upper == nil
	if len(j.Periods) > 0 {
		j.ignored.Add(note.OptionIgnored, "case", "period")
	}
}

// stepsTo counts the steps that would be forecast within some leads.
func (j *job) stepsTo(leads int) (steps int) {
	for slot := j.r.Axis.Length(); slot < j.r.Steps+leads; slot++ {
		if j.r.Axis.Covers(slot) {
			steps++
		}
	}
	return steps
}

func (j *job) run(ctx context.Context) (*outlook.Result, error) {
	const fitShare = 0.95
	f, err := j.fit(task.Span(ctx, 0, fitShare), j.WantsSpread())
	if err != nil {
		return nil, err
	}
	return j.answer(task.Span(ctx, fitShare, 1), f)
}

// meanNeedsNoTests reports whether validation changes no mean, with that many members that draw on other cubes.
func (j *job) meanNeedsNoTests(sources int) bool {
	return len(j.spec.Members)+sources == 1 && j.r.Transform.Kind == dist.None && !j.r.Support.Bounded() && j.r.BlindYear == 0
}

// fit runs the second and third stages. Without spread it skips the validation, if no mean depends on that.
func (j *job) fit(ctx context.Context, spread bool) (*Fit, error) {
	r, leads := j.r, j.question.Leads()
	sources, err := source.Match(r, j.Options)
	if err != nil {
		return nil, err
	}
	f := &Fit{Tiled: r.IsCut(), Findings: r.Findings, SourceNotes: sources.Notes, Guided: sources.Guided()}
	setup := hindcast.Setup{Spec: j.spec, Options: j.ForModel(), Published: j.Published, Horizon: leads, Sources: sources.Members()}
	setup.Untested = j.plain || !spread && j.meanNeedsNoTests(len(setup.Sources))
	share := 1.0 // of the time, that the hindcasts take
	if f.Tiled {
		share = 0.4
	}
	h, err := hindcast.Make(task.Span(ctx, 0, share), r, setup)
	if err != nil {
		return nil, err
	}
	f.Predictive, err = calibrate.Run(task.Span(ctx, share, 1), r, h, j.Fitted)
	if err != nil {
		return nil, err
	}
	f.Predictors, f.Guidance = sources.Reports(h.Final.Members, f.Weights)
	return f, nil
}
