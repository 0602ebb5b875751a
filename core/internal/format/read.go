package format

import (
	"cmp"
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
	// periods is nil unless steps are combined. factors, if not nil, multiply each step of the timeline first.
	periods *periods
	factors []float64
	// order lists the steps of the timeline that are read. places gives, for each part, where each of its
	// own steps comes in that order, or -1, and reach the places from its earliest to its latest.
	order  []int
	places [][]int
	reach  []span
	// isEnsemble says that the parts have several members between them.
	isEnsemble bool
	// keepsAhead lets the parts keep what they have read ahead, which the next member may need.
	keepsAhead bool
}

// plan decides which steps are read.
func (r *reading) plan() {
	if r.order = field.Order(r.steps, cmp.Compare[int]); r.periods != nil {
		r.order = r.periods.needed()
	}
	for _, targets := range r.targets {
		places, reach := make([]int, len(targets)), span{len(r.order), 0}
		for k, target := range targets {
			if place, found := slices.BinarySearch(r.order, target); found {
				places[k], reach = place, span{min(reach.first, place), max(reach.end, place+1)}
			} else {
				places[k] = -1
			}
		}
		r.places, r.reach = append(r.places, places), append(r.reach, reach)
	}
}

// readMembers gives the cube the values of its one member, or the mean of them all.
func (r *reading) readMembers(ctx context.Context) error {
	members, steps := r.members(), r.steps
	var mean ensembleMean
	var d *reducer
	if r.periods != nil {
		d, steps = r.newReducer(), len(r.periods.all)
	}
	f := newFiller(r.cube, r.coarsen, r.blank)
	const fewParts = 2 // Hindcasts and a forecast.
	r.keepsAhead = len(members) > 1 && len(r.parts) <= fewParts
	for i, m := range members {
		share := task.Span(ctx, float64(i)/float64(len(members)), float64(i+1)/float64(len(members)))
		var err error
		if allocate(r.cube, steps, r.single()); d != nil {
			err = r.combine(share, d, m)
		} else {
			err = r.fill(share, f, span{0, steps}, m)
		}
		if err != nil {
			return err
		}
		if len(members) > 1 {
			mean.add(r.cube)
		}
	}
	if d != nil {
		r.found.Extend(d.remarks(len(members) == 1)...)
	}
	if count := mean.store(r.cube); count > 1 {
		r.found.Add(note.MembersAveraged, "count", count)
	}
	return nil
}

// read gives the cube its values: a step for each period or, if there are none, of the timeline.
func (r *reading) read(ctx context.Context) error {
	r.plan()
	r.watch = marker.NewWatch()
	before := slices.Clip(r.found)
	for again := true; again; again = r.watch.Mistaken() {
		r.found = before
		if err := r.readMembers(ctx); err != nil {
			return err
		}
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

// fill reads one member at some places of the order into the first steps of the filler's cube.
func (r *reading) fill(ctx context.Context, f *filler, steps span, m member) error {
	for i, p := range r.parts {
		w := field.Window{Member: r.placeOf(m, p)}
		if w.Member < 0 || r.reach[i].first >= steps.end || r.reach[i].end <= steps.first {
			continue
		}
		targets := make([]int, len(r.places[i]))
		for k, target := range r.places[i] {
			lag := 0
			if r.lags[i] != nil {
				lag = r.lags[i][k]
			}
			if targets[k] = target - steps.first; target < steps.first || target >= steps.end || lag != m.lag {
				targets[k] = -1
			}
		}
		share := task.Span(ctx, float64(i)/float64(len(r.parts)), float64(i+1)/float64(len(r.parts)))
		for k, level := range r.chosen[i] {
			w.Level = level
			if err := f.fill(share, p, r.placements[i], w, targets); err != nil {
				return err
			}
			if f.clash >= 0 && k == 0 && r.dates != nil && !p.Mosaic {
				return p.source.Fail(fault.DuplicateStep, "variable", r.name, "date", calendar.Format(r.dates)[r.order[steps.first+f.clash]])
			}
			f.clash = -1
		}
		if p.Release != nil && r.reach[i].end <= steps.end && !r.keepsAhead {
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

func setValue(c *cube.Cube, i int, v float64) {
	if c.Float32 != nil {
		c.Float32[i] = float32(v)
	} else {
		c.Float64[i] = v
	}
}

func erase(c *cube.Cube) {
	field.Fill(c.Float32, float32(math.NaN()))
	field.Fill(c.Float64, math.NaN())
}
