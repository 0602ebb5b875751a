package table

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// scanner splits text into rows. A copy of it goes on from the same place.
type scanner struct {
	// from is the text from the start of the current row, and rest that after it.
	from, rest string
	// separator is ' ' for any run of spaces and tabs.
	separator byte
	// line is where the current row starts, from 1; passed counts the lines before rest.
	line, passed int
	// row numbers the rows as a spreadsheet does, in which a cell may hold several lines.
	row   int
	cells []string
	// comments says that lines which start with "# " are rows too, and comment that this is one.
	comments, comment bool
	// edges, if not nil, are where the cells end in a text of fixed width.
	edges []int
}

// scan moves to the next row that is neither empty nor a comment.
func (s *scanner) scan() bool {
	for s.rest != "" {
		s.from, s.line, s.row, s.cells = s.rest, s.passed+1, s.row+1, s.cells[:0]
		s.rest, s.comment = strings.CutPrefix(s.rest, "# ")
		for more := true; more; {
			more = s.scanCell()
		}
		if s.passed++; s.filled() > 0 && (s.comments || !s.comment) {
			if len(s.cells) < len(s.edges) {
				s.align()
			}
			return true
		}
	}
	return false
}

// kept returns the current row, safe from the next scan.
func (s scanner) kept() scanner {
	s.cells = slices.Clone(s.cells)
	return s
}

// before returns a scanner whose next row is the current one.
func (s scanner) before() scanner {
	return scanner{rest: s.from, separator: s.separator, passed: s.line - 1, row: s.row - 1}
}

// ends returns the characters in its line up to the end of each cell.
func (s *scanner) ends() (ends []int) {
	at := 0
	for _, cell := range s.cells {
		at += max(strings.Index(s.from[at:len(s.from)-len(s.rest)], cell), 0) + len(cell)
		at = min(at, len(s.from)-len(s.rest))
		ends = append(ends, utf8.RuneCountInString(s.from[:at]))
	}
	return ends
}

// edgesOf returns where the cells end, if spaces part them and that is the same in all full rows; or nil.
func edgesOf(rows []scanner, width int) (edges []int) {
	for _, s := range rows {
		if s.separator != ' ' || width > maxTitles {
			return nil
		}
		if len(s.cells) == width {
			// The first cell is often set to the left.
			ends := append([]int{0}, s.ends()[1:]...)
			if edges != nil && !slices.Equal(ends, edges) {
				return nil
			}
			edges = ends
		}
	}
	return edges
}

// align puts empty cells where a row of fixed width has only spaces, if each of its others ends on an edge.
func (s *scanner) align() {
	cells := make([]string, len(s.edges))
	for k, end := range s.ends() {
		i, found := slices.BinarySearch(s.edges, end)
		if !found && (k > 0 || i != 1) || i == 0 {
			return
		}
		cells[i-btoi(!found)] = s.cells[k]
	}
	if len(s.cells) > 1 {
		s.cells = cells
	}
}

func (s *scanner) filled() int {
	n := 0
	for _, cell := range s.cells {
		n += min(len(cell), 1)
	}
	return n
}

// words returns the row as a line of text, with single spaces.
func (s *scanner) words() string {
	return strings.Join(strings.Fields(strings.Join(s.cells, " ")), " ")
}

func (s *scanner) cell(column int) string {
	if column < 0 || column >= len(s.cells) {
		return ""
	}
	return s.cells[column]
}

// scanCell appends one cell and reports whether the row has more.
func (s *scanner) scanCell() bool {
	rest, spaced := s.rest, s.separator == ' '
	for rest != "" && (rest[0] == ' ' || spaced && rest[0] == '\t') {
		rest = rest[1:]
	}
	quoted, rest := s.unquote(rest)
	end := 0
	for end < len(rest) && rest[end] != s.separator && rest[end] != '\n' && rest[end] != '\r' && (!spaced || rest[end] != '\t') {
		end++
	}
	cell := trim(quoted + rest[:end])
	if cell != "" || !spaced || end < len(rest) && rest[end] > '\r' {
		if spaced && quoted == "" {
			cell = s.appendTouching(cell)
		}
		s.cells = append(s.cells, cell)
	}
	s.rest = rest[min(end+1, len(rest)):]
	if end < len(rest) && rest[end] == '\r' {
		s.rest = strings.TrimPrefix(s.rest, "\n")
	}
	return end < len(rest) && rest[end] != '\n' && rest[end] != '\r'
}

// appendTouching appends all but the last of the numbers in a cell such as "2027-999.9-999.9",
// where columns of a fixed width touch, and returns that. No date has a point after every dash.
func (s *scanner) appendTouching(cell string) string {
	if len(cell) < len("1-1.1") || !strings.Contains(cell[1:], "-") || strings.Trim(cell, "0123456789.-") != "" {
		return cell
	}
	unsigned := strings.TrimPrefix(cell, "-")
	numbers := strings.Split(unsigned, "-")
	for i, number := range numbers {
		if points := strings.Count(number, "."); number == "" || points > 1 || points == 0 && i > 0 {
			return cell
		}
	}
	sign := cell[:len(cell)-len(unsigned)]
	for _, number := range numbers[:len(numbers)-1] {
		s.cells, sign = append(s.cells, sign+number), "-"
	}
	return sign + numbers[len(numbers)-1]
}

// maxQuoted keeps a stray quote from swallowing the table.
const maxQuoted = 16 << 10

// unquote splits off a leading quoted text. A quote that does not close at the end
// of a cell is an ordinary character.
func (s *scanner) unquote(text string) (quoted, rest string) {
	if text == "" || text[0] != '"' {
		return "", text
	}
	limit := min(len(text), maxQuoted)
	if strings.HasPrefix(text, `"{""`) || strings.HasPrefix(text, `"POLYGON`) || strings.HasPrefix(text, `"MULTIPOLYGON`) {
		limit = len(text) // A district's outline is long.
	}
	for i := 1; i < limit; i++ {
		if text[i] != '"' {
			continue
		}
		rest = text[i+1:]
		if rest != "" && rest[0] == '"' {
			i++
			continue
		}
		if rest != "" && rest[0] != s.separator && rest[0] > ' ' {
			break
		}
		s.passed += strings.Count(text[:i], "\n")
		return strings.ReplaceAll(text[1:i], `""`, `"`), rest
	}
	return "", text
}

func trim(cell string) string {
	if cell == "" || cell[0] > ' ' && cell[0] < 0x80 && cell[len(cell)-1] > ' ' && cell[len(cell)-1] < 0x80 {
		return cell
	}
	return strings.Trim(cell, " \t\r\n\x00\x1a\u00a0\u200b\u202f\u3000\ufeff")
}

// plainName makes one spelling of names that look the same: it has single, ordinary spaces.
func plainName(name string) string {
	for i := range len(name) {
		if name[i] >= 0x80 || name[i] <= ' ' && (name[i] != ' ' || i > 0 && name[i-1] == ' ') {
			// Fields knows the no-break spaces, but not those of no width or the soft hyphen.
			for _, unseen := range []string{"\u200b", "\ufeff", "\u00ad"} {
				name = strings.ReplaceAll(name, unseen, "")
			}
			return strings.Join(strings.Fields(name), " ")
		}
	}
	return name
}

// Rows calls visit on the cells of each row that has any, until it fails. The separator ' ' is any run of spaces and tabs.
func Rows(text string, separator byte, visit func(line int, cells []string) error) error {
	for s := (scanner{rest: text, separator: separator}); s.scan(); {
		if err := visit(s.line, s.cells); err != nil {
			return err
		}
	}
	return nil
}

// formulaStarts are what make a spreadsheet run a cell, and the guard against that.
const formulaStarts = "=+-@\t\r'"

// guard keeps a text from being run as a formula. unguard undoes it.
func guard(text string) string {
	if start := strings.TrimLeft(text, " "); start != "" && strings.IndexByte(formulaStarts, start[0]) >= 0 {
		return "'" + text
	}
	return text
}

func unguard(text string) string {
	if rest, ok := strings.CutPrefix(text, "'"); ok && guard(rest) == text {
		return rest
	}
	return text
}

// quote returns text as one cell of a comma-separated row. Other separators are
// quoted too, lest a spreadsheet split there and find a formula.
func quote(text string) string {
	if strings.ContainsAny(text, "\",;\t\r\n#") {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}
