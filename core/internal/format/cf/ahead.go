package cf

import "slices"

// mostAhead is the most values that readingAhead keeps.
const mostAhead = 4 << 20

// readingAhead returns v such that a read also fetches what follows it along some axes, the fastest first,
// and keeps that for the next. A model's maps are read one at a time, and a chunk that holds many starts or
// members would else be decompressed again for each. An axis may be -1.
func readingAhead(v *Variable, axes ...int) *Variable {
	axes = slices.DeleteFunc(axes, func(axis int) bool { return axis < 0 })
	if len(v.Chunks) < len(v.Shape) || len(axes) < 2 || !slices.ContainsFunc(axes[1:], func(axis int) bool { return v.Chunks[axis] > 1 }) {
		return v
	}
	var from, shape []int
	var kept []float64
	ahead := *v
	ahead.Read = func(start, count []int, dst []float64) error {
		held := kept != nil
		for axis := 0; held && axis < len(start); axis++ {
			held = start[axis] >= from[axis] && start[axis]+count[axis] <= from[axis]+shape[axis]
		}
		if !held {
			from, shape = slices.Clone(start), slices.Clone(count)
			size := len(dst)
			for _, axis := range axes {
				size /= shape[axis]
				room := max(shape[axis], mostAhead/size)
				if room >= v.Shape[axis] {
					from[axis] = 0
				}
				shape[axis] = min(room, v.Shape[axis]-from[axis])
				if size *= shape[axis]; shape[axis] < v.Shape[axis] {
					break
				}
			}
			kept = slices.Grow(kept[:0], size)[:size]
			if err := v.Read(from, shape, kept); err != nil {
				kept = nil
				return err
			}
		}
		width := count[len(count)-1]
		for line := range len(dst) / width {
			at, stride, rest := 0, 1, line*width
			for axis := len(count) - 1; axis >= 0; axis-- {
				at, stride, rest = at+(start[axis]-from[axis]+rest%count[axis])*stride, stride*shape[axis], rest/count[axis]
			}
			copy(dst[line*width:][:width], kept[at:])
		}
		return nil
	}
	ahead.release = func() { kept = nil }
	return &ahead
}
