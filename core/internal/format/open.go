package format

import (
	"context"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/task"
	"github.com/rastercast/rastercast/core/internal/units"
)

// headerShare is the part of the progress that reading the headers stands for.
const headerShare = 0.2

func catalogueOf(ctx context.Context, sources []*Source, o *Options) (*catalogue, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	return readCatalogue(sources, field.Hints{DateOrder: o.DateOrder, KeepMarkers: o.NoData != nil}, func(done int) error {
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
	v, err := all.choose(all.variables(o.DateOrder), o.Variable)
	if err != nil {
		return nil, err
	}
	if err := v.keepLevel(o.Level); err != nil {
		return nil, err
	}
	t, err := v.timeline(&o)
	if err != nil {
		return nil, err
	}
	periods, err := t.periods(&o, v.parts)
	if err != nil {
		return nil, err
	}
	first := v.parts[0]
	c := &cube.Cube{
		Layout: first.layout(), Calendar: t.calendar, CRS: first.CRS,
		Name: v.name, Units: first.Units, StandardName: first.StandardName, LongName: first.LongName, Statistic: first.Statistic,
	}
	r := &reading{variable: v, timeline: t, cube: c, chosen: make([][]int, len(v.parts)), coarsen: o.Coarsen > 1, noData: o.NoData}
	for i, p := range v.parts {
		if r.chosen[i], err = p.levels(o.Level); err != nil {
			return nil, err
		}
	}
	if r.placements, err = v.join(c, &o); err != nil {
		return nil, err
	}
	if err := r.checkSize(periods, &o); err != nil {
		return nil, err
	}
	if periods != nil {
		t.notes.Extend(periods.describe(c, t)...)
	} else if t.dates != nil {
		c.Time = calendar.Format(t.dates)
		cube.SetPeriods(c, t.bounds)
	}
	if err := r.read(ctx, periods); err != nil {
		return nil, err
	}
	c.Notes, c.NoteCodes, c.NoteValues = v.notes(slices.Concat(all.notes, t.notes, v.found), o.Coarsen).Split()
	return c, nil
}

func (p *part) layout() cube.Layout {
	if p.Points {
		return cube.Points
	}
	return cube.Grid
}

// notes adds those of the parts, once each.
func (v *variable) notes(notes note.List, coarsen int) note.List {
	for _, p := range v.parts {
		notes.Extend(p.Notes...)
	}
	if coarsen > 1 {
		notes.Add(note.Coarsened, "size", coarsen)
	}
	return notes
}

// Summary describes a variable without its values.
type Summary struct {
	Name, Units, CRS string
	// AmountUnits are those that a rate adds up to, or empty.
	AmountUnits string
	Layout      cube.Layout
	// Shape is steps, rows and columns, or steps and points.
	Shape []int
	// First and Last are empty without dates.
	First, Last string
	// Levels is nil unless there is a choice of them.
	Levels []float64
	// LevelUnits are those of Levels, if the file states them.
	LevelUnits string
	// BBox is the west, south, east and north of the cells' centres.
	BBox [4]float64
	// Secondary says that the variable is opened only by name.
	Secondary bool
}

// Inspect returns the format of the first source and the variables of all.
func Inspect(ctx context.Context, sources []*Source, dateOrder string) (string, []Summary, error) {
	o := &Options{DateOrder: dateOrder}
	all, err := catalogueOf(ctx, sources, o)
	if err != nil {
		return "", nil, err
	}
	var summaries []Summary
	for _, v := range all.variables(dateOrder) {
		summaries = append(summaries, v.summary(o))
	}
	return all.format, summaries, nil
}

// summary leaves it to Open to report dates or grids that do not go together.
func (v *variable) summary(o *Options) Summary {
	t, err := v.timeline(o)
	p := v.parts[0]
	s := Summary{Name: v.name, Units: p.Units, CRS: p.CRS, Layout: p.layout(), Shape: []int{0, len(p.Y), len(p.X)}, BBox: p.extent(), Secondary: p.Secondary, LevelUnits: p.LevelUnits}
	rate, _ := units.RateOf(p.Units, v.name, p.StandardName, p.LongName)
	s.AmountUnits = rate.Amount
	if c := (&cube.Cube{}); p.Points {
		s.Shape = []int{0, len(p.X)}
		if _, err := v.join(c, o); err == nil {
			s.Shape[1], s.BBox = len(c.X), (&part{Field: &field.Field{X: c.X, Y: c.Y}}).extent()
		}
	}
	if s.Levels = v.loneLevels(); len(p.Levels) > 1 {
		s.Levels = p.Levels
	}
	if err != nil {
		for _, p := range v.parts {
			s.Shape[0] += p.Shape[field.Step]
		}
		return s
	}
	if s.Shape[0] = t.steps; t.dates != nil {
		span := t.span()
		s.First, s.Last = span[0], span[1]
	}
	return s
}
