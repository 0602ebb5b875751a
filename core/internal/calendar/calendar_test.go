package calendar

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestProlepticAgainstPackageTime(t *testing.T) {
	epoch := Proleptic.Seconds(Date{Year: 1970, Month: 1, Day: 1})
	rapid.Check(t, func(t *rapid.T) {
		unix := rapid.Int64Range(-1e11, 1e11).Draw(t, "unix")
		u := time.Unix(unix, 0).UTC()
		want := Date{u.Year(), int(u.Month()), u.Day(), u.Hour()*3600 + u.Minute()*60 + u.Second()}
		if got := Proleptic.At(epoch + unix); got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c, seconds := rapid.SampledFrom(All).Draw(t, "calendar"), rapid.Int64Range(-1e11, 1e12).Draw(t, "seconds")
		d, err := c.Parse(Format([]Date{c.At(seconds)})[0])
		if err != nil || c.Seconds(d) != seconds {
			t.Fatalf("%v came back as %v, %v", c.At(seconds), d, err)
		}
	})
}

// cftime.date2num(cftime.datetime(2000, 3, 1, calendar=c), "days since 0001-01-01", calendar=c)
func TestAgainstCftime(t *testing.T) {
	for c, want := range map[Calendar]int64{Standard: 730181, Proleptic: 730179, Julian: 730194, NoLeap: 729694, AllLeap: 731694, Day360: 719700} {
		if got := (c.Seconds(Date{Year: 2000, Month: 3, Day: 1}) - c.Seconds(Date{Year: 1, Month: 1, Day: 1})) / Day; got != want {
			t.Errorf("%s: got %d, want %d", c, got, want)
		}
	}
}

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"1997": "1997-01-01", "1997-04": "1997-04-01", "1997-04-15 06:30": "1997-04-15T06:30:00",
		"1997-04-15T00:00:00.000Z": "1997-04-15", "1997-04-15T01:00+02:00": "1997-04-14T23:00:00",
		"1997-02-29": "", "15/04/1997": "", "1997-13": "", "1582-10-10": "", "1997-04-15T25:00": "", "": "",
	} {
		d, err := Standard.Parse(text)
		if (err != nil) != (want == "") || err == nil && Format([]Date{d})[0] != want {
			t.Errorf("%q: got %v, %v; want %q", text, d, err, want)
		}
	}
}

func TestAxis(t *testing.T) {
	for _, c := range []struct {
		name        string
		calendar    Calendar
		dates, next string
		absent      int
		day, year   float64
	}{
		{"months, one absent", Standard, "2000-09-01 2000-10-01 2000-12-01", "2001-01-01 2001-02-01", 1, 0, 12},
		{"month ends", Standard, "1999-10-31 1999-11-30 1999-12-31", "2000-01-31 2000-02-29 2000-03-31", 0, 0, 12},
		{"the 30th", Standard, "2000-12-30 2001-01-30 2001-02-28", "2001-03-30", 0, 0, 12},
		{"mid-months", Standard, "2001-01-16T12:00 2001-02-15T00:00 2001-03-16T12:00 2001-04-16T00:00", "2001-05-16T12:00:00 2001-06-16T00:00:00", 0, 0, 12},
		{"quarters", Standard, "2000-01-01 2000-04-01 2000-07-01", "2000-10-01 2001-01-01", 0, 0, 4},
		{"years", Standard, "2001-01-01 2002-01-01 2003-01-01", "2004-01-01 2005-01-01", 0, 0, 0},
		{"half months", Standard, "2000-12-01 2000-12-16 2001-01-01 2001-01-16 2001-02-01", "2001-02-16 2001-03-01", 0, 0, 24},
		{"dekad ends", Standard, "2000-11-10 2000-11-20 2000-11-30 2000-12-10 2000-12-20 2000-12-31 2001-01-10", "2001-01-20 2001-01-31 2001-02-10 2001-02-20 2001-02-28", 0, 0, 36},
		{"16 days", Standard, "2000-12-02 2000-12-18 2001-01-01 2001-01-17", "2001-02-02", 0, 0, 23},
		{"16 days, then 8", Standard, "2001-11-17 2001-12-03 2001-12-19 2002-01-01 2002-01-09 2002-01-17", "2002-01-25", 3, 0, 46},
		{"no leap day", NoLeap, "2000-02-26 2000-02-27", "2000-02-28 2000-03-01", 0, 0, 365},
		{"360 days", Day360, "2001-02-27 2001-02-28", "2001-02-29 2001-02-30 2001-03-01", 0, 0, 360},
		{"hours", NoLeap, "2001-02-28T21:00 2001-02-28T22:00 2001-02-28T23:00", "2001-03-01T00:00:00", 0, 24, 8760},
	} {
		dates, want := strings.Fields(c.dates), strings.Fields(c.next)
		a, err := NewAxis(c.calendar, dates, len(dates))
		if err != nil {
			t.Fatal(err)
		}
		day, _, year := a.Cycles()
		if got := a.Next(len(want)); !slices.Equal(got, want) || a.Length()-len(dates) != c.absent || day != c.day || year != c.year || a.Uneven {
			t.Errorf("%s: next %v, slots %v, day %v, year %v, uneven %v", c.name, got, a.Slots, day, year, a.Uneven)
		}
	}
}

func TestAnyDatesGiveAnAxis(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c, unit := rapid.SampledFrom(All).Draw(t, "calendar"), rapid.SampledFrom([]int64{1, 3600, Day, 15 * Day}).Draw(t, "unit")
		seconds, dates := c.Seconds(Date{Year: 2000, Month: 1, Day: 1}), []Date{}
		for _, gap := range rapid.SliceOfN(rapid.Int64Range(1, 40), 2, 30).Draw(t, "gaps") {
			seconds += gap * unit
			dates = append(dates, c.At(seconds))
		}
		a, _ := NewAxis(c, Format(dates), len(dates))
		if len(a.Slots) != len(dates) || a.Slots[0] != 0 || slices.Min(gaps(a.Slots)) < 1 {
			t.Fatalf("slots %v", a.Slots)
		}
		for _, text := range a.Next(40) {
			next, _, err := c.Span(text)
			if err != nil || next <= seconds {
				t.Fatalf("%v goes on as %v", Format(dates), a.Next(40))
			}
			seconds = next
		}
	})
}

// eachYear returns count dates, by that many days from a day of each year.
func eachYear(years, month, count, by int) (dates []string) {
	for year := range years {
		for i := range count {
			dates = append(dates, time.Date(2000+year, time.Month(month), 1+i*by, 0, 0, 0, 0, time.UTC).Format(time.DateOnly))
		}
	}
	return dates
}

func halves(year int) (dates []string) {
	for i := range 24 {
		dates = append(dates, time.Date(year, time.Month(1+i/2), 1+i%2*15, 0, 0, 0, 0, time.UTC).Format(time.DateOnly))
	}
	return dates
}

func TestAwkwardDatesContinue(t *testing.T) {
	for name, c := range map[string]struct {
		dates []string
		next  string
		year  float64
	}{
		"52 weeks":          {eachYear(3, 1, 52, 7), "2003-01-01 2003-01-08", 52},
		"Julys":             {eachYear(20, 7, 31, 1), "2020-07-01 2020-07-02", 61.2425},
		"into a July":       {eachYear(20, 7, 31, 1)[:619], "2019-07-31 2020-07-01", 61.2425},
		"across a new year": {eachYear(9, 12, 62, 1), "2009-12-01 2009-12-02", 123.2425},
		"halves with a long outage": {
			slices.Concat(halves(2000), halves(2004)), "2005-01-01 2005-01-16 2005-02-01", 24,
		},
		"two summers": {strings.Fields("2000-06 2000-07 2000-08 2001-06 2001-07"), "2001-08-01 2002-06-01", 12},
		"one outage":  {strings.Fields("2000-01 2000-02 2000-03 2000-07 2000-08 2000-09 2000-10 2000-11 2000-12 2001-01 2001-02 2001-03"), "2001-04-01", 12},
		"scenes with clocks": {
			strings.Fields("2020-01-03T10:21:07 2020-01-08T10:29:40 2020-01-23T10:20:11 2020-01-28T10:24:00"), "2020-02-02T10:24:00", 73.0485,
		},
	} {
		a, _ := NewAxis(Standard, c.dates, len(c.dates))
		want := strings.Fields(c.next)
		if _, _, year := a.Cycles(); !slices.Equal(a.Next(len(want)), want) || !(math.Abs(year-c.year) <= 1e-3) || a.Uneven {
			t.Errorf("%s: next %v, year %v, uneven %v", name, a.Next(len(want)), year, a.Uneven)
		}
	}
}

func TestIrregularScenesKeepTheirTrueDates(t *testing.T) {
	random, dates := rand.New(rand.NewPCG(1, 1)), []Date{{Year: 2000, Month: 1, Day: 1}}
	for range 300 {
		dates = append(dates, Standard.At(Standard.Seconds(dates[len(dates)-1])+Day*(5+random.Int64N(36))))
	}
	a, _ := NewAxis(Standard, Format(dates), len(dates))
	for i, d := range dates {
		got := (float64(a.Slots[i]-a.Slots[300]) + a.Offsets[i]) * a.Step
		if want := float64(Standard.Seconds(d) - Standard.Seconds(dates[300])); !(math.Abs(got-want) <= 1) || !(math.Abs(a.Offsets[i]) <= 1.5) {
			t.Fatalf("scene %d lies %v s from its date, and %v slots from its own", i, got-want, a.Offsets[i])
		}
	}
}
