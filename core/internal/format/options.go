package format

import (
	"math"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// Options choose what to read. core.OpenOptions says what each means.
type Options struct {
	Variable  string    `json:"variable"`
	Level     *float64  `json:"level"`
	BBox      []float64 `json:"bbox"`
	From      string    `json:"from"`
	To        string    `json:"to"`
	Coarsen   int       `json:"coarsen"`
	Time      *TimeAxis `json:"time"`
	DateOrder string    `json:"dateOrder"`
	NoData    []float64 `json:"nodata"`
	Every     string    `json:"every"`
	Reduce    string    `json:"reduce"`
	Season    string    `json:"season"`
	Issued    string    `json:"issued"`
	Threshold *float64  `json:"threshold"`
	Onset     *Onset    `json:"onset"`
	LevelName string    `json:"-"`

	Encoding string            `json:"encoding"`
	Header   *int              `json:"header"`
	Columns  map[string]string `json:"columns"`
}

// Onset is the rule that finds one. core.Onset says what each field means.
type Onset struct {
	Days   *int     `json:"days"`
	Total  *float64 `json:"total"`
	Within *int     `json:"within"`
	Dry    *int     `json:"dry"`
}

// TimeAxis is evenly spaced dates.
type TimeAxis struct {
	Start string `json:"start"`
	Step  string `json:"step"`
}

func (o *Options) check() error {
	if err := o.checkTable(); err != nil {
		return err
	}
	switch {
	case o.Coarsen < 0 || o.Coarsen > field.MaxAxis:
		return fault.New(fault.BadOption, `"coarsen" is %d: give a whole number from 1 to %d`, o.Coarsen, field.MaxAxis)
	case o.DateOrder != "" && o.DateOrder != "dmy" && o.DateOrder != "mdy":
		return fault.New(fault.BadOption, `"dateOrder" is %q: use "dmy" or "mdy"`, o.DateOrder)
	case o.Issued != "" && parseIssued(o.Issued) == 0:
		return fault.New(fault.BadOption, `"issued" is %q: give a month, such as "Sep" or "9"`, o.Issued)
	case o.Level != nil && o.LevelName != "":
		return fault.New(fault.BadOption, "both Level and LevelName are set: give one")
	case o.BBox == nil:
		return nil
	case len(o.BBox) != 4 || !finite(o.BBox[0]+o.BBox[1]+o.BBox[2]+o.BBox[3]) || o.BBox[1] > o.BBox[3]:
		return fault.Of(fault.BadBox, "box", o.BBox)
	}
	return nil
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// dates returns the first n dates of the axis.
func (t *TimeAxis) dates(c calendar.Calendar, n int) ([]calendar.Date, error) {
	start, err := c.Parse(t.Start)
	if err != nil {
		return nil, fault.Within(err, fault.InTimeStart)
	}
	months, seconds := parseDuration(t.Step)
	if months+seconds <= 0 || (float64(months)/12+float64(seconds)/(360*calendar.Day))*float64(n) > 100_000 {
		return nil, fault.Of(fault.BadTimeStep, "step", t.Step)
	}
	dates := make([]calendar.Date, n)
	for i := range dates {
		dates[i] = c.At(c.Seconds(c.AddMonths(start, i*months)) + int64(i)*int64(seconds))
	}
	return dates, nil
}

// parseDuration returns zeros for a text that is not an ISO duration.
func parseDuration(text string) (months, seconds int) {
	rest, ok := strings.CutPrefix(strings.ToUpper(text), "P")
	if !ok {
		return 0, 0
	}
	date, clock, _ := strings.Cut(rest, "T")
	take := func(from *string, unit string) int {
		digits, after, found := strings.Cut(*from, unit)
		n, err := strconv.ParseUint(digits, 10, 31)
		if !found || err != nil {
			return 0
		}
		*from = after
		return int(n)
	}
	months = 12*take(&date, "Y") + take(&date, "M")
	seconds = (7*take(&date, "W")+take(&date, "D"))*calendar.Day + 3600*take(&clock, "H") + 60*take(&clock, "M") + take(&clock, "S")
	if date+clock != "" {
		return 0, 0
	}
	return months, seconds
}
