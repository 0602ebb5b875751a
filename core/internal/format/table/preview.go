package table

import (
	"slices"

	"github.com/rastercast/rastercast/core/internal/format/field"
)

// Preview is the start of a table, and what is made of it.
type Preview struct {
	Name, Encoding string
	// Rows are the first ones, the empty too. Header and Start number the header and the first of data from 1, or are 0.
	Rows          [][]string
	Header, Start int
	Columns       []Column
	// Err says why the text gives no variables, if it does not.
	Err error
}

// Column has one of Roles. Across is the one that its heading has, if it is among the columns of one variable.
type Column struct{ Heading, Role, Across string }

// PreviewOf returns the rows above the data, and so many of the data.
func PreviewOf(file *field.File, hints field.Hints, rows int) Preview {
	text, err := Text(file, hints.Encoding)
	if err != nil {
		return Preview{Name: file.Base(), Err: err}
	}
	src := &source{file, hints, unpacked(text.Text)}
	l, _, err := src.open()
	p := Preview{Name: file.Base(), Encoding: text.Encoding, Header: l.header.row, Err: err}
	s := scanner{rest: src.text, separator: max(l.header.separator, '\t'), comments: true, edges: l.body.edges}
	if len(l.sample) > 0 {
		p.Start, s.separator = l.sample[0].row, l.sample[0].separator
	}
	for s.scan() && s.row < max(p.Start, 1)+rows {
		p.Rows = append(append(p.Rows, make([][]string, s.row-1-len(p.Rows))...), slices.Clone(s.cells))
		if s.row == p.Header && len(l.columns) > len(s.cells) {
			p.Rows[s.row-1] = append([]string{""}, s.cells...)
		}
	}
	for _, c := range l.columns {
		r := c.role.broad()
		if r == roleValue && !c.given && c.counts[kindNumber]+c.tally.numbers == 0 {
			r = roleIgnored
		}
		p.Columns = append(p.Columns, Column{Heading: c.title, Role: Roles[r]})
	}
	for _, run := range l.runs {
		for _, i := range run.columns {
			p.Columns[i].Role, p.Columns[i].Across = Roles[roleValue], Roles[run.slot.broad()]
		}
	}
	return p
}
