package cube

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rastercast/rastercast/core/internal/calendar"
)

func dated(t *testing.T, c Cube, time ...string) *Cube {
	t.Helper()
	c.X, c.Y, c.Float64, c.Time = []float64{0}, []float64{0}, make([]float64, len(time)), time
	checked, err := Checked(&c)
	if err != nil {
		t.Fatal(err)
	}
	return checked
}

func text(dates ...calendar.Date) string { return strings.Join(calendar.Format(dates), " ") }

func TestBoundsFollowACutThatLeftThemWhole(t *testing.T) {
	seasons := [][2]string{{"2001-01-01", "2001-04-01"}, {"2001-02-01", "2001-05-01"}, {"2001-03-01", "2001-06-01"}, {"2001-04-01", "2001-07-01"}}
	days := [][2]string{{"2001-01-01", "2001-01-02"}, {"2001-01-02", "2001-01-03"}, {"2001-01-03", "2001-01-04"}, {"2001-01-04", "2001-01-05"}}
	for _, e := range []struct {
		bounds [][2]string
		time   string
		byHand bool // whether the dates alone tell the periods
	}{
		{seasons, "2001-01-01 2001-02-01 2001-03-01 2001-04-01", true},
		{seasons, "2001-02-15 2001-03-16 2001-04-16 2001-05-16", true},
		{seasons, "2001-02-01 2001-03-01 2001-04-01 2001-05-01", false},
		{days, "2001-01-01T12 2001-01-02T12 2001-01-03T12 2001-01-04T12", true},
		{days, "2001-01-02 2001-01-03 2001-01-04 2001-01-05", false},
	} {
		time := strings.Fields(e.time)
		wholes := []Cube{*dated(t, Cube{TimeBounds: e.bounds}, time...)}
		if e.byHand {
			wholes = append(wholes, Cube{TimeBounds: e.bounds})
		}
		for _, whole := range wholes {
			for subset := 1; subset < 1<<len(time); subset++ {
				var kept []string
				var want [][2]string
				for i := range time {
					if subset>>i&1 == 1 {
						kept, want = append(kept, time[i]), append(want, e.bounds[i])
					}
				}
				if got := dated(t, whole, kept...).TimeBounds; !slices.Equal(got, want) {
					t.Errorf("%v of %v has %v", kept, time, got)
				}
			}
		}
	}
}

func TestOtherDatesDropTheBounds(t *testing.T) {
	months := dated(t, Cube{TimeBounds: [][2]string{{"2001-01", "2001-02"}, {"2001-02", "2001-03"}}}, "2001-01", "2001-02")
	seasons := dated(t, Cube{TimeBounds: [][2]string{{"2001-01", "2001-04"}, {"2001-02", "2001-05"}}}, "2001-01", "2001-02")
	for _, c := range []*Cube{months, seasons} {
		for _, time := range [][]string{{"1990-01", "1990-02"}, {"2001-02", "2001-03"}, {"2001-01-01", "2001-01-02"}, {"2001-01", "2001-02", "2001-03"}} {
			if got := dated(t, *c, time...); got.TimeBounds != nil || Like(c, nil, time).TimeBounds != nil {
				t.Errorf("%v kept %v", time, got.TimeBounds)
			}
		}
		if Like(c, nil, nil).TimeBounds != nil || len(Like(c, nil, c.Time).TimeBounds) != 2 || !slices.Equal(Cut(c, 1, 2).TimeBounds, c.TimeBounds[1:]) {
			t.Errorf("Like or Cut mislays %v", c.TimeBounds)
		}
	}
	months.TimeBounds[0][1] = "2000-01"
	if _, err := Checked(months); err == nil {
		t.Error("a period that ends before it starts is accepted")
	}
}

// Each answer is the first step's period, and then the moment by which it is surely over.
func TestGuessedPeriods(t *testing.T) {
	for time, want := range map[string]string{
		"2001-01-16 2001-02-15 2001-03-16":                                  "2001-01-01 2001-02-01 2001-02-01",
		"2001-01-01 2002-01-01":                                             "2001-01-01 2002-01-01 2002-01-01",
		"2001-12-31 2002-12-31":                                             "2001-01-01 2002-01-01 2002-01-01",
		"2001-07-02 2002-07-02":                                             "2001-01-01 2002-01-01 2002-01-01",
		"2001-07-01 2002-07-01":                                             "2001-01-01 2002-01-01 2002-07-01",
		"2001-10-01 2002-10-01":                                             "2001-10-01 2002-10-01 2002-10-01",
		"2001-02-15 2001-05-15 2001-08-15":                                  "2001-01-01 2001-04-01 2001-04-01",
		"2000-12-01 2001-03-01 2001-06-01":                                  "2000-12-01 2001-03-01 2001-03-01",
		"2001-01-08 2001-01-15 2001-01-22":                                  "2001-01-08 2001-01-15 2001-01-15",
		"2001-01-01T12 2001-01-02T12":                                       "2001-01-01 2001-01-02 2001-01-02",
		"2001-01-21 2001-02-01 2001-02-11 2001-02-21 2001-03-01 2001-03-11": "2001-01-21 2001-02-01 2001-02-01",
	} {
		timing := TimingOf(dated(t, Cube{}, strings.Fields(time)...))
		if got := text(timing.Periods[0].From, timing.Periods[0].To, timing.Over[0]); got != want || !timing.Guessed {
			t.Errorf("%s: got %s, want %s", time, got, want)
		}
	}
}

func TestPeriodsGoOn(t *testing.T) {
	c := dated(t, Cube{TimeBounds: [][2]string{{"2001-12", "2002-03"}, {"2002-12", "2003-03"}, {"2004-12", "2005-03"}}}, "2002-01-16", "2003-01-16", "2005-01-16")
	timing := TimingOf(c)
	absent, next := timing.Slot(2), timing.Slot(4)
	got := fmt.Sprint(timing.Guessed, timing.Axis.Months(), " ", text(timing.Over[0], absent.From, absent.To, next.From, next.To))
	if want := "false 12 2002-03-01 2003-12-01 2004-03-01 2005-12-01 2006-03-01"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
