package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rastercast/rastercast/core/internal/format/field"
)

const (
	// settingPrefix starts the title of each column in which an export describes itself.
	settingPrefix = "rastercast_"
	// pieceSize is the most bytes of the manifest in one cell. With its quotes doubled
	// it stays under maxQuoted, and under the 32,767 characters that Excel allows.
	pieceSize = 7000
)

// pieces is a manifest on its way into cells: down one column, or row by row in
// several if the table is too short for that.
type pieces struct {
	rest             string
	columns, written int
}

func newPieces(text string, rows int) *pieces {
	const least = pieceSize - utf8.UTFMax
	return &pieces{rest: text, columns: (len(text) + least*rows - 1) / (least * rows)}
}

func (p *pieces) titles() (titles []string) {
	for i := range p.columns {
		if titles = append(titles, field.ManifestKey); i > 0 {
			titles[i] += "_" + strconv.Itoa(i+1)
		}
	}
	return titles
}

func (p *pieces) appendRow(out []byte) []byte {
	for range p.columns {
		if out = append(out, ','); p.rest == "" {
			continue
		}
		end := min(pieceSize, len(p.rest))
		for end < len(p.rest) && !utf8.RuneStart(p.rest[end]) {
			end--
		}
		cell := textCell(keepEnds(p.rest[:end]))
		out, p.rest, p.written = append(out, cell...), p.rest[end:], p.written+len(cell)
	}
	return out
}

// keepEnds escapes a blank at either end of a piece of JSON, which a reader would trim.
func keepEnds(piece string) string {
	if r, size := utf8.DecodeRuneInString(piece); trim(string(r)) == "" {
		piece = fmt.Sprintf(`\u%04x`, r) + piece[size:]
	}
	if r, size := utf8.DecodeLastRuneInString(piece); trim(string(r)) == "" {
		piece = piece[:len(piece)-size] + fmt.Sprintf(`\u%04x`, r)
	}
	return piece
}

// exportSetting returns what an export says under a name, which may lack settingPrefix.
func (t *table) exportSetting(name string) string {
	title := settingPrefix + strings.TrimPrefix(name, settingPrefix)
	version := t.at[roleVersion]
	at := slices.IndexFunc(t.columns[version:], func(c column) bool { return c.title == title })
	if at < 0 {
		return ""
	}
	if title == field.PeriodKey {
		var periods []string
		for s := t.body; s.scan(); {
			if cell := s.cell(version + at); periods == nil || cell != periods[len(periods)-1] {
				periods = append(periods, cell)
			}
		}
		return strings.Join(periods, " ")
	}
	if title != field.ManifestKey {
		return unguard(t.sample[0].cell(version + at))
	}
	var text strings.Builder
	for s := t.body; s.scan() && s.cell(version+at) != ""; {
		for i := version + at; i < len(t.columns) && strings.HasPrefix(t.columns[i].title, title); i++ {
			text.WriteString(unguard(s.cell(i)))
		}
	}
	return text.String()
}
