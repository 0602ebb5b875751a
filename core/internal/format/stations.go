package format

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/table"
	"github.com/rastercast/rastercast/core/internal/message"
	"github.com/rastercast/rastercast/core/internal/note"
)

// This file tells apart the files and sheets that each hold one place, and do not say where it is.
// Their titles or their names show them to be stations, variables, or pieces of one record.

// pieceWords name a piece of a record, and no station.
const pieceWords field.Words = " old new recent historic historical current latest update part sheet hoja feuil planilha tabelle source copy to "

func (c *catalogue) nameStations(hints field.Hints) {
	byName := map[string][]*part{}
	for _, p := range c.parts {
		if p.Points && (p.Numbered || p.Station != "") && p.Dates != nil {
			byName[p.Name] = append(byName[p.Name], p)
		}
	}
	for _, parts := range byName {
		if len(parts) > 1 {
			tellApart(parts, hints)
		}
	}
}

// tellApart is given the parts of one name.
func tellApart(parts []*part, hints field.Hints) {
	own := ownWords(stems(parts))
	measures := make([]string, len(parts))
	for i, words := range own {
		measures[i] = strings.Join(slices.DeleteFunc(slices.Clone(words), func(word string) bool { return !table.IsQuantity(word) }), " ")
	}
	isAsked := slices.ContainsFunc(parts, func(p *part) bool { return hints.Variable != "" && strings.EqualFold(p.source.stem(), hints.Variable) })
	named := len(slices.DeleteFunc(slices.Clone(measures), func(name string) bool { return name == "" }))
	groups := map[string][]int{}
	for i, p := range parts {
		switch {
		case p.Name != "" && p.Name != "value" || p.Secondary:
		case isAsked || 2*named >= len(parts) && measures[i] == "":
			p.Name, own[i] = p.source.stem(), nil
		case 2*named >= len(parts):
			p.Name, own[i] = measures[i], slices.DeleteFunc(own[i], table.IsQuantity)
		}
		groups[p.Name] = append(groups[p.Name], i)
	}
	for _, members := range groups {
		same, names := make([]*part, len(members)), make([]string, len(members))
		for k, i := range members {
			same[k], names[k] = parts[i], strings.Join(own[i], " ")
		}
		if len(same) > 1 {
			label(same, names)
			lineUp(same)
		}
	}
}

// ownWords returns the words of each name, less those that all have.
func ownWords(names []string) [][]string {
	all, uses := make([][]string, len(names)), map[string]int{}
	for i, name := range names {
		all[i] = strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune(dates.Separators+`()\`, r) })
		for _, word := range slices.Compact(slices.Sorted(slices.Values(all[i]))) {
			uses[word]++
		}
	}
	for i := range all {
		all[i] = slices.DeleteFunc(all[i], func(word string) bool { return uses[word] == len(names) })
	}
	return all
}

// label names the one place of each part: by its title, or else by its file. Names that differ only in
// numbers are those of one record's pieces, unless the pieces disagree about a date.
func label(parts []*part, names []string) {
	if slices.ContainsFunc(parts, func(p *part) bool { return p.Labels != nil && p.Numbered || len(p.X) > 1 }) {
		return
	}
	labels := make([]string, len(parts))
	for i, p := range parts {
		words := slices.DeleteFunc(strings.Fields(names[i]), func(word string) bool {
			letters := strings.Trim(word, "0123456789")
			return len(letters) < 2 || pieceWords.Has(strings.ToLower(letters)) || dates.Month(strings.ToLower(letters)) > 0
		})
		labels[i] = cmp.Or(p.Station, strings.Trim(strings.Join(words, " "), "0123456789"))
	}
	if disagree(parts, labels) {
		for i, p := range parts {
			labels[i] = cmp.Or(p.Station, names[i], p.source.stem())
		}
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(labels)))
	shown, more := message.Few(distinct, 5)
	for i, p := range parts {
		switch {
		case len(distinct) > 1:
			if p.Labels = []string{cmp.Or(labels[i], p.source.stem())}; p.Numbered {
				p.Notes.Add(note.StationsByName, "names", shown, "more", more)
			}
		case p.Station == "" && p.source != parts[0].source:
			p.Notes.Add(note.FilesAsOneSeries)
		}
	}
}

// disagree reports whether two parts of one label have different values for a date.
func disagree(parts []*part, labels []string) bool {
	type step struct {
		label string
		date  calendar.Date
	}
	seen := map[step]float64{}
	for i, p := range parts {
		values := make([]float64, len(p.Dates))
		if p.Secondary || !p.Numbered || p.Read(field.Window{Count: p.Shape}, values) != nil {
			continue
		}
		for k, v := range values {
			if earlier, known := seen[step{labels[i], p.Dates[k]}]; known && earlier != v && !math.IsNaN(v) {
				return true
			} else if !math.IsNaN(v) {
				seen[step{labels[i], p.Dates[k]}] = v
			}
		}
	}
	return false
}

// lineUp numbers the stations without positions through all parts, so that each has one x.
func lineUp(parts []*part) {
	numbers := map[string]float64{}
	for _, i := range field.Order(len(parts), func(i, j int) int { return naturalCompare(parts[i].source.Name, parts[j].source.Name) }) {
		p := parts[i]
		if !p.Numbered || p.Labels == nil {
			continue
		}
		p.X = slices.Clone(p.X)
		for k, name := range p.Labels {
			if _, known := numbers[name]; !known {
				numbers[name] = float64(len(numbers))
			}
			p.X[k] = numbers[name]
		}
	}
}
