package forecast_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/request"
)

// rowsArea is a box over the first rows of a monthly cube.
func rowsArea(name string, rows float64) area.Area {
	return area.Area{Name: name, Box: &[4]float64{-0.5, 0.5 - rows, 3.5, 0.5}}
}

// Each January holds its year's number, from 0, and each February twice that.
// numpy.quantile(numpy.arange(10, 40), [1/3, 2/3]) is 19.667 and 29.333.
func TestNormalsByHand(t *testing.T) {
	c := monthly(480, 1, func(t, cell float64) float64 { return math.Floor(t/12)*(1+math.Mod(t, 12)) + cell })
	for _, test := range []struct {
		o    request.Options
		want []float64
	}{
		{request.Options{}, []float64{59.0 / 3, 88.0 / 3, 24.5}},
		{request.Options{NormalFrom: "2000", NormalTo: "2009"}, []float64{3, 6, 4.5}},
		{request.Options{NormalFrom: "2000", NormalTo: "2009", Span: 2, Total: true}, []float64{9, 18, 13.5}},
	} {
		test.o.Terciles, test.o.Model = true, "persistence"
		f := run(t, c, test.o)
		if got := []float64{f.Terciles.Lower.At(0, 0), f.Terciles.Upper.At(0, 0), f.Usual.At(0, 0)}; !floats.EqualApprox(got, test.want, 1e-9) {
			t.Errorf("%+v: the limits and the usual value are %v, want %v", test.o, got, test.want)
		}
	}
}

func TestSpansAndAreasAreMeansOfTheMaps(t *testing.T) {
	c, areas := monthly(120, 3, monsoon(2)), []area.Area{rowsArea("north", 2)}
	c.CRS = "EPSG:3857" // so that the cells are of one size
	steps, totals := run(t, c, request.Options{Horizon: 8, Areas: areas}), run(t, c, request.Options{Horizon: 6, Span: 3, Total: true, Areas: areas})
	for step := range 6 {
		want := steps.Mean.At(step, 5) + steps.Mean.At(step+1, 5) + steps.Mean.At(step+2, 5)
		if got := totals.Mean.At(step, 5); !(math.Abs(got-want) <= 1e-9) || totals.Mean.Time[step] != steps.Mean.Time[step] {
			t.Errorf("step %d: the total is %v, want %v", step, got, want)
		}
		if got, want := totals.Areas.Mean.At(step, 0), mean(totals.Mean.Float64[12*step:][:8]); !(math.Abs(got-want) <= 1e-9) {
			t.Errorf("step %d: the area's mean is %v, want %v", step, got, want)
		}
	}
	if got, want := totals.Areas.History.At(6, 0), mean(c.Float64[12*6:][:8]); !(math.Abs(got-want) <= 1e-9) || totals.Areas.Mean.Labels[0] != "north" {
		t.Errorf("the history is %v, want %v", got, want)
	}
}

// With no memory, a mean of 3 steps has the standard error 1/√3. Half the variance
// is shared, so a mean of 24 cells has √(1/2 + 1/48).
func TestSpreadsOfSpansAndAreasInClosedForm(t *testing.T) {
	c, whole := monthly(1200, 6, climate(1, 0)), math.Sqrt(0.5+1.0/48)
	for span, want := range map[int]float64{1: 1, 3: 1 / math.Sqrt(3)} {
		f := run(t, c, request.Options{Model: "climatology", Span: span, Areas: []area.Area{rowsArea("all", 6)}})
		if cells, region := mean(f.SD.Float64), mean(f.Areas.SD.Float64); !(math.Abs(cells/want-1) <= 0.08) || !(math.Abs(region/want/whole-1) <= 0.12) {
			t.Errorf("span %d: standard errors %v and %v, want %v and %v", span, cells, region, want, want*whole)
		}
	}
}

// The mean of 1,600 cells that err independently has the standard error 1/40.
func TestTheErrorsOfALargeAreaCancel(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	c := monthly(360, 400, func(_, _ float64) float64 { return random.NormFloat64() })
	c.CRS = "EPSG:3857"
	f := run(t, c, request.Options{Model: "climatology", Areas: []area.Area{rowsArea("all", 400)}})
	if got := 40 * mean(f.Areas.SD.Float64); !(math.Abs(got-1) <= 0.2) {
		t.Errorf("the standard error is %v times the true one", got)
	}
}

func TestChancesAreReliableAndModest(t *testing.T) {
	o := forecast.BacktestOptions{Models: []string{"damped-persistence"}, Count: 60, Forecast: request.Options{Terciles: true, Horizon: 2, Areas: []area.Area{rowsArea("all", 5)}}}
	s := backtest(t, monthly(480, 5, weather(1)), o)
	for _, bin := range s.Overall.Reliability {
		if bin.Count > 300 && !(math.Abs(bin.Stated-bin.Observed) <= 0.07) {
			t.Errorf("%+v", bin)
		}
	}
	if !(s.Overall.RPSS >= 0.25) || !(s.Overall.ROCAbove >= 0.8) || !(s.Areas[0].Overall.RPSS >= 0.1) || !(math.Abs(mean(s.RPSSMap.Float64)-s.Overall.RPSS) <= 0.02) {
		t.Errorf("cells %+v, area %+v", s.Overall, s.Areas[0].Overall)
	}

	// Noise has no signal, so its chances come out near a third with nothing to shrink them.
	f := run(t, monthly(600, 5, climate(2, 0)), request.Options{Terciles: true})
	wantThirds(t, f, 30)
}

// wantThirds allows for limits that come from so many years, and so cut off a binomial share.
func wantThirds(t *testing.T, f *outlook.Result, years float64) {
	t.Helper()
	above := f.Terciles.Above.Float64
	if centre, sd := stat.MeanStdDev(above, nil); !(math.Abs(centre-1.0/3) <= 0.05) || !(sd <= math.Sqrt(2.0/9/years)) {
		t.Errorf("the chance of the upper third is %v ± %v", centre, sd)
	}
}

func TestDrySeasonsAndEmptyAreasHaveNoChances(t *testing.T) {
	c := blanked(monthly(240, 2, monsoon(3)), 240, func(_, cell int) bool { return cell < 4 })
	f := run(t, c, request.Options{Terciles: true, Areas: []area.Area{rowsArea("sea", 1), rowsArea("both", 2)}})
	if above := f.Terciles.Above; !math.IsNaN(above.At(0, 5)) || math.IsNaN(above.At(5, 5)) || !math.IsNaN(f.Areas.Mean.At(5, 0)) || math.IsNaN(f.Areas.Terciles.Above.At(5, 1)) {
		t.Errorf("January %v, June %v, areas %v", above.At(0, 5), above.At(5, 5), f.Areas.Mean.Float64)
	}
	wantCodes(t, f, "no-terciles", "area-no-data")
}

// patchyRain falls on a share of the steps that rises with the row, in exponential amounts of mean 6.
func patchyRain(seed uint64) func(t, cell float64) float64 {
	random := rand.New(rand.NewPCG(seed, 8))
	return func(_, cell float64) float64 {
		if random.Float64() < wetShares[int(cell)/4] {
			return 6 * random.ExpFloat64()
		}
		return 0
	}
}

var wetShares = []float64{0.08, 0.2, 0.45, 0.6, 0.85}

// The chance of over x is the share times exp(−x/6), and that of any rain in three steps 1 − (1 − share)³.
func TestTheChanceOfRainInClosedForm(t *testing.T) {
	c := monthly(600, len(wetShares), patchyRain(1))
	for _, o := range []request.Options{{}, {Transform: "none"}, {Transform: "log"}, {Model: "climatology"}, {Span: 3}} {
		o.Horizon, o.Thresholds = 12, []float64{0, 1, 10}
		f := run(t, c, o)
		for row, share := range wetShares {
			for _, e := range f.Exceedance {
				want, got := share*math.Exp(-e.Threshold/6), 0.0
				if o.Span > 1 {
					if want = 1 - (1-share)*(1-share)*(1-share); e.Threshold > 0 {
						continue
					}
				}
				for step := range 12 {
					got += mean(e.Probability.Float64[step*c.Cells()+4*row:][:4]) / 12
				}
				if !(math.Abs(got-want) <= 0.1) {
					t.Errorf("%s, %s, span %d: the chance of over %v is %.3f, want %.3f", f.Options.Model, f.Options.Transform, o.Span, e.Threshold, got, want)
				}
			}
		}
	}
}

func TestTiesAndGapsAreNoSkill(t *testing.T) {
	o := forecast.BacktestOptions{Models: []string{"climatology"}, Count: 30, Forecast: request.Options{Terciles: true}}
	if s := backtest(t, monthly(480, 3, patchyRain(2)), o); !(math.Abs(s.Overall.RPSS) <= 0.04) {
		t.Errorf("dry steps give the RPSS %v", s.Overall.RPSS)
	}
	wantThirds(t, run(t, monthly(480, 5, withGaps(0.25, climate(2, 0))), request.Options{Terciles: true, Span: 3}), 30*0.75*0.75*0.75)
}

// What last happened is, in the calm season, many standard errors off.
func TestChancesAreAThirdHoweverTheSpreadSwings(t *testing.T) {
	noise := anomalies(3, 0)
	c := monthly(360, 2, func(t, cell float64) float64 { return noise(t, cell) * math.Pow(40, math.Cos(2*math.Pi*t/12)) })
	wantThirds(t, run(t, c, request.Options{Terciles: true, Horizon: 8}), 30)
}

func TestLongSpansAllowForGaps(t *testing.T) {
	o := request.Options{Model: "climatology", Terciles: true, Span: 10, Horizon: 1, Areas: []area.Area{rowsArea("all", 2)}}
	whole, gappy := run(t, monthly(360, 2, weather(1)), o), run(t, monthly(360, 2, withGaps(0.1, weather(1))), o)
	if !floats.EqualApprox(gappy.Terciles.Upper.Float64, whole.Terciles.Upper.Float64, 0.015) || !(gappy.Areas.SD.At(0, 0) < mean(gappy.SD.Float64)) {
		t.Errorf("got the limits %v, want %v", gappy.Terciles.Upper.Float64, whole.Terciles.Upper.Float64)
	}
}

func TestOptionsThatDoNotSuitTheRecordAreNoted(t *testing.T) {
	c := monthly(60, 1, monsoon(1))
	c.Units = "mm/day"
	f := run(t, c, request.Options{Span: 3, Total: true, Lower: new(0.0), Upper: new(1.0)})
	if wantCodes(t, f, "beyond-bounds", "total-of-rates"); !(slices.Max(f.SD.Float64) <= 1.5) {
		t.Errorf("a total from 0 to 3 has the standard error %v", slices.Max(f.SD.Float64))
	}
}

func TestABacktestWaitsForNormals(t *testing.T) {
	r, err := forecast.Backtest(t.Context(), monthly(78, 1, weather(1)), forecast.BacktestOptions{Count: 3, Forecast: request.Options{Terciles: true}})
	if err != nil || r.Origins[0] != 60 || r.Origins[2] != 72 {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestBadOutlooksNameTheirCause(t *testing.T) {
	c := monthly(96, 1, weather(1))
	for words, o := range map[string]request.Options{
		"holds none of the record": {Terciles: true, NormalFrom: "1961", NormalTo: "1990"},
		"at least 5 past values":   {Terciles: true, NormalFrom: "2005"},
		"before it starts":         {Terciles: true, NormalFrom: "2005", NormalTo: "2001"},
		"cannot be read":           {Terciles: true, NormalFrom: "last year"},
		"needs at least 120 steps": {Span: 60},
	} {
		_, err := forecast.Run(t.Context(), c, o)
		if e, ok := errors.AsType[*fault.Error](err); !ok || !strings.Contains(e.Message, words) {
			t.Errorf("want %q, got %v", words, err)
		}
	}
	if f := run(t, c, request.Options{Terciles: true, NormalFrom: "1991", NormalTo: "2020"}); !hasNote(f, "reaches outside the record") || !hasNote(f, "under 10 years") {
		t.Errorf("notes: %q", f.Notes)
	}
}

// Steps after those that are scored may be anything, in the target or in a predictor.
func TestNoOptionSeesTheFuture(t *testing.T) {
	scores := func(later float64) []any {
		rain, ocean := monsoon(4), climate(4, 0.7)
		c := monthly(170, 2, func(t, cell float64) float64 { return rain(t, cell) + later*max(0, t-153) })
		predictor := monthly(170, 1, func(t, cell float64) float64 { return ocean(t, cell) + later*max(0, t-149) })
		s := backtest(t, c, forecast.BacktestOptions{Origins: []int{150}, Forecast: request.Options{
			Horizon: 2, Span: 3, Total: true, Terciles: true, Thresholds: []float64{50}, Quantiles: []float64{0.3},
			Areas: []area.Area{rowsArea("north", 1)}, Predictors: []*cube.Cube{predictor},
		}})
		return []any{s.Overall.RMSE, s.Overall.CRPS, s.Overall.RPSS, s.Areas[0].Overall.CRPS, s.Areas[0].Overall.RPSS, s.Overall.SkillClimatology}
	}
	if calm, wild := scores(0), scores(-40); !slices.Equal(calm, wild) {
		t.Errorf("the future changed %v to %v", calm, wild)
	}
}

func TestReferencesIgnoreTheModelsOptions(t *testing.T) {
	c := monthly(120, 1, showers(3, 0))
	reference := func(o request.Options) float64 {
		s := backtest(t, c, forecast.BacktestOptions{Forecast: o, Count: 4}).Overall
		return s.RMSE * s.RMSE / (1 - s.SkillPersistence)
	}
	if plain, other := reference(request.Options{}), reference(request.Options{Log: true, Periods: []float64{5}, Upper: new(1.0)}); !(math.Abs(plain/other-1) <= 1e-12) {
		t.Errorf("persistence has the squared error %v, and %v beside another model", plain, other)
	}
}

// The rows at 60° have half the area of the one at the equator.
func TestAreaWeights(t *testing.T) {
	c := monthly(30, 3, func(t, cell float64) float64 { return t * (1 + math.Floor(cell/4)) })
	c.Y, c.CRS = []float64{60, 0, -60}, cube.LonLat
	s := backtest(t, c, forecast.BacktestOptions{Models: []string{"persistence"}, AreaWeights: true, Count: 1, Forecast: request.Options{Horizon: 1}})
	if want := math.Sqrt((1*0.5 + 4 + 9*0.5) / 2); !(math.Abs(s.Overall.RMSE-want) <= 1e-6) {
		t.Errorf("got %v, want %v", s.Overall.RMSE, want)
	}
}
