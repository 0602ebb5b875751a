package table

import (
	"math"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/bands"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/note"
)

// This file reads what Earth Engine's tables have in place of positions and dates: a
// geometry in ".geo", and the name of an image in "system:index" or "id".

// locateByGeometry has the rows take their positions from a column of GeoJSON or WKT.
func (t *table) locateByGeometry() {
	known := map[string][2]string{}
	t.locate = func(s *scanner) (x, y string) {
		cell := s.cell(t.at[roleGeometry])
		middle, ok := known[cell]
		if !ok {
			var vertices int
			if middle, vertices = middleOf(cell); vertices > 1 {
				t.notes.Add(note.ShapeMiddles)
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

// splitScene takes off what Earth Engine appends to an image's name when it flattens collections:
// the feature's number or its id of 20 hexadecimal digits, and then sampleRegions's number of the pixel.
func splitScene(name string) (image, feature string) {
	image = name
	// Four digits after a day are its time, unless they end the name.
	for _, mostDigits := range []int{len("202001") - 1, len("0300") - 1} {
		words := strings.Split(image, "_")
		n := len(words)
		isYear := func(i int) bool { return i >= 0 && len(words[i]) == 4 && isDigits(words[i]) }
		endsInDay := isYear(n-3) && len(words[n-2]) <= 2 && (len(words[n-1]) == 2 || image != name)
		if last := words[n-1]; n == 1 || len(last) != 20 && (!isDigits(last) || len(last) > mostDigits || endsInDay || image != name && isYear(n-2)) {
			break
		}
		image = strings.Join(words[:n-1], "_")
	}
	return image, strings.TrimPrefix(name[len(image):], "_")
}

// namesScene reports whether a cell is the name of an image with a date in it. A bare year is rather a row's number.
func namesScene(cell string) bool {
	image, _ := splitScene(cell)
	named, _ := dates.InNames([]string{image}, "dmy", "")
	return named.Dates != nil && (!named.Yearly || !isDigits(cell))
}

// dateScenes dates the table's times, which are names of images.
func (t *table) dateScenes() (timing, error) {
	column := t.nameOf(t.at[roleDate])
	named, err := dates.InNames(t.times.texts, "dmy", "")
	if err != nil || named.Dates == nil {
		return timing{}, t.file.Fail(fault.TableScenes, "column", column)
	}
	named.Notes.Add(note.DatesInScenes, "column", column)
	return timing{Series: named.Series}, nil
}

// holdsTiles reports whether rows of one place and date are a satellite's scenes that overlap:
// they are the points of a chart, or each is named for a scene that no other row of its place has.
func (t *table) holdsTiles() bool {
	if t.columns[0].name != "system:index" || !bands.IsScene(t.sample[0].cell(0)) {
		return t.isChart()
	}
	var scenes dictionary
	_ = t.eachRow(func(_ int, s *scanner) error {
		image, _ := splitScene(s.cell(0))
		scenes.add(image)
		return nil
	})
	_, distinct := number(len(t.lines), func(row int) int { return int(t.cells[row])*len(scenes.texts) + int(scenes.ids[row]) })
	return len(distinct) == len(t.lines)
}

// isChart recognises the download from one of Earth Engine's charts.
func (t *table) isChart() bool {
	return !t.isPlaced() && t.key() == 0 && t.columns[0].name == "system:time_start" && strings.Contains(t.sample[0].cell(0), " ")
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
