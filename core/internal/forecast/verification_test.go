package forecast_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/request"
	"github.com/rastercast/rastercast/core/internal/verify"
)

func verified(t *testing.T, f *outlook.Result, observed *cube.Cube) *forecast.Verification {
	t.Helper()
	v, err := forecast.Verify(t.Context(), f, observed)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func listed(s verify.Scores) []float64 {
	return append([]float64{s.RMSE, s.MAE, s.CRPS, s.RPSS, s.ROCAbove, s.SkillUsual, s.SkillPersistence, s.SkillClimatology}, s.Coverage...)
}

func sameScores(a, b verify.Scores) bool {
	return floats.EqualFunc(listed(a), listed(b), func(a, b float64) bool { return near(a, b, 1e-9) || math.IsNaN(a) && math.IsNaN(b) })
}

func stations(c *cube.Cube) *cube.Cube {
	c = asPoints(c)
	for cell := range c.Cells() {
		c.Labels = append(c.Labels, fmt.Sprint("gauge ", cell))
	}
	return c
}

func TestVerifyGivesTheScoresOfABacktest(t *testing.T) {
	t.Parallel()
	rain := measured("mm/day", monthly(130, 2, withGaps(0.02, gammaRain(1))))
	for name, c := range map[string]struct {
		*cube.Cube
		origin int
		request.Options
	}{
		"steps":           {rain, 126, request.Options{Horizon: 6}},
		"amounts":         {rain, 120, request.Options{Horizon: 2, Span: 3, Amount: true}},
		"begun":           {rain, 120, request.Options{Horizon: 3, Span: 3, Total: true, Start: "2009-11"}},
		"stations":        {stations(rain), 120, request.Options{Horizon: 2, Span: 2}},
		"counts":          {changed(rain, func(_, _ int, v float64) float64 { return math.Floor(v / 30) }), 120, request.Options{Horizon: 2, Span: 2, Total: true}},
		"dekads":          {measured("mm/day", inDekads(monthly(260, 1, gammaRain(1)))), 254, request.Options{Horizon: 3, Span: 2, Amount: true}},
		"summers":         {only(rain, summer), 36, request.Options{Horizon: 4, Span: 2}},
		"a season a year": {measured("mm/day", octoberToDecember(32, 2, gammaRain(1))), 30, request.Options{Horizon: 2, Amount: true}},
	} {
		o := everything(c.Options)
		v, s := verified(t, run(t, cube.Cut(c.Cube, 0, c.origin), o), c.Cube), backtest(t, c.Cube, forecast.BacktestOptions{Forecast: o, Origins: []int{c.origin}})
		if !sameScores(v.Overall, s.Overall) || !slices.EqualFunc(v.ByLead, s.ByLead, sameScores) || math.IsNaN(s.Overall.RPSS+s.Overall.SkillPersistence) {
			t.Errorf("%s: got %v, want %v", name, listed(v.Overall), listed(s.Overall))
		}
		// With one area, the areas' pooled scores are its own.
		o.Areas = o.Areas[1:]
		if got := verified(t, run(t, cube.Cut(c.Cube, 0, c.origin), o), c.Cube).Areas.Overall; !sameScores(got, s.Areas[1].Overall) {
			t.Errorf("%s: the area has %v, want %v", name, listed(got), listed(s.Areas[1].Overall))
		}
	}
}

func TestVerifyShowsWhatCame(t *testing.T) {
	t.Parallel()
	rain := measured("mm/day", monthly(100, 2, gammaRain(1)))
	f := run(t, cube.Cut(rain, 0, 96), request.Options{Horizon: 4, Span: 2, Amount: true, Terciles: true})
	v := verified(t, f, rain)
	for cell := range rain.Cells() {
		came := 31*rain.At(96, cell) + 29*rain.At(97, cell)
		third, _ := slices.BinarySearch([]float64{f.Terciles.Lower.At(0, cell), f.Terciles.Upper.At(0, cell)}, came)
		if !near(v.Outcome.At(0, cell), came, 1e-9) || v.Third.At(0, cell) != float64(third) || !math.IsNaN(v.Outcome.At(3, cell)) || !math.IsNaN(v.Third.At(3, cell)) {
			t.Errorf("cell %d came to %v in third %v, want %v in %d", cell, v.Outcome.At(0, cell), v.Third.At(0, cell), came, third)
		}
	}
	if v.Outcome.Units != "mm" || v.NoteCodes[0] != "one-forecast" || !math.IsNaN(v.ByLead[3].RMSE) {
		t.Errorf("%s, %v", v.Outcome.Units, v.Notes)
	}
}

// reordered returns the cells of c that cells lists, with the places that edit gives.
func reordered(c *cube.Cube, cells []int, edit func(*cube.Cube)) *cube.Cube {
	moved := with(c, edit)
	moved.Float64 = nil
	for step := range c.Steps() {
		for _, cell := range cells {
			moved.Float64 = append(moved.Float64, c.At(step, cell))
		}
	}
	return moved
}

func TestObservationsMayComeInOtherForms(t *testing.T) {
	t.Parallel()
	rain := with(monthly(99, 2, gammaRain(1)), func(c *cube.Cube) {
		c.Units, c.CRS, c.X = "mm/day", cube.LonLat, []float64{-0.28125, -0.09375, 0.09375, 0.28125}
	})
	f := run(t, cube.Cut(rain, 0, 97), request.Options{Horizon: 1, Amount: true, Terciles: true})
	want := verified(t, f, rain)
	for name, observed := range map[string]*cube.Cube{
		"the new step alone": cube.Cut(rain, 97, 98),
		"the last few steps": cube.Cut(rain, 93, 99),
		"mid-months":         redated(with(rain, func(*cube.Cube) {}), "2000-01-16", 1, 0),
		"totals":             measured("mm", changed(rain, func(_, _ int, v float64) float64 { return 29 * v })),
		"another spelling":   measured("mm d-1", rain),
		"south first":        reordered(rain, []int{4, 5, 6, 7, 0, 1, 2, 3}, func(c *cube.Cube) { c.Y = []float64{-1, 0} }),
		"more cells":         reordered(rain, []int{7, 6, 5, 4, 0, 1, 2, 3, 4, 5, 6, 7}, func(c *cube.Cube) { c.Y = []float64{1, 0, -1} }),
		"longitudes to 360":  reordered(rain, []int{2, 3, 0, 1, 6, 7, 4, 5}, func(c *cube.Cube) { c.X = []float64{0.093749, 0.281249, 359.718749, 359.906249} }),
	} {
		v, err := forecast.Verify(t.Context(), f, observed)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		if !floats.EqualApprox(v.Outcome.Float64, want.Outcome.Float64, 1e-9) || !near(v.Overall.RPSS, want.Overall.RPSS, 1e-9) || !near(v.Overall.CRPS, want.Overall.CRPS, 1e-9) {
			t.Errorf("%s: got %v, want %v", name, v.Outcome.Float64, want.Outcome.Float64)
		}
		// A few steps are no climate to measure skill against, so the forecast's own usual value stands in.
		isShort, skill := observed.Steps() < 9, want.Overall.SkillClimatology
		if isShort {
			skill = want.Overall.SkillUsual
		}
		if slices.Contains(v.NoteCodes, "no-references") != isShort || math.IsNaN(v.Overall.SkillPersistence) != isShort || !near(v.Overall.SkillClimatology, skill, 1e-6) {
			t.Errorf("%s: the skill is %v, with the notes %v", name, v.Overall.SkillClimatology, v.Notes)
		}
	}
}

func TestStationsAreMatchedByName(t *testing.T) {
	t.Parallel()
	rain := stations(monthly(97, 1, gammaRain(1)))
	observed := reordered(rain, []int{3, 0, 0, 1}, func(c *cube.Cube) { c.Labels = []string{"gauge 3", "a new one", "gauge 0", "gauge 1"} })
	got := verified(t, run(t, cube.Cut(rain, 0, 96), request.Options{Horizon: 1}), observed).Outcome.Float64
	if want := []float64{rain.At(96, 0), rain.At(96, 1), math.NaN(), rain.At(96, 3)}; !sameBits(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestObservationsThatDoNotSuitAreRefused(t *testing.T) {
	t.Parallel()
	rain := with(lasting(monthly(102, 2, gammaRain(1)), 0, 1), func(c *cube.Cube) { c.Units, c.Statistic = "mm", "sum" })
	f := run(t, cube.Cut(rain, 0, 96), everything(request.Options{Horizon: 2, Span: 3}))
	finer := reordered(rain, slices.Repeat([]int{0}, 7*3), func(c *cube.Cube) { c.X, c.Y = []float64{0, 0.5, 1, 1.5, 2, 2.5, 3}, []float64{0, -0.5, -1} })
	for _, c := range []struct {
		observed  *cube.Cube
		id, words string
	}{
		{with(rain, func(c *cube.Cube) { c.X = []float64{0.5, 1.5, 2.5, 3.5} }), "verify-cells", "lack 8 of the forecast's 8 cells"},
		{with(rain, func(c *cube.Cube) { c.X = []float64{1, 2, 3, 4} }), "verify-cells", "lack 2 of"},
		{finer, "verify-cells", "cells"},
		{measured("inches", rain), "verify-units", "inches"},
		{with(rain, func(c *cube.Cube) { c.Time, c.TimeBounds = nil, nil }), "verify-undated", "no dates"},
		{redated(with(rain, func(c *cube.Cube) { c.TimeBounds = nil }), "2008-01-01", 0, 1), "verify-steps", "1 days"},
		{lasting(redated(with(rain, func(*cube.Cube) {}), "2000-01-01", 12, 0), 0, 3), "verify-steps", "record 30.3"},
		{cube.Cut(rain, 0, 98), "verify-not-yet", "3 steps, from 2008-01-01"},
		{cube.Cut(rain, 98, 102), "verify-not-yet", "2008-03-01"},
		{blanked(rain, 102, func(step, _ int) bool { return step > 96 }), "verify-not-yet", "2008-01-01"},
	} {
		_, err := forecast.Verify(t.Context(), f, c.observed)
		wantFault(t, err, c.id, c.words)
	}
	f.Options.Areas = f.Options.Areas[:1]
	_, err := forecast.Verify(t.Context(), f, rain)
	wantFault(t, err, "verify-areas", "not those")

	// Onsets and dry spells are both in days, and one season is as long as another.
	onsets := with(octoberToDecember(21, 1, gammaRain(1)), func(c *cube.Cube) { c.Units, c.Statistic = "days", "onset" })
	f = run(t, cube.Cut(onsets, 0, 20), request.Options{Horizon: 1})
	_, err = forecast.Verify(t.Context(), f, with(onsets, func(c *cube.Cube) { c.Statistic = "dry-spell" }))
	wantFault(t, err, "verify-statistic", "onset")
	for _, first := range []string{"2000-09-01", "2000-11-01"} {
		_, err = forecast.Verify(t.Context(), f, lasting(redated(with(onsets, func(*cube.Cube) {}), first, 12, 0), 0, 3))
		wantFault(t, err, "verify-not-yet", "2020-10-01")
	}
	_, err = forecast.Verify(t.Context(), f, lasting(with(onsets, func(*cube.Cube) {}), 0, 4))
	wantFault(t, err, "verify-steps", "123 days")
	_, err = forecast.Verify(t.Context(), &outlook.Result{Mean: f.Mean, SD: rain}, onsets)
	wantFault(t, err, "", "has other steps or cells than the mean")
}
