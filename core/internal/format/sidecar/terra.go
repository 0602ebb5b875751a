package sidecar

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
)

// readTerra reads the times and units that R's terra keeps beside a file.
func (c *Contents) readTerra(text string, bands int) bool {
	var aux map[string]any
	if json.Unmarshal([]byte(text), &aux) != nil {
		return false
	}
	step, _ := aux["timestep"].(string)
	times, _ := aux["time"].([]any)
	units, _ := aux["unit"].([]any)
	if times != nil && len(times) != bands {
		return false
	}
	for i := range bands {
		if times != nil {
			c.band(i).set("date_time", terraTime(textOf(times[i]), step))
		}
		if len(units) > 0 {
			c.band(i).set("unit", textOf(units[min(i, len(units)-1)]))
		}
	}
	return true
}

func textOf(value any) string {
	if v, ok := value.(float64); ok {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	text, _ := value.(string)
	return text
}

// terraTime returns an ISO date for one of terra's times, or "" if it is no date. terra pads
// no number, writes 0 for the parts that a year or a month lacks, and in its early versions
// gave those two as Unix times.
func terraTime(text, step string) string {
	// The name of a zone may follow, but the time is in UTC.
	text, _, _ = strings.Cut(text, "z")
	if step == "raw" || step == "months" {
		return ""
	}
	if n, err := strconv.ParseInt(text, 10, 40); err == nil && step != "" && (n < 1 || n > 9999) {
		c := calendar.Proleptic
		return calendar.Format([]calendar.Date{c.At(c.Seconds(calendar.Date{Year: 1970, Month: 1, Day: 1}) + n)})[0]
	}
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("-: T", r) })
	var n [6]int
	for i, word := range words {
		number, err := strconv.ParseUint(word, 10, 14)
		if err != nil || i == len(n) || len(words[0]) > 4 {
			return text
		}
		n[i] = int(number)
	}
	// Before version 1.7-33, 1 January was in month 13 of the year before.
	if n[1] == 13 {
		n[0], n[1] = n[0]+1, 1
	}
	switch {
	case n[0] == 0 || len(words) == 1 && n[0] < 1000:
		return ""
	case n[1] > 12 || n[2] > 31 || n[3] > 23 || n[4] > 59 || n[5] > 59:
		return text
	}
	return calendar.Format([]calendar.Date{{Year: n[0], Month: max(n[1], 1), Day: max(n[2], 1), Second: n[3]*3600 + n[4]*60 + n[5]}})[0]
}
