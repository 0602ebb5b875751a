package table

import (
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/field"
)

// districtNames head the names of areas, in plain words and in GAUL, GADM, geoBoundaries and OCHA's
// boundaries. They are in lower case, without digits or punctuation.
const districtNames field.Words = " country region province district county municipality subdivision basin admname admen name shapename "

// districtRows is how many rows are searched for the column with the most names.
const districtRows = 2000

// labelByDistricts takes the finest of the columns that name areas for the station.
func (h *header) labelByDistricts() {
	best, most := -1, 0
	for i, c := range h.columns {
		letters := strings.FieldsFunc(strings.ToLower(c.name), func(r rune) bool { return r < 'a' })
		if c.role != roleValue || !districtNames.Has(strings.Join(letters, "")) {
			continue
		}
		var t tally
		names := map[string]bool{}
		for s, row := h.body, 0; row < districtRows && s.scan(); row++ {
			names[s.cell(i)] = true
			t.add(s.cell(i), 0)
		}
		if t.texts > t.numbers && len(names) > most {
			best, most = i, len(names)
		}
	}
	if best >= 0 {
		h.columns[best].role = roleStation
	}
}
