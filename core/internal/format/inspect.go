package format

import (
	"context"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/units"
)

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
	// LevelNames, if not nil, name the Levels.
	LevelNames []string
	// Members counts those of an ensemble. Unless there are other levels, Levels has their numbers.
	Members int
	// Issues is nil unless the variable is a model's forecasts. The first is the one that is read by default.
	Issues []Issue
	// StepDays is the usual time from one step to the next, or 0.
	StepDays float64
	// BBox is the west, south, east and north of the cells' centres.
	BBox [4]float64
	// Secondary says that the variable is opened only by name.
	Secondary bool
}

// Inspect returns the format of the first source and the variables of all.
func Inspect(ctx context.Context, sources []*Source, o *Options) (string, []Summary, error) {
	all, err := catalogueOf(ctx, sources, o)
	if err != nil {
		return "", nil, err
	}
	var summaries []Summary
	for _, v := range all.variables(o.DateOrder) {
		summaries = append(summaries, v.summary(o))
	}
	return all.format, summaries, nil
}

// summary leaves it to Open to report dates or grids that do not go together.
func (v *variable) summary(o *Options) Summary {
	issues := v.issues()
	v.arrange(o)
	t, err := v.timeline(o, recipe{})
	p := v.parts[0]
	s := Summary{Name: v.name, Units: p.Units, CRS: p.CRS, Layout: p.layout(), Shape: []int{0, len(p.Y), len(p.X)}, BBox: p.extent(), Secondary: p.Secondary, LevelUnits: p.LevelUnits}
	rate, _ := units.RateOf(p.Units, v.name, p.StandardName, p.LongName)
	s.AmountUnits, s.Issues = rate.Amount, issues
	if c := (&cube.Cube{}); p.Points {
		s.Shape = []int{0, len(p.X)}
		if _, err := v.join(c, o); err == nil {
			s.Shape[1], s.BBox = len(c.X), (&part{Field: &field.Field{X: c.X, Y: c.Y}}).extent()
		}
	}
	if s.Levels = v.loneLevels(); len(p.Levels) > 1 {
		s.Levels, s.LevelNames = p.Levels, p.LevelNames
	}
	if members := v.memberNumbers(); len(members) > 1 {
		if s.Members = len(members); s.Levels == nil {
			s.Levels, s.LevelUnits = members, ""
		}
	}
	if err != nil {
		for _, p := range v.parts {
			s.Shape[0] += p.Shape[field.Step]
		}
		return s
	}
	if s.Shape[0] = t.steps; t.dates != nil {
		span := t.span()
		s.First, s.Last, s.StepDays = span[0], span[1], float64(t.cadence().gap)/calendar.Day
	}
	return s
}
