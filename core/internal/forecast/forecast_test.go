package forecast_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/request"
)

// monthly returns a cube of rows × 4 cells from January 2000.
func monthly(steps, rows int, value func(t, cell float64) float64) *cube.Cube {
	c := &cube.Cube{X: []float64{0, 1, 2, 3}, Calendar: calendar.Standard}
	for row := range rows {
		c.Y = append(c.Y, float64(-row))
	}
	for t := range steps {
		c.Time = append(c.Time, fmt.Sprintf("%d-%02d-01", 2000+t/12, t%12+1))
		for cell := range 4 * rows {
			c.Float64 = append(c.Float64, value(float64(t), float64(cell)))
		}
	}
	return c
}

func season(t, cell float64) float64 { return 15 + 8*math.Sin(2*math.Pi*t/12+cell/9) }

// weather returns a season plus an AR(1) in each cell, whose own standard deviation is 0.83.
func weather(seed uint64) func(t, cell float64) float64 {
	random, state := rand.New(rand.NewPCG(seed, 1)), map[float64]float64{}
	return func(t, cell float64) float64 {
		state[cell] = 0.8*state[cell] + 0.5*random.NormFloat64()
		return season(t, cell) + state[cell]
	}
}

func withGaps(share float64, value func(t, cell float64) float64) func(t, cell float64) float64 {
	random := rand.New(rand.NewPCG(9, 9))
	return func(t, cell float64) float64 {
		if v := value(t, cell); random.Float64() >= share {
			return v
		}
		return math.NaN()
	}
}

func run(t *testing.T, c *cube.Cube, o request.Options) *outlook.Result {
	t.Helper()
	f, err := forecast.Run(t.Context(), c, o)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// missOf returns the RMSE of a forecast from that step against value.
func missOf(f *outlook.Result, from int, value func(t, cell float64) float64) float64 {
	squares, cells := 0.0, f.Mean.Cells()
	for i, v := range f.Mean.Float64 {
		miss := v - value(float64(from+i/cells), float64(i%cells))
		squares += miss * miss
	}
	return math.Sqrt(squares / float64(len(f.Mean.Float64)))
}

func hasNote(f *outlook.Result, words string) bool {
	return strings.Contains(strings.Join(f.Notes, " "), words)
}

// variants yields the options for each model, and for its published form.
func variants(yield func(string, request.Options) bool) {
	for _, spec := range model.Table {
		if !yield(spec.Name, request.Options{Model: spec.Name}) {
			return
		}
		if spec.Published != nil && !yield(spec.Name+" published", request.Options{Model: spec.Name, Published: true}) {
			return
		}
	}
}

func TestAutoFallsBackGracefully(t *testing.T) {
	line := func(t, cell float64) float64 { return 3 + t*(cell-4)/10 }
	scaled := func(offset, factor float64, value func(t, cell float64) float64) func(t, cell float64) float64 {
		return func(t, cell float64) float64 { return offset + factor*value(t, cell) }
	}
	lastMissing := weather(1)
	for _, c := range []struct {
		name        string
		steps       int
		data, truth func(t, cell float64) float64
		most        float64
	}{
		{"24 months", 24, weather(1), season, 1},
		{"a pure season", 24, season, season, 1e-3},
		{"a constant", 30, scaled(7, 0, season), scaled(7, 0, season), 0},
		{"a line", 120, line, line, 1e-4},
		{"a short line", 18, line, line, 1e-3},
		{"a line of 8 steps", 8, line, line, 1e-3},
		{"30 % gaps", 120, withGaps(0.3, weather(1)), season, 0.7},
		{"values near 1e9", 120, scaled(1e9, 1, weather(1)), scaled(1e9, 1, season), 0.7},
		{"values near 1e-11", 120, scaled(0, 1e-12, weather(1)), scaled(0, 1e-12, season), 0.7e-12},
		{"no last map", 120, func(t, cell float64) float64 { return lastMissing(t, cell) * (119 - t) / (119 - t) }, season, 0.7},
	} {
		f := run(t, monthly(c.steps, 3, c.data), request.Options{NoBounds: true})
		if miss := missOf(f, c.steps, c.truth); !(miss <= c.most) || !(slices.Max(f.SD.Float64) <= 4*c.most) {
			t.Errorf("%s: it misses by %v with standard errors up to %v; %v", c.name, miss, slices.Max(f.SD.Float64), f.Notes)
		}
	}
}

func TestEveryModelOnAwkwardCubes(t *testing.T) {
	land := weather(2)
	coast := monthly(48, 2, withGaps(0.1, func(t, cell float64) float64 {
		return []float64{math.NaN(), -1.8, land(t, cell)}[min(int(cell), 2)]
	}))
	one := &cube.Cube{X: []float64{0}, Y: []float64{0}}
	for step, value := 0.0, weather(3); step < 48; step++ {
		one.Float32 = append(one.Float32, float32(value(step, 0)))
	}
	for name, o := range variants {
		t.Run(name, func(t *testing.T) {
			o.Fitted = true
			f := run(t, coast, o)
			if !math.IsNaN(f.Mean.At(5, 0)) || !math.IsNaN(f.SD.At(5, 0)) || f.Mean.At(5, 1) != -1.8 || f.SD.At(5, 1) != 0 {
				t.Errorf("land is %v ± %v and ice is %v ± %v", f.Mean.At(5, 0), f.SD.At(5, 0), f.Mean.At(5, 1), f.SD.At(5, 1))
			}
			checkSane(t, f, 7)
			checkSane(t, run(t, one, o), 0)
			checkSane(t, run(t, monthly(model.Find(o.Model).MinSteps, 2, weather(4)), o), 3)
			checkSane(t, run(t, monthly(48, 2, season), o), 3)
		})
	}
}

// checkSane checks one cell of a forecast of weather.
func checkSane(t *testing.T, f *outlook.Result, cell int) {
	t.Helper()
	for lead := range 6 {
		narrow, wide := f.Intervals[0], f.Intervals[1]
		order := []float64{-150, wide.Lower.At(lead, cell), narrow.Lower.At(lead, cell), f.Mean.At(lead, cell), narrow.Upper.At(lead, cell), wide.Upper.At(lead, cell), 150}
		if !slices.IsSorted(order) {
			t.Fatalf("lead %d of %d steps: %v is out of order", lead+1, f.Fitted.Steps(), order)
		}
	}
	if last := f.Fitted.At(f.Fitted.Steps()-1, cell); !(math.Abs(last-15) < 25) {
		t.Errorf("the last fitted value is %v", last)
	}
}

func TestBaselinesInClosedForm(t *testing.T) {
	c := monthly(30, 1, func(t, cell float64) float64 { return t*t + cell })
	for _, test := range []struct {
		o    request.Options
		want float64 // at lead 2 in cell 0
	}{
		{request.Options{Model: "persistence", Periods: []float64{}}, 29 * 29},
		{request.Options{Model: "climatology", Periods: []float64{}}, 29 * 59 / 6.0},
		{request.Options{Model: "seasonal-naive"}, 19 * 19},
	} {
		if got := run(t, c, test.o).Mean.At(1, 0); !(math.Abs(got-test.want) <= 1e-9) {
			t.Errorf("%s: got %v, want %v", test.o.Model, got, test.want)
		}
	}
}

func TestAbsentStepsAreGaps(t *testing.T) {
	c := monthly(60, 1, season)
	c.Float64, c.Time = slices.Delete(c.Float64, 4*40, 4*45), slices.Delete(c.Time, 40, 45)
	f := run(t, c, request.Options{Fitted: true})
	if miss := missOf(f, 60, season); !(miss <= 1e-3) || f.Mean.Time[0] != "2005-01-01" || !hasNote(f, "skip 5 steps") {
		t.Errorf("it misses by %v from %s; %v", miss, f.Mean.Time[0], f.Notes)
	}
	if got := f.Fitted.At(50, 0); f.Fitted.Steps() != 55 || !(math.Abs(got-season(55, 0)) <= 1e-3) {
		t.Errorf("fitted has %d steps, and %v at the 51st", f.Fitted.Steps(), got)
	}
}

// exp of a standard normal has median 1 and mean √e.
func TestLogAdjustsItsBias(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	c := monthly(600, 5, func(_, _ float64) float64 { return math.Exp(random.NormFloat64()) })
	f := run(t, c, request.Options{Model: "climatology", Log: true})
	if miss := missOf(f, 0, func(_, _ float64) float64 { return math.SqrtE }); !(miss <= 0.2) || !(slices.Min(f.Intervals[1].Lower.Float64) > 0) {
		t.Errorf("the mean is off by %v, and the lowest limit is %v", miss, slices.Min(f.Intervals[1].Lower.Float64))
	}
	if bare := run(t, c, request.Options{Model: "climatology", Log: true, Intervals: []float64{}}); bare.SD != nil || !slices.Equal(bare.Mean.Float64, f.Mean.Float64) {
		t.Error("leaving out the intervals must drop the standard error and keep the mean")
	}
}

func TestBounds(t *testing.T) {
	f := run(t, monthly(60, 1, weather(1)), request.Options{Horizon: 12, Lower: new(10.0), Upper: new(20.0)})
	for _, c := range []*cube.Cube{f.Mean, f.Intervals[1].Lower, f.Intervals[1].Upper} {
		// The season runs from 7 to 23.
		if low, high := slices.Min(c.Float64), slices.Max(c.Float64); !(low >= 10 && low < 10.5 && high > 19.5 && high <= 20) {
			t.Errorf("the range is %v to %v", low, high)
		}
	}
}

func TestLongHorizonsStayPlausible(t *testing.T) {
	for _, name := range []string{"auto", "tpca", "lim", "eof-var", "state-space"} {
		f := run(t, monthly(120, 1, weather(5)), request.Options{Model: name, Horizon: 10_000})
		if miss := missOf(f, 120, season); !(miss < 2) || !hasNote(f, "extrapolated") {
			t.Errorf("%s strays by %v; %v", name, miss, f.Notes)
		}
	}
}

func TestWeightsAndVerdict(t *testing.T) {
	f := run(t, monthly(120, 3, weather(6)), request.Options{})
	for lead := range 6 {
		sum := 0.0
		for name, weights := range f.Details["weights"].(map[string]any) {
			weight := weights.([]float64)[lead]
			if sum += weight; !(weight >= 0) {
				t.Errorf("%s has weight %v", name, weight)
			}
		}
		if !(math.Abs(sum-1) <= 1e-12) {
			t.Errorf("lead %d: the weights sum to %v", lead+1, sum)
		}
	}
	if !hasNote(f, "baseline, damped persistence") {
		t.Errorf("notes: %v", f.Notes)
	}
}

func TestRefusals(t *testing.T) {
	good := monthly(15, 1, season)
	change := func(edit func(c *cube.Cube)) *cube.Cube {
		c := monthly(15, 1, season)
		edit(c)
		return c
	}
	for _, c := range []struct {
		cube        *cube.Cube
		options     request.Options
		code, words string
	}{
		{good, request.Options{Model: "tcpa"}, "bad-option", "tpca"},
		{good, request.Options{Model: "tpca"}, "too-short", "at least 20"},
		{good, request.Options{Horizon: 10_001}, "too-large", "10000"},
		{good, request.Options{Horizon: -1}, "bad-option", "horizon"},
		{good, request.Options{Intervals: []float64{100}}, "bad-option", "intervals"},
		{good, request.Options{Periods: []float64{1}}, "bad-option", "period"},
		{good, request.Options{Periods: []float64{24}}, "too-short", "at least 24"},
		{good, request.Options{WaveletFamily: "db2"}, "bad-option", "haar"},
		{good, request.Options{Lower: new(1.0), Upper: new(0.0)}, "bad-option", "bounds"},
		{change(func(c *cube.Cube) { c.Float64[3] = -1 }), request.Options{Log: true}, "bad-option", "-1"},
		{change(func(c *cube.Cube) { c.Float64[3] = 1e300 }), request.Options{}, "bad-option", "1e+300"},
		{change(func(c *cube.Cube) { c.Float64 = c.Float64[1:] }), request.Options{}, "bad-option", "59 values"},
		{change(func(c *cube.Cube) { c.Time = c.Time[1:] }), request.Options{}, "bad-option", "14 dates"},
		{change(func(c *cube.Cube) { slices.Reverse(c.Time) }), request.Options{}, "bad-option", "sort"},
		{monthly(15, 1, withGaps(1, season)), request.Options{}, "too-short", "has 0"},
	} {
		_, err := forecast.Run(t.Context(), c.cube, c.options)
		if e, ok := errors.AsType[*fault.Error](err); !ok || string(e.Code) != c.code || !strings.Contains(e.Message, c.words) {
			t.Errorf("want %s with %q, got %v", c.code, c.words, err)
		}
	}
}
