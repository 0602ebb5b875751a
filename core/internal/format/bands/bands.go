// Package bands makes dates and variables of the names of a raster's bands.
package bands

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// Group is the bands that belong to one variable.
type Group struct {
	dates.Group
	// Mosaic says that bands of one date are tiles.
	Mosaic bool
}

// All returns n bands as one variable without dates.
func All(n int) Group {
	return Group{Group: dates.Group{Members: field.Order(n, cmp.Compare[int])}}
}

// Groups dates bands by their names, and sorts them into variables. known is the calendar,
// or "". With an error it returns them all, undated.
func Groups(names []string, order string, known calendar.Calendar) ([]Group, error) {
	if own := withoutPlaces(names); own != nil {
		if named, _ := dates.InNames(own, order, known); named.Dates != nil {
			names = own
		}
	}
	all := All(len(names))
	var err error
	if !slices.ContainsFunc(names, func(name string) bool { return !isDate(name) }) {
		all.Series, _, err = dates.Parse(names, order, known)
		return []Group{all}, err
	}
	named, err := dates.InNames(names, order, known)
	if named.Dates == nil || len(names) == 1 {
		// One band's name is that of the file again, or of a variable.
		if all.Calendar = cmp.Or(named.Calendar, known); !named.Yearly {
			all.Dates = named.Dates
		}
		if err != nil {
			return []Group{all}, err
		}
		return all.Split(names), nil
	}
	if groups := mosaics(names, named); groups != nil {
		return groups, nil
	}
	var groups []Group
	for _, g := range named.Groups() {
		groups = append(groups, Group{Group: g})
	}
	return groups, nil
}

// withoutPlaces takes off the images' places in their collection, which Earth Engine puts before
// the bands' own names: 0_2018_01, 1_2018_02. It returns nil unless the names count up from 0.
func withoutPlaces(names []string) []string {
	own, last := make([]string, len(names)), -1
	for i, name := range names {
		place, rest, _ := strings.Cut(name, "_")
		if place == strconv.Itoa(last+1) {
			last++
		} else if place != strconv.Itoa(last) {
			return nil
		}
		own[i] = rest
	}
	return own
}

func isDate(name string) bool {
	return dates.Is(name) && (len(name) > 4 || name >= "1700" && name <= "2300")
}

// Split tells variables apart by what their names hold besides a count, as in Earth Engine's
// 0_NDVI, 0_EVI, 1_NDVI or R's tmin_1, tmax_1, tmin_2. It returns g alone unless each variable
// has as many bands as the others and, if there are dates, the same ones.
func (g Group) Split(names []string) []Group {
	groups := g.by(func(band int) string { return withoutCount(names[band]) })
	n := len(groups[0].Members)
	if len(groups) == 1 || n == 1 || slices.ContainsFunc(groups, func(other Group) bool {
		return other.Name == "" || len(other.Members) != n || !slices.Equal(other.Dates, groups[0].Dates)
	}) {
		return []Group{g}
	}
	return groups
}

// by sorts the bands of g into variables of the given names.
func (g Group) by(nameOf func(band int) string) []Group {
	var groups []Group
	index := map[string]int{}
	for i, band := range g.Members {
		name := nameOf(band)
		if _, known := index[name]; !known {
			index[name] = len(groups)
			groups = append(groups, Group{Group: dates.Group{Name: name, Series: dates.Series{Calendar: g.Calendar, Notes: slices.Clip(g.Notes)}}})
		}
		own := &groups[index[name]]
		if own.Members = append(own.Members, band); g.Dates != nil {
			own.Dates = append(own.Dates, g.Dates[i])
		}
	}
	return groups
}

const digits = "0123456789"

// withoutCount drops the numbers that start a name or, failing those, one that ends it.
func withoutCount(name string) string {
	start := name[:len(name)-len(strings.TrimLeft(name, digits+"_"))]
	if end := strings.LastIndexByte(start, '_'); end > 0 {
		return name[end+1:]
	}
	if rest := strings.TrimRight(name, digits); rest != name && strings.TrimRight(rest, "_.") != rest {
		return rest[:len(rest)-1]
	}
	return name
}

// qualityWords name the layers that say how good a product's other layers are.
const qualityWords field.Words = " qa qc qual quality reliability summaryqa detailedqa qa60 pixelqa fmask cfmask scl mask flag flags "

// IsQuality reports whether a name is that of such a layer, or of MODIS's layer of the days that a composite took.
func IsQuality(name string) bool {
	return strings.Contains(name, "composite_day_of") || slices.ContainsFunc(strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return strings.ContainsRune(dates.Separators, r) }), qualityWords.Has)
}

// IsQuality reports whether the variable is a layer of quality.
func (g Group) IsQuality() bool { return IsQuality(g.Name) }
