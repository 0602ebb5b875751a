package format

import (
	"context"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/task"
)

// headerShare is the part of the progress that reading the headers stands for.
const headerShare = 0.2

func catalogueOf(ctx context.Context, sources []*Source, o *Options) (*catalogue, error) {
	if _, err := o.recipe(); err != nil {
		return nil, err
	}
	if err := o.check(); err != nil {
		return nil, err
	}
	return readCatalogue(sources, o.hints(), func(done int) error {
		task.Report(ctx, "reading", headerShare*float64(done)/float64(len(sources)))
		return ctx.Err()
	})
}

// Open reads one variable from sources, joined along time, with x ascending and
// y descending. It reads only the values chosen, and allocates nothing for them
// until it knows that they keep within cube.MaxValues.
func Open(ctx context.Context, sources []*Source, o Options) (*cube.Cube, error) {
	all, err := catalogueOf(ctx, sources, &o)
	if err != nil {
		return nil, err
	}
	return openVariable(task.Span(ctx, headerShare, 1), all, o)
}

func openVariable(ctx context.Context, all *catalogue, o Options) (*cube.Cube, error) {
	asked, err := o.recipe()
	if err != nil {
		return nil, err
	}
	v, err := all.choose(all.variables(o.DateOrder), &o)
	if err != nil {
		return nil, err
	}
	r := &reading{variable: v, coarsen: o.Coarsen > 1, noData: o.NoData}
	if err := v.chooseParts(&o); err != nil {
		return nil, err
	}
	if r.timeline, err = v.timeline(&o, asked); err != nil {
		return nil, err
	}
	if r.periods, err = r.timeline.periods(asked, v.parts); err != nil {
		return nil, err
	}
	if r.chosen, err = v.chooseLevels(&o); err != nil {
		return nil, err
	}
	first := v.parts[0]
	c := &cube.Cube{
		Layout: first.layout(), Calendar: r.calendar, CRS: first.CRS,
		Name: v.name, Units: first.Units, StandardName: first.StandardName, LongName: first.LongName, Statistic: first.Statistic,
	}
	r.cube = c
	if r.placements, err = v.join(c, &o); err != nil {
		return nil, err
	}
	if err := r.checkSize(&o); err != nil {
		return nil, err
	}
	notes := slices.Concat(all.notes, r.notes, r.date())
	if err := r.read(ctx); err != nil {
		return nil, err
	}
	c.Notes, c.NoteCodes, c.NoteValues = r.allNotes(slices.Concat(notes, v.found), o.Coarsen).Split()
	return c, nil
}

// date gives the cube its dates and periods, and returns the notes on them.
func (r *reading) date() (notes note.List) {
	if r.periods != nil {
		r.factors, notes = r.periods.describe(r.cube)
	} else if r.dates != nil {
		r.cube.Time = calendar.Format(r.dates)
		cube.SetPeriods(r.cube, r.bounds)
	}
	if r.runs != nil {
		notes.Extend(r.runs.note(r.cube.Time))
	}
	return notes
}

func (p *part) layout() cube.Layout {
	if p.Points {
		return cube.Points
	}
	return cube.Grid
}

// allNotes adds those of the parts, once each.
func (r *reading) allNotes(notes note.List, coarsen int) note.List {
	for _, p := range r.parts {
		notes.Extend(p.Notes...)
	}
	if r.periods != nil {
		// How the steps were stored no longer holds.
		notes = slices.DeleteFunc(notes, func(n note.Note) bool {
			return n.Code == note.PeriodDates || n.Code == note.RunningTotals && n.Values["case"] == "declared" && r.since != nil
		})
	}
	if coarsen > 1 {
		notes.Add(note.Coarsened, "size", coarsen)
	}
	return notes
}
