package format

import (
	"context"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/marker"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/task"
)

// reading brings the chosen values of a variable into a cube.
type reading struct {
	*variable
	*timeline
	cube *cube.Cube
	// placements says where each part's cells go, and chosen which of its levels are read.
	placements []*placement
	chosen     [][]int
	coarsen    bool
	// noData lists the undeclared markers; if it is nil, watch looks for them.
	noData []float64
	watch  *marker.Watch
	// reach gives, for each part, the steps of the timeline from its earliest to its latest.
	reach []span
}

// read gives the cube its values: a step for each period or, if p is nil, of the timeline.
func (r *reading) read(ctx context.Context, p *periods) error {
	for _, targets := range r.targets {
		reach := span{r.steps, 0}
		for _, target := range targets {
			if target >= 0 {
				reach = span{min(reach.first, target), max(reach.end, target+1)}
			}
		}
		r.reach = append(r.reach, reach)
	}
	r.watch = marker.NewWatch()
	before := slices.Clip(r.found)
	for again := true; again; {
		var err error
		if r.found = before; p != nil {
			err = r.combine(ctx, p)
		} else {
			allocate(r.cube, r.steps, r.single())
			err = r.fill(ctx, newFiller(r.cube, r.coarsen, r.blank), span{0, r.steps})
		}
		if err != nil {
			return err
		}
		again = r.watch.Mistaken()
	}
	r.found.Extend(r.watch.Notes()...)
	if c := r.cube; !slices.ContainsFunc(c.Float32, func(v float32) bool { return !math.IsNaN(float64(v)) }) && !slices.ContainsFunc(c.Float64, finite) {
		r.found.Add(note.AllMissing)
	}
	return nil
}

func (r *reading) blank(p *part, values []float64) {
	switch {
	case r.noData != nil:
		marker.DropListed(values, r.noData, p.Scale, p.Offset)
	case p.Exact:
	case p.Offset != 0:
		r.watch.Blank(values, 0)
	default:
		r.watch.Blank(values, p.Scale)
	}
}

// fill reads some steps of the timeline into the first steps of the filler's cube.
func (r *reading) fill(ctx context.Context, f *filler, steps span) error {
	for i, p := range r.parts {
		if r.reach[i].first >= steps.end || r.reach[i].end <= steps.first {
			continue
		}
		targets := make([]int, len(r.targets[i]))
		for k, target := range r.targets[i] {
			if targets[k] = target - steps.first; target < steps.first || target >= steps.end {
				targets[k] = -1
			}
		}
		share := task.Span(ctx, float64(i)/float64(len(r.parts)), float64(i+1)/float64(len(r.parts)))
		for k, level := range r.chosen[i] {
			if err := f.fill(share, p, r.placements[i], level, targets); err != nil {
				return err
			}
			if f.clash >= 0 && k == 0 && r.dates != nil && !p.Mosaic {
				return p.source.Fail(fault.DuplicateStep, "variable", r.name, "date", calendar.Format(r.dates)[steps.first+f.clash])
			}
			f.clash = -1
		}
		if p.Release != nil && r.reach[i].end <= steps.end {
			p.Release()
		}
	}
	if f.infinite {
		r.found.Add(note.InfiniteValues, "case", "read")
	}
	return nil
}

// single reports whether float32 holds the values of every part.
func (v *variable) single() bool {
	return !slices.ContainsFunc(v.parts, func(p *part) bool { return !p.Single })
}

// allocate gives c that many steps of missing values, in the room that it has if that fits.
func allocate(c *cube.Cube, steps int, single bool) {
	switch size := steps * c.Cells(); {
	case len(c.Float32)+len(c.Float64) == size:
	case single:
		c.Float32 = make([]float32, size)
	default:
		c.Float64 = make([]float64, size)
	}
	erase(c)
}

func erase(c *cube.Cube) {
	field.Fill(c.Float32, float32(math.NaN()))
	field.Fill(c.Float64, math.NaN())
}
