package cpt

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/table"
	"github.com/rastercast/rastercast/core/internal/note"
)

// maxVariables bounds the fields and the indices of one file.
const maxVariables = 1000

// series is the blocks of one field on one grid, or at one set of stations.
type series struct {
	name   string
	blocks []*block
	// whole, if not empty, names the variable of which this is one member or one lead.
	whole string
}

// qualifiers returns the tags that tell apart blocks of one field: a model, a level, a member,
// a category or a mode. A lead does only if dates repeat without it.
func (p *parser) qualifiers() []string {
	var varying []string
	for _, tag := range []string{"model", "level", "z", "p", "m", "c", "mode", "l"} {
		firsts := map[string]string{}
		varies := slices.ContainsFunc(p.blocks, func(b *block) bool {
			key := b.tags["field"]
			if tag == "l" {
				key += " " + b.tags["t"]
			}
			firsts[key] = cmp.Or(firsts[key], b.tags[tag])
			return firsts[key] != b.tags[tag]
		})
		if varies {
			varying = append(varying, tag)
		}
	}
	return varying
}

func nameOf(b *block, qualifiers []string) string {
	name := b.tags["field"]
	for _, tag := range qualifiers {
		if value := strings.ReplaceAll(b.tags[tag], " ", ""); len(tag) == 1 && value != "" {
			name += "_" + strings.ToUpper(tag) + value
		} else if value != "" {
			name += "_" + value
		}
	}
	return strings.TrimPrefix(name, "_")
}

// wholeName returns the name that a block shares with its other members and leads, or "" if it has none.
func wholeName(b *block, qualifiers []string) string {
	_, err := strconv.ParseFloat(b.tags["m"], 64)
	rest := slices.DeleteFunc(slices.Clone(qualifiers), func(tag string) bool { return tag == "m" && err == nil || tag == "l" && b.tags["s"] != "" })
	if len(rest) == len(qualifiers) {
		return ""
	}
	return cmp.Or(nameOf(b, rest), "field")
}

func (b *block) liesWith(other *block) bool {
	return b.isGrid() == other.isGrid() && slices.Equal(b.x, other.x) && slices.Equal(b.y, other.y) && (b.isGrid() || slices.Equal(b.headings, other.headings))
}

func (p *parser) fields(notes note.List, hints field.Hints) ([]*field.Field, error) {
	if p.blocks == nil {
		return nil, p.file.Fault(fault.BadFile, "has CPT's tags but no rows of data: check the program that wrote it")
	}
	var all []*series
	qualifiers := p.qualifiers()
	for _, b := range p.blocks {
		name := nameOf(b, qualifiers)
		i := slices.IndexFunc(all, func(s *series) bool { return s.name == name && s.blocks[0].liesWith(b) })
		if i < 0 {
			i, all = len(all), append(all, &series{name: name, whole: wholeName(b, qualifiers)})
		}
		if all[i].blocks = append(all[i].blocks, b); len(all) > maxVariables {
			return nil, p.tooMany()
		}
	}
	var fields []*field.Field
	uses := map[string]int{}
	for _, s := range all {
		found, err := p.fieldsOf(s, notes, hints)
		if err != nil {
			return nil, err
		}
		for _, f := range found {
			// One field may be given on two domains.
			if uses[f.Name]++; uses[f.Name] > 1 {
				f.Name = cmp.Or(f.Name, "field") + "_" + strconv.Itoa(uses[f.Name])
			}
		}
		if f := found[0]; s.whole != "" && len(found) == 1 && f.Name == s.name {
			whole := *f
			whole.Name, f.Secondary = s.whole, true
			found = append(found, &whole)
		}
		if fields = append(fields, found...); len(fields) > maxVariables {
			return nil, p.tooMany()
		}
	}
	return fields, nil
}

func (p *parser) tooMany() error {
	return p.file.Fault(fault.TooLarge, "has over %d fields or indices: split it", maxVariables)
}

// fieldsOf returns one field or, for indices, which lie nowhere, one for each.
func (p *parser) fieldsOf(s *series, notes note.List, hints field.Hints) ([]*field.Field, error) {
	first := s.blocks[0]
	f := &field.Field{Name: s.name, Units: first.tags["units"], CRS: cube.LonLat, X: first.x, Y: first.y, Notes: slices.Clip(notes)}
	var times []string
	// steps has the values of each step.
	var steps [][]float64
	for _, b := range s.blocks {
		if b.tags["units"] != f.Units {
			return nil, p.fault(b.line, "the units change from %q to %q. Convert the values to one", f.Units, b.tags["units"])
		}
		times, steps = append(times, b.times...), slices.AppendSeq(steps, slices.Chunk(b.values, len(b.values)/max(1, len(b.times))))
	}
	if len(times) == len(steps) {
		found, _, err := dates.Parse(times, hints.DateOrder, "")
		if err != nil {
			f.DatesErr = p.file.Within(err, fault.InDates)
		}
		f.Dates, f.Calendar, f.Notes = found.Dates, found.Calendar, slices.Concat(f.Notes, found.Notes)
		if f.Periods = periodsOf(times, f.Calendar); err == nil {
			f.Starts = startsOf(s.blocks, f.Dates, f.Calendar)
		}
	}
	if member, err := strconv.ParseFloat(first.tags["m"], 64); err == nil && cube.IsValue(member) && s.whole != "" {
		f.Members, f.MemberName = []float64{member}, "M"
	}
	if p.listed > len(steps) && s.blocks[len(s.blocks)-1] == p.blocks[len(p.blocks)-1] {
		f.Notes.Add(note.StepsLacking, "listed", p.listed, "steps", len(steps))
	}
	if f.Shape = [3]int{len(steps), len(f.Y), len(f.X)}; !first.isGrid() {
		f.Points, f.Labels, f.Shape[field.Row], f.Shape[field.Column] = true, first.headings, 1, len(first.headings)
		if first.names != nil {
			f.Labels = first.names
		}
	} else if !isMonotonic(f.X) || !isMonotonic(f.Y) {
		return nil, p.fault(first.line, "its longitudes or latitudes are out of order, or repeat. Sort them")
	}
	if err := p.file.CheckShape(f.Shape); err != nil {
		return nil, err
	}
	if f.X != nil {
		f.Read = readerOf(steps, len(f.X), 0)
		return []*field.Field{f}, nil
	}
	var indices []*field.Field
	f.Notes = append(slices.Clip(f.Notes), table.NoPositionNote)
	for i, name := range first.headings[:min(len(first.headings), maxVariables+1)] {
		index := *f
		index.X, index.Y, index.CRS, index.Numbered, index.Labels = []float64{0}, []float64{0}, "", true, nil
		index.Name, index.Shape[field.Column], index.Read = name, 1, readerOf(steps, 1, i)
		indices = append(indices, &index)
	}
	return indices, nil
}

// isMonotonic allows longitudes one jump, across the ends of their convention.
func isMonotonic(axis []float64) bool {
	var ups, downs, jumps int
	for i, v := range axis[1:] {
		switch step := v - axis[i]; {
		case step == 0:
			return false
		case step < -180:
			jumps++
		case step > 0:
			ups++
		default:
			downs++
		}
	}
	return downs == 0 && jumps <= 1 || ups == 0
}

// readerOf serves steps whose rows have width values, from the one at offset.
func readerOf(steps [][]float64, width, offset int) func(field.Window, []float64) error {
	return func(w field.Window, dst []float64) error {
		for _, step := range steps[w.Start[field.Step]:][:w.Count[field.Step]] {
			for row := range w.Count[field.Row] {
				start := offset + (w.Start[field.Row]+row)*width + w.Start[field.Column]
				dst = dst[copy(dst, step[start:start+w.Count[field.Column]]):]
			}
		}
		return nil
	}
}
