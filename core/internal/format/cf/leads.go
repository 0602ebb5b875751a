package cf

import (
	"slices"

	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// unfolded returns v with its starts and leads laid out as one axis of the times at which the
// values are valid, as ERA5's rain needs. It returns nil unless the file gives those times and
// no two are the same, for then the leads are rival forecasts.
func (d *decoder) unfolded(v *Variable, l layout) *field.Field {
	step := l.axes[field.Step]
	c, axes := d.auxiliary(v, roleTime, func(c *Variable, axes []int) bool {
		return c.Type.Valid() && hasDates(c) && !isStart(c) && len(axes) == 2 && slices.Contains(axes, step) &&
			!slices.Contains(axes, l.axes[field.Row]) && !slices.Contains(axes, l.axes[field.Column])
	})
	if c == nil {
		return nil
	}
	starts, leads := min(axes[0], axes[1]), max(axes[0], axes[1])
	times, err := d.pairs(c, axes[0] != starts)
	if err != nil || len(times) > field.MaxSteps || len(slices.Compact(slices.Sorted(slices.Values(times)))) < len(times) {
		return nil
	}

	// The axis of leads takes on all the steps, and that of starts is left with one.
	flat, n := *v, v.Shape[leads]
	flat.Shape = slices.Clone(v.Shape)
	flat.Shape[starts], flat.Shape[leads] = 1, len(times)
	l.axes[field.Step], l.axes[levelAxis], l.level, l.surplus, l.time = leads, -1, nil, "", d.timeLike(c, times)
	for axis, length := range flat.Shape {
		switch {
		case length == 1 || slices.Contains(l.axes[:], axis):
		case l.axes[levelAxis] >= 0:
			return nil
		default:
			l.axes[levelAxis], l.level = axis, d.coordinate(v, axis)
		}
	}
	flat.Read = func(start, count []int, dst []float64) error {
		start, count = slices.Clone(start), slices.Clone(count)
		start[starts], start[leads] = start[leads]/n, start[leads]%n
		return v.Read(start, count, dst)
	}
	f, err := d.fieldOf(&flat, l)
	if err != nil || f.Dates == nil {
		return nil
	}
	if v.Chunks != nil && v.Chunks[starts] > 1 {
		f.Chunk[field.Step] = min(v.Chunks[starts], v.Shape[starts]) * n
	}
	read := f.Read
	f.Read = func(w field.Window, dst []float64) error {
		cells := w.Count[field.Row] * w.Count[field.Column]
		for len(dst) > 0 {
			w.Count[field.Step] = min(len(dst)/cells, n-w.Start[field.Step]%n)
			if err := read(w, dst[:w.Size()]); err != nil {
				return err
			}
			dst, w.Start[field.Step] = dst[w.Size():], w.Start[field.Step]+w.Count[field.Step]
		}
		return nil
	}
	f.Notes.Add(note.DatedByValidTime)
	return f
}
