// Package cpt reads the tables of IRI's Climate Predictability Tool: grids, stations and
// indices with the tags of version 10, and the untagged grids of version 9. The older
// stations and indices are ordinary tables, which package table reads.
//
// The layouts are those of CPT's help pages, "Input Files" and "Old File Formats".
package cpt

import (
	"errors"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/table"
)

// Detect reports whether head starts with CPT's tags, or with a date and a row of longitudes.
func Detect(head []byte) bool {
	text := table.Decode(head)
	return table.Detect(head) && (isTagged(text) || isOldGrid(text))
}

// isTagged allows for a title above the tags.
func isTagged(text string) bool {
	for line := range strings.FieldsFuncSeq(text, isBreak) {
		line = strings.ToLower(strings.TrimLeft(line, "\" \t\u00a0"))
		if strings.HasPrefix(line, "xmlns:cpt") || strings.HasPrefix(line, "cpt:") && strings.Contains(line, "=") {
			return true
		}
	}
	return false
}

func isBreak(r rune) bool { return r == '\n' || r == '\r' }

func isLetter(r rune) bool { return r >= 'A' }

// errEnough stops a walk over rows.
var errEnough = errors.New("enough")

// isOldGrid looks for "01 Aug 1968" before rising longitudes, and then a latitude where a series would have a date.
func isOldGrid(text string) bool {
	found, rows := false, 0
	_ = table.Rows(text, separatorOf(text), func(_ int, cells []string) error {
		if rows++; rows > 1 {
			y, ok := table.Degrees(cells[0])
			_, next := oldHeading(cells)
			found = found && ok && y >= -90 && y <= 90 && next == nil
			return errEnough
		}
		_, longitudes := oldHeading(cells)
		// A wide grid's first row is cut off by the end of the head.
		if len(longitudes) > 100 {
			longitudes = longitudes[:100]
		}
		x, bad := degreesOf(longitudes)
		found = bad < 0 && len(x) > 1 && slices.IsSorted(x) && x[0] < x[1]
		return nil
	})
	return found
}

// oldHeading splits a row that starts with a date whose month is named.
func oldHeading(cells []string) (date string, longitudes []string) {
	for n := 1; n <= min(3, len(cells)-1); n++ {
		date = strings.Join(cells[:n], " ")
		endsInYear := len(date) >= len("Aug1968") && strings.Trim(date[len(date)-4:], "0123456789") == ""
		if endsInYear && strings.ContainsFunc(date, isLetter) && dates.Is(date) {
			return date, trimEnd(cells[n:])
		}
	}
	return "", nil
}

// separatorOf goes by the first line of numbers, as the tags have commas of their
// own. CPT takes tabs or spaces, and a spreadsheet may have saved the file with another.
func separatorOf(text string) byte {
	for line := range strings.FieldsFuncSeq(text[:min(len(text), 1<<20)], isBreak) {
		line = strings.Trim(line, "\" ")
		if line == "" || line[0] > '9' || line[0] < '-' || strings.Contains(line, "=") {
			continue
		}
		if i := strings.IndexAny(line, "\t;|"); i >= 0 {
			return line[i]
		}
		words := strings.Fields(line)
		if strings.Contains(line, ",") && (len(words) == 1 || slices.ContainsFunc(words, hasSeparatingComma)) {
			return ','
		}
		break
	}
	return ' '
}

// hasSeparatingComma reports whether a word has a comma that cannot be its decimal mark.
func hasSeparatingComma(word string) bool {
	_, rest, found := strings.Cut(word, ",")
	return found && (rest == "" || strings.Contains(rest, ",") || strings.Contains(word, "."))
}

// Open returns a variable for each field, or for each index.
func Open(file *field.File, hints field.Hints) ([]*field.Field, error) {
	decoded, err := table.Text(file, hints.Encoding)
	if err != nil {
		return nil, err
	}
	text, notes := decoded.Text, decoded.Notes
	p := &parser{file: file, old: !isTagged(text[:min(len(text), 1<<16)]), separator: separatorOf(text)}
	if err := table.Rows(text, p.separator, p.row); err != nil {
		return nil, err
	}
	if err := p.finish(true); err != nil {
		return nil, err
	}
	if !table.EndsLine(text) {
		notes.Extend(field.NoLineBreakNote)
	}
	return p.fields(slices.Concat(p.notes, notes), hints)
}
