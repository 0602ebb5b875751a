package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// titles are the lines above a table's rows, in which programs such as NASA POWER state
// its position, its units and its marker of missing values.
type titles []string

func titlesOf(text string) titles {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
}

// wordsOf splits a line at spaces and punctuation. A comma between digits is a decimal mark.
func wordsOf(line string) []string {
	plain := []byte(strings.ToLower(line))
	for i, b := range plain {
		if b == ',' && i > 0 && i+1 < len(plain) && isDigits(string([]byte{plain[i-1], plain[i+1]})) {
			plain[i] = '.'
		}
	}
	return strings.FieldsFunc(string(plain), func(r rune) bool { return strings.ContainsRune(" \t,;|:=()[]\"#°\u00a0", r) })
}

// position returns the one longitude and latitude that the titles state, if they do.
func (t titles) position() (x, y float64, found note.List) {
	var stated [roleLat + 1][]float64
	for _, line := range t {
		words := wordsOf(line)
		for i, word := range words {
			for _, r := range []role{roleLon, roleLat} {
				if roleNames[r].Has(strings.TrimSuffix(word, ".")) {
					stated[r] = append(stated[r], degreesIn(words[i+1:])...)
				}
			}
		}
	}
	if len(stated[roleLon]) != 1 || len(stated[roleLat]) != 1 || !(math.Abs(stated[roleLon][0]) <= 360 && math.Abs(stated[roleLat][0]) <= 90) {
		return 0, 0, nil
	}
	x, y = stated[roleLon][0], stated[roleLat][0]
	return x, y, note.List{note.New(note.PositionInTitle, "longitude", x, "latitude", y)}
}

// degreesIn returns the number with which words start. Degrees and minutes, or a range, give none.
func degreesIn(words []string) []float64 {
	const fillers field.Words = " deg degree degrees decimal dd wgs84 "
	for len(words) > 0 && fillers.Has(words[0]) {
		words = words[1:]
	}
	words = append(words[:min(len(words), 2):min(len(words), 2)], "", "")
	digits, sign := splitHemisphere(words[0])
	v, ok := parseNumber(digits, '.')
	if next := words[1]; !ok || next == "to" || next != "" && strings.ContainsAny(next[:1], "-0123456789") {
		return nil
	}
	if field.Words(" s w south west ").Has(words[1]) {
		sign = -1
	}
	return []float64{sign * v}
}

// markers returns the numbers that are said to mean missing: a run of nines, after that word.
func (t titles) markers() (found []float64) {
	for _, line := range t {
		_, rest, _ := strings.Cut(strings.ToLower(line), "missing")
		for _, word := range wordsOf(rest) {
			if v, ok := parseNumber(strings.TrimSuffix(word, "."), '.'); ok && isNines(v) && (v < 0 || v > 99) {
				found = append(found, v)
			}
		}
	}
	return found
}

// isNines recognises -9.9, 99.99, -999 and their like.
func isNines(v float64) bool {
	return math.Abs(v) > 9 && strings.Trim(strconv.FormatFloat(v, 'f', -1, 64), "-9.") == ""
}

// unitsOf returns those of a line such as "T2M  Temperature at 2 Meters (C)", or "".
func (t titles) unitsOf(name string) string {
	for _, line := range t {
		if rest, ok := strings.CutPrefix(strings.Trim(line, "\" ,;\t"), name); ok && strings.HasPrefix(rest, " ") {
			return columnOf(name + rest).units
		}
	}
	return ""
}

// groups returns the filled cells of the line above the header, which is the last title.
func (t titles) groups(separator byte) []string {
	if len(t) < 2 {
		return nil
	}
	s := scanner{rest: t[len(t)-2], separator: separator}
	s.scan()
	return slices.DeleteFunc(s.cells, func(cell string) bool { return cell == "" })
}

// placeByTitles puts a table that has no positions where the text above it says, and reports whether that does.
func (h *header) placeByTitles(text string) bool {
	x, y, found := titlesOf(text[:len(text)-len(h.body.rest)]).position()
	if h.placed = found != nil; h.placed {
		lon, lat := strconv.FormatFloat(x, 'f', -1, 64), strconv.FormatFloat(y, 'f', -1, 64)
		h.locate = func(*scanner) (x, y string) { return lon, lat }
		h.notes.Extend(found...)
	}
	return h.placed
}
