package table

import (
	"math"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/field"
)

// missingWords are the ways to say that a cell has no value.
const missingWords = "|na|n/a|n.a.|nan|-nan|null|none|nil|nd|n.d.|s/d|nulo|missing|m|nodata|no data|<na>|\\n|-|--|---|–|—|.|..|...|?|*|#n/a|#nv|#div/0!|#value!|#num!|"

func isMissing(cell string) bool {
	if cell == "" || cell[len(cell)-1] >= '0' && cell[len(cell)-1] <= '9' {
		return cell == ""
	}
	return strings.Trim(cell, "*") == "" || len(cell) < 8 && strings.Contains(missingWords, "|"+strings.ToLower(cell)+"|")
}

// isTrace recognises rain that was too little to measure.
func isTrace(cell string) bool {
	return len(cell) <= len("trace") && cell != "" && cell[0] > '9' && field.Words(" t tr tr. trace ip <0.1 <0,1 ").Has(strings.ToLower(cell))
}

// unmarked takes off the signs that call a number estimated or doubtful.
func unmarked(cell string) string { return strings.TrimRight(cell, "*#?! ") }

// parseNumber reads a cell whose decimal mark is mark, '.' or ','. The other one,
// a space or an apostrophe may group thousands.
func parseNumber(cell string, mark byte) (float64, bool) {
	if mark == '.' && strings.IndexByte(cell, '_') < 0 && strings.IndexByte(cell, 'p') < 0 {
		if v, err := strconv.ParseFloat(cell, 64); err == nil {
			return v, !math.IsNaN(v)
		}
	}
	if len(cell) > 2 && cell[0] == '(' && cell[len(cell)-1] == ')' {
		cell = "-" + cell[1:len(cell)-1]
	}
	if unsigned, ok := strings.CutSuffix(cell, "-"); ok {
		cell = "-" + unsigned
	}
	plain := make([]byte, 0, 32)
	// run counts the digits since the start or the last group; -1 is past the whole part.
	run, grouped := 0, false
	for _, r := range cell {
		if r > '！' && r <= '～' {
			r -= '！' - '!' // The full-width forms that East Asian keyboards type.
		}
		switch {
		case r >= '0' && r <= '9':
			if run >= 0 {
				run++
			}
		case r == '−' || r == '–' || r == '-':
			r = '-'
		case r == rune(mark) || r == 'e' || r == 'E':
			if grouped && run >= 0 && run != 3 {
				return 0, false
			}
			if run = -1; r == rune(mark) {
				r = '.'
			}
		case strings.ContainsRune(".,' ’\u00a0\u202f\u2009", r):
			if run < 1 || run > 3 || grouped && run != 3 || !grouped && plain[len(plain)-run] == '0' {
				return 0, false
			}
			run, grouped = 0, true
			continue
		case r != '+':
			return 0, false
		}
		plain = append(plain, byte(r))
	}
	v, err := strconv.ParseFloat(string(plain), 64)
	return v, err == nil && (!grouped || run < 0 || run == 3)
}

// Number reads a cell of a format that has no thousands: a comma is its decimal mark unless it
// has a point too. A missing value is NaN.
func Number(cell string) (float64, bool) {
	if isMissing(cell) {
		return math.NaN(), true
	}
	if strings.Contains(cell, ",") && strings.LastIndexByte(cell, ',') > strings.LastIndexByte(cell, '.') {
		return parseNumber(cell, ',')
	}
	return parseNumber(cell, '.')
}

// Degrees reads a longitude or a latitude, which may have minutes, seconds and a compass letter.
func Degrees(cell string) (float64, bool) {
	mark := byte('.')
	if strings.Contains(cell, ",") {
		mark = ','
	}
	v, ok := degreesOf(cell, mark)
	return v, ok && math.Abs(v) <= 720
}

// sexagesimal are the signs of degrees, minutes and seconds.
const sexagesimal = "°º'′’´\"″”"

func degreesOf(cell string, mark byte) (float64, bool) {
	digits, sign := splitHemisphere(cell)
	if v, ok := parseNumber(digits, mark); ok {
		return sign * v, true
	}
	if unsigned, negative := strings.CutPrefix(digits, "-"); negative {
		digits, sign = unsigned, -1
	}
	parts := strings.FieldsFunc(strings.TrimPrefix(digits, "+"), func(r rune) bool { return strings.ContainsRune(sexagesimal+": ", r) })
	sum := 0.0
	for i, part := range parts {
		v, ok := Number(part)
		if !ok || !(v >= 0) || i > 0 && v > 60 || i > 2 || i < len(parts)-1 && !isDigits(part) {
			return 0, false
		}
		sum += v / math.Pow(60, float64(i))
	}
	return sign * sum, len(parts) > 1
}

// compassLetters include the O of oeste and ouest. See inGerman for that of Ost.
const compassLetters = "NSEWOnsewo"

// splitHemisphere takes "°" and a compass letter off a position.
func splitHemisphere(cell string) (digits string, sign float64) {
	digits, sign = strings.Trim(cell, compassLetters+"°º "), 1
	if len(digits) < len(cell) && strings.ContainsAny(cell[:1]+cell[len(cell)-1:], "SWOswo") {
		sign = -1
	}
	return digits, sign
}

// pointsIn counts the points in a cell that is otherwise digits, and perhaps a minus before them. For any other it returns -1.
func pointsIn(cell string) (points int) {
	if cell == "" || cell[len(cell)-1]-'0' > 9 || len(cell) > maxCell {
		return -1
	}
	for i := range len(cell) {
		if cell[i] == '.' {
			points++
		} else if cell[i]-'0' > 9 && (i > 0 || cell[i] != '-') {
			return -1
		}
	}
	return points
}

// tally is what the cells of a column, or of several, say about themselves.
type tally struct {
	numbers, texts int
	// dots and commas count the numbers that can be read with that decimal mark only.
	dots, commas int
	// doubt is a number such as 1,234, which reads differently with each mark.
	doubt     string
	doubtLine int
}

func (t *tally) add(cell string, line int) {
	// A whole number tells nothing of the mark, and once that is known nor do most others.
	if points := pointsIn(cell); points == 0 || points == 1 && t.dots > 0 {
		t.numbers++
		return
	}
	if isMissing(cell) || isTrace(cell) {
		return
	}
	cell = unmarked(cell)
	withDot, dotOK := parseNumber(cell, '.')
	if dotOK && t.dots > 0 {
		t.numbers++
		return
	}
	withComma, commaOK := parseNumber(cell, ',')
	switch t.numbers++; {
	case !dotOK && !commaOK:
		t.numbers--
		t.texts++
	case !commaOK:
		t.dots++
	case !dotOK:
		t.commas++
	case withDot != withComma && t.doubt == "":
		t.doubt, t.doubtLine = cell, line
	}
}

// mark returns the decimal mark that the cells prove, or 0.
func (t *tally) mark() byte {
	switch {
	case t.dots > 0:
		return '.'
	case t.commas > 0:
		return ','
	}
	return 0
}
