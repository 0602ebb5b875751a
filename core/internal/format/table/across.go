package table

import (
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// cdtSteps start the title of the last row above the dates in IRI's Climate Data Tool: "DAILY/LAT".
const cdtSteps field.Words = " daily pentad dekadal monthly dates "

// transposed returns a table that has a column for each place, with its longitude
// and latitude in rows above the dates, as one with a row for each; or "". If the
// text also reads as titled, whose titles state one position, those are no such rows.
func transposed(text string, titled *header) string {
	for _, separator := range []byte(separators) {
		s := scanner{rest: text, separator: separator}
		var rows [][]string
		var h header
		for (len(rows) < 8 || h.index()) && s.scan() {
			if len(s.cells) < 2 || s.filled() < 2 && !dates.Is(s.cells[0]) {
				continue
			}
			rows = append(rows, slices.Clone(s.cells))
			if len(rows) <= 8 {
				title := &rows[len(rows)-1][0]
				if step, rest, _ := strings.Cut(*title, "/"); cdtSteps.Has(strings.ToLower(step)) {
					*title = rest
				}
				h.columns = append(h.columns, columnOf(*title))
			}
		}
		if !h.index() || len(rows)*len(rows[0]) > 2*len(text) {
			continue
		}
		if titled != nil && (separator != titled.body.separator || (&scanner{cells: rows[h.x]}).filled() == 2) {
			continue
		}
		if r := h.columns[0].role; r == roleIgnored || r == roleDate || r == roleTime {
			rows[0][0] = "station"
		}
		var out []byte
		for i := range rows[0] {
			for _, row := range rows {
				if i < len(row) {
					out = append(out, quote(row[i])...)
				}
				out = append(out, '\t')
			}
			out = append(out, '\n')
		}
		return string(out)
	}
	return ""
}
