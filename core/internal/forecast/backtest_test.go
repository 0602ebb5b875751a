package forecast_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/request"
	"github.com/rastercast/rastercast/core/internal/task"
)

func backtest(t *testing.T, c *cube.Cube, o forecast.BacktestOptions) forecast.ModelScores {
	t.Helper()
	b, err := forecast.Backtest(t.Context(), c, o)
	if err != nil {
		t.Fatal(err)
	}
	return b.Results[0]
}

// With one origin and one lead, the RMSE map is the size of each cell's error, to the bit.
func TestBacktestEqualsForecastOnTheCutCube(t *testing.T) {
	c := monthly(70, 2, withGaps(0.05, weather(1)))
	for name, o := range variants {
		for _, window := range []int{0, 48} {
			o.Horizon = 1
			scores := backtest(t, c, forecast.BacktestOptions{Forecast: o, Models: []string{o.Model}, Origins: []int{60}, Window: window})
			f := run(t, cube.Cut(c, min(window, 12), 60), o)
			for cell, got := range scores.RMSEMap.Float64 {
				if want := math.Abs(f.Mean.At(0, cell) - c.At(60, cell)); got != want && !math.IsNaN(c.At(60, cell)) {
					t.Fatalf("%s, window %d, cell %d: the backtest missed by %v and the forecast by %v", name, window, cell, got, want)
				}
			}
		}
	}
}

// inTeam runs work as each of that many workers, the leader last, and prints its result.
func inTeam(t *testing.T, size int, work func(ctx context.Context) ([]any, error)) string {
	t.Helper()
	shares := make([][][]float64, size)
	for rank := size - 1; ; rank-- {
		result, err := work(task.WithTeam(t.Context(), task.Team{Rank: rank, Size: size, Exchange: func(own [][]float64) ([][][]float64, error) {
			shares[rank] = own
			return shares, nil
		}}))
		if err != nil && (rank == 0 || !errors.Is(err, task.ErrHandedIn)) {
			t.Fatal(err)
		}
		if rank == 0 {
			return fmt.Sprint(result...)
		}
	}
}

func TestWorkersChangeNoBit(t *testing.T) {
	c := monthly(60, 2, withGaps(0.05, weather(2)))
	for name, o := range variants {
		forecasting := func(intervals []float64) func(ctx context.Context) ([]any, error) {
			return func(ctx context.Context) ([]any, error) {
				o := o
				o.Intervals = intervals
				f, err := forecast.Run(ctx, c, o)
				if err != nil {
					return nil, err
				}
				return []any{f.Mean, f.SD, f.Details, f.Notes}, nil
			}
		}
		backtesting := func(ctx context.Context) ([]any, error) {
			b, err := forecast.Backtest(ctx, c, forecast.BacktestOptions{Forecast: o, Models: []string{o.Model}, Count: 4})
			if err != nil {
				return nil, err
			}
			return []any{b.Results[0].ByLead, b.Results[0].SkillMap}, nil
		}
		for i, work := range []func(context.Context) ([]any, error){forecasting(nil), forecasting([]float64{}), backtesting} {
			if inTeam(t, 1, work) != inTeam(t, 3, work) {
				t.Errorf("%s, call %d: three workers differ from one", name, i)
			}
		}
	}
}

// On an AR(1) the best RMSE at lead h is 0.5·√((1-0.64^h)/0.36).
func TestAutoIsNearTheBestAndCovers(t *testing.T) {
	scores := backtest(t, monthly(300, 10, weather(3)), forecast.BacktestOptions{Count: 16})
	for lead, s := range scores.ByLead {
		if best := 0.5 * math.Sqrt((1-math.Pow(0.64, float64(lead+1)))/0.36); !(math.Abs(s.RMSE/best-1) <= 0.1) {
			t.Errorf("lead %d: RMSE %v, and the best possible is %v", lead+1, s.RMSE, best)
		}
	}
	s := scores.Overall
	if !(math.Abs(s.Coverage[0]-0.8) <= 0.04) || !(math.Abs(s.Coverage[1]-0.95) <= 0.025) || !(s.SkillPersistence >= 0.1) || !(s.SkillClimatology >= 0.1) {
		t.Errorf("%+v", s)
	}
}

func TestLeadsSkipAbsentSteps(t *testing.T) {
	c := monthly(40, 1, func(t, _ float64) float64 { return t })
	c.Float64, c.Time = slices.Delete(c.Float64, 4*31, 4*32), slices.Delete(c.Time, 31, 32)
	leads := backtest(t, c, forecast.BacktestOptions{
		Models: []string{"persistence"}, Origins: []int{30}, Forecast: request.Options{Horizon: 3, Periods: []float64{}},
	}).ByLead
	if !(math.Abs(leads[0].RMSE-1) <= 1e-9) || !math.IsNaN(leads[1].RMSE) || !(math.Abs(leads[2].RMSE-3) <= 1e-9) || !(math.Abs(leads[2].SkillPersistence) <= 1e-9) {
		t.Errorf("%+v", leads)
	}
}
