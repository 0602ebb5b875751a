package forecast_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/request"
)

func measured(units string, c *cube.Cube) *cube.Cube {
	return with(c, func(c *cube.Cube) { c.Units = units })
}

func steady(steps int, cal calendar.Calendar) *cube.Cube {
	return with(monthly(steps, 1, func(_, _ float64) float64 { return 1 }), func(c *cube.Cube) { c.Calendar, c.Units = cal, "mm/day" })
}

// inDekads gives c the dates of days 1, 11 and 21 from January 2000 on.
func inDekads(c *cube.Cube) *cube.Cube {
	dates := make([]calendar.Date, c.Steps())
	for i := range dates {
		dates[i] = calendar.Date{Year: 2000 + i/36, Month: 1 + i/3%12, Day: 1 + i%3*10}
	}
	c.Time = calendar.Format(dates)
	return c
}

// At 1 mm a day, an amount is a number of days.
func TestAmountsGoByTrueLengths(t *testing.T) {
	t.Parallel()
	const std = calendar.Standard
	middles := inDekads(steady(36*8+2, std))
	periods := cube.TimingOf(middles).Periods
	for i, period := range periods {
		middles.Time[i] = calendar.Format([]calendar.Date{std.Later(period.From, 4*calendar.Day)})[0]
	}
	cube.SetPeriods(middles, periods)
	for name, c := range map[string]struct {
		*cube.Cube
		span int
		want []float64
	}{
		"a leap year":             {steady(96, std), 1, []float64{31, 29, 31, 30}},
		"a common year":           {steady(108, std), 2, []float64{59, 59, 61}},
		"no leap days":            {steady(96, calendar.NoLeap), 2, []float64{59, 59, 61}},
		"360 days":                {steady(96, calendar.Day360), 3, []float64{90, 90}},
		"mid-months":              {redated(steady(96, std), "2000-01-16", 1, 0), 1, []float64{31, 29, 31}},
		"dekads":                  {inDekads(steady(36*8+2, std)), 1, []float64{11, 10, 10, 9}},
		"summer's dekads":         {only(inDekads(steady(36*8+23, std)), summer), 1, []float64{11, 10, 10, 10, 10}},
		"dekads by their middles": {middles, 1, []float64{11, 10, 10, 9}},
		"January's days":          {only(redated(steady(366*8, std), "2000-01-01", 0, 1), func(d calendar.Date) bool { return d.Month == 1 && d.Year < 2008 }), 31, []float64{31}},
		"weeks":                   {redated(steady(96, std), "2000-01-03", 0, 7), 2, []float64{14}},
		"winters":                 {lasting(redated(steady(11, std), "2000-12-01", 12, 0), 0, 3), 1, []float64{91, 90}},
		"a flux per second":       {measured("kg m-2 s-1", steady(96, std)), 1, []float64{31 * 86400}},
		"a rate per month":        {measured("mm/month", steady(96, std)), 2, []float64{2, 2}},
	} {
		f := run(t, c.Cube, request.Options{Model: "climatology", Horizon: len(c.want), Span: c.span, Amount: true, Areas: []area.Area{rowsArea("all", 1)}})
		for _, layer := range []*cube.Cube{f.Areas.Mean, f.Areas.Intervals[0].Upper} {
			if !floats.EqualApprox(layer.Float64, c.want, 1e-12) || layer.Units != "mm" && layer.Units != "kg m-2" || layer.Statistic != "sum" {
				t.Errorf("%s: got %v %s, want %v", name, layer.Float64, layer.Units, c.want)
			}
		}
	}
}

func TestPastAmountsHaveTheirOwnLengths(t *testing.T) {
	f := run(t, steady(97, calendar.Standard), request.Options{Horizon: 1, Amount: true, Past: true, Areas: []area.Area{rowsArea("all", 1)}})
	if past := f.Areas.Past[0]; !slices.Equal(past.Float64, []float64{29, 28, 28, 28, 29, 28, 28, 28}) || past.Time[0] != "2000-02-01" || past.Units != "mm" {
		t.Errorf("the Februaries are %+v", past)
	}
}

func TestAmountsThatCannotBeKnown(t *testing.T) {
	o := request.Options{Horizon: 1, Span: 2, Amount: true}
	f := run(t, measured("kg/ha", steady(48, calendar.Standard)), o)
	if wantCodes(t, f, "no-rate"); f.Mean.At(0, 0) != 2 || f.Mean.Units != "kg/ha" {
		t.Errorf("two steps of 1 kg/ha give %v %s", f.Mean.At(0, 0), f.Mean.Units)
	}
	if f = run(t, measured("mm", steady(48, calendar.Standard)), o); slices.Contains(f.NoteCodes, "no-rate") || f.Mean.At(0, 0) != 2 {
		t.Errorf("two steps of 1 mm give %v, and %q", f.Mean.At(0, 0), f.Notes)
	}
	wantFault(t, refusal(t, with(steady(48, calendar.Standard), func(c *cube.Cube) { c.Time = nil }), o), "amount-undated", "no dates")
	// A value for each October may stand for a month, a season or a year.
	o.Span = 1
	if f := run(t, redated(steady(20, calendar.Standard), "2000-10-01", 12, 0), o); !hasNote(f, "365 days") {
		t.Errorf("%v mm, with the notes %q", f.Mean.At(0, 0), f.Notes)
	}
}

// begun asks for the total of December to February, of a record of 30 years that ends with January.
func begun() (*cube.Cube, request.Options) {
	return monthly(361, 2, gammaRain(1)), everything(request.Options{Horizon: 1, Span: 3, Total: true, Start: "2029-12", Drought: true})
}

func TestWhatHasFallenIsCertain(t *testing.T) {
	t.Parallel()
	c, o := begun()
	o.Horizon = 3
	f, rest := run(t, c, o), run(t, c, everything(request.Options{Horizon: 1}))
	if wantCodes(t, f, "season-begun"); f.Mean.TimeBounds[0] != [2]string{"2029-12-01", "2030-03-01"} || f.ReferenceTime != "2030-01-01" {
		t.Errorf("the span is %v, from %s", f.Mean.TimeBounds[0], f.ReferenceTime)
	}
	for cell := range c.Cells() {
		fallen := c.At(359, cell) + c.At(360, cell)
		got := []float64{f.Known.At(0, cell), f.Known.At(1, cell), f.Known.At(2, cell), f.Mean.At(0, cell), f.SD.At(0, cell), f.Quantiles[0].Values.At(0, cell)}
		want := []float64{fallen, c.At(360, cell), 0, fallen + rest.Mean.At(0, cell), rest.SD.At(0, cell), fallen + rest.Quantiles[0].Values.At(0, cell)}
		if !floats.EqualApprox(got, want, 1e-9) || !(got[5] >= fallen) || f.Exceedance[0].Probability.At(0, cell) != 1 {
			t.Errorf("cell %d: got %v, want %v", cell, got, want)
		}
	}
	fallen := mean(f.Known.Float64[:4])
	if a := f.Areas; !near(a.Known.At(0, 0), fallen, 1e-9) || !near(a.Quantiles[0].Values.At(0, 0), fallen+rest.Areas.Quantiles[0].Values.At(0, 0), 1e-9) {
		t.Errorf("%v has fallen on the area, which has %v, and at least %v", fallen, a.Known.At(0, 0), a.Quantiles[0].Values.At(0, 0))
	}
	// A mean is a third of the total, and has its chances.
	o.Total = false
	if m := run(t, c, o); !near(3*m.Intervals[0].Lower.At(0, 0), f.Intervals[0].Lower.At(0, 0), 1e-9) || !floats.EqualApprox(m.Terciles.Below.Float64, f.Terciles.Below.Float64, 1e-9) {
		t.Errorf("the mean has the chances %v, and the total %v", m.Terciles.Below.Float64, f.Terciles.Below.Float64)
	}
}

// The first station is ten times as wet as the rest, and did not report in December.
func TestAGapInTheKnownMonths(t *testing.T) {
	t.Parallel()
	c, o := begun()
	c = changed(c, func(_, cell int, v float64) float64 { return v * float64(10-9*min(cell, 1)) })
	whole, f := run(t, c, o), run(t, blanked(c, 361, func(step, cell int) bool { return step == 359 && cell == 0 }), o)
	// Two months are unknown there, each 600 ± 346, which 30 years give to 63 and 15 %.
	if !near(f.Mean.At(0, 0), c.At(360, 0)+1200, 200) || !near(f.SD.At(0, 0), 490, 130) || f.Known.At(0, 0) != c.At(360, 0) || !near(f.Mean.At(0, 1), whole.Mean.At(0, 1), 5) {
		t.Errorf("the stations get %.0f ± %.0f, of which %.0f is known", f.Mean.Float64, f.SD.Float64, f.Known.Float64)
	}
	// The district is still that of all its stations, and is less sure of what fell.
	if got, want := f.Areas, whole.Areas; !near(got.Usual.At(0, 0), want.Usual.At(0, 0), 5) || !near(got.Mean.At(0, 0), want.Mean.At(0, 0), 2*got.SD.At(0, 0)) || !(got.SD.At(0, 0) > 1.2*want.SD.At(0, 0)) {
		t.Errorf("the district gets %v ± %v where %v is usual; with no gap, %v ± %v and %v", got.Mean.At(0, 0), got.SD.At(0, 0), got.Usual.At(0, 0), want.Mean.At(0, 0), want.SD.At(0, 0), want.Usual.At(0, 0))
	}
}

// A missing month is no month of 0 K.
func TestAGapInTheKnownMonthsOfTemperature(t *testing.T) {
	c := blanked(monthly(361, 1, climate(1, 0)), 361, func(step, cell int) bool { return step == 359 && cell == 0 })
	f := run(t, c, request.Options{Horizon: 1, Span: 3, Start: c.Time[359]})
	if got, want := f.Known.At(0, 0), (normal(359, 0)+c.At(360, 0))/3; !near(got, want, 0.3) {
		t.Errorf("%v is known, want about %v", got, want)
	}
}

func TestALaterSeasonIsALaterStep(t *testing.T) {
	t.Parallel()
	c, o := monthly(120, 1, weather(1)), everything(request.Options{Horizon: 8, Span: 3})
	all := run(t, c, o)
	for _, o.Start = range []string{"2010-08", "2010-08-01", "2010-08-20"} {
		o.Horizon = 1
		f := run(t, c, o)
		if f.Known != nil || f.Mean.Time[0] != "2010-08-01" || !sameBits(f.Terciles.Above.Float64, cube.Cut(all.Terciles.Above, 7, 8).Float64) || f.Areas.SD.At(0, 0) != all.Areas.SD.At(7, 0) {
			t.Errorf("%s: %s has the chances %v", o.Start, f.Mean.Time[0], f.Terciles.Above.Float64)
		}
	}
}

func TestStartFindsItsStep(t *testing.T) {
	t.Parallel()
	months := func() *cube.Cube { return monthly(120, 1, weather(1)) }
	for _, c := range []struct {
		*cube.Cube
		start, want string
	}{
		{redated(months(), "2000-01-16", 1, 0), "2010-03", "2010-03-16"},
		{redated(months(), "2000-01-16", 1, 0), "2010-03-20", "2010-03-16"},
		{redated(months(), "2000-01-31", 1, 0), "2010-03", "2010-03-31"},
		{redated(months(), "2000-01-01", 0, 1), "2000-05", "2000-05-01"},
		{redated(months(), "2000-01-01T12:00", 0, 1), "2000-05-03", "2000-05-03T12:00:00"},
		{inDekads(months()), "2003-05-15", "2003-05-11"},
		{only(months(), summer), "2010-01", "2010-06-01"},
		{lasting(months(), 0, 3), "2010-03", "2010-03-01"},
		{lasting(redated(months(), "2000-02-15", 1, 0), 1, 3), "2010-03", "2010-03-15"},
		{octoberToDecember(20, 1, weather(1)), "2021", "2021-10-01"},
		{lasting(redated(months(), "1900-12-01", 12, 0), 0, 3), "2021", "2021-12-01"},
		{lasting(redated(months(), "1901-01-16", 12, 0), 1, 3), "2021-12", "2022-01-16"},
		{redated(months(), "1900-10-01", 12, 0), "2021", "2021-10-01"},
	} {
		if f, err := forecast.Run(t.Context(), c.Cube, request.Options{Model: "persistence", Horizon: 1, Start: c.start}); err != nil {
			t.Errorf("%s, in a record from %s: %v", c.start, c.Time[0], err)
		} else if f.Mean.Time[0] != c.want {
			t.Errorf("%s, in a record from %s, is %s; want %s", c.start, c.Time[0], f.Mean.Time[0], c.want)
		}
	}
}

// Two known steps of three leave the error of one, which is √3·20 for this rain, and a third of climatology's variance.
func TestStartMovesWithTheOrigin(t *testing.T) {
	t.Parallel()
	c, o := begun()
	s := backtest(t, c, forecast.BacktestOptions{Forecast: o, Models: []string{"climatology"}, Count: 30}).Overall
	if !near(s.RMSE/(20*math.Sqrt(3)), 1, 0.15) || !near(s.SkillUsual, 2.0/3, 0.1) || !near(s.SkillClimatology, 0, 0.02) || !near(s.Coverage[0], 0.8, 0.08) {
		t.Errorf("%+v", s)
	}
	o.Start = "2030-04" // two months lie between
	got := backtest(t, c, forecast.BacktestOptions{Forecast: o, Origins: []int{300}}).RMSEMap.At(0, 0)
	o.Start = "2025-03"
	if want := math.Abs(run(t, cube.Cut(c, 0, 300), o).Mean.At(0, 0) - c.At(302, 0) - c.At(303, 0) - c.At(304, 0)); !near(got, want, 1e-9) {
		t.Errorf("a later season is missed by %v, want %v", got, want)
	}
}

// With no signal the chances are pnorm(c(-1, -1.5, -2)), and the median index is 0.
func TestDroughtIsAsRareAsItsIndexSays(t *testing.T) {
	t.Parallel()
	f := run(t, monthly(360, 6, gammaRain(2)), request.Options{Span: 3, Horizon: 4, Drought: true, Areas: []area.Area{rowsArea("north", 1), rowsArea("all", 6)}})
	for name, d := range map[string][]*cube.Cube{
		"cells": {f.Drought.Moderate, f.Drought.Severe, f.Drought.Extreme, f.Drought.SPI}, "areas": {f.Areas.Drought.Moderate, f.Areas.Drought.Severe, f.Areas.Drought.Extreme, f.Areas.Drought.SPI},
	} {
		for k, want := range [][2]float64{{0.159, 0.04}, {0.067, 0.03}, {0.023, 0.02}, {0, 0.15}} {
			if got := mean(d[k].Float64); !near(got, want[0], want[1]) {
				t.Errorf("%s: layer %d averages %v, want %v", name, k, got, want[0])
			}
		}
	}
}

func TestDroughtWhereLittleIsKnown(t *testing.T) {
	t.Parallel()
	c, o := begun()
	c = changed(c, func(step, cell int, v float64) float64 {
		switch {
		case cell == 0, cell == 1 && step > 358: // a desert, and a winter with no rain so far
			return 0
		case cell == 2 && step < 320: // three earlier winters
			return math.NaN()
		}
		return v
	})
	f := run(t, c, o)
	if d := f.Drought; !math.IsNaN(d.SPI.At(0, 0)) || !math.IsNaN(d.Moderate.At(0, 0)) || !(d.SPI.At(0, 1) < -2) || !(d.Moderate.At(0, 1) > 0.85) || !math.IsNaN(d.Extreme.At(0, 2)) {
		t.Errorf("the indices are %.2f, with the chances %.2f", d.SPI.Float64, d.Moderate.Float64)
	}
	wantCodes(t, f, "no-drought-index")
}

func TestBadSeasonsNameTheirCause(t *testing.T) {
	t.Parallel()
	rain := monthly(96, 1, gammaRain(1))
	undated := with(rain, func(c *cube.Cube) { c.Time = nil })
	for _, c := range []struct {
		*cube.Cube
		request.Options
		id, words string
	}{
		{rain, request.Options{Span: 3, Start: "2007-10"}, "start-too-early", "ended before the record did, at 2007-12-01"},
		{rain, request.Options{Start: "1990"}, "start-too-early", "1990"},
		{rain, request.Options{Start: "9999"}, "start-too-late", "9999"},
		{rain, request.Options{Start: "December"}, "not-a-date", "start"},
		{undated, request.Options{Start: "2008"}, "start-undated", "no dates"},
		{only(rain, summer), request.Options{Horizon: 1, Span: 3, Start: "2007-08"}, "span-past-season", "span"},
		{monthly(96, 1, anomalies(1, 0)), request.Options{Drought: true}, "drought-of-negatives", "not anomalies"},
		{cube.Cut(rain, 0, 48), request.Options{Drought: true}, "drought-too-short", "at least 5 years"},
		{undated, request.Options{Drought: true}, "drought-undated", "no dates"},
	} {
		wantFault(t, refusal(t, c.Cube, c.Options), c.id, c.words)
	}
}

func TestWhatIsTooLargeIsRefusedByItsCause(t *testing.T) {
	t.Parallel()
	wide := monthly(12, 5000, func(t, _ float64) float64 { return t })
	for _, c := range []struct {
		request.Options
		id, words string
	}{
		{request.Options{Horizon: 600, Span: 3}, "forecast-too-large", "at most 498 steps"},
		{request.Options{Horizon: 1, Start: "2051"}, "reach-too-far", "over 601 steps"},
		{request.Options{Horizon: 480, Areas: slices.Repeat([]area.Area{rowsArea("a", 1)}, 900)}, "too-many-areas", "at most 833"},
	} {
		c.Outliers = "keep"
		wantFault(t, refusal(t, wide, c.Options), c.id, c.words)
	}
}
