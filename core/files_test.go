package core_test

import (
	"context"
	"fmt"

	"github.com/rastercast/rastercast/core"
)

func ExampleOpen() {
	table := "lon,lat,2001-01,2001-02,2001-03\n10,50,1,2,3\n11,50,4,5,6\n"
	c, err := core.Open(context.Background(), core.OpenOptions{From: "2001-02"}, core.Bytes("rain.csv", []byte(table)))
	if err != nil {
		panic(err)
	}
	fmt.Println(c.Name, c.Time, c.Float64)
	// Output: rain [2001-02-01 2001-03-01] [2 5 3 6]
}

func ExampleForecastResult_Export() {
	ctx := context.Background()
	level := &core.Cube{Name: "level", X: []float64{0}, Y: []float64{0}, Float64: []float64{3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8}}
	forecast, err := core.Forecast(ctx, level, core.ForecastOptions{Model: "persistence", Horizon: 2, Periods: []float64{}})
	if err != nil {
		panic(err)
	}
	file, err := forecast.Export("netcdf")
	if err != nil {
		panic(err)
	}
	mean, err := core.Open(ctx, core.OpenOptions{}, core.Bytes("forecast.nc", file))
	if err != nil {
		panic(err)
	}
	fmt.Printf("%s %.1f\n", mean.Name, mean.Float64)
	// Output: level [8.0 8.0]
}
