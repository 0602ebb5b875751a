package cf

import (
	"cmp"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// This file deals with the layouts by which CF saves room: gathering (section 8.2), and stations
// whose times are their own (appendix H.2).

// ungathered returns v, or if one of its axes lists the cells that have values, v on the whole grid.
func (d *decoder) ungathered(v *Variable) (*Variable, error) {
	for axis := range v.Dims {
		list := d.coordinate(v, axis)
		if list == nil || list.Attributes.Text("compress") == "" {
			continue
		}
		grid := d.named(list, "compress")
		if len(grid) != 2 || len(strings.Fields(list.Attributes.Text("compress"))) != 2 || len(grid[0].Dims) != 1 || len(grid[1].Dims) != 1 || !list.Type.Valid() {
			return nil, d.file.Fault(fault.Unsupported, "has %s gathered (compressed) from other than two axes with coordinates: write it on its whole grid", v.Name)
		}
		cells, err := d.load(list)
		if err != nil {
			return nil, err
		}
		size := float64(grid[0].size()) * float64(grid[1].size())
		if slices.ContainsFunc(cells, func(cell float64) bool { return !(cell >= 0 && cell < size) }) {
			return nil, d.file.Damaged("the gathered cells of " + v.Name + " lie outside its grid")
		}
		whole := *v
		whole.Dims = slices.Concat(v.Dims[:axis], grid[0].Dims, grid[1].Dims, v.Dims[axis+1:])
		whole.Shape = slices.Concat(v.Shape[:axis], grid[0].Shape, grid[1].Shape, v.Shape[axis+1:])
		if v.Chunks != nil {
			whole.Chunks = slices.Concat(v.Chunks[:axis], whole.Shape[axis:axis+2], v.Chunks[axis+1:])
		}
		whole.Read = func(start, count []int, dst []float64) error {
			return scatter(v, axis, cells, grid[1].size(), start, count, dst)
		}
		return &whole, nil
	}
	return v, nil
}

// maxRun is the most gathered values that are read at once.
const maxRun = 4 << 20

// scatter reads a box of a grid of that width, whose cells v holds along one axis.
func scatter(v *Variable, axis int, cells []float64, width int, start, count []int, dst []float64) error {
	field.Fill(dst, math.NaN())
	var points, places []int
	for point, cell := range cells {
		row, column := int(cell)/width-start[axis], int(cell)%width-start[axis+1]
		if row >= 0 && row < count[axis] && column >= 0 && column < count[axis+1] {
			points, places = append(points, point), append(places, row*count[axis+1]+column)
		}
	}
	if points == nil {
		return nil
	}
	run, box, inner := points[len(points)-1]-points[0]+1, count[axis]*count[axis+1], 1
	for _, n := range count[axis+2:] {
		inner *= n
	}
	outer := len(dst) / box / inner
	// A narrow box may span a long run of the list, so many steps of it are read in halves.
	if first := slices.IndexFunc(count[:axis], func(n int) bool { return n > 1 }); first >= 0 && outer*run*inner > maxRun {
		later, head, tail := slices.Clone(start), slices.Clone(count), slices.Clone(count)
		head[first] /= 2
		later[first], tail[first] = start[first]+head[first], count[first]-head[first]
		cut := len(dst) / count[first] * head[first]
		return cmp.Or(scatter(v, axis, cells, width, start, head, dst[:cut]), scatter(v, axis, cells, width, later, tail, dst[cut:]))
	}
	stored := make([]float64, outer*run*inner)
	err := v.Read(slices.Concat(start[:axis], points[:1], start[axis+2:]), slices.Concat(count[:axis], []int{run}, count[axis+2:]), stored)
	for i := range outer {
		for k, point := range points {
			copy(dst[(i*box+places[k])*inner:][:inner], stored[(i*run+point-points[0])*inner:])
		}
	}
	return err
}

// checkNotRagged refuses the arrays in which one station's series follows another's.
func (d *decoder) checkNotRagged(v *Variable) error {
	if slices.ContainsFunc(v.Dims, func(dim string) bool { return slices.Contains(d.ragged, path.Base(dim)) }) {
		return d.file.Fault(fault.Unsupported, "holds %s as a ragged array, in which each station has its own times: "+asTable, v.Name)
	}
	return nil
}

const asTable = "save it as a CSV table with a row for each station and date"

// findSharedTimes dates stations that each have a list of times, if the lists are all alike.
func (d *decoder) findSharedTimes(v *Variable, l *layout) error {
	step, station := l.axes[field.Step], l.axes[field.Column]
	if !l.points || step < 0 || l.time != nil && hasDates(l.time) {
		return nil
	}
	c, axes := d.auxiliary(v, roleTime, func(c *Variable, axes []int) bool {
		return c.Type.Valid() && hasDates(c) && len(axes) == 2 && slices.Contains(axes, step) && slices.Contains(axes, station)
	})
	if c == nil {
		return nil
	}
	times, err := d.pairs(c, axes[0] != station)
	if err != nil {
		return err
	}
	n := v.Shape[step]
	for i := n; i < len(times); i += n {
		if slices.Compare(times[:n], times[i:i+n]) != 0 {
			return d.file.Fault(fault.Unsupported, "gives each station of %s its own times: "+asTable, v.Name)
		}
	}
	l.time = d.timeLike(c, times[:min(n, len(times))])
	return nil
}

// pairs returns the values of a coordinate with two axes, the second of which runs fastest unless swap.
func (d *decoder) pairs(c *Variable, swap bool) ([]float64, error) {
	values, err := d.load(c)
	if err != nil || !swap {
		return values, err
	}
	swapped := make([]float64, len(values))
	for i, v := range values {
		swapped[i%c.Shape[1]*c.Shape[0]+i/c.Shape[1]] = v
	}
	return swapped, nil
}

// timeLike returns a time axis with the units and calendar of c, and the given values.
func (d *decoder) timeLike(c *Variable, values []float64) *Variable {
	axis := *c
	axis.Dims, axis.Shape = []string{""}, []int{len(values)}
	d.loaded[&axis] = values
	return &axis
}
