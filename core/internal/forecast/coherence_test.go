package forecast_test

import (
	"math"
	"slices"
	"testing"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/request"
)

// unlikeRecords are a monsoon, daily showers and a short trend, each with a question that suits it.
func unlikeRecords(yield func(*cube.Cube, request.Options) bool) {
	noise := anomalies(1, 0.2)
	_ = yield(monthly(245, 2, monsoon(1)), request.Options{Span: 3, Horizon: 2}) &&
		yield(redated(monthly(900, 1, showers(1, 0)), "2000-01-01", 0, 1), request.Options{Horizon: 4}) &&
		yield(monthly(60, 2, func(t, cell float64) float64 { return t/12 + 0.3*noise(t, cell) }), request.Options{Horizon: 1})
}

func TestAQuestionChangesNoOtherAnswer(t *testing.T) {
	t.Parallel()
	for c, o := range unlikeRecords {
		o.Thresholds, o.Areas = []float64{15}, []area.Area{rowsArea("north", 1)}
		more := everything(o)
		more.Drought, more.Fitted, more.NormalTo = o.Span > 1, true, "2012"
		a, b := run(t, c, o), run(t, c, more)
		for _, layer := range []func(*outlook.Result) *cube.Cube{
			func(f *outlook.Result) *cube.Cube { return f.Mean },
			func(f *outlook.Result) *cube.Cube { return f.Intervals[0].Lower },
			func(f *outlook.Result) *cube.Cube { return f.Exceedance[0].Probability },
		} {
			if !sameBits(layer(a).Float64, layer(b).Float64) || layer(a.Areas).At(0, 0) != layer(b.Areas).At(0, 0) {
				t.Errorf("%d steps: asking for more moves the area's %v to %v", c.Steps(), layer(a.Areas).At(0, 0), layer(b.Areas).At(0, 0))
			}
		}
	}
}

// The midpoints of 100 even levels miss the mean of an exponential law by 0.003 standard deviations, and that of showers by 0.02.
func TestTheMeanIsThatOfTheQuantiles(t *testing.T) {
	t.Parallel()
	for c, o := range unlikeRecords {
		for o.Areas = []area.Area{rowsArea("all", 2)}; len(o.Quantiles) < 100; {
			o.Quantiles = append(o.Quantiles, (float64(len(o.Quantiles))+0.5)/100)
		}
		f := run(t, c, o)
		for _, f := range []*outlook.Result{f, f.Areas} {
			for i, want := range f.Mean.Float64 {
				got := 0.0
				for _, q := range f.Quantiles {
					got += q.Values.Float64[i] / 100
				}
				if !near(got, want, 0.04*f.SD.Float64[i]) {
					t.Fatalf("%d steps, value %d: the quantiles average %v, and the mean is %v ± %v", c.Steps(), i, got, want, f.SD.Float64[i])
				}
			}
		}
	}
}

// led returns a monthly field that follows an index a step later, and the index.
func led(seed uint64, steps int) (field, predictor *cube.Cube) {
	z, noise := redNoise(seed, steps, 0.7), weather(seed)
	return monthly(steps, 1, func(t, cell float64) float64 { return noise(t, cell) + z[max(0, int(t)-1)] }), index(z)
}

func TestTheHorizonChangesNoValue(t *testing.T) {
	c, predictor := led(1, 84)
	for name, o := range variants {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, o.Predictors = range [][]*cube.Cube{nil, {predictor}} {
				o := everything(o)
				o.Span, o.Horizon = 2, 1
				short := run(t, c, o)
				o.Horizon = 7
				long := run(t, c, o)
				for _, pair := range [][2]*outlook.Result{{short, long}, {short.Areas, long.Areas}} {
					for i, layer := range pair[0].Layers() {
						if *layer.Cube == nil {
							continue
						}
						if got, want := cube.Cut(*pair[1].Layers()[i].Cube, 0, 1).Float64, (*layer.Cube).Float64; !sameBits(got, want) {
							t.Fatalf("with %d predictors, the %s moves from %v to %v", len(o.Predictors), layer.About, want, got)
						}
					}
				}
			}
		})
	}
}

// askOfFit answers a question of a fit that was made for 12 steps and no question.
func askOfFit(t *testing.T, c *cube.Cube, o request.Options) *outlook.Result {
	t.Helper()
	fit, err := forecast.NewFit(t.Context(), c, request.Options{Model: o.Model, Published: o.Published, Horizon: 12, Fitted: o.Fitted, Predictors: o.Predictors, Guidance: o.Guidance})
	if err != nil {
		t.Fatal(err)
	}
	f, err := fit.Ask(t.Context(), c, o)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestAFitGivesTheBitsOfAForecast(t *testing.T) {
	t.Parallel()
	field, predictor := led(2, 150)
	rain := with(monthly(177, 2, withGaps(0.03, gammaRain(1))), func(c *cube.Cube) { c.Units = "mm/day" }) // to September 2014
	model := octoberToDecember(15, 1, func(t, cell float64) float64 { return rain.At(min(12*int(t)+10, 176), int(cell)) })
	for name, c := range map[string]struct {
		*cube.Cube
		request.Options
	}{
		"areas":        {rain, everything(request.Options{Horizon: 2, Span: 3, Amount: true, Drought: true, Fitted: true})},
		"no intervals": {rain, request.Options{Horizon: 2, Intervals: []float64{}}},
		"begun":        {rain, everything(request.Options{Horizon: 3, Span: 3, Start: "2014-08"})},
		"later":        {rain, everything(request.Options{Horizon: 1, Span: 2, Start: "2015-02"})},
		"guidance":     {rain, everything(request.Options{Horizon: 1, Span: 3, Guidance: []*cube.Cube{model}})},
		"predictors":   {field, everything(request.Options{Horizon: 2, Predictors: []*cube.Cube{predictor}})},
		"season only":  {only(rain, summer), everything(request.Options{Horizon: 4, Span: 2})},
		"empty end":    {blanked(rain, 177, func(step, _ int) bool { return step > 174 }), everything(request.Options{Horizon: 2})},
		"undated":      {with(field, func(c *cube.Cube) { c.Time = nil }), everything(request.Options{Horizon: 2})},
	} {
		wantSame(t, name, askOfFit(t, c.Cube, c.Options), run(t, c.Cube, c.Options))
	}
	for name, o := range variants {
		o.Horizon, o.Intervals = 2, []float64{}
		wantSame(t, name, askOfFit(t, cube.Cut(field, 0, 48), o), run(t, cube.Cut(field, 0, 48), o))
	}
}

func TestAFitSaysHowFarItReaches(t *testing.T) {
	c := monthly(48, 1, weather(1))
	fit, err := forecast.NewFit(t.Context(), c, request.Options{Horizon: 3})
	if err != nil {
		t.Fatal(err)
	}
	_, err = fit.Ask(t.Context(), c, request.Options{Horizon: 2, Span: 3})
	wantFault(t, err, "beyond-fit", "reaches 4 steps ahead, and the fit was made for 3")
}

// Rain forgets within days, so two weeks after a record storm the forecast is the usual one.
func TestNothingRunsAwayAfterAnExtreme(t *testing.T) {
	t.Parallel()
	for seed := range uint64(4) {
		z := redNoise(seed, 1500, 0.4)
		z[len(z)-2], z[len(z)-1] = 2, 4.2
		gauge := changed(redated(index(z), "2000-01-01", 0, 1), func(_, _ int, v float64) float64 { return 9 * math.Pow(max(0, v-0.5), 1.5) })
		f := run(t, gauge, request.Options{Horizon: 30, Outliers: "keep"})
		if late := f.Mean.Float64[14:]; !(slices.Min(late) > mean(gauge.Float64)/2 && slices.Max(late) < 2*mean(gauge.Float64)) {
			t.Errorf("seed %d: %.2f, where %.2f is usual", seed, late, mean(gauge.Float64))
		}
		// So does a field with no bounds, six standard deviations out.
		z = redNoise(seed, 400, 0.4)
		z[len(z)-1] = 6
		if ahead := run(t, index(z), request.Options{Horizon: 24, Outliers: "keep"}).Mean.Float64; !(slices.Max(ahead) < 6 && slices.Max(ahead[12:]) < 1 && slices.Min(ahead) > -1) {
			t.Errorf("seed %d: %.2f", seed, ahead)
		}
	}
}

// The wet days among eight, each wet by a chance of 1/4, are at most 0, 1, 2 and 3 by pbinom(0:3, 8, 0.25).
func TestCountsGetTheirChances(t *testing.T) {
	t.Parallel()
	atMost, noise := []float64{0.1001, 0.3671, 0.6785, 0.8862}, redNoise(1, 8*360*12, 0)
	f := run(t, monthly(360, 3, func(t, cell float64) (count float64) {
		for _, z := range noise[8*(12*int(t)+int(cell)):][:8] {
			if z > 0.6745 {
				count++
			}
		}
		return count
	}), request.Options{Horizon: 2, Terciles: true, Thresholds: []float64{0, 1, 2, 3, 2.5}})
	for k, want := range atMost {
		if got := 1 - mean(f.Exceedance[k].Probability.Float64); !near(got, want, 0.04) {
			t.Errorf("the chance of at most %d is %v, want %v", k, got, want)
		}
	}
	if !sameBits(f.Exceedance[2].Probability.Float64, f.Exceedance[4].Probability.Float64) || slices.ContainsFunc(f.Intervals[0].Upper.Float64, func(v float64) bool { return v != math.Round(v) }) {
		t.Errorf("values lie between the counts: %v", f.Intervals[0].Upper.Float64)
	}
	// A class holds the counts on its upper limit, so its chance and its usual chance are those of a whole count.
	var misses []float64
	for i, limit := range f.Terciles.Lower.Float64 {
		if below := f.Terciles.Below.Float64[i]; !math.IsNaN(below) {
			misses = append(misses, below-atMost[int(limit)], f.UsualChances.Below.Float64[i]-atMost[int(limit)])
		}
	}
	if !near(mean(misses), 0, 0.04) {
		t.Errorf("the chances of below normal are off by %.2f", misses)
	}
}

// Each cell has a variance of 1 all year. From January to June they share 0.9 of it, and later none.
func TestAnAreasSpreadFollowsTheSeason(t *testing.T) {
	t.Parallel()
	const steps, cells = 600, 24
	broad, own := redNoise(1, steps, 0), redNoise(2, steps*cells, 0)
	c := monthly(steps, cells/4, func(t, cell float64) float64 {
		shared := 0.9 * float64(1-int(t)%12/6)
		return math.Sqrt(shared)*broad[int(t)] + math.Sqrt(1-shared)*own[int(t*cells+cell)]
	})
	sd := run(t, c, request.Options{Horizon: 12, Areas: []area.Area{rowsArea("all", cells/4)}}).Areas.SD.Float64
	// Six months of 50 years give a standard deviation to 4 %. Its allowances for what was estimated add about 6 %.
	if wide, patchy := mean(sd[:6])/math.Sqrt(0.9+0.1/cells), mean(sd[6:])*math.Sqrt(cells); !near(wide, 1.06, 0.13) || !near(patchy, 1.06, 0.13) {
		t.Errorf("the spread is %v and %v times the true one", wide, patchy)
	}
}

// Normal is the last 30 years, whatever their phase in a longer cycle.
func TestACycleOfYearsIsNoSeason(t *testing.T) {
	noise := anomalies(1, 0)
	c := redated(monthly(44, 1, func(t, cell float64) float64 { return math.Cos(2*math.Pi*t/11) + 0.3*noise(t, cell) }), "1980-01-01", 12, 0)
	if f := run(t, c, request.Options{Horizon: 1, Terciles: true}); !near(mean(f.Usual.Float64), mean(c.Float64[4*14:]), 1e-9) {
		t.Errorf("usual is %v, want %v", mean(f.Usual.Float64), mean(c.Float64[4*14:]))
	}
}

// In 37 years, twelve even origins would lie a year apart.
func TestDefaultOriginsCoverTheYear(t *testing.T) {
	t.Parallel()
	b, err := forecast.Backtest(t.Context(), monthly(444, 1, monsoon(1)), forecast.BacktestOptions{Models: []string{"climatology"}, Forecast: request.Options{Horizon: 1, Span: 3, Intervals: []float64{}}})
	if err != nil {
		t.Fatal(err)
	}
	quarters := map[int]bool{}
	for _, origin := range b.Origins {
		quarters[origin%12/3] = true
	}
	if len(quarters) < 4 {
		t.Errorf("the origins are %v", b.Origins)
	}
}
