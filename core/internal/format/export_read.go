package format

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/task"
)

// OpenForecast reads the forecast that Export wrote to one file, in any version of
// the layout. Its cells are ordered as by Open.
func OpenForecast(ctx context.Context, sources []*Source) (*Contents, error) {
	all, err := catalogueOf(ctx, sources, &Options{})
	if err != nil {
		return nil, err
	}
	file, fields := all.parts[0].source, make([]*field.Field, len(all.parts))
	for i, p := range all.parts {
		if fields[i] = p.Field; p.source != file {
			return nil, fault.New(fault.BadOption, "a stored forecast is one file, and these are several (%s, %s): give one", file.Base(), p.source.Base())
		}
	}
	if !holdsForecast(fields) {
		return nil, file.Fail(fault.NoStoredForecast)
	}
	if version := fields[0].Setting(field.VersionKey); !slices.Contains([]string{field.CubeVersion, "2", field.ForecastVersion}, version) {
		return nil, file.Fail(fault.LaterExport, "version", version)
	}
	m, err := manifestOf(fields)
	if err != nil {
		return nil, file.Damaged("its " + field.ManifestKey + " cannot be read")
	}

	ctx = task.Span(ctx, headerShare, 1)
	done := 0
	read := func(suffix string) (*cube.Cube, error) {
		i := m.find(fields, suffix)
		if i < 0 {
			return nil, file.Fail(fault.LayerLost, "layer", m.Name+suffix)
		}
		done++
		share := 1 / float64(max(done, len(fields)))
		c, err := openVariable(task.Span(ctx, float64(done-1)*share, float64(done)*share), all, Options{Variable: fields[i].Name})
		if err != nil && fault.From(err).ID == fault.SeveralLevels.ID { // as areas seem to be, once CDO has dropped their places
			return nil, file.Fail(fault.LayerLost, "layer", fields[i].Name)
		}
		return c, err
	}
	for _, group := range m.groups("", "") {
		if err := m.fill(group, read); err != nil {
			return nil, err
		}
	}
	return m.Contents, nil
}

// fill gives each slot of a group its cube: from the manifest, or else from a variable.
func (m *manifest) fill(group []slot, read func(suffix string) (*cube.Cube, error)) (err error) {
	var first *record
	for i, s := range group {
		r := m.Layers[s.Suffix]
		if r == nil && s.Optional {
			continue
		}
		r = cmp.Or(r, &record{})
		var c *cube.Cube
		if first = cmp.Or(first, r); r.Values == nil {
			c, err = read(s.Suffix)
		} else if c, err = r.cube(first); err != nil {
			err = fault.New(fault.BadFile, "the stored %s is damaged (%v): export the forecast again", s.About, err)
		}
		if err != nil {
			return err
		}
		if i > 0 && (c.Steps() != (*group[0].Cube).Steps() || c.Cells() != (*group[0].Cube).Cells()) {
			return fault.New(fault.BadFile, "the stored %s has other steps or cells than the mean: export the forecast again", s.About)
		}
		c.Name, c.Units, c.StandardName, c.LongName = r.Name, r.Units, r.StandardName, r.LongName
		c.Statistic = r.Statistic
		c.Notes, c.NoteCodes, c.NoteValues = r.Notes, r.NoteCodes, valuesOf(r.Notes, r.NoteCodes, r.NoteValues)
		// A group with no CRS or no dates of its own is read with a guess at them. Version 1 has no groups.
		if first.Calendar != "" && first.CRS == "" {
			c.CRS = ""
		}
		if c.Time == nil && slices.Contains(calendar.All, first.Calendar) {
			c.Calendar = first.Calendar
		}
		*s.Cube = c
	}
	return nil
}

// find returns the index of the layer with that suffix, or -1. Some formats trim a name.
func (m *manifest) find(fields []*field.Field, suffix string) int {
	name := strings.TrimSpace(m.Name + suffix)
	return slices.IndexFunc(fields, func(f *field.Field) bool { return strings.TrimSpace(f.Name) == name })
}

func holdsForecast(fields []*field.Field) bool {
	setting := fields[0].Setting
	return setting != nil && (setting("model") != "" || setting(field.VersionKey) == "2" || setting(field.VersionKey) == field.ForecastVersion)
}

func manifestOf(fields []*field.Field) (*manifest, error) {
	m, setting := &manifest{Contents: &Contents{}}, fields[0].Setting
	if setting(field.VersionKey) != field.CubeVersion {
		err := json.Unmarshal([]byte(setting(field.ManifestKey)), m)
		for c := m.Contents; c != nil; c = c.Areas {
			c.NoteValues = valuesOf(c.Notes, c.NoteCodes, c.NoteValues)
		}
		return m, err
	}

	// Version 1 has no manifest: the layers are known by their names.
	m.Name, m.Model, m.Layers = fields[0].Name, setting("model"), map[string]*record{}
	if options := []byte(setting("options")); json.Valid(options) {
		m.Options = options
	}
	if comment := setting("comment"); comment != "" {
		m.Notes, m.NoteCodes, m.NoteValues = note.Zip(strings.Split(comment, "\n"), nil, nil).Split()
	}
	for _, f := range fields {
		suffix := strings.TrimPrefix(f.Name, m.Name)
		m.Layers[suffix] = &record{Name: m.Name, Units: f.Units}
		if digits, ok := strings.CutPrefix(suffix, "_lower_"); ok {
			coverage, err := strconv.ParseFloat(strings.ReplaceAll(digits, "_", "."), 64)
			if err != nil {
				return nil, err
			}
			m.Intervals = append(m.Intervals, outlook.Interval{Coverage: coverage})
		}
	}
	return m, nil
}

// adoptExport completes the fields of a file with what an export says of them.
func adoptExport(fields []*field.Field) {
	if len(fields) == 0 || fields[0].Setting == nil {
		return
	}
	setting := fields[0].Setting
	var bounds [][2]string
	for text := range strings.FieldsSeq(setting(field.PeriodKey)) {
		from, to, _ := strings.Cut(text, "/")
		bounds = append(bounds, [2]string{from, to})
	}
	periods, _ := cube.ParseBounds(cmp.Or(fields[0].Calendar, calendar.Standard), bounds) // The values can do without.
	if statistic := setting(field.StatisticKey); slices.Contains(reductions, reduction(statistic)) {
		fields[0].Statistic = statistic
	}
	for _, f := range fields {
		if periods != nil && len(periods) == len(f.Dates) {
			f.Periods = periods
		}
		// CF has one kind of longitude and latitude, whatever the datum.
		if system := setting(field.CRSKey); f.CRS == cube.LonLat && cube.IsGeographic(system) {
			f.CRS = system
		}
	}
	fields[0].StandardName = cmp.Or(fields[0].StandardName, setting("standard_name"))
	fields[0].LongName = cmp.Or(fields[0].LongName, setting("long_name"))
	if !holdsForecast(fields) {
		return
	}
	for _, f := range fields {
		f.Notes = append(slices.Clip(f.Notes), note.New(note.StoredForecast))
	}
	m, err := manifestOf(fields)
	if err != nil {
		return // The layers can still be read one by one.
	}
	for _, group := range m.groups("", "") {
		for _, s := range group {
			if i, r := m.find(fields, s.Suffix), m.Layers[s.Suffix]; i >= 0 && r != nil {
				fields[i].Secondary, fields[i].Units = s.Suffix != "", s.units(r.Units, fields[i].Units)
				if s.Suffix == "" {
					fields[i].LongName = r.LongName
				}
			}
		}
	}
}

// valuesOf returns the values of each stored note, which are empty in a file that has none.
func valuesOf(texts, codes []string, stored []map[string]any) []map[string]any {
	_, _, values := note.Zip(texts, codes, stored).Split()
	return values
}
