package table

import (
	"math"
	"strconv"
	"strings"
)

// missingWords are the ways to say that a cell has no value.
const missingWords = "|na|n/a|n.a.|nan|-nan|null|none|nil|nd|n.d.|missing|m|nodata|no data|<na>|\\n|-|--|---|–|—|.|..|...|?|*|#n/a|#nv|#div/0!|#value!|#num!|"

func isMissing(cell string) bool {
	if cell == "" || cell[len(cell)-1] >= '0' && cell[len(cell)-1] <= '9' {
		return cell == ""
	}
	return strings.Trim(cell, "*") == "" || len(cell) < 8 && strings.Contains(missingWords, "|"+strings.ToLower(cell)+"|")
}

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

// Degrees reads a longitude or a latitude, which may have a compass letter.
func Degrees(cell string) (float64, bool) {
	digits, sign := splitHemisphere(cell)
	v, ok := Number(digits)
	return sign * v, ok && math.Abs(v) <= 720
}

// splitHemisphere takes "°" and a compass letter off a position.
func splitHemisphere(cell string) (digits string, sign float64) {
	digits, sign = strings.Trim(cell, "NSEWnsew°º "), 1
	if len(digits) < len(cell) && strings.ContainsAny(cell[:1]+cell[len(cell)-1:], "SWsw") {
		sign = -1
	}
	return digits, sign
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
	if isMissing(cell) {
		return
	}
	// Once the mark is known, the other reading of most cells is of no interest.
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
