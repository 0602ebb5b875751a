// Package released_test is a program as it was written against the Go API of
// each release. It uses the exported names, fields and methods with the types that they
// had, so it stops compiling just when a user's program could. Like Go's own
// promise, it leaves out struct literals without field names.
//
// It lies outside core so that it cannot import core/internal.
package released_test

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"testing"

	"github.com/rastercast/rastercast/core"
	"github.com/rastercast/rastercast/core/bridge"
)

// are compiles only if its arguments point to values of exactly the type T.
func are[T any](...*T) {}

// isWord takes a field whose type is a string of another name.
func isWord[T ~string](*T) {}

func isComparable[T comparable]() {}

var (
	_ func(context.Context, core.OpenOptions, ...core.Source) (*core.Cube, error)           = core.Open
	_ func(string, []byte) core.Source                                                      = core.Bytes
	_ func(context.Context, *core.Cube, core.ForecastOptions) (*core.ForecastResult, error) = core.Forecast
	_ func(context.Context, *core.Cube, core.BacktestOptions) (*core.BacktestResult, error) = core.Backtest
	_ func(*core.Cube, string) ([]byte, error)                                              = core.Export
	_ func(*core.ForecastResult, string) ([]byte, error)                                    = (*core.ForecastResult).Export
	_ func(context.Context, bridge.Request) (any, *bridge.Failure)                          = bridge.Call

	_ error = (*core.Error)(nil)
	_ interface {
		Cells() int
		Steps() int
		At(step, cell int) float64
		Position(cell int) (x, y float64)
	} = (*core.Cube)(nil)
)

func _(c core.Cube) {
	are[[]float32](&c.Float32)
	are[[]float64](&c.Float64, &c.X, &c.Y)
	are[[]string](&c.Time, &c.Labels, &c.Notes)
	are[string](&c.CRS, &c.Name, &c.Units)
	isWord(&c.Layout)
	isWord(&c.Calendar)

	// The calendar's type had no public name, but its methods could be called.
	date, _ := c.Calendar.Parse("2000-01-01")
	dates, _ := c.Calendar.ParseAll(c.Time)
	first, last, _ := c.Calendar.Span("2000")
	dates[0], date = c.Calendar.AddMonths(date, 1), c.Calendar.At(c.Calendar.Seconds(date))
	valid, days, yearDays := c.Calendar.Valid(date), c.Calendar.MonthDays(2000, 2), c.Calendar.YearDays()
	are[int](&date.Year, &date.Month, &date.Day, &date.Second, &days)
	are[int64](&first, &last)
	are[bool](&valid)
	are[float64](&yearDays)
}

func _(s core.Source, o core.OpenOptions, t core.TimeAxis, e core.Error) {
	are[string](&s.Name, &o.Variable, &o.From, &o.To, &o.DateOrder, &t.Start, &t.Step, &e.Message)
	are[io.ReaderAt](&s.Data)
	are[int64](&s.Size)
	are[*float64](&o.Level)
	are[[]float64](&o.BBox)
	are[int](&o.Coarsen)
	are[*core.TimeAxis](&o.Time)
	isWord(&e.Code)
	isComparable[core.Source]()
	isComparable[core.TimeAxis]()
	isComparable[core.Error]()
}

func _(o core.ForecastOptions, f core.ForecastResult, i core.Interval) {
	are[string](&o.Model, &o.WaveletFamily)
	are[int](&o.Horizon, &o.Components, &o.WaveletLevels)
	are[[]float64](&o.Intervals, &o.Periods)
	are[bool](&o.Published, &o.Log, &o.Fitted)
	are[*float64](&o.Lower, &o.Upper)
	are[uint64](&o.Seed)
	are[core.ForecastOptions](&f.Options)
	are[*core.Cube](&f.Mean, &f.SD, &f.Fitted, &i.Lower, &i.Upper)
	are[[]core.Interval](&f.Intervals)
	are[map[string]any](&f.Details)
	are[[]string](&f.Notes)
	are[float64](&i.Coverage)
	isComparable[core.Interval]()
}

func _(o core.BacktestOptions, b core.BacktestResult, m core.ModelScores, s core.Scores) {
	are[core.ForecastOptions](&o.Forecast)
	are[[]string](&o.Models)
	are[[]int](&o.Origins, &b.Origins)
	are[int](&o.Count, &o.Window)
	are[[]float64](&b.Intervals, &s.Coverage)
	are[[]core.ModelScores](&b.Results)
	are[string](&m.Model)
	are[core.Scores](&m.Overall)
	are[[]core.Scores](&m.ByLead)
	are[*core.Cube](&m.RMSEMap, &m.SkillMap)
	are[float64](&s.RMSE, &s.MAE, &s.MAPE, &s.RMSLE, &s.Correlation, &s.CRPS, &s.SkillPersistence, &s.SkillClimatology)
}

func _(r bridge.Request, f bridge.Func, failure bridge.Failure) {
	are[string](&r.Method)
	are[any](&r.Data)
	are[[]byte](&r.Options)
	are[func(string, float64)](&r.Progress)
	are[int](&r.Rank, &r.Size)
	are[func([][]float64) ([][][]float64, error)](&r.Exchange)
	are[func() (int, error)](&r.Claim)
	are[func(...any) (any, error)](&f)
	are[core.Error](&failure)
}

// What 7af72f0 added.

var _ func(context.Context, core.Source) (*core.ForecastResult, error) = core.OpenForecast

func _(c core.Cube, o core.OpenOptions, a core.Area, f core.ForecastOptions) {
	are[string](&c.StandardName, &c.LongName, &o.Every, &o.Reduce, &a.Name, &f.Transform, &f.Outliers, &f.NormalFrom, &f.NormalTo)
	are[[]string](&c.NoteCodes)
	are[core.Layout](&c.Layout)
	are[core.Calendar](&c.Calendar)
	are[[]float64](&o.NoData, &f.Thresholds, &f.Quantiles)
	are[[][][][2]float64](&a.Polygons)
	are[*[4]float64](&a.Box)
	are[bool](&f.NoBounds, &f.Total, &f.Terciles)
	are[int](&f.Span)
	are[[]core.Area](&f.Areas)
	are[[]*core.Cube](&f.Predictors)
}

func _(f core.ForecastResult, t core.Terciles, e core.Exceedance, q core.Quantile, p core.Predictor) {
	are[[]string](&f.NoteCodes)
	are[string](&f.ReferenceTime, &p.Name)
	are[*core.Cube](&f.Usual, &f.History, &t.Below, &t.Near, &t.Above, &t.Lower, &t.Upper, &e.Probability, &q.Values, &p.Pattern)
	are[*core.Terciles](&f.Terciles)
	are[[]core.Exceedance](&f.Exceedance)
	are[[]core.Quantile](&f.Quantiles)
	are[*core.ForecastResult](&f.Areas)
	are[[]core.Predictor](&f.Predictors)
	are[float64](&e.Threshold, &q.Level)
	are[[]float64](&p.Trust)
	isComparable[core.Terciles]()
	isComparable[core.Exceedance]()
	isComparable[core.Quantile]()
}

func _(o core.BacktestOptions, b core.BacktestResult, m core.ModelScores, a core.AreaScores, s core.Scores, r core.ReliabilityBin) {
	are[bool](&o.AreaWeights)
	are[[]string](&b.Notes, &b.NoteCodes)
	are[*core.Cube](&m.RPSSMap)
	are[[]core.AreaScores](&m.Areas)
	are[string](&a.Name)
	are[core.Scores](&a.Overall)
	are[[]core.Scores](&a.ByLead)
	are[float64](&s.RPSS, &s.ROCBelow, &s.ROCAbove, &r.Stated, &r.Observed)
	are[[]core.ReliabilityBin](&s.Reliability)
	are[int](&r.Count)
	isComparable[core.ReliabilityBin]()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestAProgramOpensForecastsAndExports(t *testing.T) {
	ctx := t.Context()
	file := core.Bytes("points.nc", must(os.ReadFile("testdata/c426546/exports/points.nc")))
	c := must(core.Open(ctx, core.OpenOptions{To: "2003-06"}, file))
	f := must(core.Forecast(ctx, c, core.ForecastOptions{Model: "persistence", Horizon: 2, Periods: []float64{}}))
	back := must(core.Open(ctx, core.OpenOptions{}, core.Bytes("out.csv", must(f.Export("csv")))))
	if back.Layout != "points" || !slices.Equal(back.Time, []string{"2003-07-01", "2003-08-01"}) || !slices.Equal(back.Float64, f.Mean.Float64) {
		t.Errorf("the forecast came back as %+v", back)
	}
	if len(f.Intervals) != 2 || f.Options.Model != "persistence" {
		t.Errorf("got %d intervals and the options %+v", len(f.Intervals), f.Options)
	}

	byHand := &core.Cube{Float64: []float64{1, 2, 4, 3, 5, 4, 6, 8, 7, 9}, X: []float64{0}, Y: []float64{0}}
	options := core.BacktestOptions{Forecast: core.ForecastOptions{Horizon: 1, Periods: []float64{}}, Models: []string{"persistence"}, Origins: []int{9}}
	if mae := must(core.Backtest(ctx, byHand, options)).Results[0].Overall.MAE; !(mae >= 1.999 && mae <= 2.001) {
		t.Errorf("persisting 7 missed 9 by %v", mae)
	}

	_, err := core.Forecast(ctx, c, core.ForecastOptions{Model: "oracle"})
	if failure := (*core.Error)(nil); !errors.As(err, &failure) || failure.Code != "bad-option" {
		t.Errorf("an unknown model gave %v", err)
	}
}

func TestAProgramMakesAnOutlookAndOpensAStoredOne(t *testing.T) {
	ctx := t.Context()
	file := func(name string) core.Source {
		return core.Bytes(name, must(os.ReadFile("testdata/7af72f0/exports/"+name)))
	}
	stored := must(core.OpenForecast(ctx, file("outlook.nc")))
	options := stored.Options
	options.Areas = []core.Area{{Name: "East", Box: &[4]float64{22.5, -17.5, 27.5, -7.5}}}
	options.Predictors = []*core.Cube{must(core.Open(ctx, core.OpenOptions{}, file("index.nc")))}
	fresh := must(core.Forecast(ctx, must(core.Open(ctx, core.OpenOptions{}, file("years.nc"))), options))
	for _, f := range []*core.ForecastResult{stored, fresh} {
		if f.Options.Span != 3 || !f.Options.Total || f.Options.NormalTo != "2011" || f.ReferenceTime != "2012-12-01" {
			t.Errorf("the options are %+v, as of %s", f.Options, f.ReferenceTime)
		}
		if f.Terciles.Above.Steps() != 2 || f.Exceedance[1].Threshold != 20.5 || f.Quantiles[0].Level != 0.1 || f.Predictors[0].Name != "index" {
			t.Errorf("the layers are %+v", f)
		}
		if !slices.Equal(f.Areas.Mean.Labels, []string{"East"}) || f.Areas.History.Steps() != 144 {
			t.Errorf("the areas are %+v", f.Areas)
		}
	}
}

func TestTheBridgeHasEveryMethod(t *testing.T) {
	for _, method := range []string{
		"inspect", "open", "export", "forecast", "backtest", "anomalies", "pca", "modwt", "dwt", "arnn", "describe",
		"decompose", "arima", "ssa", "regions", "covariogram", "starma", "deform", "interpolate", "simulate", "openForecast",
	} {
		// A method refuses an empty request as the caller's fault. One that is missing is an internal failure.
		if _, failure := bridge.Call(t.Context(), bridge.Request{Method: method}); failure == nil || failure.Code == "internal" {
			t.Errorf("%s gave %v", method, failure)
		}
	}
}
