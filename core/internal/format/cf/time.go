package cf

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// timeAxis is a decoded time coordinate. err is why its dates cannot be used.
type timeAxis struct {
	dates.Series
	err error
	// periods, if not nil, are those of the steps. middles, if not nil, date them better than their stamps do.
	periods []calendar.Period
	middles []calendar.Date
	// hasMethods says that some variable has a cell method along the axis.
	hasMethods bool
}

func (d *decoder) timeOf(c *Variable) (axis *timeAxis, err error) {
	if d.times[c] == nil {
		if axis, err = d.readTime(c); err != nil {
			return nil, err
		}
		d.times[c] = axis
	}
	return d.times[c], nil
}

func (d *decoder) date(f *field.Field, v *Variable, l layout) error {
	if l.time == nil {
		// An export without dates keeps its calendar here.
		f.Calendar, _ = dates.Calendar(d.Attributes.Text("calendar"))
		if f.Shape[field.Step] == 1 {
			f.Covers = d.coverage()
		}
		return nil
	}
	axis, err := d.timeOf(l.time)
	if err != nil {
		return err
	}
	f.Dates, f.Calendar, f.Notes = axis.Dates, axis.Calendar, append(f.Notes, axis.Notes...)
	if f.Exact || !axis.isInstant(v, l.time) {
		if f.Periods = axis.periods; axis.middles != nil && !f.Exact {
			f.Dates = axis.middles
			f.Notes.Add(note.DatedByBounds)
		}
	}
	if strings.HasPrefix(methodOf(v, l.time), "mean") && d.lacksBounds(l.time) && looksMonthLate(f.Dates) {
		f.Notes.Add(note.NoBounds)
	}
	if l.time.Attributes.Text("climatology") != "" {
		f.Notes.Add(note.Climatology)
	}
	if f.Dates != nil && isStart(l.time) {
		f.Notes.Add(note.StartDates)
	}
	if axis.err != nil {
		f.Dates = nil
		f.DatesErr = d.file.Within(axis.err, fault.InTimeAxis)
	}
	d.readTotals(f, v)
	return nil
}

func (d *decoder) readTime(c *Variable) (*timeAxis, error) {
	axis := &timeAxis{}
	name := c.Attributes.Text("calendar")
	if name == "" {
		name = c.Attributes.Text("calendar_type")
	}
	if axis.Calendar, axis.err = dates.Calendar(name); axis.err != nil {
		return axis, nil //nolint:nilerr // The option "time" can still supply dates.
	}
	if !c.Type.Valid() || strings.Contains(strings.ReplaceAll(c.lower("units"), "doy", "ddd"), "yyyyddd") {
		texts, err := d.texts(c)
		axis.Series, _, axis.err = dates.Parse(texts, "", axis.Calendar)
		return axis, err
	}
	values, err := d.load(c)
	if err != nil {
		return nil, err
	}
	units := c.Attributes.Text("units")
	if !dates.IsUnits(units) {
		if units = impliedUnits(c, values); units == "" {
			axis.Notes.Add(note.NoDates)
			return axis, nil
		}
		axis.Notes.Add(note.NumbersAsDates, "case", "no_epoch", "units", units)
	}
	axis.Dates, axis.err = dates.Decode(values, units, axis.Calendar, c.Type.Kind == 'f' && c.Type.Size == 4)
	if axis.err == nil && !isStart(c) {
		axis.periods = d.periods(c, axis.Series)
		axis.middles = middles(axis.periods, axis.Series)
		if d.Attributes.Text(field.VersionKey) == "" {
			closeEnds(axis.periods, axis.Series)
		}
		axis.hasMethods = slices.ContainsFunc(d.Variables, func(v *Variable) bool { return methodOf(v, c) != "" })
	}
	return axis, nil
}

// The Julian days of the years 1700 and 2300.
const firstJulianDay, lastJulianDay = 2_341_972, 2_561_118

// impliedUnits recognises years, YYYYMMDD and Julian days on an axis that has no CF units.
func impliedUnits(c *Variable, values []float64) string {
	low, high := slices.Min(values), slices.Max(values)
	words := strings.ToLower(c.base()) + c.lower("units") + c.lower("long_name")
	unitless := c.lower("units") == "" || c.lower("units") == "1"
	isNoMonth := func(v float64) bool { return math.Mod(v, 100) < 1 || math.Mod(v, 100) > 12 }
	switch {
	case low >= 1000 && high < 3000 && (strings.Contains(words, "year") || strings.Contains(words, "yr")),
		low >= 1700 && high < 2300 && unitless && !slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) }):
		return "years since 0-1-1"
	case low >= 1700_01_01 && high < 2300_01_01 && (unitless || strings.Contains(words, "mmdd")):
		return "day as %Y%m%d"
	case low >= 1700_01_01_00 && high < 2300_01_01_00 && strings.Contains(words, "mmddhh"):
		return "hour as %Y%m%d%H"
	case low >= firstJulianDay && high < lastJulianDay && strings.Contains(words, "julian"):
		return "Julian days"
	case low >= 1700_01 && high < 2300_01 && (strings.Contains(words, "yyyymm") || unitless && !slices.ContainsFunc(values, isNoMonth)):
		return "month as %Y%m"
	}
	return ""
}

// texts returns a variable's values as text.
func (d *decoder) texts(c *Variable) ([]string, error) {
	if c.Type.Kind == 'S' {
		texts, err := c.Texts()
		if err == nil && len(texts) != c.size() {
			return nil, d.file.Damaged(c.Name + " is not as long as its dimension")
		}
		return texts, err
	}
	values, err := d.load(c)
	texts := make([]string, len(values))
	for i, v := range values {
		if !math.IsNaN(v) {
			texts[i] = strconv.FormatFloat(v, 'f', -1, 64)
		}
	}
	return texts, err
}
