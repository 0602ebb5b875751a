package forecast_test

import (
	"math"
	"slices"
	"testing"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/request"
)

// autumns is a made-up climate from 2000 on. A signal makes 64 % of the variance of each October to December, and is 1.5 in the last year.
type autumns struct {
	signal []float64
	seed   uint64
}

const guidedYears = 36 // and one more that is forecast

func newAutumns(seed uint64) autumns {
	return autumns{append(redNoise(seed, guidedYears, 0), 1.5, -1, 2), seed}
}

// seasons returns the record with one value a year, of unit variance. Its next value is 1.2 ± 0.6.
func (a autumns) seasons() *cube.Cube {
	noise := anomalies(a.seed, 0)
	return octoberToDecember(guidedYears, 2, func(t, cell float64) float64 { return 0.8*a.signal[int(t)] + 0.6*noise(t, cell) })
}

// months returns the record up to the last September. Its mean over the next three months is 1.2 ± 0.6.
func (a autumns) months() *cube.Cube {
	noise := anomalies(a.seed, 0)
	return monthly(12*guidedYears+9, 2, func(t, cell float64) float64 {
		return 0.8*a.signal[int(t)/12]*float64(int(t)%12/9) + 0.6*math.Sqrt(3)*noise(t, cell)
	})
}

// model returns runs that see the signal through a little noise, up to two years past the one that is forecast.
func (a autumns) model(seed uint64) *cube.Cube {
	noise := anomalies(100*a.seed+seed, 0)
	return octoberToDecember(len(a.signal), 2, func(t, cell float64) float64 { return a.signal[int(t)] + 0.2*noise(t, cell) })
}

func guided(models ...*cube.Cube) request.Options {
	return request.Options{Horizon: 1, Guidance: models}
}

// Regression on 36 years finds the signal to 0.15, and three draws to 0.09.
func TestGuidanceWinsItsSignal(t *testing.T) {
	as := func(change func(float64) float64, c *cube.Cube) *cube.Cube {
		return changed(c, func(_, _ int, v float64) float64 { return change(v) })
	}
	for name, of := range map[string]func(a autumns) (*cube.Cube, request.Options){
		"seasons": func(a autumns) (*cube.Cube, request.Options) { return a.seasons(), guided(a.model(1)) },
		"months": func(a autumns) (*cube.Cube, request.Options) {
			return a.months(), request.Options{Horizon: 1, Span: 3, Guidance: []*cube.Cube{a.model(1)}}
		},
		"months up to July": func(a autumns) (*cube.Cube, request.Options) {
			return cube.Cut(a.months(), 0, 12*guidedYears+7), request.Options{Horizon: 1, Span: 3, Start: "2036-10", Guidance: []*cube.Cube{a.model(1)}}
		},
		"autumn months, and a run for each": func(a autumns) (*cube.Cube, request.Options) {
			autumn, model := func(d calendar.Date) bool { return d.Month > 9 }, a.model(1)
			runs := lasting(only(monthly(12*model.Steps(), 2, func(t, cell float64) float64 { return model.At(int(t)/12, int(cell)) }), autumn), 0, 1)
			return only(a.months(), autumn), request.Options{Horizon: 1, Span: 3, Guidance: []*cube.Cube{runs}}
		},
		"stations with gaps": func(a autumns) (*cube.Cube, request.Options) {
			return asPoints(blanked(a.seasons(), guidedYears, func(step, cell int) bool { return (step+3*cell)%7 == 0 || step == 20 })), guided(a.model(1))
		},
		"another grid, calendar and unit, dated by the middle": func(a autumns) (*cube.Cube, request.Options) {
			sea := with(as(func(v float64) float64 { return 3e-8 - 1e-9*v }, a.model(1)), func(c *cube.Cube) { c.Calendar, c.X = calendar.Day360, []float64{100, 110, 120, 130} })
			return a.seasons(), guided(lasting(redated(sea, "2000-11-16", 12, 0), 1, 3))
		},
		"no stated periods": func(a autumns) (*cube.Cube, request.Options) {
			unstated := func(c *cube.Cube) { c.TimeBounds = nil }
			return with(a.seasons(), unstated), guided(with(a.model(1), unstated))
		},
		"models of other years": func(a autumns) (*cube.Cube, request.Options) {
			holed := blanked(a.model(2), guidedYears+1, func(step, _ int) bool { return step > 24 && step < guidedYears })
			return a.seasons(), guided(cube.Cut(a.model(1), 12, guidedYears+1), holed)
		},
		"with a predictor": func(a autumns) (*cube.Cube, request.Options) {
			return a.seasons(), request.Options{Horizon: 1, Guidance: []*cube.Cube{a.model(1)}, Predictors: []*cube.Cube{index(redNoise(9, 12*guidedYears+9, 0.8))}}
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var means, errors []float64
			for seed := range uint64(3) {
				c, o := of(newAutumns(seed))
				f := run(t, c, everything(o))
				means, errors = append(means, f.Mean.Float64...), append(errors, f.SD.Float64...)
				weight := 0.0
				for _, model := range f.Guidance {
					weight += model.Weight
				}
				if wantCodes(t, f, "guidance-used"); !(weight > 0.6 && weight < 1+1e-9) || !(f.Areas.Terciles.Above.At(0, 1) > 0.5) || slices.Contains(f.NoteCodes, "no-skill") {
					t.Errorf("seed %d: %+v gives a chance of %v: %q", seed, f.Guidance, f.Areas.Terciles.Above.At(0, 1), f.Notes)
				}
			}
			if !near(mean(means), 1.2, 0.3) || !(slices.Min(means) > 0.4) || !near(mean(errors), 0.66, 0.12) || !(slices.Min(errors) > 0.35) {
				t.Errorf("got %.2f ± %.2f, and at least %.2f and %.2f; want 1.2 ± 0.6", mean(means), mean(errors), slices.Min(means), slices.Min(errors))
			}
		})
	}
}

// The rain is 100·exp(x/2) of an x of 1.2 ± 0.6, so its mean is 100·exp(0.645).
func TestGuidanceForRain(t *testing.T) {
	t.Parallel()
	a := newAutumns(1)
	rain := changed(a.seasons(), func(step, cell int, v float64) float64 {
		if cell == 0 && step%9 > 0 {
			return 0 // a desert
		}
		return 100 * math.Exp(v/2)
	})
	f := run(t, rain, everything(guided(a.model(1))))
	if !near(mean(f.Mean.Float64[1:]), 100*math.Exp(0.645), 35) || !(slices.Min(f.Quantiles[0].Values.Float64) >= 0) || !(f.Intervals[0].Lower.At(0, 0) < 5) {
		t.Errorf("got %.0f, from %.0f on", f.Mean.Float64, f.Intervals[0].Lower.Float64)
	}
}

func TestAUselessModelGetsLittleWeight(t *testing.T) {
	t.Parallel()
	var beside, alone []float64
	for seed := range uint64(12) {
		a, useless := newAutumns(seed), newAutumns(50+seed).model(1)
		f := run(t, a.seasons(), guided(useless, a.model(1)))
		if !near(f.Guidance[1].Correlation, 0.78, 0.25) {
			t.Errorf("seed %d: a model whose correlation is 0.78 has %v", seed, f.Guidance[1].Correlation)
		}
		beside, alone = append(beside, f.Guidance[0].Weight), append(alone, math.Abs(mean(run(t, a.seasons(), guided(useless)).Mean.Float64)))
	}
	// Alone it says 1.5, and the mean of 36 years is itself 0.12 from 0.
	if !(mean(beside) < 0.1) || !(mean(alone) < 0.25) {
		t.Errorf("beside a good one it gets %.2f, and alone it moves the forecast by %.2f", beside, alone)
	}
}

func TestAUselessModelIsNotSaidToCount(t *testing.T) {
	t.Parallel()
	var weights []float64
	for seed := range uint64(20) {
		weights = append(weights, run(t, newAutumns(seed).seasons(), guided(newAutumns(50+seed).model(1))).Guidance[0].Weight)
	}
	if !(mean(weights) < 0.15) {
		t.Errorf("its weights are %.2f", weights)
	}
}

func TestOnlyThisYearsRunIsNew(t *testing.T) {
	t.Parallel()
	a := newAutumns(1)
	for name, c := range map[string]*cube.Cube{"seasons": a.seasons(), "months": a.months()} {
		from := func(first int) request.Options {
			return request.Options{Horizon: 15, Guidance: []*cube.Cube{changed(a.model(1), func(step, _ int, v float64) float64 {
				return []float64{v, -v, 1e6}[min(max(0, step-first+1), 2)]
			})}}
		}
		plain := run(t, c, from(math.MaxInt32))
		wantSame(t, name, run(t, c, from(guidedYears+1)), plain)
		if dry := run(t, c, from(guidedYears)); !(dry.Mean.At(0, 0) < 0 && plain.Mean.At(0, 0) > 0) {
			t.Errorf("%s: the opposite run turns %v into %v", name, plain.Mean.At(0, 0), dry.Mean.At(0, 0))
		}
	}
}

// With a correlation of 0.8 the RPSS is about 0.4 (Tippett, Barnston and DelSole 2010: 1 − √(1 − r²)).
func TestABacktestStartsWithTheModelsSeasons(t *testing.T) {
	t.Parallel()
	a := newAutumns(2)
	for span, c := range map[int]*cube.Cube{1: a.seasons(), 3: a.months()} {
		o := request.Options{Horizon: 1, Span: span, Terciles: true, Areas: []area.Area{rowsArea("all", 2)}, Guidance: []*cube.Cube{a.model(1)}}
		b, err := forecast.Backtest(t.Context(), c, forecast.BacktestOptions{Forecast: o, Count: 8})
		if err != nil {
			t.Fatal(err)
		}
		if s := b.Results[0]; len(b.Origins) != 8 || c.Time[b.Origins[0]] != "2028-10-01" || c.Time[b.Origins[7]] != "2035-10-01" || !(s.Overall.RPSS > 0.15) || !(s.Areas[0].Overall.RPSS > 0.15) {
			t.Errorf("span %d: origins %v give %v, and %v for the area", span, b.Origins, s.Overall.RPSS, s.Areas[0].Overall.RPSS)
		}
	}
}

// The record ends with August, so each year's season is forecast from the same month, and the last is still to come.
func TestABacktestKeepsTheLeadOfItsStart(t *testing.T) {
	t.Parallel()
	a := newAutumns(2)
	o := request.Options{Horizon: 1, Span: 3, Start: "2036-10", Guidance: []*cube.Cube{a.model(1)}}
	b, err := forecast.Backtest(t.Context(), cube.Cut(a.months(), 0, 12*guidedYears+8), forecast.BacktestOptions{Forecast: o, Count: 2})
	if want := []int{12*34 + 8, 12*35 + 8}; err != nil || !slices.Equal(b.Origins, want) {
		t.Errorf("got %+v, %v; want the origins %v", b, err, want)
	}
}

// October is known. A model may have the whole season, or only November and December.
func TestABacktestOfASeasonUnderWay(t *testing.T) {
	t.Parallel()
	a := newAutumns(2)
	record := monthly(12*guidedYears+10, 2, anomalies(1, 0))
	for _, model := range []*cube.Cube{a.model(1), lasting(redated(a.model(1), "2000-11-01", 12, 0), 0, 2)} {
		o := request.Options{Horizon: 1, Span: 3, Start: "2036-10", Guidance: []*cube.Cube{model}}
		b, err := forecast.Backtest(t.Context(), record, forecast.BacktestOptions{Forecast: o, Count: 2})
		if want := []int{12*34 + 10, 12*35 + 10}; err != nil || !slices.Equal(b.Origins, want) {
			t.Errorf("from %s: got %+v, %v; want the origins %v", model.Time[0], b, err, want)
		}
	}
}

func TestBadGuidanceNamesItsCause(t *testing.T) {
	t.Parallel()
	a := newAutumns(1)
	model, summers := a.model(1), lasting(redated(a.model(1), "2000-06-01", 12, 0), 0, 3)
	for _, c := range []struct {
		record, model *cube.Cube
		id, words     string
	}{
		{a.seasons(), cube.Cut(model, 0, guidedYears), "guidance-no-run", "from 2036-10-01 on"},
		{a.months(), cube.Cut(model, 0, guidedYears), "guidance-no-run", "from 2036-10-01 on"},
		{a.months(), blanked(model, guidedYears+2, func(step, _ int) bool { return step == guidedYears }), "guidance-no-run", "from 2036-10-01 on"},
		{a.seasons(), cube.Cut(model, guidedYears-9, guidedYears+1), "guidance-overlap", "9 years in common"},
		{a.months(), cube.Cut(model, guidedYears, guidedYears+1), "guidance-overlap", "0 years in common"},
		{cube.Cut(a.seasons(), guidedYears-9, guidedYears), model, "guidance-overlap", "9 years in common"},
		{a.seasons(), summers, "guidance-season", "another season (June to August) than the record holds (October to December)"},
		{a.seasons(), lasting(redated(a.model(1), "2000-09-01", 12, 0), 0, 3), "guidance-season", "September to November"},
		{only(a.months(), summer), model, "guidance-season", "holds (June to September)"},
		{a.months(), summers, "guidance-not-asked", "its next is for 2037-06-01"},
		{a.seasons(), with(model, func(c *cube.Cube) { c.Time, c.TimeBounds = nil, nil }), "predictor-undated", "model 1"},
	} {
		wantFault(t, refusal(t, c.record, guided(c.model)), c.id, c.words)
	}
	// Beside a sound model, one that lacks its run or its years is only left out.
	f := run(t, a.seasons(), guided(cube.Cut(model, 0, guidedYears), model, cube.Cut(model, 30, guidedYears+1)))
	if !hasNote(f, "model 1: it has no run") || !hasNote(f, "model 3: it has under ten years") || f.Guidance[0].Weight+f.Guidance[2].Weight != 0 {
		t.Errorf("%+v: %q", f.Guidance, f.Notes)
	}
}
