package forecast_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/request"
)

// oddCube draws a small cube whose cells each behave in some awkward way.
func oddCube(t *rapid.T) *cube.Cube {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
	steps, rows := rapid.IntRange(1, 70).Draw(t, "steps"), rapid.IntRange(1, 2).Draw(t, "rows")
	kinds := rapid.SliceOfN(rapid.IntRange(0, 9), 4*rows, 4*rows).Draw(t, "kinds")
	scale := rapid.SampledFrom([]float64{1, 1e-11, 1e9}).Draw(t, "scale")
	change := float64(rapid.IntRange(0, steps).Draw(t, "change"))
	c := monthly(steps, rows, withGaps(rapid.SampledFrom([]float64{0, 0.2, 0.8}).Draw(t, "gaps"), func(step, cell float64) float64 {
		noise, after := random.Float64(), min(1, max(0, step-change))
		return scale * []float64{
			math.NaN(), 0, step, season(step, cell), noise, after, noise * after,
			noise * after / after, noise * (1 - after) / (1 - after), math.Floor(1.05 * noise),
		}[kinds[int(cell)]]
	}))
	if rapid.Bool().Draw(t, "undated") {
		c.Time = nil
	}
	if rapid.Bool().Draw(t, "stations") {
		c.Layout, c.X, c.Y = cube.Points, make([]float64, 4*rows), make([]float64, 4*rows)
		for i := range c.X {
			c.X[i], c.Y[i] = float64(random.IntN(4)), float64(random.IntN(4))
		}
	}
	return c
}

// Whatever the cube, a model refuses it as too short, or gives every cell that
// has data a finite forecast and standard error, or says that it never saw the season.
func TestAnyCubeGetsAForecast(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := oddCube(t)
		f, err := forecast.Run(t.Context(), c, request.Options{
			Model:      rapid.SampledFrom(model.Table).Draw(t, "model").Name,
			Horizon:    rapid.IntRange(1, 40).Draw(t, "horizon"),
			Components: rapid.SampledFrom([]int{0, 1, 100}).Draw(t, "components"),
			Published:  rapid.Bool().Draw(t, "published"),
			Log:        rapid.Bool().Draw(t, "log"),
			Fitted:     rapid.Bool().Draw(t, "fitted"),
		})
		if e, ok := errors.AsType[*fault.Error](err); ok && (e.Code == "too-short" || strings.Contains(e.Error(), `"advection" moves`)) {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		for cell := range c.Cells() {
			observed := false
			for step := range c.Steps() {
				observed = observed || !math.IsNaN(c.At(step, cell))
			}
			for lead := range f.Mean.Steps() {
				if sum := f.Mean.At(lead, cell) + f.SD.At(lead, cell); math.IsInf(sum, 0) || math.IsNaN(sum) == observed && (!observed || !slices.Contains(f.NoteCodes, "unseen-season")) {
					t.Fatalf("cell %d at lead %d is %v ± %v", cell, lead+1, f.Mean.At(lead, cell), f.SD.At(lead, cell))
				}
			}
		}
	})
}

// Blanking stretches of some cells makes no forecast absurd, and costs the whole cells little.
func TestPatchyCellsDoNoHarm(t *testing.T) {
	const steps, rows = 144, 5
	var before, after float64
	for seed := range uint64(2 * len(model.Table)) {
		random, truth := rand.New(rand.NewPCG(seed, 2)), monthly(steps+6, rows, climate(seed, 0.7))
		stretches := map[int][3]int{}
		for range 2 + random.IntN(9) {
			from := random.IntN(2) * random.IntN(steps)
			stretches[random.IntN(4*rows)] = [3]int{from, max(from, steps-random.IntN(3)*random.IntN(20)-max(0, 1-from)), random.IntN(2) * random.IntN(10)}
		}
		patchy := blanked(truth, steps, func(step, cell int) bool {
			s := stretches[cell]
			return step >= s[0] && step < s[1] || step > 0 && step%12 < s[2]
		})
		name, low, high := model.Table[int(seed)%len(model.Table)].Name, slices.Min(truth.Float64), slices.Max(truth.Float64)
		for _, v := range run(t, patchy, request.Options{Model: name, Intervals: []float64{}}).Mean.Float64 {
			if !(v >= low-(high-low)/4) || !(v <= high+(high-low)/4) {
				t.Fatalf("seed %d: %s forecasts %v from data of %v to %v", seed, name, v, low, high)
			}
		}
		whole := func(_, cell int) bool { return stretches[cell] == [3]int{} }
		before += judge(run(t, cube.Cut(truth, 0, steps), request.Options{}), truth, steps, whole).rmse
		after += judge(run(t, patchy, request.Options{}), truth, steps, whole).rmse
	}
	if !(after < 1.05*before) {
		t.Errorf("the whole cells' RMSE rose by a factor of %v", after/before)
	}
}

// Every layer is a view of one distribution, for cells and for areas.
func TestLayersAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		seed := rapid.Uint64().Draw(t, "seed")
		value := rapid.SampledFrom([]func(t, cell float64) float64{weather(seed), monsoon(seed), showers(seed, 0)}).Draw(t, "field")
		c := monthly(rapid.IntRange(72, 110).Draw(t, "steps"), 1, withGaps(rapid.SampledFrom([]float64{0, 0.05}).Draw(t, "gaps"), value))
		o := request.Options{
			Model: rapid.SampledFrom([]string{"auto", "persistence", "lim"}).Draw(t, "model"), Transform: rapid.SampledFrom([]string{"none", "sqrt", "log"}).Draw(t, "transform"),
			Span: rapid.IntRange(1, 4).Draw(t, "span"), Total: rapid.Bool().Draw(t, "total"), Horizon: 3, Terciles: true,
			Thresholds: []float64{0.5, 15, 100}, Quantiles: []float64{0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975}, Areas: []area.Area{{Name: "all", Box: &[4]float64{-1, -1, 9, 1}}},
		}
		f, err := forecast.Run(t.Context(), c, o)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range []*outlook.Result{f, f.Areas} {
			for i := range f.Mean.Float64 {
				checkAgreement(t, f, i)
			}
		}
	})
}

func checkAgreement(t *rapid.T, f *outlook.Result, i int) {
	at := func(c *cube.Cube) float64 { return c.Float64[i] }
	for k, end := range map[int]*cube.Cube{0: f.Intervals[1].Lower, 1: f.Intervals[0].Lower, 5: f.Intervals[0].Upper, 6: f.Intervals[1].Upper} {
		if q := at(f.Quantiles[k].Values); !(math.Abs(q-at(end)) <= 1e-9*(1+math.Abs(q))) {
			t.Fatalf("value %d: an interval ends at %v and its quantile is %v", i, at(end), q)
		}
	}
	upTo, thirds := map[float64]float64{}, f.Terciles
	for _, e := range f.Exceedance {
		upTo[e.Threshold] = 1 - at(e.Probability)
	}
	if sum := at(thirds.Below) + at(thirds.Near) + at(thirds.Above); at(thirds.Lower) < at(thirds.Upper) {
		if upTo[at(thirds.Lower)], upTo[at(thirds.Upper)] = at(thirds.Below), 1-at(thirds.Above); !(math.Abs(sum-1) < 1e-9) {
			t.Fatalf("value %d: the three chances sum to %v", i, sum)
		}
	}
	for value, chance := range upTo {
		for _, q := range f.Quantiles {
			if !(chance >= q.Level-1e-6) && !(at(q.Values) >= value-1e-9) || !(chance <= q.Level+1e-6) && !(at(q.Values) <= value+1e-9) || !(chance >= 0 && chance <= 1) {
				t.Fatalf("value %d: the chance up to %v is %v, and the quantile at %v is %v", i, value, chance, q.Level, at(q.Values))
			}
		}
	}
}

// Whatever the cube and the question, the answer is a refusal that is meant, or a distribution wherever there is a mean.
func TestAnyCubeGetsAnOutlook(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := oddCube(t)
		if step := rapid.SampledFrom([]int{0, 1, 10, 365}).Draw(t, "days"); step > 0 {
			for i := range c.Time {
				c.Time[i] = time.Date(2000, 1, 1+i*step, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
			}
		}
		f, err := forecast.Run(t.Context(), c, request.Options{
			Model:     rapid.SampledFrom([]string{"auto", "persistence", "climatology"}).Draw(t, "model"),
			Transform: rapid.SampledFrom([]string{"auto", "sqrt", "log"}).Draw(t, "transform"),
			Span:      rapid.IntRange(1, 12).Draw(t, "span"), Horizon: rapid.IntRange(1, 9).Draw(t, "horizon"), Terciles: rapid.Bool().Draw(t, "terciles"),
			Thresholds: []float64{0}, Areas: []area.Area{{Name: "all", Box: &[4]float64{-1, -2, 9, 9}}, {Name: "one", Box: &[4]float64{-0.2, -0.2, 0.2, 0.2}}},
		})
		if fault.CodeOf(err) == fault.TooShort {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range []*outlook.Result{f, f.Areas} {
			for i, mean := range f.Mean.Float64 {
				lower, upper, chance := f.Intervals[1].Lower.Float64[i], f.Intervals[1].Upper.Float64[i], f.Exceedance[0].Probability.Float64[i]
				if !math.IsNaN(mean) && !(lower <= upper && chance >= 0 && chance <= 1 && f.SD.Float64[i] >= 0 && !math.IsInf(upper-lower+mean, 0)) {
					t.Fatalf("value %d of %v is %v ± %v, from %v to %v, with the chance %v", i, f.Mean.Labels, mean, f.SD.Float64[i], lower, upper, chance)
				}
			}
		}
	})
}

// oddSeasons draws some years of rain, on any kind of time axis, with gaps, a desert and a station that closed.
func oddSeasons(t *rapid.T) *cube.Cube {
	seed, years := rapid.Uint64().Draw(t, "seed"), rapid.IntRange(4, 14).Draw(t, "years")
	rain := rapid.SampledFrom([]func(t, cell float64) float64{gammaRain(seed), showers(seed, 0), monsoon(seed)}).Draw(t, "rain")
	steps := func(perYear int) *cube.Cube {
		count := perYear*years + rapid.IntRange(0, perYear-1).Draw(t, "more")
		return measured("mm/day", monthly(count, 1, withGaps(rapid.SampledFrom([]float64{0, 0.1}).Draw(t, "gaps"), func(t, cell float64) float64 {
			if v := rain(t, cell); cell != 1 || 2*int(t) < count {
				return v * min(cell, 1)
			}
			return math.NaN()
		})))
	}
	c := rapid.SampledFrom([]func() *cube.Cube{
		func() *cube.Cube { return steps(12) },
		func() *cube.Cube { return only(steps(12), summer) },
		func() *cube.Cube {
			return only(steps(12), func(d calendar.Date) bool { return (d.Year*12+d.Month)%17 > 0 })
		},
		func() *cube.Cube { return lasting(redated(steps(12), "2000-02-15", 1, 0), 1, 3) },
		func() *cube.Cube { return only(inDekads(steps(36)), summer) },
		func() *cube.Cube { return redated(steps(23), "2000-01-01", 0, 16) },
		func() *cube.Cube { return lasting(redated(steps(2), "2000-12-01", 12, 0), 0, 3) },
	}).Draw(t, "axis")()
	empty := rapid.SampledFrom([]int{0, 0, 2}).Draw(t, "empty")
	return blanked(c, c.Steps(), func(step, _ int) bool { return step >= c.Steps()-empty-3 && step < c.Steps()-3 })
}

// Whatever the season that is asked, the answer is a refusal that is meant, or holds only possible values and can be verified.
func TestAnySeasonGetsAPossibleAnswer(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		whole := oddSeasons(t)
		c := cube.Cut(whole, 0, whole.Steps()-3)
		o := everything(request.Options{
			Model: rapid.SampledFrom([]string{"auto", "climatology", "climatology"}).Draw(t, "model"), Span: rapid.IntRange(1, 5).Draw(t, "span"), Horizon: rapid.IntRange(1, 4).Draw(t, "horizon"),
			Amount: rapid.Bool().Draw(t, "amount"), Drought: true, Start: whole.Time[whole.Steps()-rapid.IntRange(1, 6).Draw(t, "start")],
		})
		f, err := forecast.Run(t.Context(), c, o)
		if err == nil {
			checkPossible(t, f)
			checkPossible(t, f.Areas)
			_, err = forecast.Verify(t.Context(), f, whole)
		}
		if err != nil && fault.CodeOf(err) != fault.TooShort && !slices.Contains([]string{"start-too-early", "span-past-season"}, fault.From(err).ID) {
			t.Fatal(err)
		}
	})
}

func checkPossible(t *rapid.T, f *outlook.Result) {
	for i, mean := range f.Mean.Float64 {
		at, known := func(c *cube.Cube) float64 { return c.Float64[i] }, 0.0
		if math.IsNaN(mean) {
			continue
		}
		if f.Known != nil {
			known = at(f.Known)
		}
		amounts := []float64{0, known, at(f.Quantiles[0].Values) * (1 + 1e-12), at(f.Intervals[1].Lower) * (1 + 2e-12), at(f.Intervals[1].Upper) * (1 + 3e-12), math.MaxFloat64}
		chances := []float64{0, at(f.Drought.Extreme), at(f.Drought.Severe), at(f.Drought.Moderate), 1}
		if !slices.IsSorted(amounts) || !(mean >= known && at(f.Usual) >= 0) || !slices.IsSorted(chances) && !math.IsNaN(at(f.Drought.SPI)) {
			t.Fatalf("value %d of %v: the mean is %v, the usual %v, the amounts %v and the chances %v", i, f.Mean.Labels, mean, at(f.Usual), amounts, chances)
		}
	}
	for _, past := range f.Past {
		if slices.ContainsFunc(past.Float64, func(v float64) bool { return v < 0 }) {
			t.Fatalf("the past of %v holds %v", f.Mean.Labels, past.Float64)
		}
	}
}
