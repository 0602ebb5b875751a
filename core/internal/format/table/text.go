package table

import "strings"

// scanner splits text into rows. A copy of it goes on from the same place.
type scanner struct {
	rest string
	// separator is ' ' for any run of spaces and tabs.
	separator byte
	// line is where the current row starts, from 1; passed counts the lines before rest.
	line, passed int
	cells        []string
	// comments says that lines which start with "# " are rows too.
	comments bool
}

// scan moves to the next row that is neither empty nor a comment.
func (s *scanner) scan() bool {
	for s.rest != "" {
		s.line, s.cells = s.passed+1, s.cells[:0]
		comment := strings.HasPrefix(s.rest, "# ")
		if comment && s.comments {
			comment, s.rest = false, s.rest[2:]
		}
		for more := true; more; {
			more = s.scanCell()
		}
		if s.passed++; s.filled() > 0 && !comment {
			return true
		}
	}
	return false
}

func (s *scanner) filled() int {
	n := 0
	for _, cell := range s.cells {
		n += min(len(cell), 1)
	}
	return n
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
