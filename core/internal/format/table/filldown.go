package table

import (
	"strings"

	"github.com/rastercast/rastercast/core/internal/note"
)

// filler fills in the places and dates that are typed once for several rows.
type filler struct {
	*table
	typedOnce []int
	cells     []string
	notes     note.List
}

func (t *table) newFiller() *filler {
	a := &filler{table: t, cells: make([]string, len(t.columns))}
	for i, c := range t.columns {
		isKey := c.role >= roleX && c.role <= roleMonth && (i != t.key() || t.runs == nil && c.role == roleDate && t.isPositioned())
		// Beside a position, a station may well have no name.
		if isKey && c.isTypedOnce() && !t.has(roleVersion) && (c.role != rolePlace || !t.has(roleX) || t.columns[t.at[roleX]].isTypedOnce()) {
			a.typedOnce = append(a.typedOnce, i)
			a.notes = note.List{note.New(note.FilledDown, "column", t.nameOf(a.typedOnce[0]))}
		}
	}
	return a
}

func (a *filler) fill(s *scanner) {
	if a.typedOnce == nil || !isRecord(s) {
		return
	}
	if place := a.at[rolePlace]; s.cell(place) != "" && s.cell(place) != a.cells[place] {
		if a.cells[place] = s.cell(place); a.has(roleX) {
			a.cells[a.at[roleX]], a.cells[a.at[roleY]] = "", ""
		}
	}
	for _, i := range a.typedOnce {
		if i < len(s.cells) && s.cells[i] == "" {
			s.cells[i] = a.cells[i]
		} else if a.columns[i].role < roleDate || strings.ContainsAny(s.cell(i), "0123456789") || namesMonth(a.columns[i].translated(s.cell(i))) {
			a.cells[i] = s.cell(i)
		}
	}
}
