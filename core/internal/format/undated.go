package format

import (
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// dateByNames dates the parts that have no dates from the names of their files.
// Several bands in a file that is named for one date are levels, not steps.
func (v *variable) dateByNames(o *Options) error {
	var undated []*part
	single := true
	for _, p := range v.parts {
		if p.Dates == nil && p.DatesErr == nil {
			undated, single = append(undated, p), single && p.Shape[field.Step] == 1
		}
	}
	if undated == nil || !single && len(v.parts) == 1 {
		return nil
	}
	named, err := dates.InNames(stems(undated), o.DateOrder, undated[0].Calendar)
	if err != nil && o.Time == nil {
		return fault.Within(err, fault.InFileName)
	}
	if dateByCoverage(undated, named) {
		return nil
	}
	if named.Dates == nil || !single && o.Level == nil && (named.Yearly || o.Time != nil) {
		return nil
	}
	for i, p := range undated {
		if p.Shape[field.Step] > 1 {
			if p.Levels != nil {
				return nil
			}
			p.stepsToLevels()
		}
		p.Dates, p.Notes = named.Dates[i:i+1], slices.Concat(p.Notes, named.Notes)
		p.Notes.Add(note.DatesFromNames)
	}
	return nil
}

// dateByCoverage dates parts by the times that they say they cover, unless their names do better:
// a name holds the period's own date, where the attribute may hold that of a first overpass.
func dateByCoverage(parts []*part, named dates.Named) bool {
	var covered []calendar.Date
	for _, p := range parts {
		if p.Covers == nil {
			return false
		}
		covered = append(covered, *p.Covers)
	}
	if distinct(covered) < len(parts) || distinct(named.Dates) == len(parts) && (!named.Yearly || len(parts) > 1) {
		return false
	}
	for i, p := range parts {
		p.Dates = covered[i : i+1]
		p.Notes = append(slices.Clip(p.Notes), note.New(note.DatedByCoverage))
	}
	return true
}

func distinct(all []calendar.Date) int {
	seen := map[calendar.Date]bool{}
	for _, d := range all {
		seen[d] = true
	}
	return len(seen)
}

func (p *part) stepsToLevels() {
	read := p.Read
	p.LevelName, p.Levels, p.Shape[field.Step] = "band", field.Axis(1, 1, p.Shape[field.Step]), 1
	p.Read = func(w field.Window, dst []float64) error {
		w.Start[field.Step], w.Level = w.Level, 0
		return read(w, dst)
	}
}
