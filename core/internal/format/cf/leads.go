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
	outer, inner := min(axes[0], axes[1]), max(axes[0], axes[1])
	times, err := d.pairs(c, axes[0] != outer)
	if err != nil || len(times) > field.MaxSteps || len(slices.Compact(slices.Sorted(slices.Values(times)))) < len(times) {
		return nil
	}
	l.time = d.timeLike(c, times)
	f := d.flattened(v, l, outer, inner, field.Order(len(times), func(i, j int) int { return i - j }))
	if f == nil || f.Dates == nil {
		return nil
	}
	if v.Chunks != nil && v.Chunks[outer] > 1 {
		f.Chunk[field.Step] = min(v.Chunks[outer], v.Shape[outer]) * v.Shape[inner]
	}
	f.Notes.Add(note.DatedByValidTime)
	return f
}

// flattened returns v with some places on two of its axes as its steps, or nil if that leaves it too many axes.
// A place counts along inner, and then along outer. Either axis may be -1, if outer is.
func (d *decoder) flattened(v *Variable, l layout, outer, inner int, places []int) *field.Field {
	// The inner axis takes on all the steps, and the outer is left with one.
	flat, n := *v, 1
	if flat.Shape = slices.Clone(v.Shape); inner >= 0 {
		n, flat.Shape[inner] = v.Shape[inner], len(places)
	}
	if outer >= 0 {
		flat.Shape[outer] = 1
	}
	l.axes[field.Step], l.axes[levelAxis], l.level, l.surplus = inner, -1, nil, ""
	for axis, length := range flat.Shape {
		switch {
		case axis == outer || axis == l.member || slices.Contains(l.axes[:], axis):
		case l.axes[levelAxis] < 0 || flat.Shape[l.axes[levelAxis]] == 1 && length > 1:
			l.axes[levelAxis], l.level = axis, d.coordinate(v, axis)
		case length > 1:
			return nil
		}
	}
	flat.Read = func(start, count []int, dst []float64) error {
		if start = slices.Clone(start); inner >= 0 {
			place := places[start[inner]]
			if start[inner] = place % n; outer >= 0 {
				start[outer] = place / n
			}
		}
		return v.Read(start, count, dst)
	}
	f, err := d.fieldOf(&flat, l)
	if err != nil {
		return nil
	}
	read := f.Read
	f.Read = func(w field.Window, dst []float64) error {
		for cells := w.Count[field.Row] * w.Count[field.Column]; len(dst) > 0; {
			// Steps are read together as far as they lie side by side.
			first, steps := w.Start[field.Step], 1
			for steps*cells < len(dst) && places[first+steps] == places[first]+steps && places[first+steps]%n > 0 {
				steps++
			}
			w.Count[field.Step] = steps
			if err := read(w, dst[:w.Size()]); err != nil {
				return err
			}
			dst, w.Start[field.Step] = dst[w.Size():], first+steps
		}
		return nil
	}
	return f
}
