package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/bands"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// variable is the parts that share a name, in the order of their files' names.
type variable struct {
	name  string
	parts []*part
	// member, if not nil, is the one member of an ensemble that is read.
	member *float64
	// found is what joining and reading the parts has shown.
	found note.List
}

func (v *variable) secondary() bool { return v.parts[0].Secondary }

// variables groups the parts by name. Unnamed ones are one variable, unless
// their files repeat dates under different names, as in ndvi_2001 and evi_2001.
func (c *catalogue) variables(order string) []*variable {
	var unnamed []*part
	for _, p := range c.parts {
		if p.Calendar == "" {
			p.Calendar = calendar.Standard
		}
		if p.Name == "" {
			unnamed = append(unnamed, p)
		}
	}
	if unnamed != nil {
		nameByFiles(unnamed, order)
	}
	var all []*variable
	byName := map[string]*variable{}
	for _, i := range field.Order(len(c.parts), func(i, j int) int { return naturalCompare(c.parts[i].source.Name, c.parts[j].source.Name) }) {
		p := c.parts[i]
		if byName[p.Name] == nil {
			byName[p.Name] = &variable{name: p.Name}
			all = append(all, byName[p.Name])
		}
		byName[p.Name].parts = append(byName[p.Name].parts, p)
	}
	return all
}

// stems returns the names of the parts' files. Where those repeat, as in 2001/03.tif
// and 2002/03.tif, they start with the folders that tell them apart.
func stems(parts []*part) []string {
	names, folders := make([]string, len(parts)), make([]string, len(parts))
	repeats, seen := false, map[string]int{}
	for i, p := range parts {
		names[i], folders[i] = p.source.stem(), strings.TrimSuffix(p.source.Name, p.source.Base())
		seen[names[i]]++
		repeats = repeats || seen[names[i]] > 1
	}
	if repeats {
		shared := sharedStart(folders, `/\`)
		for i, folder := range folders {
			names[i] = strings.TrimLeft(folder[len(shared):], `/\`) + names[i]
		}
	}
	return names
}

// sharedStart returns the whole words with which all names start.
func sharedStart(names []string, separators string) string {
	shared := names[0]
	for _, name := range names {
		for !strings.HasPrefix(name, shared) {
			shared = shared[:strings.LastIndexAny(shared[:len(shared)-1], separators)+1]
		}
	}
	return shared
}

func nameByFiles(parts []*part, order string) {
	names := stems(parts)
	// An unreadable date is reported when the steps are dated.
	named, _ := dates.InNames(names, order, "")
	if named.Rests != nil {
		names = named.Rests
	}
	repeats, seen := false, map[calendar.Date]bool{}
	for i, p := range parts {
		first := p.Dates
		if first == nil && named.Dates != nil {
			first = named.Dates[i:]
		}
		if first != nil && !p.Points {
			repeats, seen[first[0]] = repeats || seen[first[0]], true
		}
	}
	// Layers from AppEEARS are apart even if no date has two of them.
	for _, name := range names {
		repeats = repeats || named.Dates != nil && layerOf(name) != layerOf(names[0])
	}
	if repeats && named.Dates != nil {
		names = withoutStamps(names, named.Dates)
	}
	shared := strings.TrimRight(sharedStart(names, dates.Separators), dates.Separators)
	for i, p := range parts {
		if p.Name = shared; repeats {
			p.Name, p.namedByFile = names[i], true
			p.Secondary = p.Secondary || bands.IsQuality(p.Name)
		}
		if p.Name == "" {
			p.Name = "value"
		}
	}
}

// layerOf returns the layer and the area in a name of AppEEARS's, such as MOD13Q1.061__250m_16_days_NDVI_aid0001, or "".
func layerOf(name string) string {
	if !strings.Contains(name, "_aid0") {
		return ""
	}
	_, layer, _ := strings.Cut(name, "_")
	return layer
}

// withoutStamps drops from what is left of files' names the long numbers, such as the day on
// which Landsat processed a scene, unless they are needed to tell the files of a date apart.
func withoutStamps(names []string, days []calendar.Date) []string {
	type key struct {
		name string
		day  calendar.Date
	}
	shorter, seen := make([]string, len(names)), map[key]bool{}
	for i, name := range names {
		for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return strings.ContainsRune(dates.Separators, r) }) {
			if len(word) >= len("2001065") && strings.Trim(word, "0123456789") == "" {
				name = strings.Replace(name, word, "", 1)
			}
		}
		if seen[key{name, days[i]}] {
			return names
		}
		shorter[i], seen[key{name, days[i]}] = name, true
	}
	// Names that are alike with their numbers keep them.
	count := func(names []string) int { return len(slices.Compact(slices.Sorted(slices.Values(names)))) }
	if count(shorter) == count(names) {
		return names
	}
	return shorter
}

// naturalCompare orders names as people do: "b2" before "b10".
func naturalCompare(a, b string) int {
	for a != "" && b != "" {
		restA, restB := strings.TrimLeft(a, "0123456789"), strings.TrimLeft(b, "0123456789")
		if len(restA) == len(a) || len(restB) == len(b) {
			restA, restB = a[1:], b[1:]
		}
		x, y := strings.TrimLeft(a[:len(a)-len(restA)], "0"), strings.TrimLeft(b[:len(b)-len(restB)], "0")
		if c := cmp.Or(len(x)-len(y), strings.Compare(x, y)); c != 0 {
			return c
		}
		a, b = restA, restB
	}
	return len(a) - len(b)
}
