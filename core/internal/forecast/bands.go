package forecast

import (
	"context"

	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/slim"
	"github.com/rastercast/rastercast/core/internal/task"
)

// A band holds about bandValues, and at least bandRows, so that most cells have their neighbours in it.
const bandValues, bandRows = 2_000_000, 8

// inBands forecasts a grid that was thinned for its fits, a band of rows at a time, so
// that no working copy of the whole is ever held. Each cell's season and memory are its
// own. What the members learnt from all cells together is the thinned grid's, the same in every band.
func (c *conclusion) inBands(ctx context.Context) error {
	height, width := len(c.field.Cube.Y), len(c.field.Cube.X)
	rows := min(height, max(bandRows, bandValues/(c.steps*width)))
	count := height / rows
	rows = (height + count - 1) / count
	c.buffer = make([]float64, c.steps*rows*width)
	var band *prep.Field
	for first := 0; first < height; first += rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		task.Report(ctx, "Forecasting every cell", float64(first)/float64(height))
		band = c.field.Rows(first, min(first+rows, height), band)
		f, err := c.extend(task.WithProgress(ctx, nil), band)
		if err != nil {
			return err
		}
		c.take(f, first*width)
	}
	c.buffer = nil
	return nil
}

// extend returns the final fit, for a band of the whole grid.
func (c *conclusion) extend(ctx context.Context, band *prep.Field) (*fit, error) {
	f := c.prepare(band, c.steps, c.steps, c.horizon)
	if f.fits == nil {
		return f, nil
	}
	f.data.Follow(c.final.data)
	for m, member := range c.members {
		if c.final.fits != nil {
			if pooled, ok := c.final.fits[m].(model.Pooled); ok {
				f.fits[m] = pooled.Extend(f.data)
				continue
			}
		}
		var err error
		if f.fits[m], err = member.Model.Fit(ctx, f.data); err != nil {
			return nil, err
		}
	}
	if !slim.Build && c.final.correction != nil {
		f.correction = c.final.correction.Extend(f.data)
	}
	return f, nil
}
