package table

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rastercast/rastercast/core/internal/format/dates"
)

// kind is what a cell is, seen alone.
type kind int

const (
	kindBlank kind = iota
	kindNumber
	kindDate
	kindWord
	kinds
)

func kindOf(cell string) kind {
	if isMissing(cell) || isTrace(cell) {
		return kindBlank
	}
	if !strings.ContainsAny(cell, "0123456789") || len(cell) > maxCell || strings.ContainsAny(cell, ";|\t") || strings.HasSuffix(cell, ",") {
		return kindWord
	}
	if strings.Count(cell, ",") > 1 && strings.ContainsAny(cell[1:], "-/") || strings.HasPrefix(cell, ",") && !isDigits(cell[1:]) {
		return kindWord // A piece of a row that commas part.
	}
	if _, ok := Number(unmarked(cell)); ok {
		return kindNumber
	}
	// 0600 UTC is an hour, and no year.
	if isClock := len(cell) <= len("0600 UTC") && (strings.HasSuffix(cell, "UTC") || strings.HasSuffix(cell, "Z")); !isClock && dates.IsCell(cell) {
		return kindDate
	}
	return kindWord
}

// maxCell is more bytes than any number or date has.
const maxCell = 64

// isRecord reports whether a row may be data: it has several cells, and a number or a date.
func isRecord(s *scanner) bool {
	isPlain := func(cell string) bool { return pointsIn(cell) == 0 || pointsIn(cell) == 1 }
	isTyped := func(cell string) bool { k := kindOf(cell); return k == kindNumber || k == kindDate }
	return len(s.cells) > 1 && !s.comment && (slices.ContainsFunc(s.cells, isPlain) || slices.ContainsFunc(s.cells, isTyped))
}

// profile is a sample of a column's cells, in the order of their rows.
type profile struct {
	cells    []string
	counts   [kinds]int
	distinct []string
	// wholes has each cell as a whole number, or -1.
	wholes []int
	// starts marks the rows with which a stretch starts.
	starts []bool
	// months has the number of each word that the host knows as a month, once it has been asked.
	months map[string]int
}

func profileOf(rows []scanner, column int) *profile {
	n, known := len(rows), map[string]kind{}
	p := &profile{cells: make([]string, n), wholes: make([]int, n), starts: make([]bool, n)}
	for i := range rows {
		cell := rows[i].cell(column)
		k, seen := known[cell]
		if !seen {
			if k = kindOf(cell); k != kindBlank {
				p.distinct = append(p.distinct, cell)
			}
			known[cell] = k
		}
		p.counts[k]++
		p.starts[i] = i == 0 || len(rows[i-1].rest)-len(rows[i].from) > maxCell
		p.cells[i], p.wholes[i] = cell, wholeOf(cell)
	}
	return p
}

// bare takes off what may follow a whole number: pandas' decimal, or the asterisk of a revised year.
func bare(cell string) string { return strings.TrimSuffix(strings.TrimRight(cell, "*"), ".0") }

func wholeOf(cell string) int {
	if cell = bare(cell); !isDigits(cell) {
		return -1
	}
	n, _ := strconv.Atoi(cell)
	return n
}

func isDigits(text string) bool { return pointsIn(text) == 0 && text[0] != '-' }

func (p *profile) filled() int { return len(p.cells) - p.counts[kindBlank] }

func (p *profile) mostly(k kind) bool { return 2*p.counts[k] > p.filled() }

func (p *profile) mayBeValues() bool { return p.counts[kindNumber] > 0 || p.filled() == 0 }

// all reports whether the filled cells pass a test, by some of them. A few may fail, which are then errors in their rows.
func (p *profile) all(test func(cell string) bool) bool {
	const most = 50
	tried, failed := min(len(p.distinct), most), 0
	for k := range tried {
		if !test(p.distinct[k*len(p.distinct)/tried]) {
			if failed++; 5*failed > tried {
				return false
			}
		}
	}
	return tried > 0
}

func (p *profile) within(low, high int) bool {
	return p.all(func(cell string) bool { return wholeOf(cell) >= low && wholeOf(cell) <= high })
}

func (p *profile) most() int { return slices.Max(append(p.wholes[:len(p.wholes):len(p.wholes)], 0)) }

// isTypedOnce reports whether many cells are left empty under the first, as if to repeat the one above.
func (p *profile) isTypedOnce() bool {
	empty := 0
	for _, cell := range p.cells {
		empty += 1 - min(len(cell), 1)
	}
	return empty > 1 && 5*empty >= 2*len(p.cells) && p.cells[0] != ""
}

// steps looks at the rows that agree with the one before in all of the others, and differ from it here.
// It returns how many there are, and in how many this column goes up or down by one.
func (p *profile) steps(others []*profile) (changes, byOne int) {
	last := 0
	for row := 1; row < len(p.cells); row++ {
		if p.cells[row] == "" {
			continue
		}
		differs := func(o *profile) bool {
			return o.cells[row] != o.cells[row-1] && o.cells[row] != "" && o.cells[row-1] != ""
		}
		if p.cells[row] != p.cells[last] && !p.starts[row] && !slices.ContainsFunc(others, differs) {
			if changes++; min(p.wholes[row], p.wholes[last]) >= 0 && max(p.wholes[row]-p.wholes[last], p.wholes[last]-p.wholes[row]) == 1 {
				byOne++
			}
		}
		last = row
	}
	return changes, byOne
}

// isCount reports whether the column counts while the others stand still, as the days do in a month.
func (p *profile) isCount(others ...*profile) bool {
	changes, byOne := p.steps(others)
	return byOne > 1 && 3*byOne > 2*changes
}

func lettersIn(cell string) []string {
	return strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsMark(r) })
}

// monthsAmong returns the month that each word names, or 0: by the names that package dates has,
// or by the host's if it knows more of them.
func (src *source) monthsAmong(words []string) []int {
	own, found := make([]int, len(words)), func(months []int) (n int) {
		for _, month := range months {
			n += min(month, 1)
		}
		return n
	}
	for i, word := range words {
		own[i] = dates.Month(strings.TrimSuffix(strings.ToLower(word), "."))
	}
	if src.file.Months != nil && found(own) < min(len(words), 12) && len(words) <= maxTitles {
		// One word in any of the world's languages proves nothing.
		if others := src.file.Months(words); len(others) == len(words) && found(others) > max(found(own), min(len(words)-1, 2)) {
			return others
		}
	}
	return own
}

// translated returns a cell with its month in English, as far as learnMonths has found them.
func (p *profile) translated(cell string) string {
	if len(p.months) == 0 {
		return cell
	}
	for _, word := range lettersIn(cell) {
		if month := p.months[word]; month > 0 {
			return strings.Replace(strings.ToLower(cell), word, "janfebmaraprmayjunjulaugsepoctnovdec"[3*month-3:][:3], 1)
		}
	}
	return cell
}

// learnMonths looks for names of months in cells that are words, and counts those that then are dates as such.
func (src *source) learnMonths(p *profile, cells []string) {
	words := map[string]bool{}
	for _, cell := range cells {
		if letters := lettersIn(cell); len(letters) <= 2 {
			for _, word := range letters {
				words[word] = true
			}
		}
	}
	if p.months = map[string]int{}; len(words) == 0 || len(words) > 2*12 {
		return
	}
	list := slices.Sorted(maps.Keys(words))
	for i, month := range src.monthsAmong(list) {
		if month > 0 {
			p.months[list[i]] = month
		}
	}
	if p.mostly(kindWord) && p.all(func(cell string) bool { return kindOf(p.translated(cell)) == kindDate }) {
		p.counts[kindDate], p.counts[kindWord] = p.counts[kindDate]+p.counts[kindWord], 0
	}
}

func (p *profile) first() string {
	if len(p.distinct) == 0 {
		return ""
	}
	return p.distinct[0]
}

func btoi(b bool) int {
	if b {
		return 1
	}
	return 0
}

// lookForMonths asks once for the months among a column's words.
func (src *source) lookForMonths(c *column) {
	if c.mostly(kindWord) && c.months == nil {
		src.learnMonths(c.profile, c.distinct)
	}
}
