package table

import "strings"

// A sample is this many stretches of a table. Each has at most so many bytes, and so many rows
// while readings are tried and once one is chosen.
const (
	stretches    = 8
	stretchBytes = 32 << 10
	trialRows    = 24
	sampleRows   = 400
)

// stretch returns the records that follow s without a break, up to so many, and whether more follow.
func stretch(s scanner, most int) (rows []scanner, goesOn bool) {
	for size := len(s.rest); s.scan(); {
		if len(rows) == most || size-len(s.rest) > stretchBytes && len(rows) >= provingRows {
			return rows, true
		}
		if isRecord(&s) {
			rows = append(rows, s.kept())
		} else if s.filled() > 1 || len(rows) >= provingRows {
			break
		}
	}
	return rows, false
}

// spread adds stretches from all over the rest of the text to some rows: those as wide that pass a test.
func spread(rows []scanner, most int, fits func(s *scanner) bool) []scanner {
	width, last := widthOf(rows), rows[len(rows)-1]
	for i, rest := 1, last.rest; i < stretches; i++ {
		from := len(last.rest) - len(last.rest)*(stretches-i)/stretches
		if from += strings.IndexAny(last.rest[from:], "\r\n") + 1; len(last.rest)-from < len(rest) {
			rest = last.rest[from:]
		}
		more, _ := stretch(scanner{rest: rest, separator: last.separator}, most)
		for _, s := range more {
			if rest = s.rest; len(s.cells) == width && fits(&s) {
				rows = append(rows, s)
			}
		}
	}
	return rows
}

// widthOf returns the number of cells that most rows have, or the larger of two.
func widthOf(rows []scanner) (width int) {
	counts := map[int]int{}
	for _, s := range rows {
		n := len(s.cells)
		if counts[n]++; counts[n] > counts[width] || counts[n] == counts[width] && n > width {
			width = n
		}
	}
	return width
}
