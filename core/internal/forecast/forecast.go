// Package forecast is the pipeline from a cube to a forecast: the record, the
// fits, their blend, its distribution, and backtests of the whole.
package forecast

import (
	"cmp"
	"context"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/predictor"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/strip"
	"github.com/rastercast/rastercast/core/internal/task"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// Run continues c, which it does not change.
func Run(ctx context.Context, c *cube.Cube, o Options) (*Result, error) {
	c, err := cube.Checked(c)
	if err != nil {
		return nil, err
	}
	results, err := RunStrips(ctx, strip.Whole(c), o)
	if err != nil {
		return nil, err
	}
	return results[0], nil
}

// RunStrips is Run for a checked cube in strips. It returns a result for each of this worker's
// own, with the maps of that strip and all else of the whole, or fails with [ErrNeedsWhole].
func RunStrips(ctx context.Context, source *strip.Set, o Options) ([]*Result, error) {
	done, err := conclude(ctx, source, o)
	if err != nil {
		return nil, err
	}
	return done.results(), nil
}

// conclusion is a forecast as distributions, which a Result tabulates and a backtest scores.
type conclusion struct {
	*evidence
	// sheets has one entry for each of this worker's strips.
	sheets []*sheet
	// regions is the prediction of the areas' means over the span, or nil without areas.
	regions *prediction
	// tercileTrust is that of all the predictions, or nil without terciles.
	tercileTrust []float64
	reports      []predictor.Report
	census       census
	// byFormula is set if the model gave its own variances.
	byFormula bool
}

// fitShare is the part of the time that a thinned grid's fits take, beside its bands.
const fitShare = 0.4

func conclude(ctx context.Context, source *strip.Set, o Options) (*conclusion, error) {
	j, err := newJob(ctx, source, o)
	if err != nil {
		return nil, err
	}
	fitting, thinned := ctx, j.tested.isThinned()
	if thinned {
		fitting = task.Span(ctx, 0, fitShare)
	}
	final, folds, err := j.run(fitting)
	if err != nil {
		return nil, err
	}
	c := &conclusion{evidence: j.weigh(final, folds), sheets: j.newSheets()}
	c.reportPredictors()
	if thinned {
		if err := c.inBands(task.Span(ctx, fitShare, 1)); err != nil {
			return nil, err
		}
	} else {
		c.buffer = nil
		c.take(final, c.sheets[0], 0)
	}
	c.census = c.joinCensus()
	c.aggregate()
	return c, nil
}

func (c *conclusion) reportPredictors() {
	if c.predictors == nil {
		return
	}
	if c.final.correction == nil {
		c.reports = c.predictors.Unused(c.horizon)
	} else {
		c.reports = c.final.correction.Reports(0)
	}
	for i, report := range c.reports {
		c.reports[i].Trust = c.byStep(func(lead int) float64 { return report.Trust[lead] })
	}
}

// byStep returns a value for the first lead of each step of the result.
func (j *job) byStep(value func(lead int) float64) []float64 {
	values := make([]float64, j.options.Horizon)
	for step := range values {
		values[step] = value(j.lead(step))
	}
	return values
}

// aggregate takes the means over spans and areas, and their terciles.
func (c *conclusion) aggregate() {
	var paths []verify.Path
	if c.options.Span > 1 && c.options.wantsSpread() {
		paths = c.paths()
	}
	var spans *verify.Rescaling
	if c.options.Span > 1 {
		spans = c.spanRescaling(paths)
	}
	for _, s := range c.sheets {
		if s.cells = s.perStep; spans != nil {
			s.cells = c.cellSpans(s.perStep, spans)
		}
	}
	if len(c.areas) > 0 {
		c.regions = c.areaSpans()
	}
	if !c.options.Terciles {
		return
	}
	c.findUsual()
	c.findTerciles()
	if c.tercileTrust = c.trust(paths, spans); c.byFormula {
		prep.Fill(c.tercileTrust, 1) // the paper's formula is given as it is
	}
	for _, s := range c.sheets {
		s.cells.trust = c.tercileTrust
	}
	if c.regions != nil {
		c.regions.trust = c.tercileTrust // one area has too few seasons to tell its own
	}
}

func (c *conclusion) results() (results []*Result) {
	c.findUsual()
	notes := slices.Concat(c.verdict(), c.notes, c.final.data.Notes)
	var predictors []Predictor
	for _, report := range c.reports {
		predictors = append(predictors, Predictor{report.Name, report.Trust, report.Pattern})
		notes.Extend(report.Note)
	}
	notes = append(notes, c.caveats()...)

	var areas *Result
	if c.regions != nil {
		areas = c.areaResult(notes)
	}
	details := c.details()
	c.field.Release()
	for _, s := range c.sheets {
		r := c.layers(s.cells, s.usual, s.field.Cube)
		r.Details, r.Areas, r.Predictors = details, areas, predictors
		if s.fitted != nil {
			r.Fitted = cube.Like(s.field.Cube, s.fitted, s.field.Cube.Time)
		}
		r.Notes, r.NoteCodes, r.NoteValues = notes.Split()
		results = append(results, r)
	}
	return results
}

func (c *conclusion) areaResult(notes note.List) *Result {
	usual, points := c.layerMeans(c.options.Horizon, func(s *sheet) []float64 { return s.usual }), c.areaPoints()
	r := c.layers(c.regions, slices.Concat(usual...), points)
	r.History, r.Details = cube.Like(points, c.history(), c.field.Shape.Time), map[string]any{}
	r.Notes, r.NoteCodes, r.NoteValues = notes.Split()
	return r
}

func (c *conclusion) details() map[string]any {
	details := c.final.data.Details
	details["periods"] = append([]float64{}, c.periods...)
	if c.options.Terciles {
		details["tercileTrust"] = c.tercileTrust
	}
	if c.options.Terciles && c.field.Shape.Time != nil {
		details["normalPeriod"] = []string{c.dateOf(c.normals.from), c.dateOf(c.normals.to - 1)}
	}
	if c.options.Model == auto { // It has no net, and released programs read these.
		details["lags"], details["hidden"] = []int{}, []int{}
		details["wavelet"] = map[string]any{"family": cmp.Or(c.options.WaveletFamily, "haar"), "levels": 0}
	}
	if len(c.members) == 1 {
		return details
	}
	weights, skill := map[string]any{}, map[string]any{}
	for m, member := range c.members {
		weights[member.Name] = c.byStep(func(lead int) float64 { return c.weights(lead)[m] })
	}
	details["weights"] = weights
	if c.calibration != nil {
		for r, name := range c.references() {
			skill[name] = verify.Skill(sum(c.stack.Blend), sum(c.stack.References[r]))
		}
		details["skill"] = skill
	}
	return details
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}
