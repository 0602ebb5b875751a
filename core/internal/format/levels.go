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
		return failure(v.parts, fault.SeveralLevels, "variable", v.name, "count", len(levels), "axis", name, "levels", choices)
	}
	kept := slices.DeleteFunc(slices.Clone(v.parts), func(p *part) bool { return !sameLevel(p.Levels[0], *level) })
	if len(kept) == 0 {
		return failure(v.parts, fault.NoSuchLevel, "axis", name, "level", *level, "levels", choices)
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
		p.Notes = append(slices.Clip(p.Notes), note.New(note.LevelsMerged, "axis", p.LevelName, "levels", choices))
		return field.Order(len(p.Levels), func(i, j int) int { return cmp.Compare(p.Levels[i], p.Levels[j]) }), nil
	case level == nil:
		return nil, failure([]*part{p}, fault.SeveralLevels, "variable", p.Name, "count", len(p.Levels), "axis", p.LevelName, "levels", choices)
	case p.Levels == nil:
		return nil, p.source.Fail(fault.NoLevels, "variable", p.Name)
	}
	if i := slices.Index(p.Levels, *level); i >= 0 {
		return []int{i}, nil
	}
	for i, v := range p.Levels {
		if sameLevel(v, *level) {
			return []int{i}, nil
		}
	}
	return nil, failure([]*part{p}, fault.NoSuchLevel, "axis", p.LevelName, "level", *level, "levels", choices)
}
