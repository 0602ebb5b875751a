// Package forecast is the pipeline from a cube to a forecast: the record, the
// fits, their blend, its distribution, and backtests of the whole.
package forecast

import (
	"context"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/predictor"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/slim"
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
	*cellSteps
	// regions is the prediction of the areas, or nil.
	cells, regions *prediction
	usualMaps      []float64 // nil until it is needed
	fittedMaps     *cube.Cube
	reports        []predictor.Report
}

func conclude(ctx context.Context, source *cube.Cube, o Options) (*conclusion, error) {
	j, err := newJob(ctx, source, o)
	if err != nil {
		return nil, err
	}
	final, folds, err := j.run(ctx)
	if err != nil {
		return nil, err
	}
	c := &conclusion{cellSteps: newCellSteps(j.weigh(final, folds))}
	if o.Fitted {
		c.fittedMaps = c.fitted()
	}
	z := c.blend()
	c.reportPredictors()
	// The fits and Z have done their work, and the result can take their memory.
	clear(c.fits)
	c.correction = nil
	c.data.Release()
	c.distribute(z)
	return c, nil
}

func (c *conclusion) reportPredictors() {
	if slim.Build || c.predictors == nil {
		return
	}
	if c.correction == nil {
		c.reports = c.predictors.Unused(c.horizon)
	} else {
		c.reports = c.correction.Reports(0)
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

// distribute gives the blend z its spread, and takes the means over spans and areas.
func (c *conclusion) distribute(z []float64) {
	var regional *areaSteps
	if len(c.areas) > 0 {
		regional = newAreaSteps(c.job)
	}
	steps := c.predict(z, regional)
	var paths []verify.Path
	if c.options.Span > 1 && c.options.wantsSpread() {
		paths = c.paths()
	}
	var spans *verify.Rescaling
	if c.cells = steps; c.options.Span > 1 {
		c.cells, spans = c.cellSpans(steps, paths)
	}
	if regional != nil {
		c.regions = c.areaSpans(regional, steps, c.cells)
	}
	if !c.options.Terciles {
		return
	}
	c.usualMaps = c.usual()
	c.findTerciles(c.usualMaps)
	if c.cells.trust = c.trust(paths, spans); c.published != nil {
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
	notes := slices.Concat(c.verdict(), c.notes, c.data.Notes)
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
	r.Fitted, r.Details, r.Areas, r.Predictors = c.fittedMaps, c.details(), areas, predictors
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
	details := c.data.Details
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
