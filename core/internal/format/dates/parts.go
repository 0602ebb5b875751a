package dates

import (
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// This file reads dates that count the halves, the dekads or the pentads of a month in place of its days.

// How many of each a month has.
const (
	halves  = 2
	dekads  = 3
	pentads = 6
)

// partStart returns the day on which the nth of a month's parts starts.
func partStart(n, parts int) int { return 1 + (n-1)*30/parts }

func partsNote(parts int) note.List {
	if parts == halves {
		return note.List{note.New(note.PartsOfMonths, "case", "halves")}
	}
	if parts == dekads {
		return note.List{note.New(note.PartsOfMonths, "case", "dekads")}
	}
	return note.List{note.New(note.PartsOfMonths, "case", "pentads")}
}

// InYear returns the month and the day on which the nth of a year's parts starts.
// Weeks, and the 73 pentads that pay no heed to months, give a day of the year and the month 0.
func InYear(n, parts int) (month, day int) {
	if parts%12 != 0 {
		return 0, 1 + (n-1)*(365/parts)
	}
	return (n-1)/(parts/12) + 1, partStart((n-1)%(parts/12)+1, parts/12)
}

// spreadOverMonths overwrites days that number the dekads or the pentads of several months
// with the days on which those start, and returns a note if it does. Such numbers have
// one digit, where real days are padded or run on past 6. Padded ones count too, as do halves,
// if they fill every month of a year or more: nobody keeps just the first days of each.
func spreadOverMonths(mentions []mention) note.List {
	last, bare, days, months := 0, true, map[[3]int]bool{}, map[[2]int]bool{}
	for _, m := range mentions {
		if m.second != 0 || m.unordered || m.day > pentads {
			return nil
		}
		last, bare = max(last, m.day), bare && m.bareDay
		days[[3]int{m.year, m.month, m.day}], months[[2]int{m.year, m.month}] = true, true
	}
	// The first month and the last may be held in part.
	full := len(months) >= 12 && len(days) > last*(len(months)-2)+1
	counted := (last == dekads || last == pentads) && (full || bare && len(months) > 1)
	if !counted && (last != halves || !full) {
		return nil
	}
	for i := range mentions {
		mentions[i].day = partStart(mentions[i].day, last)
	}
	return partsNote(last)
}

// addNamedParts lengthens months by the part that follows each in its name, as in TAMSAT's
// "1983_01-dk2" and WaPOR's "2020-01-D2", and returns a note if it does. A bare D must count to 3.
func addNamedParts(names []string, months []mention) note.List {
	words := make([][]token, len(names))
	last := 0
	for i, m := range months {
		w := tokenize(names[i][m.end:])
		if words[i] = w; len(w) < 2 || w[0].text != words[0][0].text || w[1].digits != 1 || w[1].value == 0 {
			return nil
		}
		last = max(last, w[1].value)
	}
	parts := 0
	switch word := words[0][0].text; {
	case field.Words(" dk dek dekad ").Has(word), word == "d" && last == dekads && len(names) >= dekads:
		parts = dekads
	case field.Words(" pt pentad ").Has(word):
		parts = pentads
	}
	if last > parts {
		return nil
	}
	for i, w := range words {
		months[i].day, months[i].end = partStart(w[1].value, parts), months[i].end+w[1].end
	}
	return partsNote(parts)
}

// packedParts reads YYYYMMD, as IRI's Climate Data Tool dates dekads and pentads. As days of
// the year, such texts would run 11, 12, 13, 21, which no real series does.
func packedParts(texts []string) ([]spelling, note.List) {
	var mentions []mention
	counts, fullest := map[string]int{}, 0
	for _, text := range texts {
		if len(text) != len("1981011") || strings.Trim(text, "0123456789") != "" {
			return nil, nil
		}
		s, ok := spell(text[:6]+"0"+text[6:], false)
		if !ok {
			return nil, nil
		}
		counts[text[:6]]++
		mentions, fullest = append(mentions, mention{spelling: s, bareDay: true}), max(fullest, counts[text[:6]])
	}
	notes := spreadOverMonths(mentions)
	if notes == nil || fullest != dekads && fullest != pentads {
		return nil, nil
	}
	spellings := make([]spelling, len(mentions))
	for i, m := range mentions {
		spellings[i] = m.spelling
	}
	return spellings, notes
}
