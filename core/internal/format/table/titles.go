package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// titles is what the lines above a table's rows state, as NASA POWER and weather services write them.
type titles struct {
	lines   []string
	station string
	// position is a longitude and a latitude, or nil.
	position []float64
	// markers mean missing.
	markers []float64
	// places, if not nil, is a header that names positions and then a row for each, as Open-Meteo and KNMI write them.
	places [][]string
}

func linesAbove(l *layout) []string {
	if len(l.head) == 0 {
		return nil
	}
	text := l.head[0].from
	return linesOf(text[:len(text)-len(l.body.rest)])
}

func linesOf(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
}

func titlesOf(l *layout) (t titles) {
	t.lines = linesAbove(l)
	var stated [2][]float64
	for _, line := range t.lines {
		words := wordsOf(line)
		for i, word := range words {
			for axis, r := range []role{roleLon, roleLat} {
				if headings[r].Has(strings.TrimSuffix(word, ".")) {
					stated[axis] = append(stated[axis], degreesIn(withEast(word, words[i+1:]), strings.ContainsAny(line, "°º"))...)
				}
			}
			// A marker is a run of nines, after the word for it.
			if v, ok := parseNumber(strings.TrimSuffix(word, "."), '.'); ok && isNines(v) && (v < 0 || v > 99) && strings.Contains(strings.Join(words[:i], " "), "missing") {
				t.markers = append(t.markers, v)
			}
		}
		cells := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(`:=,;|"#`+"\t", r) })
		cells = slices.DeleteFunc(cells, func(cell string) bool { return trim(cell) == "" })
		isHeader := len(l.header.from) > 0 && strings.HasPrefix(l.header.from, line)
		if len(cells) > 1 && stationWords.Has(strings.Join(wordsIn(cells[0]), "")) && t.station == "" && !isHeader && columnOf(trim(cells[1])).named == roleValue {
			t.station = excerpt(strings.Join(strings.Fields(strings.Split(trim(cells[1]), "   ")[0]), " "))
		}
	}
	if len(stated[0]) == 1 && len(stated[1]) == 1 && math.Abs(stated[0][0]) <= 360 && math.Abs(stated[1][0]) <= 90 {
		t.position = []float64{stated[0][0], stated[1][0]}
	}
	t.places = placesIn(t.lines)
	return t
}

func (t *titles) inherit(before titles) {
	t.markers = append(t.markers, before.markers...)
	if t.station == "" && t.position == nil && t.places == nil {
		t.station, t.position, t.places = before.station, before.position, before.places
	}
}

// wordsOf splits a line at spaces and punctuation. A comma between digits is a decimal mark, unless they have a point.
func wordsOf(line string) []string {
	plain, pointed := []byte(strings.ToLower(line)), false
	for i, b := range plain {
		if b == ',' && !pointed && i > 0 && i+1 < len(plain) && isDigits(string([]byte{plain[i-1], plain[i+1]})) {
			plain[i] = '.'
		}
		pointed = plain[i] == '.' || pointed && b >= '0' && b <= '9'
	}
	return strings.FieldsFunc(string(plain), func(r rune) bool { return strings.ContainsRune(" \t,;|:=()[]#\u00a0"+sexagesimal, r) })
}

// withEast returns the cells under a heading, with E for an O that means east.
func withEast(heading string, cells []string) []string {
	if !inGerman(heading) {
		return cells
	}
	cells = slices.Clone(cells)
	for i, cell := range cells {
		cells[i] = strings.ReplaceAll(strings.ToLower(cell), "o", "e")
	}
	return cells
}

// degreesIn returns the position with which words start, after any that qualify it. A range gives none.
// Minutes and seconds count if the line has a degree sign, or a compass letter follows them.
func degreesIn(words []string, signed bool) []float64 {
	const units field.Words = " graus grados grad degrés dms "
	sign := 1.0
	for ; len(words) > 0 && (qualifiers.Has(words[0]) || units.Has(words[0])); words = words[1:] {
		if southOrWest.Has(words[0]) {
			sign = -1
		}
	}
	words = append(slices.Clip(words[:min(len(words), 4)]), "", "", "", "")
	n := 1
	for n < 3 && !strings.Contains(words[n-1], ".") && isPosition(words[n]) {
		n++
	}
	v, ok := degreesOf(strings.Join(words[:n], "°"), '.')
	next := words[n]
	isHeight := strings.HasSuffix(next, "m") || strings.HasPrefix(words[n+1], "m")
	if !ok || next == "to" || next != "" && strings.ContainsAny(next[:1], "-0123456789") && !isHeight || n > 1 && !signed && !qualifiers.Has(next) {
		return nil
	}
	if southOrWest.Has(next) || sign < 0 {
		v = -math.Abs(v)
	}
	return []float64{v}
}

// statesPosition recognises a title such as "Latitude 11.25 Longitude 30.25", and a row of positions.
func statesPosition(s *scanner) bool {
	for i, cell := range s.cells {
		if named := columnOf(cell).named; (named == roleLon || named == roleLat) && isPosition(s.cell(i+1)) && wholeOf(s.cell(i+1)) < 0 && kindOf(s.cell(i+1)) == kindNumber {
			v, _ := Number(s.cell(i + 1))
			return math.Abs(v) <= 360
		}
	}
	return false
}

// positionsIn returns the cells of a header that name the longitude and the latitude, or -1.
func positionsIn(header []string) (x, y int) {
	at := func(r role) int {
		return slices.IndexFunc(header, func(cell string) bool { return columnOf(cell).named == r })
	}
	return at(roleLon), at(roleLat)
}

// placesIn returns the first list of places in some lines.
func placesIn(lines []string) (places [][]string) {
	text := strings.ReplaceAll(strings.Join(lines, "\n"), "\n@ ", "\n") // DSSAT marks its headers so.
	for _, separator := range []byte(";\t|, ") {
		x, y := -1, -1
		for s := (scanner{rest: text, separator: separator, comments: true}); s.scan(); {
			if min(x, y) >= 0 && isPosition(s.cell(x)) && isPosition(s.cell(y)) {
				places = append(places, slices.Clone(s.cells))
				continue
			}
			if len(places) > 1 {
				break
			}
			x, y = positionsIn(s.cells)
			places = [][]string{slices.Clone(s.cells)}
		}
		if len(places) > 1 {
			return places
		}
	}
	return nil
}

// locateByTitles has the rows take the position that the titles state, or look theirs up in the list of places.
func (t *table) locateByTitles() {
	if t.titles.places != nil && t.locateByList(t.titles.places[0], t.titles.places[1:]) {
		return
	}
	if p := t.titles.position; p != nil {
		x, y := strconv.FormatFloat(p[0], 'f', -1, 64), strconv.FormatFloat(p[1], 'f', -1, 64)
		t.locate = func(*scanner) (string, string) { return x, y }
		t.notes.Add(note.PositionInTitle, "longitude", p[0], "latitude", p[1])
	}
}

// locateByList needs a column that both tables have, unless there is one place.
func (t *table) locateByList(header []string, places [][]string) bool {
	listed := func(name string) int {
		return slices.IndexFunc(header, func(other string) bool { return name != "" && slices.Equal(wordsIn(name), wordsIn(other)) })
	}
	key := slices.IndexFunc(t.columns, func(c column) bool { return !c.role.isTime() && listed(c.name) >= 0 })
	if key < 0 && len(places) > 1 {
		return false
	}
	listKey, offset, index := -1, listed("utc_offset_seconds"), map[string]*scanner{}
	if key >= 0 {
		if listKey = listed(t.columns[key].name); t.columns[key].named != rolePlace {
			t.columns[key].named = roleID
		}
		t.setRole(key, rolePlace)
	}
	zone := note.New(note.LocalTimes)
	if isDigits(t.sample[0].cell(t.key())) {
		zone = note.New(note.TimesInUTC, "case", "local_days")
	}
	for _, cells := range places {
		row := &scanner{cells: cells}
		if index[strings.TrimSuffix(row.cell(listKey), ":")] = row; offset >= 0 && row.cell(offset) != "0" {
			t.notes.Extend(zone)
		}
	}
	x, y := positionsIn(header)
	t.locate = func(s *scanner) (string, string) {
		if row := index[s.cell(key)]; row != nil {
			return signedAs(header[x], row.cell(x)), signedAs(header[y], row.cell(y))
		}
		return "", ""
	}
	return true
}

func saysSouthOrWest(heading string) bool {
	words := slices.DeleteFunc(wordsIn(heading), func(word string) bool { return word == "o" && inGerman(heading) })
	return slices.ContainsFunc(words, southOrWest.Has) && !slices.ContainsFunc(words, field.Words(" n e north east ").Has)
}

// signedAs gives a position the hemisphere of its heading, unless it has its own.
func signedAs(heading, cell string) string {
	if digits, _ := splitHemisphere(cell); saysSouthOrWest(heading) && digits == cell && !strings.HasPrefix(cell, "-") {
		return "-" + cell
	}
	return cell
}

// statedYear returns the one year that the nearest title with any has, or else the file's name; or "".
func (l *layout) statedYear() string {
	lines := linesAbove(l)
	if l.header.cells != nil && lines != nil {
		lines = linesOf(strings.TrimSuffix(l.head[0].from, l.header.from))
	}
	for _, line := range slices.Backward(append([]string{l.file.Base()}, lines...)) {
		years := slices.DeleteFunc(strings.FieldsFunc(line, func(r rune) bool { return r < '0' || r > '9' }), func(word string) bool {
			return wholeOf(word) < 1850 || wholeOf(word) > 2100
		})
		if len(years) == 1 {
			return years[0]
		}
		if len(years) > 1 {
			break
		}
	}
	return ""
}

// isNines recognises -9.9, 99.99, -999 and their like.
func isNines(v float64) bool {
	return math.Abs(v) > 9 && strings.Trim(strconv.FormatFloat(v, 'f', -1, 64), "-9.") == ""
}

// unitsOf returns those of a line such as "T2M  Temperature at 2 Meters (C)", or "".
func (t *titles) unitsOf(name string) string {
	for _, line := range t.lines {
		if rest, ok := strings.CutPrefix(strings.Trim(line, "\" ,;\t"), name); ok && strings.HasPrefix(rest, " ") {
			return columnOf(name + rest).units
		}
	}
	return ""
}
