// Package forecast is the pipeline from a cube to a forecast: the record, the
// fits, their blend, its distribution, and backtests of the whole.
package forecast

import (
	"context"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// Run continues c, which it does not change.
func Run(ctx context.Context, c *cube.Cube, o Options) (*Result, error) {
	o, spec, err := o.checked()
	if err != nil {
		return nil, err
	}
	if c, err = cube.Checked(c); err != nil {
		return nil, err
	}
	j, err := newJob(c, spec, o)
	if err != nil {
		return nil, err
	}
	whole, folds, err := j.run(ctx)
	if err != nil {
		return nil, err
	}
	return j.conclude(whole, folds), nil
}

// conclusion is an outlook with the evidence of the folds.
type conclusion struct {
	*job
	*outlook
	stack       *verify.Stack       // nil without folds
	calibration *verify.Calibration // nil without errors
}

func (j *job) conclude(whole *outlook, folds []*verify.Errors) *Result {
	c := &conclusion{job: j, outlook: whole}
	if len(folds) > 0 && c.fits != nil {
		c.stack = verify.NewStack(j.plan, folds, j.prior)
		c.calibration = verify.Calibrate(j.plan, c.stack, c.usualChanges())
	}
	var fitted *cube.Cube
	if j.options.Fitted {
		fitted = c.fitted()
	}
	z := c.blend()
	// The fits and Z have done their work, and the result can take their memory.
	clear(c.fits)
	c.data.Release()
	j.buffer = nil

	result := c.maps(z)
	result.Fitted = fitted
	result.Details = c.details()
	fromModels, _ := c.data.Notes.Split()
	result.Notes = slices.Concat(c.verdict(), j.notes, fromModels, c.caveats())
	return result
}

func (c *conclusion) weights(lead int) []float64 {
	if c.stack == nil {
		return c.prior
	}
	return c.stack.At(lead)
}

// blend returns the weighted sum of the members' forecasts, horizon × columns.
func (c *conclusion) blend() []float64 {
	width := c.data.Width()
	sum := make([]float64, c.horizon*width)
	for m, fit := range c.fits {
		forecast := fit.Predict(c.steps, c.horizon)
		for lead := range c.horizon {
			linalg.Axpy(sum[lead*width:][:width], c.weights(lead)[m], forecast.RawRowView(lead))
		}
	}
	return sum
}

// usualChanges returns each cell's mean squared change in a step, in the field's units.
func (c *conclusion) usualChanges() []float64 {
	changes := make([]float64, c.field.Cube.Cells())
	for j, cell := range c.data.Cells {
		changes[cell] = c.changes[j] * c.data.Scale * c.data.Scale
	}
	return changes
}

// standardErrors overwrites dst with each cell's at a lead, before any transform is undone.
func (c *conclusion) standardErrors(dst []float64, lead int) {
	clear(dst)
	if c.fits == nil {
		return
	}
	variance := make([]float64, len(dst))
	switch {
	case c.variance != nil:
		for j, cell := range c.data.Cells {
			dst[cell] = math.Sqrt(max(0, c.variance.At(lead, j))) * c.data.Scale
		}
		return
	case c.calibration != nil:
		c.calibration.Variance(variance, lead)
	default:
		linalg.Axpy(variance, float64(lead+1), c.usualChanges()) // a random walk's
	}
	spread := c.spread.At(c.steps + lead)
	for j, cell := range c.data.Cells {
		dst[cell] = math.Sqrt(variance[cell] * spread[j])
	}
}

// maps returns the mean, the standard error and the intervals of the blend z, in the cube's units.
func (c *conclusion) maps(z []float64) *Result {
	o, cells, time := c.options, c.field.Cube.Cells(), c.axis.Next(c.options.Horizon)
	blank := func() *cube.Cube { return cube.Like(c.field.Cube, make([]float64, o.Horizon*cells), time) }
	r := &Result{Options: o, Mean: blank(), SD: blank()}
	widths := make([]float64, len(o.Intervals))
	for i, coverage := range o.Intervals {
		r.Intervals = append(r.Intervals, Interval{coverage, blank(), blank()})
		widths[i] = verify.NormalWidth(coverage / 100)
		if c.calibration != nil {
			widths[i] = c.calibration.Width(coverage / 100)
		}
	}

	width := c.data.Width()
	for step := range o.Horizon {
		lead, first := step+c.skipped(), step*cells
		mean, sd := r.Mean.Float64[first:][:cells], r.SD.Float64[first:][:cells]
		c.data.Restore(mean, z[lead*width:][:width], c.steps+lead)
		c.standardErrors(sd, lead)
		for cell := range mean {
			for i, interval := range r.Intervals {
				interval.Lower.Float64[first+cell] = c.value(mean[cell] - widths[i]*sd[cell])
				interval.Upper.Float64[first+cell] = c.value(mean[cell] + widths[i]*sd[cell])
			}
			mean[cell], sd[cell] = c.moments(mean[cell], sd[cell])
		}
	}
	if len(o.Intervals) == 0 {
		r.SD = nil
	}
	return r
}

// value undoes the transform of a quantile and keeps it within the bounds.
func (c *conclusion) value(v float64) float64 {
	if c.field.Log != nil {
		v = c.field.Log.Undo(v)
	}
	return c.options.clamp(v)
}

// moments is value for a mean and its standard error.
func (c *conclusion) moments(mean, sd float64) (float64, float64) {
	if math.IsNaN(mean) {
		return mean, mean
	}
	if c.field.Log != nil {
		mean, sd = c.field.Log.Moments(mean, sd)
	}
	return c.options.clamp(mean), sd
}

// fitted returns the in-sample maps on the input's own steps.
func (c *conclusion) fitted() *cube.Cube {
	source := c.field.Cube
	cells, inSample := source.Cells(), c.inSample()
	values := prep.Fill(make([]float64, source.Steps()*cells), math.NaN())
	for step, slot := range c.axis.Slots {
		if slot >= c.steps {
			break
		}
		row := values[step*cells:][:cells]
		c.data.Restore(row, inSample[slot*c.data.Width():][:c.data.Width()], slot)
		for cell, v := range row {
			row[cell] = c.value(v)
		}
	}
	return cube.Like(source, values, source.Time)
}

// inSample returns the blend's in-sample maps, steps × columns, by the weights of lead 1.
func (c *conclusion) inSample() []float64 {
	sum := make([]float64, c.steps*c.data.Width())
	for m, fit := range c.fits {
		if weight := c.weights(0)[m]; weight > 0 {
			linalg.Axpy(sum, weight, model.InSample(fit, c.data).RawMatrix().Data)
		}
	}
	return sum
}

func (c *conclusion) details() map[string]any {
	details := c.data.Details
	details["periods"] = append([]float64{}, c.periods...)
	if len(c.members) == 1 {
		return details
	}
	weights, skill := map[string]any{}, map[string]any{}
	for m, member := range c.members {
		byLead := make([]float64, c.options.Horizon)
		for step := range byLead {
			byLead[step] = c.weights(step + c.skipped())[m]
		}
		weights[member.Name] = byLead
		if c.calibration != nil && slices.Contains(model.Baselines, member.Name) {
			skill[member.Name] = verify.Skill(c.stack.Blend, c.stack.Squares[m])
		}
	}
	details["weights"] = weights
	if len(skill) > 0 {
		details["skill"] = skill
	}
	return details
}
