package calendar

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
)

// Parse reads an ISO date or date-time, or a prefix of one ("1997", "1997-04"),
// which stands for its first moment. A zone offset is taken off, to give UTC.
func (c Calendar) Parse(text string) (Date, error) {
	first, _, err := c.Span(text)
	return c.At(first), err
}

// ParseAll parses each text.
func (c Calendar) ParseAll(texts []string) ([]Date, error) {
	dates := make([]Date, len(texts))
	for i, text := range texts {
		var err error
		if dates[i], err = c.Parse(text); err != nil {
			return nil, err
		}
	}
	return dates, nil
}

// Span returns the first and the last second, as by Seconds, that an ISO prefix covers.
func (c Calendar) Span(text string) (first, last int64, err error) {
	s := scanner{rest: text}
	sign := 1
	if s.skip("-") {
		sign = -1
	}
	fields := [6]int{sign * s.number(4, 6), 1, 1}
	given := 1
	for _, separators := range []string{"-", "-", "T ", ":", ":"} {
		if !s.skip(separators) {
			break
		}
		fields[given] = s.number(2, 2)
		given++
	}
	if given == 6 && s.skip(".") {
		s.number(1, 9)
	}
	offset := 0
	if given > 3 {
		offset = s.zone()
	}

	d := Date{Year: fields[0], Month: fields[1], Day: fields[2], Second: fields[3]*3600 + fields[4]*60 + fields[5]}
	if s.failed || s.rest != "" || fields[4] > 59 || fields[5] > 59 {
		return 0, 0, fault.Of(fault.NotADate, "text", text)
	}
	if !c.Valid(d) {
		return 0, 0, fault.Of(fault.NoSuchDate, "text", text, "calendar", c)
	}
	first = c.Seconds(d) - int64(offset)
	if given <= 2 {
		return first, c.Seconds(c.AddMonths(d, [...]int{12, 1}[given-1])) - 1, nil
	}
	return first, first + [...]int64{Day, 3600, 60, 1}[given-3] - 1, nil
}

// Format writes dates as ISO dates, or all as date-times if any is not at midnight.
func Format(dates []Date) []string {
	return format(dates, slices.ContainsFunc(dates, func(d Date) bool { return d.Second != 0 }))
}

func format(dates []Date, clock bool) []string {
	texts := make([]string, len(dates))
	for i, d := range dates {
		texts[i] = fmt.Sprintf("%.4d-%02d-%02d", d.Year, d.Month, d.Day)
		if clock {
			texts[i] += fmt.Sprintf("T%02d:%02d:%02d", d.Second/3600, d.Second/60%60, d.Second%60)
		}
	}
	return texts
}

type scanner struct {
	rest   string
	failed bool
}

// skip drops the next character if it is one of those given.
func (s *scanner) skip(characters string) bool {
	if s.rest == "" || strings.IndexByte(characters, s.rest[0]) < 0 {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

func (s *scanner) number(fewest, most int) int {
	value, n := 0, 0
	for ; n < most && n < len(s.rest) && s.rest[n] >= '0' && s.rest[n] <= '9'; n++ {
		value = value*10 + int(s.rest[n]-'0')
	}
	s.rest = s.rest[n:]
	s.failed = s.failed || n < fewest
	return value
}

// zone reads "Z", "+01", "+0100" or "-01:30", if one is there, as seconds east of UTC.
func (s *scanner) zone() int {
	sign := 1
	switch {
	case s.skip("-"):
		sign = -1
	case !s.skip("+"):
		s.skip("Z")
		return 0
	}
	seconds := s.number(2, 2) * 3600
	if s.skip(":") || s.rest != "" {
		seconds += s.number(2, 2) * 60
	}
	return sign * seconds
}
