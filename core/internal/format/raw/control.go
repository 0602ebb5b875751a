package raw

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// Control is a GrADS control file: lines that each start with a keyword.
type Control struct {
	header
	options field.Words
	// variables are the lines between VARS and ENDVARS.
	variables []string
	// substitutes are the words of each CHSUB: a first step, a last, and what stands for %ch between them.
	substitutes [][]string
	calendar    calendar.Calendar
}

// ReadControl splits the text of file into its entries.
func ReadControl(file *field.File, text string) *Control {
	c := &Control{header: header{file: file, entries: map[string]string{}}, options: " ", calendar: calendar.Standard}
	entries, last := map[string][]string{}, ""
	for line := range strings.Lines(strings.TrimPrefix(text, "\ufeff")) {
		words := strings.Fields(strings.ReplaceAll(line, ",", " "))
		if len(words) == 0 || strings.ContainsAny(words[0][:1], "*@#") {
			continue
		}
		switch key := strings.ToLower(words[0]); {
		case last == "vars" && key != "endvars":
			c.variables = append(c.variables, line)
		case key == "chsub" && len(words) > 3:
			c.substitutes = append(c.substitutes, words[1:])
		case strings.ContainsAny(key[:1], "0123456789+-."): // a list of levels runs on
			entries[last] = append(entries[last], words...)
		default:
			last, entries[key] = key, append(entries[key], words[1:]...)
		}
	}
	for key, words := range entries {
		c.entries[key] = strings.Join(words, " ")
	}
	if c.options = field.Words(" " + c.word("options") + " " + c.word("format") + " "); c.options.Has("365_day_calendar") {
		c.calendar = calendar.NoLeap
	}
	return c
}

// OfOtherFormat reports whether the data are GRIB, NetCDF or HDF, which describe themselves.
func (c *Control) OfOtherFormat() bool {
	return c.has("dtype") && c.word("dtype") != "station"
}

// definition returns the count of an entry such as "XDEF 144 LINEAR 0 2.5", and the words after it.
func (c *Control) definition(name string) (int, []string) {
	words := strings.Fields(c.word(name))
	if len(words) > 2 {
		if n := c.whole(name, c.parse(name, words[0])); n >= 1 && n <= field.MaxSteps {
			return int(n), words[1:]
		}
	}
	c.bad(strings.ToUpper(name))
	return 1, []string{"levels", "0"}
}

func (c *Control) axis(name string) []float64 {
	n, words := c.definition(name)
	var values []float64
	for _, word := range words[1:min(len(words), max(n, 2)+1)] {
		values = append(values, c.parse(strings.ToUpper(name), word))
	}
	switch {
	case words[0] == "linear" && len(values) > 1:
		return field.Axis(values[0], values[1], n)
	case words[0] == "levels" && len(values) >= n:
		return values[:n]
	case strings.HasPrefix(words[0], "gaus"):
		c.fail(c.file.Fault(fault.Unsupported, "names its Gaussian latitudes: list them with YDEF LEVELS"))
	}
	c.bad(strings.ToUpper(name))
	return []float64{0}
}

// steps reads "TDEF 24 LINEAR 00:30Z01JAN2001 1mo", in which all before the month may be left out.
// It returns their number, and a function that dates each.
func (c *Control) steps() (int, func(i int) calendar.Date) {
	n, words := c.definition("tdef")
	if len(words) < 3 || len(words[2]) < 3 {
		c.bad("TDEF")
		return 0, nil
	}
	// GrADS reads two letters of the unit, so that "1month" is "1mo".
	unit := strings.TrimLeft(words[2], "0123456789")
	first, count := c.date(words[1]), int(c.whole("TDEF", c.parse("TDEF", strings.TrimSuffix(words[2], unit))))
	unit = unit[:min(len(unit), 2)]
	months, seconds := count*map[string]int{"mo": 1, "yr": 12}[unit], count*map[string]int{"mn": 60, "hr": 3600, "dy": calendar.Day}[unit]
	if years := float64(n) * (float64(months)/12 + float64(seconds)/(360*calendar.Day)); years > 100_000 || years == 0 && n > 1 || !c.calendar.Valid(first) {
		c.bad("TDEF")
	}
	return n, func(i int) calendar.Date {
		return c.calendar.At(c.calendar.Seconds(c.calendar.AddMonths(first, i*months)) + int64(i*seconds))
	}
}

// date returns one that is not valid if text is none.
func (c *Control) date(text string) calendar.Date {
	const digits = "0123456789"
	number := func(text string, otherwise int) int {
		n, err := strconv.ParseUint(text, 10, 16)
		switch {
		case text == "":
			return otherwise
		case err != nil:
			return -1
		}
		return int(n)
	}
	clock, rest, timed := strings.Cut(text, "z")
	if !timed {
		clock, rest = "", text
	}
	hour, minute, _ := strings.Cut(clock, ":")
	month := strings.Trim(rest, digits)
	day, year, _ := strings.Cut(rest, month)
	d := calendar.Date{Year: number(year, -1), Month: dates.Month(month), Day: number(day, 1), Second: 3600*number(hour, 0) + 60*number(minute, 0)}
	if len(year) == 2 && d.Year >= 0 {
		d.Year = dates.FullYear(d.Year)
	}
	if d.Year < 0 {
		return calendar.Date{}
	}
	return d
}

// fileAt returns the name of the file that holds a step, which counts from 0 and has that date.
func (c *Control) fileAt(step int, d calendar.Date) string {
	name := strings.TrimPrefix(c.entries["dset"], "^")
	if !c.options.Has("template") {
		return name
	}
	for _, words := range c.substitutes {
		if n := float64(step + 1); n >= c.parse("CHSUB", words[0]) && n <= c.parse("CHSUB", words[1]) {
			name = strings.ReplaceAll(name, "%ch", words[2])
		}
	}
	day := (c.calendar.Seconds(d)-c.calendar.Seconds(calendar.Date{Year: d.Year, Month: 1, Day: 1}))/calendar.Day + 1
	for _, code := range []struct {
		code          string
		digits, value int
	}{
		{"%x1", 1, d.Year / 10 % 10}, {"%x3", 3, d.Year / 10}, {"%y4", 4, d.Year}, {"%y2", 2, d.Year % 100}, {"%m2", 2, d.Month}, {"%m1", 1, d.Month}, {"%d2", 2, d.Day}, {"%d1", 1, d.Day},
		{"%h3", 3, d.Second / 3600}, {"%h2", 2, d.Second / 3600}, {"%h1", 1, d.Second / 3600}, {"%n2", 2, d.Second / 60 % 60}, {"%j3", 3, int(day)},
	} {
		if strings.Contains(name, code.code) {
			name = strings.ReplaceAll(name, code.code, fmt.Sprintf("%0*d", code.digits, code.value))
		}
	}
	return strings.ReplaceAll(name, "%mc", "janfebmaraprmayjunjulaugsepoctnovdec"[3*d.Month-3:][:3])
}

// quantity is a line of VARS: name, levels, storage and description.
type quantity struct {
	name, title string
	levels      int
	sample      field.Type
}

func (c *Control) quantities(levels int) []quantity {
	storages := []string{"-1,40,1", "-1,40,2", "-1,40,2,-1", "-1,40,4"}
	types := []field.Type{{Kind: 'f', Size: 4}, {Kind: 'u', Size: 1}, {Kind: 'u', Size: 2}, {Kind: 'i', Size: 2}, {Kind: 'i', Size: 4}}
	var all []quantity
	for _, line := range c.variables {
		words := strings.Fields(line)
		if len(words) < 3 {
			c.bad("VARS")
			return nil
		}
		storage := slices.Index(storages, words[2])
		if storage < 0 && strings.HasPrefix(words[2], "-1,") {
			c.unsupported("an order of values of its own (" + words[2] + ")")
		}
		q := quantity{name: words[0], title: strings.Join(words[3:], " "), levels: max(1, int(c.whole("VARS", c.parse("VARS", words[1])))), sample: types[storage+1]}
		if q.sample.BigEndian = c.options.Has("big_endian") || c.options.Has("byteswapped"); q.levels > levels {
			c.bad("VARS")
		}
		all = append(all, q)
	}
	if len(all) == 0 || len(all) > maxQuantities || float64(len(all)) != c.firstNumber("vars") {
		c.bad("VARS")
	}
	return all
}

const maxQuantities = 8192

func (c *Control) unsupported(what string) {
	c.fail(c.file.Fault(fault.Unsupported, "describes %s, which is not read here: write the variable as NetCDF with GrADS's `sdfwrite`", what))
}
