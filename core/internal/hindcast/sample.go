package hindcast

import (
	"context"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/prep"
	"github.com/rastercast/rastercast/core/internal/record"
	"github.com/rastercast/rastercast/core/internal/task"
)

const (
	// A grid in tiles is fitted and validated on about sampleCells of its cells with
	// data. They hold far more than its patterns, weights and calibration need.
	sampleCells = 4096
	// A tile cannot speak for itself if its fullest cell has under fullShare of the values of the
	// field's fullest, or if most of its cells borrow. Its halo then gains up to donors sound cells of the sample.
	fullShare, donors = 0.75, 256
)

// Sample is the field that the fits run on: a whole record, or one cell from each square block of a large grid.
type Sample struct {
	*prep.Field
	// cells holds the record's cell at each place; nil for a whole record.
	cells []int
	// side is that of a block, and width that of the record's grid.
	side, width int
}

// sampleOf draws each block's cell by lot. Evenly spaced rows and columns could all miss a river.
func sampleOf(r *record.Record) (*Sample, error) {
	c := r.Shape
	if !r.IsCut() {
		return &Sample{Field: r.Fields[0]}, nil
	}
	s := &Sample{side: int(math.Round(math.Sqrt(float64(r.Facts.Count) / float64(len(r.Maps)) / sampleCells))), width: len(c.X)}
	if s.side < 2 {
		return nil, ErrNeedsWhole
	}
	like := cube.Cube{Layout: cube.Grid, CRS: c.CRS}
	for left := 0; left < len(c.X); left += s.side {
		like.X = append(like.X, c.X[left])
	}
	lot := uint32(1)
	within := func(first, end int) int {
		lot = lot*1664525 + 1013904223 // a linear congruential generator, whose high bits are the good ones
		return first + int(lot>>16)%min(s.side, end-first)
	}
	for top := 0; top < len(c.Y); top += s.side {
		like.Y = append(like.Y, c.Y[top])
		for left := 0; left < len(c.X); left += s.side {
			s.cells = append(s.cells, within(top, len(c.Y))*s.width+within(left, len(c.X)))
		}
	}
	s.Field = r.Subset(s.cells, like)
	return s, nil
}

// Place returns the place that stands for a cell of the record.
func (s *Sample) Place(cell int) int {
	if s.cells == nil {
		return cell
	}
	return cell/s.width/s.side*len(s.Shape.X) + cell%s.width/s.side
}

func (s *Sample) mostDonors() int { return min(donors, len(s.cells)) }

// Coming yields the final fit of each of this worker's tiles in turn. They share their memory, and take that of the Folds, so it is run once and last.
// Each cell's season and memory are its own. What the members learnt from all cells together is the sample's.
func (h *Hindcasts) Coming(ctx context.Context, yield func(*Fit)) error {
	defer func() { h.buffer = nil }()
	if h.Folds = nil; h.Tested.cells == nil {
		yield(h.Final)
		return nil
	}
	for i, field := range h.r.Fields {
		if err := ctx.Err(); err != nil {
			return err
		}
		task.Report(ctx, "Forecasting every cell", float64(i)/float64(len(h.r.Fields)))
		f, err := h.extend(task.WithProgress(task.Alone(ctx), nil), field)
		if err != nil {
			return err
		}
		yield(f)
	}
	return nil
}

// extend returns the final fit for a tile.
func (h *Hindcasts) extend(ctx context.Context, field *prep.Field) (_ *Fit, err error) {
	f, final := h.prepare(field, h.r.Steps, h.r.Steps, h.Horizon), h.Final
	if f.Members == nil {
		return f, nil
	}
	if f.Longest() < fullShare*final.Longest() || 2*f.Borrowers() > f.Width() {
		f = h.prepare(h.withDonors(field), h.r.Steps, h.r.Steps, h.Horizon)
	}
	f.Follow(final.Data)
	for i, member := range h.Members {
		if pooled, ok := final.Members[i].(model.Pooled); ok {
			f.Members[i] = pooled.Extend(f.Data)
		} else if f.Members[i], err = member.Model.Fit(ctx, f.Data); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// inRecord returns the record's cells for some of a field. Any will do for a tile's donors, whose forecasts are dropped.
func (h *Hindcasts) inRecord(field *prep.Field, cells []int) (found []int) {
	for _, cell := range cells {
		if field == h.Tested.Field && h.Tested.cells != nil {
			cell = h.Tested.cells[cell]
		}
		found = append(found, min(field.First+cell, h.r.Shape.Cells()-1))
	}
	return found
}

// withDonors returns a tile with the sound cells of the sample that lie nearest above it and below.
func (h *Hindcasts) withDonors(field *prep.Field) *prep.Field {
	var above, below []int
	for j, place := range h.Final.Cells {
		switch cell := h.Tested.cells[place]; {
		case h.Final.Soundness[j] < 1:
		case cell < field.First:
			above = append(above, place)
		case cell >= field.First+field.Cells():
			below = append(below, place)
		}
	}
	places := slices.Concat(above[max(0, len(above)-donors/2):], below[:min(len(below), donors/2)])
	// They are placed by column and row, so that their neighbours lie in the directions of a grid's.
	points := cube.Cube{Layout: cube.Points}
	put := func(cell int) {
		points.X, points.Y = append(points.X, float64(cell%h.Tested.width)), append(points.Y, float64(cell/h.Tested.width))
	}
	for cell := range field.Cells() {
		put(field.First + cell)
	}
	for _, place := range places {
		put(h.Tested.cells[place])
	}
	return field.With(h.Tested.Field, places, points)
}
