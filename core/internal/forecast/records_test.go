package forecast_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/request"
)

// climate returns a season plus an AR(1) of unit variance, half of which all cells share. Call it in the cube's order.
func climate(seed uint64, memory float64) func(t, cell float64) float64 {
	anomaly := anomalies(seed, memory)
	return func(t, cell float64) float64 { return normal(t, cell) + anomaly(t, cell) }
}

func normal(t, cell float64) float64 { return 280 + cell/4 - 9*math.Cos(2*math.Pi*t/12) }

func anomalies(seed uint64, memory float64) func(t, cell float64) float64 {
	random, state := rand.New(rand.NewPCG(seed, 7)), map[float64]float64{}
	next := func(key float64) {
		state[key] = memory*state[key] + math.Sqrt(1-memory*memory)*random.NormFloat64()
	}
	return func(_, cell float64) float64 {
		if cell == 0 {
			next(-1)
		}
		next(cell)
		return (state[-1] + state[cell]) / math.Sqrt2
	}
}

// blanked returns the first steps of c, with NaN wherever hide says.
func blanked(c *cube.Cube, steps int, hide func(step, cell int) bool) *cube.Cube {
	part := *cube.Cut(c, 0, steps)
	part.Float64 = slices.Clone(part.Float64)
	for i := range part.Float64 {
		if hide(i/c.Cells(), i%c.Cells()) {
			part.Float64[i] = math.NaN()
		}
	}
	return &part
}

// outcome sums up the forecasts that pick chooses, against the steps of truth from origin on.
type outcome struct{ rmse, inside, width, count float64 }

func judge(f *outlook.Result, truth *cube.Cube, origin int, pick func(step, cell int) bool) (o outcome) {
	wide := f.Intervals[len(f.Intervals)-1]
	for i, mean := range f.Mean.Float64 {
		step, cell := origin+i/truth.Cells(), i%truth.Cells()
		if y := truth.At(step, cell); pick(step, cell) {
			o.rmse, o.width, o.count = o.rmse+(mean-y)*(mean-y), o.width+wide.Upper.Float64[i]-wide.Lower.Float64[i], o.count+1
			if wide.Lower.Float64[i] <= y && y <= wide.Upper.Float64[i] {
				o.inside++
			}
		}
	}
	return outcome{math.Sqrt(o.rmse / o.count), o.inside / o.count, o.width / o.count, o.count}
}

func everywhere(_, _ int) bool { return true }

func wantCodes(t *testing.T, f *outlook.Result, codes ...string) {
	t.Helper()
	for _, code := range codes {
		if !slices.Contains(f.NoteCodes, code) || len(f.NoteCodes) != len(f.Notes) {
			t.Errorf("no note has the code %q: %q, %q", code, f.NoteCodes, f.Notes)
		}
	}
}

func TestShortAndBrokenCellsBorrow(t *testing.T) {
	truth, patchy := monthly(192, 6, climate(1, 0.6)), func(_, cell int) bool { return cell%4 == 1 }
	for name, c := range map[string]struct {
		hide  func(step, cell int) bool
		codes []string
	}{
		"opened lately":    {func(step, cell int) bool { return step < 179-cell/2 }, []string{"short-cells", "unseen-season"}},
		"closed early":     {func(step, cell int) bool { return step > cell/2 }, []string{"short-cells", "stale-cells"}},
		"dark each winter": {func(step, _ int) bool { return step%12 < 5 || step%12 > 7 }, []string{"unseen-season"}},
	} {
		f := run(t, blanked(truth, 180, func(step, cell int) bool { return patchy(step, cell) && c.hide(step, cell) }), request.Options{Horizon: 12})
		weak, whole := judge(f, truth, 180, patchy), judge(f, truth, 180, func(step, cell int) bool { return !patchy(step, cell) })
		if !(weak.rmse < 2 && weak.inside > 0.85 && weak.width > whole.width && weak.width < 3*whole.width) {
			t.Errorf("%s: %+v beside %+v", name, weak, whole)
		}
		wantCodes(t, f, c.codes...)
	}
}

// An AR(1) with memory ρ has the one-step error √(1-ρ²), and 1 once its state is forgotten.
func TestUncertaintyGrowsSinceACellWasSeen(t *testing.T) {
	f := run(t, blanked(monthly(400, 4, climate(2, 0.9)), 400, func(step, cell int) bool { return cell < 2 && step >= 398-60*cell }), request.Options{Horizon: 1})
	if fresh, lately, long := f.SD.At(0, 5), f.SD.At(0, 0), f.SD.At(0, 1); !(math.Abs(fresh/0.436-1) <= 0.15) || !(lately >= 1.2*fresh) || !(long >= 1.1*lately) || !(long <= 1.3) {
		t.Errorf("standard errors %v, %v and %v", fresh, lately, long)
	}
}

// Every cell is one slow wave plus a little noise, so those that closed can be told from the rest.
// 120 values with a memory of 0.9 are worth 6.3, so their mean misses a new one by √(1 + 1/6.3).
func TestAClosedStationsMeanIsUncertain(t *testing.T) {
	own := redNoise(3, 64*230, 0.9)
	c := monthly(230, 16, func(t, cell float64) float64 { return own[int(230*cell+t)] })
	f := run(t, blanked(c, 230, func(step, cell int) bool { return cell%2 == 1 && step >= 120 }), request.Options{Horizon: 1, Periods: []float64{}})
	squares := 0.0
	for cell := 1; cell < 64; cell += 2 {
		squares += f.SD.At(0, cell) * f.SD.At(0, cell) / 32
	}
	if got := math.Sqrt(squares); !(got > 1.07 && got < 1.3) {
		t.Errorf("the standard error is %v", got)
	}
}

func TestClosedStationsFollowTheOpenOnes(t *testing.T) {
	noise := anomalies(5, 0)
	truth := monthly(306, 8, func(t, cell float64) float64 { return t/100*math.Sin(t/14) + 0.1*noise(t, cell) })
	closed := func(_, cell int) bool { return cell%2 == 1 }
	f := run(t, blanked(truth, 300, func(step, cell int) bool { return closed(step, cell) && step > 200 }), request.Options{Horizon: 1, Periods: []float64{}})
	for cell := 1; cell < truth.Cells(); cell += 2 {
		if got, want := f.Mean.At(0, cell), truth.At(300, cell); !(math.Abs(got-want) <= 0.35) {
			t.Fatalf("cell %d is %v, want %v", cell, got, want)
		}
	}
}

// The new cells start as the old ones stop, 4 above their mean. They are no reason to think that the old ones fell back.
func TestANewNetworkDoesNotUndoTheOldOnesTrend(t *testing.T) {
	const origin, change = 240, 230
	noise := anomalies(4, 0)
	truth := monthly(origin+3, 6, func(t, cell float64) float64 { return 8*t/change + noise(t, cell)/4 })
	isOld := func(_, cell int) bool { return cell%2 == 0 }
	f := run(t, blanked(truth, origin, func(step, cell int) bool { return isOld(step, cell) == (step >= change) }), request.Options{Horizon: 3})
	if o := judge(f, truth, origin, isOld); !(o.rmse <= 2) {
		t.Errorf("%+v", o)
	}
}

func TestATrendSurvivesGaps(t *testing.T) {
	noise := anomalies(1, 0)
	truth := monthly(126, 4, func(t, cell float64) float64 { return t/10 + 0.3*noise(t, cell) })
	truth.Time = nil
	swath := run(t, blanked(truth, 120, func(step, cell int) bool { return (step+cell/4)%4 > 0 }), request.Options{Periods: []float64{}})
	if o := judge(swath, truth, 120, everywhere); !(o.rmse <= 1.5) || !(o.inside >= 0.8) {
		t.Errorf("seen at every fourth step, of a line that rises by 12: %+v", o)
	}
	relay := run(t, blanked(truth, 120, func(step, cell int) bool { return (step < 70) == (cell%2 == 0) }), request.Options{})
	if o := judge(relay, truth, 120, func(_, cell int) bool { return cell%2 == 1 }); !(o.inside >= 0.8) {
		t.Errorf("closed when the others opened: %+v", o)
	}
}

func TestFilledGapsAreNoEvidenceOfCalm(t *testing.T) {
	cloudy := func(step, cell int) bool { return step%12 >= 6 && (step/12+cell)%4 > 0 }
	truth := monthly(372, 4, climate(3, 0))
	f := run(t, blanked(truth, 360, cloudy), request.Options{Horizon: 12})
	wet, dry := judge(f, truth, 360, func(step, _ int) bool { return step%12 >= 6 }), judge(f, truth, 360, func(step, _ int) bool { return step%12 < 6 })
	if !(math.Abs(wet.width/dry.width-1) <= 0.15) {
		t.Errorf("intervals are %v wide in the cloudy months and %v in the clear", wet.width, dry.width)
	}
}

func TestASeasonThatNobodySaw(t *testing.T) {
	truth := monthly(132, 1, climate(4, 0.5))
	summers := blanked(truth, 120, func(step, _ int) bool { return step%12 < 5 || step%12 > 8 })
	f := run(t, summers, request.Options{Horizon: 12})
	if wantCodes(t, f, "unseen-season"); !math.IsNaN(f.Mean.At(0, 0)) || !(math.Abs(f.Mean.At(6, 0)-normal(6, 0)) < 1) || !(f.SD.At(4, 0) > 1.3*f.SD.At(6, 0)) {
		t.Errorf("January is %v, May ± %v, and July %v ± %v", f.Mean.At(0, 0), f.SD.At(4, 0), f.Mean.At(6, 0), f.SD.At(6, 0))
	}

	// Without dates for the other months, the record goes on in its own.
	var values []float64
	var dates []string
	for step, date := range summers.Time {
		if row := summers.Float64[4*step:][:4]; !math.IsNaN(row[0]) {
			values, dates = append(values, row...), append(dates, date)
		}
	}
	f = run(t, cube.Like(truth, values, dates), request.Options{Horizon: 5})
	if wantCodes(t, f, "season-only"); f.Mean.Time[0] != "2010-06-01" || f.Mean.Time[4] != "2011-06-01" || !(math.Abs(f.Mean.At(4, 0)-normal(5, 0)) <= 1) {
		t.Errorf("%v at %v", f.Mean.Float64, f.Mean.Time)
	}

	// No span joins a September to the next June.
	o := request.Options{Horizon: 5, Span: 3, Terciles: true, Areas: []area.Area{rowsArea("all", 1)}}
	f = run(t, cube.Like(truth, values, dates), o)
	wantCodes(t, f, "broken-spans")
	for step, whole := range []bool{true, true, false, false, true} {
		for _, layer := range []*cube.Cube{f.Mean, f.SD, f.Usual, f.Terciles.Above, f.Areas.Mean, f.Areas.SD, f.Areas.Terciles.Lower} {
			if math.IsNaN(layer.At(step, 0)) == whole {
				t.Errorf("the span from %s has %v", f.Mean.Time[step], layer.At(step, 0))
			}
		}
	}
	o.Horizon = 1
	if s := backtest(t, cube.Like(truth, values, dates), forecast.BacktestOptions{Forecast: o}); !(s.Overall.RMSE < 1) {
		t.Errorf("a backtest of the whole spans has the RMSE %v", s.Overall.RMSE)
	}
}

// monsoon is lognormal about a season with five months that never have rain.
func monsoon(seed uint64) func(t, cell float64) float64 {
	anomaly := anomalies(seed, 0)
	return func(t, cell float64) float64 {
		return []float64{0, 0, 0, 9, 60, 250, 320, 200, 70, 6, 0, 0}[int(t)%12] * math.Exp(0.5*anomaly(t, cell))
	}
}

func TestRainKeepsToItsFloorAndItsSeason(t *testing.T) {
	truth := monthly(360, 4, monsoon(1))
	f := run(t, cube.Cut(truth, 0, 300), request.Options{Horizon: 60, Intervals: []float64{80}, Thresholds: []float64{0}})
	wet, dry := judge(f, truth, 300, func(step, _ int) bool { return step%12 >= 4 && step%12 <= 8 }), judge(f, truth, 300, func(step, _ int) bool { return step%12 < 3 })
	if !(slices.Min(f.Intervals[0].Lower.Float64) >= 0) || !(math.Abs(wet.inside-0.8) <= 0.1) || dry.width != 0 || dry.rmse != 0 {
		t.Errorf("wet months %+v, dry months %+v", wet, dry)
	}
	if chance := f.Exceedance[0].Probability; chance.At(0, 0) != 0 || !(chance.At(6, 0) >= 0.99) {
		t.Errorf("the chance of any rain is %v in January and %v in July", chance.At(0, 0), chance.At(6, 0))
	}
	if wantCodes(t, f, "no-skill", "bounds"); f.Options.Lower == nil || *f.Options.Lower != 0 {
		t.Errorf("the options hold %+v", f.Options)
	}
	off := run(t, monthly(120, 1, showers(1, 0)), request.Options{Transform: "none", NoBounds: true})
	if !(slices.Min(off.Intervals[1].Lower.Float64) < 0) || slices.Contains(off.NoteCodes, "bounds") || slices.Contains(off.NoteCodes, "transform") {
		t.Errorf("with both turned off: %q", off.Notes)
	}
}

// showers is the square of a normal's positive part, whose mean is ½. Its dry steps hold drizzle.
func showers(seed uint64, drizzle float64) func(t, cell float64) float64 {
	random := rand.New(rand.NewPCG(seed, 5))
	return func(_, _ float64) float64 { return math.Pow(max(0, random.NormFloat64()), 2) + drizzle }
}

func TestTransformsKeepTheMeanOfRain(t *testing.T) {
	for _, drizzle := range []float64{0, 1e-6} {
		for _, transform := range []string{"log", "sqrt"} {
			f := run(t, monthly(480, 4, showers(2, drizzle)), request.Options{Transform: transform, Fitted: true})
			for name, values := range map[string][]float64{"mean": f.Mean.Float64, "fitted": f.Fitted.Float64[16:]} {
				if got := mean(values); !(math.Abs(got-0.5) <= 0.06) {
					t.Errorf("%s with drizzle %v: the %s is %v", transform, drizzle, name, got)
				}
			}
		}
	}
}

func mean(values []float64) (sum float64) {
	for _, v := range values {
		sum += v / float64(len(values))
	}
	return sum
}

func TestValidationChoosesTheTransform(t *testing.T) {
	noise := anomalies(5, 0)
	growth := func(t, cell float64) float64 { return (50 + 9*cell) * math.Exp(t*(0.02+cell/400)+0.003*noise(t, cell)) }
	for want, c := range map[string]*cube.Cube{"log": monthly(40, 4, growth), "none": monthly(120, 2, weather(1))} {
		if f := run(t, c, request.Options{}); f.Options.Transform != want || slices.Contains(f.NoteCodes, "transform") != (want == "log") {
			t.Errorf("it chose %q, not %q: %q", f.Options.Transform, want, f.Notes)
		}
	}
}

func TestFractionsStayFractions(t *testing.T) {
	anomaly := anomalies(6, 0.6)
	f := run(t, monthly(144, 3, func(t, cell float64) float64 {
		return min(1, max(0, 1-cell/12+math.Cos(2*math.Pi*t/12)+0.2*anomaly(t, cell)))
	}), request.Options{Horizon: 12})
	if low, high := slices.Min(f.Intervals[1].Lower.Float64), slices.Max(f.Intervals[1].Upper.Float64); low != 0 || high != 1 {
		t.Errorf("the range is %v to %v", low, high)
	}
}

func TestClimatologyFollowsAHarvest(t *testing.T) {
	crop := func(t, _ float64) float64 { return math.Mod(t, 40) / 40 } // it grows, and is cut at once
	noise := anomalies(7, 0)
	c := monthly(400, 2, func(t, cell float64) float64 { return crop(t, cell) + 0.02*noise(t, cell) })
	f := run(t, c, request.Options{Model: "climatology", Periods: []float64{40}, Horizon: 40})
	if miss := missOf(f, 400, crop); !(miss <= 0.01) {
		t.Errorf("it misses by %v, and the mean of each date by 0.006", miss)
	}
}

func TestAWildValueIsDropped(t *testing.T) {
	clean := monthly(120, 3, climate(8, 0.6))
	dirty := blanked(clean, 120, func(_, _ int) bool { return false })
	dirty.Float64[119*12+5] = -9999
	want, got, kept := run(t, clean, request.Options{}), run(t, dirty, request.Options{}), run(t, dirty, request.Options{Outliers: "keep"})
	moved := func(f *outlook.Result) float64 {
		return missOf(f, 0, func(t, cell float64) float64 { return want.Mean.At(int(t), int(cell)) })
	}
	if wantCodes(t, got, "outliers"); !(moved(got) <= 0.1) || !(moved(kept) >= 1) || !hasNote(got, "2009-12-01") || dirty.Float64[119*12+5] != -9999 {
		t.Errorf("the forecast moved by %v, and by %v with the value kept: %q", moved(got), moved(kept), got.Notes)
	}
}

func TestARecentJumpWidensTheIntervals(t *testing.T) {
	value := climate(9, 0.5)
	truth := monthly(190, 2, func(t, cell float64) float64 { return value(t, cell) - 12*min(1, max(0, t-176)) })
	f := run(t, cube.Cut(truth, 0, 180), request.Options{Horizon: 10})
	if wantCodes(t, f, "level-jump"); !(judge(f, truth, 180, everywhere).inside >= 0.9) || !hasNote(f, "2014-10-01") {
		t.Errorf("%+v: %q", judge(f, truth, 180, everywhere), f.Notes)
	}
	// The level may hold or go back, so no lead is surer than half the jump.
	if least := slices.Min(f.SD.Float64); !(least >= 6) {
		t.Errorf("a standard error is %v", least)
	}
	if before := run(t, cube.Cut(truth, 0, 177), request.Options{}); slices.Contains(before.NoteCodes, "level-jump") {
		t.Errorf("before the jump: %q", before.Notes)
	}
}

func TestDryCellsInAStormsPathAreNotCertain(t *testing.T) {
	storm := monthly(12, 20, func(t, cell float64) float64 {
		return max(0, 3-math.Abs(math.Floor(cell/4)-t+2)) * (1 + math.Mod(cell, 4))
	})
	f := run(t, storm, request.Options{Horizon: 2})
	if near, far := f.Intervals[1].Upper.At(1, 4*12), f.Intervals[1].Upper.At(1, 4*19); !(near > 0) || far != 0 {
		t.Errorf("the upper limit is %v just ahead of the storm, and %v far from it", near, far)
	}
}

func TestIrregularScenesKeepTheirSeason(t *testing.T) {
	random, c := rand.New(rand.NewPCG(3, 3)), &cube.Cube{X: []float64{0, 1}, Y: []float64{0}}
	curve := func(day time.Time) float64 { return 5 + math.Sin(2*math.Pi*float64(day.YearDay())/365.25) }
	for day := time.Date(2008, 1, 1, 0, 0, 0, 0, time.UTC); day.Year() < 2022; day = day.AddDate(0, 0, 4+random.IntN(40)) {
		c.Time, c.Float64 = append(c.Time, day.Format(time.DateOnly)), append(c.Float64, curve(day)+0.1*random.NormFloat64(), curve(day))
	}
	f := run(t, c, request.Options{Horizon: 30})
	for step, date := range f.Mean.Time {
		if day, _ := time.Parse(time.DateOnly, date); !(math.Abs(f.Mean.At(step, 1)-curve(day)) <= 0.03) {
			t.Fatalf("on %s it is %v, not %v", date, f.Mean.At(step, 1), curve(day))
		}
	}
	wantCodes(t, f, "irregular-dates")
}

// The season spans 18 degrees, and the noise alone needs an interval of 4.
func TestARecordOfAYearOrSo(t *testing.T) {
	for steps := 12; steps <= 18; steps++ {
		truth := monthly(steps+12, 4, climate(uint64(steps), 0.3))
		if o := judge(run(t, cube.Cut(truth, 0, steps), request.Options{Horizon: 12}), truth, steps, everywhere); !(o.width <= 18) || !(o.inside >= 0.75) {
			t.Errorf("%d steps: %+v", steps, o)
		}
	}
}

// Every few months of a seasonal field look like a trend, or like growth.
func TestASpringIsNoTrend(t *testing.T) {
	for name, value := range map[string]func(t, cell float64) float64{"temperature": climate(3, 0.5), "rain": monsoon(3)} {
		whole := monthly(40, 2, value)
		for first := range 12 {
			for _, steps := range []int{3, 5, 6, 7, 9, 11, 14, 20} {
				c := cube.Cut(whole, first, first+steps)
				f, low, high := run(t, c, request.Options{}), slices.Min(c.Float64), slices.Max(c.Float64)
				if room := (high - low) / 3.99; !(slices.Min(f.Mean.Float64) >= low-room) || !(slices.Max(f.Mean.Float64) <= high+room) {
					t.Errorf("%s, %d steps from %d: %v to %v became %v to %v", name, steps, first, low, high, slices.Min(f.Mean.Float64), slices.Max(f.Mean.Float64))
				}
				if steps < 12 {
					wantCodes(t, f, "under-a-year")
				}
			}
		}
	}
}

// The noise is three times as large in winter as in summer.
func TestOneYearOfDaysShowsTheSeasonsSpread(t *testing.T) {
	spread := func(t float64) float64 { return 2 + math.Cos(2*math.Pi*t/365.25) }
	noise := anomalies(7, 0.5)
	c := monthly(550, 3, func(t, cell float64) float64 { return spread(t) * noise(t, cell) })
	for step := range c.Time {
		c.Time[step] = time.Date(2000, 1, 1+step, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
	}
	sd := run(t, c, request.Options{Horizon: 180}).SD
	if got, want := mean(sd.Float64[170*12:])/mean(sd.Float64[5*12:15*12]), spread(725)/spread(560); !(math.Abs(got/want-1) <= 0.3) {
		t.Errorf("winter's standard error is %v times summer's, want %v", got, want)
	}
}
