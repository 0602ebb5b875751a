package table

import (
	"math"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/note"
)

// settleClocks overwrites the hours with texts that package dates reads rightly, or with none if they do not count.
func (t *table) settleClocks(stamps []stamp, s *series) (notes note.List) {
	if !t.has(roleHour) && s.slot != roleHour {
		return nil
	}
	clocks, isTime := make([]string, len(stamps)), false
	if s.slot != roleHour {
		c := t.columns[t.at[roleHour]]
		isTime = c.named == roleTime
		// Such an hour counts only if it tells the rows of a day apart. Otherwise it is, say, that of the day's maximum.
		if (c.guessed || t.is(roleTime) || !t.has(roleDate) && !t.has(roleMonth) || len(c.name) == 2 && t.has(roleDate)) && !c.given && !t.repeatsDays(stamps) {
			for i := range stamps {
				stamps[i].hour = ""
			}
			return nil
		}
	}
	for i, stamp := range stamps {
		clocks[i] = stamp.hour
	}
	padClocks(clocks)
	if reading := convertFractions(clocks, isTime); reading != "" {
		notes.Add(note.ClockFractions, "case", reading)
	}
	for i := range stamps {
		stamps[i].hour = clocks[i]
	}
	return notes
}

// repeatsDays reports whether some place has two times of day on one date.
func (t *table) repeatsDays(stamps []stamp) bool {
	var days dictionary
	for _, s := range stamps {
		s.hour = ""
		days.add(s.String())
	}
	seen := map[[2]int32]int32{}
	for row, time := range t.times.ids {
		key := [2]int32{days.ids[int(time)*len(stamps)/len(t.times.texts)], t.cells[row*btoi(!t.isAcross(rolePlace))]}
		if other, ok := seen[key]; ok && other != time {
			return true
		}
		seen[key] = time
	}
	return false
}

func padded(digits string, width int) string {
	return strings.Repeat("0", max(0, width-len(digits))) + digits
}

// padClocks gives hhmm and hhmmss their leading zeros back: beside 130, 15 is 00:15.
func padClocks(clocks []string) {
	width := 0
	for _, clock := range clocks {
		if isDigits(clock) {
			width = max(width, len(clock))
		}
	}
	for i, clock := range clocks {
		if width > 2 && isDigits(clock) {
			clocks[i] = padded(clock, width+width%2)
		}
	}
}

// convertFractions overwrites decimal hours with h:m:s and returns a note, or "". It
// leaves times such as 6.30, whose two decimals can well be minutes. With ofDays,
// numbers that are all below 1 are parts of a day, as in a spreadsheet.
func convertFractions(clocks []string, ofDays bool) string {
	var fractions, minutes, decimals bool
	for _, clock := range clocks {
		whole, part, _ := strings.Cut(strings.Replace(clock, ",", ".", 1), ".")
		ofDays = ofDays && strings.Trim(whole, "0") == ""
		if len(whole) > 2 || !isDigits(whole+part) || strings.Trim(part, "0") == "" {
			continue
		}
		fractions, decimals = true, decimals || len(part) != 2 || part >= "60"
		minutes = minutes || part != "25" && part != "50"
	}
	if !fractions || minutes && !decimals {
		return ""
	}
	unit, reading := 3600.0, "hours"
	if ofDays {
		unit, reading = 24*3600, "days"
	}
	for i, clock := range clocks {
		whole, part, _ := strings.Cut(strings.Replace(clock, ",", ".", 1), ".")
		if v, ok := parseNumber(whole+"."+part, '.'); ok && len(whole) <= 2 && isDigits(whole+part) {
			clocks[i] = clockText(v*unit, unit/2/math.Pow10(len(part)))
		}
	}
	return reading
}

// clockText writes seconds as h:m:s, at the whole minute if that lies within slack.
func clockText(seconds, slack float64) string {
	if minute := 60 * math.Round(seconds/60); math.Abs(minute-seconds) <= slack {
		seconds = minute
	}
	n := int(math.Round(seconds))
	return strconv.Itoa(n/3600) + ":" + padded(strconv.Itoa(n/60%60), 2) + ":" + padded(strconv.Itoa(n%60), 2)
}
