package table

import (
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/note"
)

// maxListed is the most places that may be listed above a table of their values.
const maxListed = 2000

// tablesBelow returns the tables of values that follow h if that only lists places, as
// Open-Meteo writes them: one for each of its hourly and daily data.
func (h *header) tablesBelow() []*header {
	if h.locate != nil || slices.Max(h.at[roleDate:roleStep+1]) >= 0 || slices.ContainsFunc(h.columns, func(c column) bool { return dates.Is(c.name) }) {
		return nil
	}
	var places [][]string
	s := h.body
	for s.scan() && datedHeader(s) == nil {
		if places = append(places, slices.Clone(s.cells)); len(places) > maxListed || !h.isData(&s) {
			return nil
		}
	}
	var tables []*header
	for more := len(places) > 0; more; {
		below := datedHeader(s)
		if below == nil || below.guessed || !below.placeBy(h, places) {
			return tables
		}
		tables, s, more = append(tables, below), below.body, false
		for rest := s.rest; !more && s.scan(); {
			if more = !below.isData(&s) && datedHeader(s) != nil; more {
				below.body.rest = below.body.rest[:len(below.body.rest)-len(rest)]
			}
			rest = s.rest
		}
	}
	return tables
}

// placeBy has the rows look up their positions in places, by a column that both tables have if there are several.
func (h *header) placeBy(list *header, places [][]string) bool {
	listKey := -1
	key := slices.IndexFunc(h.columns, func(c column) bool {
		listKey = slices.IndexFunc(list.columns, func(other column) bool { return isSameName(c.name, other.name) })
		return listKey >= 0
	})
	if key < 0 && len(places) > 1 {
		return false
	}
	if key >= 0 && h.columns[key].role != roleStation {
		h.columns[key].role = roleID
		h.index()
	}
	offset := slices.IndexFunc(list.columns, func(c column) bool { return isSameName(c.name, "utc_offset_seconds") })
	zone := note.New(note.LocalTimes)
	if isDigits(h.first().cell(h.x)) {
		zone = note.New(note.TimesInUTC, "case", "local_days")
	}
	index := map[string]int{}
	for i, cells := range places {
		row := scanner{cells: cells}
		if index[row.cell(listKey)] = i + 1; offset >= 0 && row.cell(offset) != "0" {
			h.notes.Extend(zone)
		}
	}
	h.placed = true
	h.locate = func(s *scanner) (x, y string) {
		i := 1
		if key >= 0 {
			i = index[s.cell(key)]
		}
		if i == 0 {
			return "", ""
		}
		return list.position(&scanner{cells: places[i-1]})
	}
	return true
}

func isSameName(a, b string) bool {
	return a != "" && strings.EqualFold(strings.ReplaceAll(a, " ", "_"), strings.ReplaceAll(b, " ", "_"))
}
