package core_test

import (
	"context"
	"fmt"
	"math"

	"github.com/rastercast/rastercast/core"
)

// seasons returns ten years of monthly temperatures at one place, with a little weather.
func seasons() *core.Cube {
	c := &core.Cube{Name: "temperature", X: []float64{10}, Y: []float64{50}, CRS: "EPSG:4326"}
	for t := range 120 {
		c.Time = append(c.Time, fmt.Sprintf("%d-%02d-01", 2011+t/12, t%12+1))
		c.Float64 = append(c.Float64, 5-10*math.Cos(2*math.Pi*float64(t)/12)+math.Sin(float64(t*t))/4)
	}
	return c
}

func ExampleForecast() {
	forecast, err := core.Forecast(context.Background(), seasons(), core.ForecastOptions{Horizon: 7})
	if err != nil {
		panic(err)
	}
	for _, step := range []int{0, 6} {
		fmt.Printf("%s: %.0f\n", forecast.Mean.Time[step], forecast.Mean.At(step, 0))
	}
	// Output:
	// 2021-01-01: -5
	// 2021-07-01: 15
}

func ExampleBacktest() {
	backtest, err := core.Backtest(context.Background(), seasons(), core.BacktestOptions{Models: []string{"climatology", "persistence"}})
	if err != nil {
		panic(err)
	}
	for _, result := range backtest.Results {
		fmt.Printf("%s: RMSE %.1f\n", result.Model, result.Overall.RMSE)
	}
	// Output:
	// climatology: RMSE 0.2
	// persistence: RMSE 0.3
}

func ExampleFit() {
	ctx := context.Background()
	fit, err := core.NewFit(ctx, seasons(), core.ForecastOptions{Horizon: 8})
	if err != nil {
		panic(err)
	}
	// The record holds December 2020, so a third of the first winter is known.
	for _, start := range []string{"2020-12", "2021-06"} {
		season, err := fit.Forecast(ctx, core.ForecastOptions{Horizon: 1, Span: 3, Start: start, Thresholds: []float64{0}})
		if err != nil {
			panic(err)
		}
		fmt.Printf("%s: %.0f, and over 0 by a chance of %.1f\n", season.Mean.TimeBounds[0], season.Mean.At(0, 0), season.Exceedance[0].Probability.At(0, 0))
	}
	// Output:
	// [2020-12-01 2021-03-01]: -4, and over 0 by a chance of 0.0
	// [2021-06-01 2021-09-01]: 14, and over 0 by a chance of 1.0
}

func ExampleVerify() {
	ctx, now, then := context.Background(), seasons(), seasons()
	then.Time, then.Float64 = then.Time[:114], then.Float64[:114]
	forecast, err := core.Forecast(ctx, then, core.ForecastOptions{})
	if err != nil {
		panic(err)
	}
	v, err := core.Verify(ctx, forecast, now)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%s came to %.0f; missed by under a degree: %t\n", v.Outcome.Time[0], v.Outcome.At(0, 0), v.Overall.RMSE < 1)
	// Output: 2020-07-01 came to 15; missed by under a degree: true
}

func ExampleSPI() {
	rain := seasons()
	for t := range rain.Float64 {
		rain.Float64[t] = 50 + 40*math.Sin(float64(t*t))
	}
	copy(rain.Float64[117:], []float64{5, 10, 5})
	index, err := core.SPI(context.Background(), rain, core.SPIOptions{Span: 3})
	if err != nil {
		panic(err)
	}
	fmt.Println("extreme drought:", index.At(119, 0) <= -2)
	// Output: extreme drought: true
}

func ExampleExport() {
	level := &core.Cube{Name: "level", X: []float64{10}, Y: []float64{50}, Time: []string{"2001-01-01", "2001-02-01"}, Float64: []float64{3, 4}}
	file, err := core.Export(level, "netcdf")
	if err != nil {
		panic(err)
	}
	again, err := core.Open(context.Background(), core.OpenOptions{}, core.Bytes("level.nc", file))
	if err != nil {
		panic(err)
	}
	fmt.Println(again.Name, again.Time, again.Float64)
	// Output: level [2001-01-01 2001-02-01] [3 4]
}
