// Package forecast is the pipeline from a cube to a forecast: the record, the
// fits, their blend, its distribution, and backtests of the whole.
package forecast

import (
	"context"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/predictor"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/slim"
	"github.com/rastercast/rastercast/core/internal/task"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// Run continues c, which it does not change.
func Run(ctx context.Context, c *cube.Cube, o Options) (*Result, error) {
	done, err := conclude(ctx, c, o)
	if err != nil {
		return nil, err
	}
	return done.result(), nil
}

// conclusion is a forecast as distributions, which a Result tabulates and a backtest scores.
type conclusion struct {
	*evidence
	// perStep is the prediction of each cell at each step of ahead. seasonal, on the same
	// entries, is the fitted season. priorSD and doubtSD are nil without areas: the standard
	// error before validation, and that of what validation cannot see.
	perStep                    *prediction
	seasonal, priorSD, doubtSD []float64
	// cells and regions are the predictions of the means over the span. regions is nil without areas.
	cells, regions *prediction
	// usualMaps is nil until it is needed, and fitted unless it was asked for.
	usualMaps, fitted []float64
	reports           []predictor.Report
	census            census
	// byFormula is set if the model gave its own variances.
	byFormula bool
}

// fitShare is the part of the time that a thinned grid's fits take, beside its bands.
const fitShare = 0.4

func conclude(ctx context.Context, source *cube.Cube, o Options) (*conclusion, error) {
	j, err := newJob(ctx, source, o)
	if err != nil {
		return nil, err
	}
	fitting, thinned := ctx, j.tested.stride > 1
	if thinned {
		fitting = task.Span(ctx, 0, fitShare)
	}
	final, folds, err := j.run(fitting)
	if err != nil {
		return nil, err
	}
	c := &conclusion{evidence: j.weigh(final, folds)}
	if c.reportPredictors(); !thinned {
		c.take(final, 0)
	} else if err := c.inBands(task.Span(ctx, fitShare, 1)); err != nil {
		return nil, err
	}
	c.aggregate()
	return c, nil
}

// allocate makes the maps that the parts fill, if that has not been done.
func (c *conclusion) allocate() {
	if c.perStep != nil {
		return
	}
	c.perStep = newPrediction(len(c.ahead), c.field.Cube.Cells(), c.stepFamily)
	if c.seasonal = slices.Clone(c.perStep.mean); len(c.areas) > 0 {
		c.priorSD, c.doubtSD = slices.Clone(c.seasonal), slices.Clone(c.seasonal)
	}
}

// setCertain gives an entry of those maps one value, or NaN.
func (c *conclusion) setCertain(i int, value float64) {
	c.perStep.set(i, value, value-value, dist.Point(value))
	if c.seasonal[i] = value; len(c.areas) > 0 {
		c.priorSD[i], c.doubtSD[i] = value-value, value-value
	}
}

func (c *conclusion) reportPredictors() {
	if slim.Build || c.predictors == nil {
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
	if c.cells = c.perStep; c.options.Span > 1 {
		c.cells, spans = c.cellSpans(c.perStep, paths)
	}
	if len(c.areas) > 0 {
		c.regions = c.areaSpans()
	}
	if !c.options.Terciles {
		return
	}
	c.usualMaps = c.usual()
	c.findTerciles(c.usualMaps)
	if c.cells.trust = c.trust(paths, spans); c.byFormula {
		prep.Fill(c.cells.trust, 1) // the paper's formula is given as it is
	}
	if c.regions != nil {
		c.regions.trust = c.cells.trust // one area has too few seasons to tell its own
	}
}

func (c *conclusion) result() *Result {
	if c.usualMaps == nil {
		c.usualMaps = c.usual()
	}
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
	r := c.layers(c.cells, c.usualMaps, c.field.Cube)
	r.Details, r.Areas, r.Predictors = c.details(), areas, predictors
	if c.fitted != nil {
		r.Fitted = cube.Like(c.field.Cube, c.fitted, c.field.Cube.Time)
	}
	r.Notes, r.NoteCodes = notes.Split()
	return r
}

func (c *conclusion) areaResult(notes note.List) *Result {
	var usual []float64
	for step := range c.options.Horizon {
		for _, a := range c.areas {
			usual = append(usual, areaMean(a, c.cells.step(c.usualMaps, step)))
		}
	}
	points := c.areaPoints()
	r := c.layers(c.regions, usual, points)
	r.History, r.Details = cube.Like(points, c.history(), c.field.Cube.Time), map[string]any{}
	r.Notes, r.NoteCodes = notes.Split()
	return r
}

func (c *conclusion) details() map[string]any {
	details := c.final.data.Details
	details["periods"] = append([]float64{}, c.periods...)
	if c.options.Terciles {
		details["tercileTrust"] = c.cells.trust
	}
	if c.options.Terciles && c.field.Cube.Time != nil {
		details["normalPeriod"] = []string{c.dateOf(c.normals.from), c.dateOf(c.normals.to - 1)}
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
