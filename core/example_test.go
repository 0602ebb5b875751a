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
