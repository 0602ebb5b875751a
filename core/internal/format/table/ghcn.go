package table

import (
	"strconv"
	"strings"
)

// unpacked returns one of NOAA's GHCN files of fixed width as a table with a header, and any other text as it is.
// A line is a station (11 characters), a year, in the daily files a month, and an element (4). Then each day or
// month has a value (5) and three flags. Its cells touch, so nothing else shows where they part.
func unpacked(text string) string {
	const station, element, value, step = 11, 4, 5, 8
	first, _, _ := strings.Cut(text[:min(len(text), 512)], "\n")
	for _, form := range []struct{ date, steps int }{{len("199701"), 31}, {len("1997"), 12}} {
		start := station + form.date + element
		fits := func(line string) bool {
			flagless := start + step*(form.steps-1) + value
			return len(line) >= flagless && len(strings.TrimRight(line, "\r\n")) <= start+step*form.steps &&
				!strings.ContainsAny(line[:start], " ,;\t") && isDigits(line[station:station+form.date]) && !isDigits(line[start-element : start][:1])
		}
		if !fits(first) {
			continue
		}
		out := []byte("station\tyear\tmonth"[:len("station\tyear")+3*(form.date-4)] + "\telement")
		for k := range form.steps {
			out = strconv.AppendInt(append(out, '\t'), int64(k+1), 10)
		}
		for line := range strings.Lines(text) {
			if out = append(out, '\n'); !fits(line) {
				out = append(out, strings.TrimSpace(line)...)
				continue
			}
			out = append(out, strings.ReplaceAll(line[:station]+"\t"+line[station:station+4]+"\t"+line[station+4:start-element]+"\t", "\t\t", "\t")+line[start-element:start]...)
			for k := range form.steps {
				out = append(append(out, '\t'), strings.Replace(line[start+k*step:][:value], "-9999", "", 1)...)
			}
		}
		return string(append(out, '\n'))
	}
	return text
}
