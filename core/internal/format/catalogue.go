package format

import (
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/bands"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// catalogue is what a list of sources holds.
type catalogue struct {
	format string
	parts  []*part
	// broken are the variables of which only a name and an error are known.
	broken []*part
	notes  note.List
}

// part is one source's share of a variable.
type part struct {
	*field.Field
	source *Source
	// namedByFile says that Name is what sets the file's name apart from others of the same date.
	namedByFile bool
}

func readCatalogue(sources []*Source, hints field.Hints, progress func(done int) error) (*catalogue, error) {
	if len(sources) == 0 {
		return nil, fault.New(fault.BadOption, "there is nothing to open: give at least one file")
	}
	unread := linkSidecars(sources)
	sources, err := pairHeaders(sources)
	if err != nil {
		return nil, err
	}
	data, notes := sift(sources)
	c := &catalogue{notes: notes}
	var passedOver error
	for i, s := range data {
		if err := progress(i); err != nil {
			return nil, err
		}
		format, fields, err := s.fields(hints)
		if errors.Is(err, field.ErrNoData) && (s.Packed || s.kind() != kindData) {
			passedOver = err
			c.notes.Add(note.FilePassedOver, "case", "no_data", "file", s.Base())
			continue
		}
		if err != nil {
			return nil, err
		}
		c.add(s, format, fields)
	}
	if len(c.parts) == 0 {
		return nil, passedOver
	}
	c.notes.Extend(unread(data)...)
	c.passOverUnplaced()
	c.nameStations(hints)
	return c, nil
}

// passOverUnplaced leaves out the tables without positions that came along with data
// that has them, such as the statistics in an AppEEARS download.
func (c *catalogue) passOverUnplaced() {
	isAside := func(p *part) bool { return p.source.Packed && !p.Secondary && p.Notes.Has(note.NoPosition) }
	if !slices.ContainsFunc(c.parts, func(p *part) bool { return !p.Notes.Has(note.NoPosition) }) {
		return
	}
	for _, p := range c.parts {
		if isAside(p) {
			c.notes.Add(note.FilePassedOver, "case", "no_positions", "file", p.source.Base())
		}
	}
	c.parts = slices.DeleteFunc(c.parts, isAside)
}

func (c *catalogue) add(s *Source, format string, fields []*field.Field) {
	if c.format == "" {
		c.format = format
	}
	adoptExport(fields)
	for _, f := range fields {
		if p := (&part{Field: f, source: s}); f.Read == nil {
			c.broken = append(c.broken, p)
		} else {
			c.parts = append(c.parts, p)
		}
	}
}

func namesOf(all []*variable) string {
	return listOf(len(all), func(i int) string { return all[i].name })
}

// choose returns the variable that the options name or, without a name, the only one that fits.
// If the name is that of a level, such as a model's, it makes that the option "level".
func (c *catalogue) choose(all []*variable, o *Options) (*variable, error) {
	name := o.Variable
	if i := slices.IndexFunc(c.broken, func(p *part) bool { return p.Name == name && strings.Contains(name, "/") }); i >= 0 {
		return nil, c.broken[i].Err
	}
	tests := []func(v *variable) bool{
		func(v *variable) bool { return v.name == name },
		func(v *variable) bool { return strings.EqualFold(v.name, strings.TrimPrefix(name, "/")) },
		func(v *variable) bool { return strings.EqualFold(path.Base(v.name), name) || v.name == path.Base(name) },
		func(v *variable) bool {
			return slices.ContainsFunc(v.parts[0].Aliases, func(alias string) bool { return strings.EqualFold(alias, name) })
		},
		// A layer that is named for its file has the product's name before its own, and perhaps more after it.
		func(v *variable) bool {
			return v.parts[0].namedByFile && strings.Contains(strings.ToLower("_"+v.name+"_"), strings.ToLower("_"+name+"_"))
		},
		func(v *variable) bool {
			if o.Level != nil || o.LevelName != "" && o.LevelName != name || v.parts[0].levelNamed(name) < 0 {
				return false
			}
			o.LevelName = name
			return true
		},
	}
	if name == "" {
		tests = []func(v *variable) bool{
			func(v *variable) bool { return !v.secondary() },
			func(v *variable) bool { return !v.parts[0].Numbered && !bands.IsQuality(v.name) },
			func(*variable) bool { return true },
		}
	}
	for _, fits := range tests {
		var found []*variable
		for _, v := range all {
			if fits(v) {
				found = append(found, v)
			}
		}
		if len(found) > 1 {
			return nil, failure(c.parts, fault.SeveralVariables, "count", len(found), "names", namesOf(found))
		}
		if len(found) == 1 {
			c.noteChoice(found[0], all, name)
			return found[0], c.brokenError(found[0].name, found[0].parts)
		}
	}
	if err := c.brokenError(name, nil); err != nil {
		return nil, err
	}
	return nil, failure(c.parts, fault.NoSuchVariable, "variable", name, "names", namesOf(all))
}

func (c *catalogue) noteChoice(chosen *variable, all []*variable, name string) {
	isStored := slices.ContainsFunc(chosen.parts[0].Notes, func(n note.Note) bool { return n.Code == note.StoredForecast })
	if name == "" && len(all) > 1 && !isStored {
		c.notes.Add(note.VariableChosen, "variable", chosen.name, "names", namesOf(all))
	}
	if name == "" && c.broken != nil {
		c.notes.Add(note.VariablePassedOver, "variable", c.broken[0].Name, "detail", c.broken[0].Err)
	}
	used := map[*Source]bool{}
	for _, p := range chosen.parts {
		used[p.source] = true
	}
	if i := slices.IndexFunc(c.parts, func(p *part) bool { return !used[p.source] }); i >= 0 {
		c.notes.Add(note.FilePassedOver, "case", "no_variable", "variable", chosen.name, "file", c.parts[i].source.Base())
	}
}

// brokenError returns why the variable of that name cannot be read, or nil. The sources
// of sound do not count: there a variable of another group has the name.
func (c *catalogue) brokenError(name string, sound []*part) error {
	for _, p := range c.broken {
		if strings.EqualFold(path.Base(p.Name), path.Base(name)) && !slices.ContainsFunc(sound, func(other *part) bool { return other.source == p.source }) {
			return p.Err
		}
	}
	return nil
}
