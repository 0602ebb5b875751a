package format

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// loneLevels returns the levels of a variable whose files have one each, if they differ.
func (v *variable) loneLevels() []float64 {
	var levels []float64
	for _, p := range v.parts {
		// A lone lead or version differs from file to file by right.
		if len(p.Levels) != 1 || p.MergeLevels || p.LevelName != v.parts[0].LevelName || drifting.Has(strings.ToLower(p.LevelName)) {
			return nil
		}
		levels = append(levels, p.Levels[0])
	}
	slices.Sort(levels)
	if levels = slices.CompactFunc(levels, sameLevel); len(levels) < 2 {
		return nil
	}
	return levels
}

// drifting are the further axes that go with the date.
const drifting field.Words = " step lead leadtime lead_time forecast_period forecastmonth time reftime forecast_reference_time l s "

func sameLevel(a, b float64) bool { return math.Abs(a-b) <= 1e-6*math.Abs(a) }

// keepLevel leaves out the files of other levels than the chosen one.
func (v *variable) keepLevel(level *float64) error {
	levels := v.loneLevels()
	if levels == nil {
		return nil
	}
	name, choices := v.parts[0].LevelName, listOf(len(levels), func(i int) string { return number(levels[i]) })
	if level == nil {
		return fault.New(fault.Ambiguous, `%s gives %s at %d values of %s (%s): choose one with "level"`, title(v.parts), v.name, len(levels), name, choices)
	}
	kept := slices.DeleteFunc(slices.Clone(v.parts), func(p *part) bool { return !sameLevel(p.Levels[0], *level) })
	if len(kept) == 0 {
		return fault.New(fault.BadOption, `%s has no %s %v: set "level" to one of %s`, title(v.parts), name, *level, choices)
	}
	v.parts = kept
	return nil
}

// levels returns the indices on the part's further axis that are to be read.
func (p *part) levels(level *float64) ([]int, error) {
	choices := listOf(len(p.Levels), func(i int) string { return number(p.Levels[i]) })
	switch {
	case p.Err != nil:
		return nil, p.Err
	case level == nil && len(p.Levels) <= 1:
		return []int{0}, nil
	case level == nil && p.MergeLevels:
		p.Notes = append(slices.Clip(p.Notes), note.New(note.LevelsMerged, `The values of %s %s were merged; "level" chooses one.`, p.LevelName, choices))
		return field.Order(len(p.Levels), func(i, j int) int { return cmp.Compare(p.Levels[i], p.Levels[j]) }), nil
	case level == nil:
		return nil, p.source.Fault(fault.Ambiguous, `gives %s at %d values of %s (%s): choose one with "level"`, p.Name, len(p.Levels), p.LevelName, choices)
	case p.Levels == nil:
		return nil, p.source.Fault(fault.BadOption, `gives %s no levels: leave out "level"`, p.Name)
	}
	if i := slices.Index(p.Levels, *level); i >= 0 {
		return []int{i}, nil
	}
	for i, v := range p.Levels {
		if sameLevel(v, *level) {
			return []int{i}, nil
		}
	}
	return nil, p.source.Fault(fault.BadOption, `has no %s %v: set "level" to one of %s`, p.LevelName, *level, choices)
}
