package predictor

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
)

// series returns an index from a date, every so many months or else hours. Its value is its date, as yyyymmdd.
func series(c calendar.Calendar, first string, months, hours, steps int) *cube.Cube {
	start, _ := c.Parse(first)
	s := &cube.Cube{Layout: cube.Points, X: []float64{0}, Y: []float64{0}, Calendar: c}
	var dates []calendar.Date
	for i := range steps {
		d := c.At(c.Seconds(c.AddMonths(start, i*months)) + int64(i*hours)*3600)
		dates, s.Float64 = append(dates, d), append(s.Float64, float64(d.Year*10000+d.Month*100+d.Day))
	}
	s.Time = calendar.Format(dates)
	return s
}

func match(target *cube.Cube, predictors ...*cube.Cube) (*Set, error) {
	axis, err := calendar.NewAxis(target.Calendar, target.Time, target.Steps())
	if err != nil {
		return nil, err
	}
	return Match(predictors, target, axis, axis.Length(), true)
}

func TestStepsAreMatchedByDate(t *testing.T) {
	const std = calendar.Standard
	months, days := series(std, "2000-01-01", 1, 0, 48), series(std, "2000-01-01", 0, 24, 100) // to December 2003, and to 9 April
	holed := series(std, "1990-01-01", 1, 0, 300)
	holed.Float64[130] = math.NaN()
	skipping := series(std, "2000-01-31", 1, 0, 48)
	skipping.Time, skipping.Float64 = slices.Delete(skipping.Time, 44, 47), skipping.Float64[3:]
	for name, c := range map[string]struct {
		target, predictor *cube.Cube
		last              float64 // what stands for the target's last step
		notes             []note.Code
	}{
		"mid-months":          {months, series(std, "1990-01-16", 1, 0, 300), 20031216, nil},
		"month ends":          {skipping, series(std, "1990-01-01", 1, 0, 300), 20031201, nil},
		"360 days":            {months, series(calendar.Day360, "1999-01-01", 0, 24, 3000), 20031215.5, []note.Code{note.PredictorAveraged}},
		"no leap days":        {days, series(calendar.NoLeap, "1999-01-01T12:00", 0, 24, 900), 20000409, []note.Code{note.PredictorGaps}},
		"hours for days":      {days, series(std, "1999-12-01", 0, 6, 900), 20000409, []note.Code{note.PredictorAveraged}},
		"months for years":    {series(std, "1950-01-01", 12, 0, 30), series(std, "1940-01-01", 1, 0, 600), 19790651, []note.Code{note.PredictorAveraged}},
		"months for Marches":  {series(std, "1950-03-01", 12, 0, 30), series(std, "1940-01-01", 1, 0, 600), (9*19780801 + 3*19790201) / 12.0, []note.Code{note.PredictorAveraged}},
		"months for days":     {days, series(std, "1999-01-01", 1, 0, 40), 20000301, []note.Code{note.PredictorHeld}},
		"years for months":    {series(std, "2000-01-01", 1, 0, 47), series(std, "1990-01-01", 12, 0, 30), 20020101, []note.Code{note.PredictorHeld}},
		"weeks for days":      {days, series(std, "1999-12-01", 0, 168, 40), 20000329, []note.Code{note.PredictorHeld}},
		"late":                {months, series(std, "2001-01-01", 1, 0, 300), 20031201, []note.Code{note.PredictorStartsLate}},
		"early":               {months, series(std, "2000-01-01", 1, 0, 46), 20031001, []note.Code{note.PredictorEndsEarly}},
		"three days of month": {months, series(std, "2000-01-01", 0, 24, 1433), 20031115.5, []note.Code{note.PredictorAveraged, note.PredictorEndsEarly}},
		"holed":               {months, holed, 20031201, []note.Code{note.PredictorGaps}},
	} {
		set, err := match(c.target, c.predictor)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		var codes []note.Code
		for _, n := range set.Notes {
			codes = append(codes, n.Code)
		}
		values := set.sources[0].sample.Float64
		if last := values[len(values)-1]; last != c.last || !slices.Equal(codes, c.notes) {
			t.Errorf("%s: the last step holds %.1f, with notes %v", name, last, set.Notes)
		}
	}
}

func TestWhatCannotBeMatchedIsRefused(t *testing.T) {
	months, undated := series(calendar.Standard, "2000-01-01", 1, 0, 48), series(calendar.Standard, "2000-01-01", 1, 0, 48)
	undated.Time, undated.Name = nil, "soi"
	for _, c := range []struct {
		target, predictor *cube.Cube
		code              fault.Code
		words             string
	}{
		{months, undated, fault.BadOption, `predictor 2 ("soi") has no dates`},
		{undated, months, fault.BadOption, "the cube to forecast has no dates"},
		{months, nil, fault.BadOption, "predictor 2 is missing"},
		{months, &cube.Cube{}, fault.BadOption, "in predictor 2, the cube has no cells"},
		{months, series(calendar.Standard, "2003-01-01", 1, 0, 99), fault.TooShort, "values for 12 of the steps from 2000-01-01 to 2003-12-01"},
		{months, series(calendar.Standard, "2010-01-01", 1, 0, 99), fault.TooShort, "too little overlap"},
		{months, series(calendar.Standard, "1910-01-01", 1, 0, 99), fault.TooShort, "too little overlap"},
	} {
		if _, err := match(c.target, months, c.predictor); fault.CodeOf(err) != c.code || !strings.Contains(err.Error(), c.words) {
			t.Errorf("got %v, want %q", err, c.words)
		}
	}
}
