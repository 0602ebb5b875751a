package forecast

import (
	"context"

	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/task"
)

const (
	// A band holds about bandValues, and at least bandRows, so that most cells have their neighbours in it.
	bandValues, bandRows = 2_000_000, 8
	// A band cannot speak for itself if its fullest cell has under fullShare of the values of the
	// field's fullest, or if most of its cells borrow. It is then given up to mostGuests sound cells from outside.
	fullShare, mostGuests = 0.75, 256
)

// inBands forecasts a grid that was thinned for its fits, a band of rows at a time, so
// that no working copy of the whole is ever held. Each cell's season and memory are its
// own. What the members learnt from all cells together is the thinned grid's, the same in every band.
func (c *conclusion) inBands(ctx context.Context) error {
	width := len(c.field.Shape.X)
	var spare *prep.Field
	for i, s := range c.sheets {
		height, rows := len(s.field.Cube.Y), c.bandHeight(s.field)
		for first := 0; first < height; first += rows {
			if err := ctx.Err(); err != nil {
				return err
			}
			task.Report(ctx, "Forecasting every cell", (float64(i)+float64(first)/float64(height))/float64(len(c.sheets)))
			band := s.field
			if rows < height {
				band = s.field.Rows(first, min(first+rows, height), spare)
				spare = band
			}
			f, err := c.extend(task.WithProgress(task.Alone(ctx), nil), band, s.first+first*width)
			if err != nil {
				return err
			}
			c.take(f, s, first*width)
		}
	}
	c.buffer = nil
	clear(c.final.fits)
	c.final.data.Release()
	return nil
}

// bandHeight returns the number of rows in each band of a strip.
func (j *job) bandHeight(strip *prep.Field) int {
	height := len(strip.Cube.Y)
	count := height / min(height, max(bandRows, bandValues/(j.steps*len(strip.Cube.X))))
	return (height + count - 1) / count
}

// widestFit returns the most cells that any fit or band has.
func (j *job) widestFit() int {
	most := j.tested.field.Cube.Cells()
	if j.tested.isThinned() {
		for _, strip := range j.field.Fields {
			most = max(most, j.bandHeight(strip)*len(strip.Cube.X)+mostGuests)
		}
	}
	return most
}

// prepareBand prepares the band that starts at a cell of the record, with guests if it needs them.
func (c *conclusion) prepareBand(band *prep.Field, first int) *fit {
	f, cells := c.prepare(band, c.steps, c.steps, c.horizon), band.Cube.Cells()
	if f.fits == nil || c.final.fits == nil ||
		f.uncertainty.Longest() >= fullShare*c.final.uncertainty.Longest() && 2*f.uncertainty.Borrowers() <= f.data.Width() {
		return f
	}
	guests, places := c.guests(first, first+cells), make([]int, cells)
	for i := range places {
		places[i] = first + i
	}
	for _, guest := range guests {
		places = append(places, c.tested.cells[guest])
	}
	f = c.prepare(band.With(c.tested.field, guests, c.tested.asPoints(places)), c.steps, c.steps, c.horizon)
	f.guests = len(guests)
	return f
}

// guests returns the sound tested cells that lie nearest before cell first of the record, and from end on.
func (c *conclusion) guests(first, end int) []int {
	var before, after []int
	for j, place := range c.final.data.Cells {
		switch cell := c.tested.cells[place]; {
		case c.final.uncertainty.Soundness[j] < 1:
		case cell < first:
			before = append(before, place)
		case cell >= end:
			after = append(after, place)
		}
	}
	return append(before[max(0, len(before)-mostGuests/2):], after[:min(len(after), mostGuests/2)]...)
}

// extend returns the final fit, for the band that starts at a cell of the record.
func (c *conclusion) extend(ctx context.Context, band *prep.Field, first int) (*fit, error) {
	f := c.prepareBand(band, first)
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
	if c.final.correction != nil {
		f.correction = c.final.correction.Extend(f.data)
	}
	return f, nil
}
