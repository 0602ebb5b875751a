package table

import (
	"math"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/note"
)

// This file reads what Earth Engine's tables have in place of positions and dates: a
// geometry in ".geo", and the name of an image in "system:index" or "id".

// locateByGeometry has the rows take their positions from a column of GeoJSON or WKT.
func (h *header) locateByGeometry() {
	h.x, h.y, h.placed = h.at[roleGeometry], h.at[roleGeometry], true
	known := map[string][2]string{}
	h.locate = func(s *scanner) (x, y string) {
		cell := s.cell(h.at[roleGeometry])
		middle, ok := known[cell]
		if !ok {
			var vertices int
			if middle, vertices = middleOf(cell); vertices > 1 {
				h.notes.Add(note.ShapeMiddles, "Each shape was put at the middle of its bounding box.")
			}
			known[cell] = middle
		}
		return middle[0], middle[1]
	}
}

// middleOf returns the middle of a geometry's bounding box, and how many vertices it has.
func middleOf(geometry string) (middle [2]string, vertices int) {
	between := "["
	if _, coordinates, ok := strings.Cut(geometry, "coordinates"); ok {
		geometry = coordinates
	} else if between = "(,"; !strings.HasSuffix(geometry, ")") {
		return middle, 0
	}
	var first, low, high [2]float64
	for vertex := range strings.FieldsFuncSeq(geometry, func(r rune) bool { return strings.ContainsRune(between, r) }) {
		numbers := append(strings.FieldsFunc(vertex, func(r rune) bool { return strings.ContainsRune(" ,])}\r\n", r) }), "", "")
		x, isX := parseNumber(numbers[0], '.')
		y, isY := parseNumber(numbers[1], '.')
		if !isX || !isY {
			continue
		}
		if vertices++; vertices == 1 {
			first, low, high = [2]float64{x, y}, [2]float64{x, y}, [2]float64{x, y}
		}
		// A shape may lie across the date line.
		if math.Abs(x-first[0]) > 180 && math.Abs(x-first[0]) <= 360 {
			x -= math.Copysign(360, x-first[0])
		}
		low, high = [2]float64{min(low[0], x), min(low[1], y)}, [2]float64{max(high[0], x), max(high[1], y)}
	}
	for i := range min(2*vertices, 2) {
		middle[i] = strconv.FormatFloat((low[i]+high[i])/2, 'f', -1, 64)
	}
	return middle, vertices
}

// splitScene takes off the feature that Earth Engine appends to an image's name when it
// flattens collections: its number, or an id of 20 hexadecimal digits.
func splitScene(name string) (image, feature string) {
	i := strings.LastIndexByte(name, '_')
	if i < 0 || len(name) == len("2020_01_03") && i == len("2020_01") && name[4] == '_' && dates.Is(name) {
		return name, ""
	}
	if feature = name[i+1:]; len(feature) == 20 || len(feature) < len("202001") && isDigits(feature) {
		return name[:i], feature
	}
	return name, ""
}

// namesScene reports whether a cell is the name of an image with a date in it. A bare year is rather a row's number.
func namesScene(cell string) bool {
	image, _ := splitScene(cell)
	named, _ := dates.InNames([]string{image}, "dmy", "")
	return named.Dates != nil && (!named.Yearly || !isDigits(cell))
}

// dateScenes overwrites the table's times, which are names of images, with their dates.
func (t *table) dateScenes() error {
	named, err := dates.InNames(t.times.texts, "dmy", "")
	if err != nil || named.Dates == nil {
		return t.file.Fault(fault.BadFile, `has no column of dates, and not every name under %q holds one: add a column "date"`, t.columns[t.at[roleScene]].name)
	}
	t.times.texts = calendar.Format(named.Dates)
	t.notes.Add(note.DatesInScenes, "Dates were taken from the names of the images, under %q.", t.columns[t.at[roleScene]].name)
	t.notes.Extend(named.Notes...)
	return nil
}

// labelsFollowTime reports whether each label comes at one time only, as the name of an image or the number of a row does.
func (t *table) labelsFollowTime() bool {
	for row, label := range t.labels.ids {
		if t.times.ids[row] != t.times.ids[t.labels.firstRows[label]] {
			return false
		}
	}
	return len(t.times.texts) > 1 || len(t.labels.texts) == len(t.lines)
}
