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

// arrange gives each part the one of its layouts that the options call for.
func (v *variable) arrange(o *Options) {
	for _, p := range v.parts {
		other := p.Unfolded
		if p.AsRuns != nil && o.Season+o.Issued != "" {
			other = p.AsRuns
		} else if other == nil || o.Level != nil {
			continue
		}
		other.Name, other.Secondary, other.Calendar = p.Name, p.Secondary, p.Calendar
		p.Field = other
	}
}

// chooseParts leaves out the files that "level" does not choose. It sets that to nil if it chose a member.
func (v *variable) chooseParts(o *Options) (err error) {
	v.arrange(o)
	if o.Level, err = v.keepMember(o.Level); err != nil {
		return err
	}
	return v.keepLevel(o.Level)
}

// chooseLevels returns the levels that are to be read of each part.
func (v *variable) chooseLevels(o *Options) (chosen [][]int, err error) {
	for _, p := range v.parts {
		levels, err := p.levels(o.Level, o.LevelName)
		if err != nil {
			return nil, err
		}
		if chosen = append(chosen, levels); p.LevelNames != nil {
			name := p.LevelNames[levels[0]]
			if v.found.Add(note.LevelChosen, "axis", p.LevelName, "name", name); o.LevelName != "" {
				v.name = name
			}
		}
	}
	return chosen, nil
}

// levelNamed returns the index of the level of that name, or -1.
func (p *part) levelNamed(name string) int {
	return slices.IndexFunc(p.LevelNames, func(own string) bool { return name != "" && strings.EqualFold(own, name) })
}

// keepLevel leaves out the files of other levels than the chosen one.
func (v *variable) keepLevel(level *float64) error {
	levels := v.loneLevels()
	if levels == nil {
		return nil
	}
	name, choices := v.parts[0].LevelName, numbersText(levels)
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
func (p *part) levels(level *float64, name string) ([]int, error) {
	choices := numbersText(p.Levels)
	if p.LevelNames != nil {
		choices = listOf(len(p.LevelNames), func(i int) string { return p.LevelNames[i] })
	}
	switch {
	case p.Err != nil:
		return nil, p.Err
	case p.levelNamed(name) >= 0:
		return []int{p.levelNamed(name)}, nil
	case name != "" && p.Levels != nil:
		return nil, failure([]*part{p}, fault.NoSuchLevel, "axis", p.LevelName, "level", name, "levels", choices)
	case name != "":
		return nil, p.source.Fail(fault.NoLevels, "variable", p.Name)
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
