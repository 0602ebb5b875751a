package forecast_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/forecast"
)

// largeGrid has two persistent patterns, noise that grows from north to south, an island and a wild value.
func largeGrid(steps, side int) *cube.Cube {
	c := monthly(steps, 0, nil)
	c.X, c.Y, c.Float64, c.CRS = make([]float64, side), make([]float64, side), nil, "EPSG:3857"
	wave := make([]float64, side)
	for i := range side {
		c.X[i], c.Y[i], wave[i] = float64(i), float64(-i), math.Sin(float64(i)/25)
	}
	random, a, b := rand.New(rand.NewPCG(1, 8)), 0.0, 0.0
	for t := range steps {
		a, b = 0.9*a+random.NormFloat64(), 0.8*b+random.NormFloat64()
		season := 3 * math.Sin(math.Pi*float64(t)/6)
		for cell := range side * side {
			row, column := cell/side, cell%side
			v := season + a*wave[row] + b*wave[column] + (0.2+float64(row)/float64(side))*random.NormFloat64()
			if row > 50 && row < 60 && column < 9 {
				v = math.NaN()
			}
			c.Float32 = append(c.Float32, float32(v))
		}
	}
	c.Float32[len(c.Float32)-7] = -9999
	return c
}

// An area of one cell keeps the grid from being thinned, which gives the forecast to compare with.
func TestALargeGridInBandsIsAsTheWhole(t *testing.T) {
	const side = 150
	c, north := largeGrid(190, side), area.Area{Name: "north", Box: &[4]float64{0, -40, 99, 0}}
	banded := run(t, c, forecast.Options{Horizon: 2, Areas: []area.Area{north}})
	whole := run(t, c, forecast.Options{Horizon: 2, Areas: []area.Area{north, {Name: "dot", Box: &[4]float64{0, 0, 0.1, 0.1}}}})
	var squares, ratios, count, worst float64
	for i, want := range whole.Mean.Float64 {
		miss := (banded.Mean.Float64[i] - want) / whole.SD.Float64[i]
		if math.IsNaN(miss) != math.IsNaN(want) {
			t.Fatalf("value %d is %v, and %v from the whole", i, banded.Mean.Float64[i], want)
		} else if !math.IsNaN(miss) {
			squares, ratios, count, worst = squares+miss*miss, ratios+math.Abs(math.Log(banded.SD.Float64[i]/whole.SD.Float64[i])), count+1, max(worst, math.Abs(miss))
		}
	}
	// A difference of a tenth of the standard error adds half a percent to the RMSE.
	if rms := math.Sqrt(squares / count); rms == 0 || rms > 0.1 || worst > 1 || ratios/count > 0.08 {
		t.Errorf("the means differ by %v standard errors and at worst %v, and those by %v", rms, worst, ratios/count)
	}
	if got, want := banded.Areas.SD.At(0, 0), whole.Areas.SD.At(0, 0); math.Abs(got/want-1) > 0.1 {
		t.Errorf("the area's standard error is %v, and %v from the whole", got, want)
	}
}
