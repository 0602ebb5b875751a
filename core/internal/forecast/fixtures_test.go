package forecast_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/request"
)

// redated gives c the dates from first on, so many months and days apart, and returns it.
func redated(c *cube.Cube, first string, months, days int) *cube.Cube {
	start, _ := c.Calendar.Parse(first)
	dates := make([]calendar.Date, c.Steps())
	for i := range dates {
		dates[i] = c.Calendar.Later(c.Calendar.AddMonths(start, i*months), int64(i*days)*calendar.Day)
	}
	c.Time = calendar.Format(dates)
	return c
}

// lasting says that each step of c stands for some months, which start that many before its date's, and returns it.
func lasting(c *cube.Cube, before, months int) *cube.Cube {
	dates, _ := c.Calendar.ParseAll(c.Time)
	var periods []calendar.Period
	for _, d := range dates {
		periods = append(periods, calendar.Period{From: d.MonthStart(-before), To: d.MonthStart(months - before)})
	}
	cube.SetPeriods(c, periods)
	return c
}

// octoberToDecember returns rows × 4 cells of that season, from 2000 on.
func octoberToDecember(years, rows int, value func(t, cell float64) float64) *cube.Cube {
	return lasting(redated(monthly(years, rows, value), "2000-10-01", 12, 0), 0, 3)
}

// only returns the steps of c whose dates keep chooses.
func only(c *cube.Cube, keep func(calendar.Date) bool) *cube.Cube {
	kept := cube.Like(c, nil, nil)
	for step, text := range c.Time {
		if date, _ := c.Calendar.Parse(text); keep(date) {
			kept.Time, kept.Float64 = append(kept.Time, text), append(kept.Float64, cube.Cut(c, step, step+1).Float64...)
		}
	}
	return kept
}

func summer(d calendar.Date) bool { return d.Month >= 6 && d.Month <= 9 }

// changed returns a copy of c whose values have been through change.
func changed(c *cube.Cube, change func(step, cell int, v float64) float64) *cube.Cube {
	copied := *c
	copied.Float64 = slices.Clone(c.Float64)
	for i, v := range c.Float64 {
		copied.Float64[i] = change(i/c.Cells(), i%c.Cells(), v)
	}
	return &copied
}

func with(c *cube.Cube, edit func(*cube.Cube)) *cube.Cube {
	copied := *c
	edit(&copied)
	return &copied
}

// index returns a monthly series at one place, from January 2000.
func index(values []float64) *cube.Cube {
	c := monthly(len(values), 1, season)
	c.X, c.Float64 = c.X[:1], values
	return c
}

// redNoise returns an AR(1) of unit variance.
func redNoise(seed uint64, steps int, memory float64) []float64 {
	random, values := rand.New(rand.NewPCG(seed, 11)), make([]float64, steps)
	for t, v := 0, random.NormFloat64(); t < steps; t++ {
		v = memory*v + math.Sqrt(1-memory*memory)*random.NormFloat64()
		values[t] = v
	}
	return values
}

// gammaRain has no season and no memory. It follows a gamma law of shape 3 and scale 20.
func gammaRain(seed uint64) func(t, cell float64) float64 {
	random := rand.New(rand.NewPCG(seed, 12))
	return func(_, _ float64) float64 {
		return 20 * (random.ExpFloat64() + random.ExpFloat64() + random.ExpFloat64())
	}
}

// everything returns options that ask for every layer as well.
func everything(o request.Options) request.Options {
	o.Terciles, o.Past, o.Thresholds, o.Quantiles = true, true, []float64{15, 60}, []float64{0.001, 0.5}
	o.Areas = []area.Area{rowsArea("north", 1), rowsArea("all", 9)}
	return o
}

// printed returns all that a result holds, a line for each part, to the bit.
func printed(f *outlook.Result) (lines []string) {
	for _, layer := range f.Layers() {
		lines = append(lines, fmt.Sprint(layer.About, *layer.Cube))
	}
	for _, c := range append([]*cube.Cube{f.Fitted, f.History}, f.Past...) {
		lines = append(lines, fmt.Sprint(c))
	}
	for _, p := range f.Predictors {
		lines = append(lines, fmt.Sprint(p.Name, p.Trust, p.Pattern.Float64))
	}
	options, _ := json.Marshal(f.Options.Record())
	lines = append(lines, fmt.Sprint(f.Notes, f.NoteValues), fmt.Sprint(f.Details), fmt.Sprint(f.Guidance, string(options)))
	if f.Areas != nil {
		lines = append(lines, printed(f.Areas)...)
	}
	return lines
}

func wantSame(t *testing.T, name string, got, want *outlook.Result) {
	t.Helper()
	a, b := append(printed(got), "the end"), append(printed(want), "the end")
	for i := range a {
		if a[i] != b[i] {
			t.Errorf("%s:\n got %.500s\nwant %.500s", name, a[i], b[i])
			return
		}
	}
}

// sameBits takes one NaN for another.
func sameBits(a, b []float64) bool { return fmt.Sprint(a) == fmt.Sprint(b) }

func near(got, want, within float64) bool { return math.Abs(got-want) <= within }

// wantFault fails unless err has that id, and those words in its message.
func wantFault(t *testing.T, err error, id, words string) {
	t.Helper()
	if err == nil || fault.From(err).ID != id || !strings.Contains(err.Error(), words) {
		t.Errorf("want %s with %q, got %v", id, words, err)
	}
}

func refusal(t *testing.T, c *cube.Cube, o request.Options) error {
	t.Helper()
	_, err := forecast.Run(t.Context(), c, o)
	return err
}
