package dates

import (
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/field"
)

// This file tells the numbers of a date from the others that a name holds.

// measures are the units that make a number a resolution, a span or a height.
const measures field.Words = " m km cm mm deg degree degrees min arcmin s sec arcsec day days hpa mb "

func isYear(n int) bool { return n >= 1700 && n <= 2300 }

// nameTokens is tokenize, with the numbers of measures ("250m", "2.5min"), of
// versions ("v2.1") and of particle sizes ("pm10", "pm2_5") made into empty words.
func nameTokens(name string) []token {
	tokens := tokenize(name)
	touches := func(i int) bool { return i+1 < len(tokens) && tokens[i].end == tokens[i+1].start }
	blank := func(i int) { tokens[i].text, tokens[i].digits = "", 0 }
	for i, t := range tokens {
		switch {
		case t.digits == 0 || t.digits > 4 || isYear(t.value):
		case touches(i) && measures.Has(tokens[i+1].text) && !touches(i+1):
			if blank(i); i > 0 && t.after == '.' && tokens[i-1].digits == 1 && tokens[i-1].after != '.' {
				blank(i - 1)
			}
		case i > 0 && t.digits <= 2 && touches(i-1) && (tokens[i-1].text == "v" || tokens[i-1].text == "pm"):
			if blank(i); i+1 < len(tokens) && tokens[i+1].digits == 1 && (tokens[i+1].after == '.' || tokens[i-1].text+t.text+tokens[i+1].text == "pm25") {
				blank(i + 1)
			}
		}
	}
	return tokens
}

// suffix is a short number at the end of a word, which may be a month or a day, as
// in "pr03_2001", or belong to the word, as in "no2_2001".
type suffix struct{ word, number string }

// suffixOf returns the suffix with which the n tokens from i start, or the zero value.
func suffixOf(tokens []token, i, n int) suffix {
	first := tokens[i]
	// R puts an X before a name that starts with a digit.
	if i == 0 || first.digits == 0 || first.digits > 2 || !isLetter(first.after) || tokens[i-1].text == "x" {
		return suffix{}
	}
	// "rain15Mar2001" and "rain15.03.2001" leave no doubt.
	if n == 3 {
		between := tokens[i+1].after
		if isDigit(between) || first.digits == 2 && between != '_' && between == tokens[i+2].after {
			return suffix{}
		}
	}
	return suffix{tokens[i-1].text, first.text}
}

// areDates reports whether suffixes look like months or days: one has a leading
// zero, or they vary after every word and reach two digits.
func areDates(suffixes []suffix) bool {
	firsts, varied, long := map[string]string{}, map[string]bool{}, false
	for _, s := range suffixes {
		if strings.HasPrefix(s.number, "0") {
			return true
		}
		if firsts[s.word] == "" {
			firsts[s.word] = s.number
		} else if firsts[s.word] != s.number {
			varied[s.word] = true
		}
		long = long || len(s.number) == 2
	}
	return long && len(varied) == len(firsts)
}
