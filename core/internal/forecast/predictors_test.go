package forecast_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/request"
)

func using(horizon int, predictors ...*cube.Cube) request.Options {
	return request.Options{Horizon: horizon, Predictors: predictors}
}

// following returns rows × 4 cells of unit variance, which have the correlation link(t) with an index's last step.
func following(seed uint64, z []float64, rows int, link func(t int) float64) *cube.Cube {
	noise := anomalies(seed, 0)
	return monthly(len(z), rows, func(t, cell float64) float64 {
		r := link(int(t))
		return r*z[max(0, int(t)-1)] + math.Sqrt(1-r*r)*noise(t, cell)
	})
}

// The index ends at 2, so January is 1.4 on average. Least squares on 40 Januaries finds that to 12 %.
func TestALinkInOneSeason(t *testing.T) {
	t.Parallel()
	var januaries, julys []float64
	for seed := range uint64(3) {
		z := redNoise(seed, 486, 0.8)
		z[478], z[479], z[484], z[485] = 1.6, 2, 1.6, 2
		c := following(seed, z, 2, func(t int) float64 { return 0.7 * float64(1-min(1, t%12/3)) })
		januaries = append(januaries, run(t, cube.Cut(c, 0, 480), using(1, index(z))).Mean.Float64...)
		julys = append(julys, run(t, c, using(1, index(z))).Mean.Float64...)
	}
	if won, invented := mean(januaries)/1.4, mean(julys)/1.4; !near(won, 1, 0.3) || !near(invented, 0, 0.2) {
		t.Errorf("January gets %.2f of the signal, and July %.2f", won, invented)
	}
}

func TestALinkCellByCell(t *testing.T) {
	t.Parallel()
	const steps, cells = 240, 60
	z, noise := redNoise(1, steps*cells, 0), anomalies(1, 0)
	rain := monthly(steps, cells/4, func(t, cell float64) float64 { return z[int(t*cells+cell)] })
	green := monthly(steps, cells/4, func(t, cell float64) float64 { return 0.8*rain.At(max(0, int(t)-1), int(cell)) + 0.6*noise(t, cell) })
	f := run(t, green, using(1, rain))
	if miss := missOf(f, steps, func(_, cell float64) float64 { return 0.8 * rain.At(steps-1, int(cell)) }); !(miss < 0.25) || !near(mean(f.SD.Float64)/math.Hypot(0.6, miss), 1, 0.12) {
		t.Errorf("it misses the signal by %v, with the standard error %v", miss, mean(f.SD.Float64))
	}
}

// A large grid is fitted on a sample of its cells, each of which must meet the predictor at its own place.
func TestALinkCellByCellInTiles(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	rain := monthly(largeSteps, largeSide*largeSide/4, func(_, _ float64) float64 { return random.NormFloat64() })
	green := changed(rain, func(step, cell int, _ float64) float64 {
		return 0.8*rain.At(max(0, step-1), cell) + 0.6*random.NormFloat64()
	})
	f := run(t, green, using(1, rain))
	if miss := missOf(f, largeSteps, func(_, cell float64) float64 { return 0.8 * rain.At(largeSteps-1, int(cell)) }); !(miss < 0.3) {
		t.Errorf("it misses a signal of 0.8 by %v", miss)
	}
}

// With r = 0.95 least squares has the standard error 0.33, and finds the slope to 4 %.
func TestAStrongLinkInFewYears(t *testing.T) {
	t.Parallel()
	var means, errors []float64
	for seed := range uint64(6) {
		z := redNoise(seed, 35, 0)
		z[34] = 1.5
		c := redated(following(seed, z, 2, func(int) float64 { return 0.95 }), "1990-01-01", 12, 0)
		f := run(t, c, using(1, redated(index(z), "1990-01-01", 12, 0)))
		means, errors = append(means, f.Mean.Float64...), append(errors, f.SD.Float64...)
		wantCodes(t, f, "predictor-helped", "periods-guessed")
	}
	if won := mean(means) / (0.95 * 1.5); !near(won, 1, 0.15) || !(mean(errors) > 0.3 && mean(errors) < 0.48) {
		t.Errorf("it wins %.2f of the signal, with the standard error %.2f", won, mean(errors))
	}
}

// The summer follows May's index, which is newer than all of the record.
func TestAPredictorIsReadUpToTheSeason(t *testing.T) {
	t.Parallel()
	z, noise := redNoise(1, 485, 0), anomalies(1, 0)
	z[484] = 2
	value := func(year, cell float64) float64 { return 0.8*z[12*int(year)+4] + 0.6*noise(year, cell) }
	for name, c := range map[string]*cube.Cube{
		"months":  only(monthly(480, 2, func(t, cell float64) float64 { return value(t/12, cell) }), summer),
		"seasons": lasting(redated(monthly(40, 2, value), "2000-06-01", 12, 0), 0, 4),
	} {
		if f := run(t, c, using(1, index(z))); f.Mean.Time[0] != "2040-06-01" || !near(mean(f.Mean.Float64), 1.6, 0.5) {
			t.Errorf("%s: %s gets %v, want 1.6", name, f.Mean.Time[0], mean(f.Mean.Float64))
		}
	}
}

// What a forecast of noise adds to the truth's variance of 1 is its own mean square.
func TestAUselessPredictorCostsLittle(t *testing.T) {
	t.Parallel()
	const draws = 40
	var helped, without, beside float64
	for seed := range uint64(draws) {
		c := octoberToDecember(35, 2, anomalies(seed, 0))
		f := run(t, c, using(1, monthly(429, 1, anomalies(100+seed, 0.8))))
		if slices.Contains(f.NoteCodes, "predictor-helped") {
			helped++
		}
		zero := func(_, _ float64) float64 { return 0 }
		without, beside = without+1+math.Pow(missOf(run(t, c, using(1)), 0, zero), 2), beside+1+math.Pow(missOf(f, 0, zero), 2)
	}
	if cost := math.Sqrt(beside/without) - 1; !(helped <= draws/10) || !(cost <= 0.01) {
		t.Errorf("it is said to help in %v of %d records, and adds %.3f to the RMSE", helped, draws, cost)
	}
}

func TestSeveralPredictorsWorkTogether(t *testing.T) {
	t.Parallel()
	a, b, noise := redNoise(1, 400, 0), redNoise(2, 400, 0), anomalies(1, 0)
	a[398], b[398] = 2, -2
	signal := func(t, cell float64) float64 { return [][]float64{a, b}[int(cell)%2][max(0, int(t)-2)] }
	copied := changed(index(a), func(_, _ int, v float64) float64 { return 32 + 1.8*v })
	f := run(t, monthly(400, 2, func(t, cell float64) float64 { return signal(t, cell) + noise(t, cell) }), using(1, index(redNoise(3, 400, 0)), index(a), copied, index(b)))
	if miss := missOf(f, 400, signal); !(miss < 0.5) {
		t.Errorf("it misses a signal of 2 by %v", miss)
	}
	var helped []any
	for i, code := range f.NoteCodes {
		if code == "predictor-helped" {
			helped = append(helped, f.NoteValues[i]["predictor"])
		}
	}
	if !slices.Equal(helped, []any{2.0, 4.0}) || f.Predictors[2].Trust[0] != 0 || !(f.Predictors[1].Trust[0] > 0.7) || !(f.Predictors[0].Trust[0] < 0.3) {
		t.Errorf("%+v: %q", f.Predictors, f.Notes)
	}
}

func TestAPredictorIsUsedAsFarAsItGoes(t *testing.T) {
	t.Parallel()
	var means []float64
	for seed := range uint64(3) {
		means = append(means, withFlawedPredictors(t, seed)...)
	}
	// The season's own mean is known to 0.2.
	if !near(mean(means), 2, 0.35) || !(slices.Min(means) > 1.2) {
		t.Errorf("got %.2f, want 2", means)
	}
}

func withFlawedPredictors(t *testing.T, seed uint64) (means []float64) {
	t.Helper()
	z, noise := redNoise(seed, 360, 0), anomalies(seed, 0)
	z[357] = 2
	c, whole := monthly(360, 2, func(t, cell float64) float64 { return z[max(0, int(t)-3)] + 0.5*noise(t, cell) }), index(z)
	spoilt := monthly(360, 1, func(t, cell float64) float64 { return z[int(t)] + 0.1*noise(t, cell) })
	spoilt.Float64[4*200] = -9999
	for code, predictor := range map[string]*cube.Cube{
		"predictor-starts-late": cube.Cut(whole, 120, 360), "predictor-ends-early": cube.Cut(whole, 0, 359), "outliers": spoilt,
		"predictor-gaps": blanked(whole, 360, func(step, _ int) bool { return step%7 == 5 && step < 340 }),
	} {
		f := run(t, c, using(1, predictor))
		wantCodes(t, f, code, "predictor-helped")
		means = append(means, mean(f.Mean.Float64))
	}
	// One that is long over, constant, or the record itself has nothing to add.
	alone := run(t, c, using(1))
	for i, predictor := range []*cube.Cube{cube.Cut(whole, 0, 300), index(make([]float64, 360)), c} {
		if f := run(t, c, using(1, predictor)); slices.Contains(f.NoteCodes, "predictor-helped") || !near(mean(f.Mean.Float64), mean(alone.Mean.Float64), 0.1) {
			t.Errorf("predictor %d moves %v to %v: %q", i, mean(alone.Mean.Float64), mean(f.Mean.Float64), f.Notes)
		}
	}
	return means
}

// A cell that holds twice the signal, and noise, has a correlation of 2/√5 with it.
func TestThePatternShowsWhereItMatters(t *testing.T) {
	t.Parallel()
	signal, other, noise := redNoise(1, 300, 0), redNoise(2, 300, 0), redNoise(3, 300*60, 0)
	ocean := monthly(300, 15, func(t, cell float64) float64 {
		return [...]float64{-2 * signal[int(t)], 3 * other[int(t)], math.NaN()}[int(cell)/20] + noise[int(60*t+cell)]
	})
	for _, delay := range []int{0, 3} {
		late := append(make([]float64, delay), signal[:300-delay]...)
		pattern := run(t, following(1, late, 2, func(int) float64 { return 0.7 }), using(1, ocean)).Predictors[0].Pattern.Float64
		if !(slices.Min(pattern[:20]) > 0.7 && slices.Max(pattern[20:40]) < 0.3 && math.IsNaN(pattern[40])) {
			t.Errorf("with a delay of %d: %.2f", delay, pattern)
		}
	}
}

// Each predictor's step of the date last is the latest to be over when the forecast starts.
func TestNoPredictorIsReadPastTheStart(t *testing.T) {
	t.Parallel()
	noise := func(steps int) *cube.Cube { return monthly(steps, 1, anomalies(2, 0.5)) }
	months, seasons := noise(400), octoberToDecember(25, 1, anomalies(3, 0)) // to April 2033, and to 2024
	for name, c := range map[string]struct {
		record, predictor *cube.Cube
		last              string
	}{
		"months":              {cube.Cut(months, 0, 120), noise(200), "2009-12-01"},
		"running seasons":     {cube.Cut(months, 0, 120), lasting(noise(200), 0, 3), "2009-10-01"},
		"centred seasons":     {cube.Cut(months, 0, 120), lasting(redated(noise(200), "2000-01-16", 1, 0), 1, 3), "2009-11-16"},
		"unstated quarters":   {cube.Cut(months, 0, 121), redated(noise(80), "2000-03-01", 3, 0), "2009-09-01"},
		"days of 360":         {cube.Cut(months, 0, 60), redated(with(noise(2200), func(c *cube.Cube) { c.Calendar = calendar.Day360 }), "2000-01-01", 0, 1), "2004-12-30"},
		"weeks":               {cube.Cut(months, 0, 60), redated(noise(300), "2000-01-03", 0, 7), "2004-12-20"},
		"an empty end":        {blanked(months, 120, func(step, _ int) bool { return step > 117 }), noise(200), "2009-12-01"},
		"summers":             {only(cube.Cut(months, 0, 240), summer), months, "2020-05-01"},
		"a season a year":     {seasons, months, "2025-09-01"},
		"a season's own days": {with(seasons, func(c *cube.Cube) { c.TimeBounds = nil }), months, "2025-09-01"},
		"an unstated middle":  {redated(noise(25), "2000-11-16", 12, 0), months, "2025-04-01"},
		"seasons for seasons": {seasons, lasting(noise(400), 0, 3), "2025-07-01"},
		"each July":           {seasons, lasting(redated(noise(30), "2000-07-01", 12, 0), 0, 1), "2025-07-01"},
	} {
		last := slices.Index(c.predictor.Time, c.last)
		from := func(first int) *outlook.Result {
			return run(t, c.record, using(2, changed(c.predictor, func(step, cell int, v float64) float64 {
				if step >= first {
					return []float64{1e6, math.NaN(), -3, 0}[cell]
				}
				return v
			})))
		}
		plain := from(math.MaxInt)
		if wantSame(t, name, from(last+1), plain); slices.Equal(printed(from(last)), printed(plain)) {
			t.Errorf("%s: %s is not read", name, c.last)
		}
	}
}

// The predictor is the record's own mean over the three months from each date, so it foretells all if it is read too soon.
func TestRunningSeasonsOfNoiseGiveNoSkill(t *testing.T) {
	t.Parallel()
	c := monthly(242, 1, anomalies(1, 0))
	seasons := lasting(monthly(240, 1, func(t, cell float64) float64 {
		return c.At(int(t), int(cell)) + c.At(int(t)+1, int(cell)) + c.At(int(t)+2, int(cell))
	}), 0, 3)
	o := request.Options{Horizon: 1, Span: 2, Terciles: true, Predictors: []*cube.Cube{seasons}}
	if s := backtest(t, c, forecast.BacktestOptions{Forecast: o, Count: 20}); !(s.Overall.RPSS < 0.1) {
		t.Errorf("the RPSS is %v", s.Overall.RPSS)
	}
}
