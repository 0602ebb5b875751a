// Package table reads and writes delimited text.
//
// Reading has five stages:
//
//  1. find.go and header.go find the separator, the first row of data and the header.
//  2. assign.go and when.go give each column its role, from a sample of its cells. across.go finds the
//     runs of columns whose headings are dates or places.
//  3. rows.go indexes every row, and apart.go checks the roles against them all.
//  4. variables.go makes a field of each series (columns.go), with its places (places.go) and its dates (times.go).
//  5. values.go parses a variable's cells when it is read.
package table

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/message"
)

// source is a text, and what the user says of it.
type source struct {
	file  *field.File
	hints field.Hints
	text  string
}

// Open returns the variables of a table.
func Open(file *field.File, hints field.Hints) ([]*field.Field, error) {
	text, err := Text(file, hints.Encoding)
	if err != nil {
		return nil, err
	}
	_, fields, err := (&source{file, hints, unpacked(text.Text)}).open()
	if !EndsLine(text.Text) {
		text.Notes.Extend(field.NoLineBreakNote)
	}
	for _, f := range fields {
		f.Notes = slices.Concat(f.Notes, text.Notes)
	}
	return fields, err
}

// open returns the variables of every table in the text, and the layout of the first even with an error.
func (src *source) open() (first *layout, all []*field.Field, err error) {
	if first = src.find(); first == nil {
		first = src.fallback()
		return first, nil, field.NoData(cmp.Or(first.check(), first.whyNone()))
	}
	first = first.settle()
	if err := first.check(); err != nil {
		return first, nil, field.NoData(err)
	}
	var sections []section
	var t *table
	for l := first; l != nil && len(all) <= maxVariables; l = t.next {
		t = newTable(l, t)
		fields, err := t.open()
		if err != nil {
			// Among other files, a few rows without positions are as likely to be a list or a log.
			if !t.isPlaced() && fault.CodeOf(err) == fault.BadFile && len(l.sample) < 2*trialRows {
				err = field.NoData(err)
			}
			return first, nil, err
		}
		all, sections = append(all, fields...), append(sections, section{t.titleIn(t.head), fields})
	}
	if t.next != nil {
		return first, nil, src.file.Fail(fault.TableTooWide, "limit", maxVariables)
	}
	nameSections(sections)
	return first, all, nil
}

// check refuses a choice of columns that does not fit the table, and half a position.
func (l *layout) check() error {
	taken := map[string]bool{}
	for _, key := range slices.Sorted(maps.Keys(l.hints.Columns)) {
		i, word := l.columnNamed(key), l.hints.Columns[key]
		if i < 0 {
			names, _ := message.Few(l.header.cells, 20)
			return l.file.Fail(fault.TableNoColumn, "column", key, "count", len(l.columns), "names", names)
		}
		if r := l.columns[i].role; r > roleIgnored && r < roleMinute {
			if taken[word] {
				return l.file.Fail(fault.TableRoleTwice, "role", word)
			}
			taken[word] = true
		}
	}
	for i, c := range l.columns {
		if !l.isPositioned() && (c.role == roleX || c.role == roleY || c.isFree() && c.named.isDegrees() && slices.ContainsFunc(c.distinct, isPosition)) {
			return l.file.Fail(fault.TableHalfPosition, "column", l.nameOf(i))
		}
	}
	return nil
}

// whyNone explains a text in which no table was found.
func (l *layout) whyNone() error {
	line, _, _ := strings.Cut(strings.TrimSpace(l.text), "\n")
	switch {
	case line == "":
		return l.file.Fail(fault.TableEmpty)
	case strings.HasPrefix(strings.TrimLeft(l.text, "[ \t\r\n"), "{"):
		return l.file.Fail(fault.TableIsJSON)
	case len(l.sample) == 0 && len(l.columns) > 1:
		return l.file.Fail(fault.TableNoRows)
	case len(l.sample) == 0:
	case l.isPositioned() && !l.isData(&l.sample[0]):
		return l.strayFault(&l.sample[0])
	case l.isPositioned() || l.key() >= 0 && l.isData(&l.sample[0]):
		return l.file.Fail(fault.TableNoValues)
	}
	return l.file.Fail(fault.TableNotFound, "start", excerpt(strings.TrimSpace(line)))
}

// excerpt returns as much of a user's text as suits a message.
func excerpt(text string) string {
	const most = 80
	runes := []rune(text[:min(len(text), 4*most)])
	return string(runes[:min(len(runes), most)])
}
