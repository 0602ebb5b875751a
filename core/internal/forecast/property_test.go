package forecast_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/model"
)

// oddCube draws a small cube whose cells each behave in some awkward way.
func oddCube(t *rapid.T) *cube.Cube {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
	steps, rows := rapid.IntRange(1, 70).Draw(t, "steps"), rapid.IntRange(1, 2).Draw(t, "rows")
	kinds := rapid.SliceOfN(rapid.IntRange(0, 9), 4*rows, 4*rows).Draw(t, "kinds")
	scale := rapid.SampledFrom([]float64{1, 1e-11, 1e9}).Draw(t, "scale")
	change := float64(rapid.IntRange(0, steps).Draw(t, "change"))
	c := monthly(steps, rows, withGaps(rapid.SampledFrom([]float64{0, 0.2, 0.8}).Draw(t, "gaps"), func(step, cell float64) float64 {
		noise, after := random.Float64(), min(1, max(0, step-change))
		return scale * []float64{
			math.NaN(), 0, step, season(step, cell), noise, after, noise * after,
			noise * after / after, noise * (1 - after) / (1 - after), math.Floor(1.05 * noise),
		}[kinds[int(cell)]]
	}))
	if rapid.Bool().Draw(t, "undated") {
		c.Time = nil
	}
	if rapid.Bool().Draw(t, "stations") {
		c.Layout, c.X, c.Y = cube.Points, make([]float64, 4*rows), make([]float64, 4*rows)
		for i := range c.X {
			c.X[i], c.Y[i] = float64(random.IntN(4)), float64(random.IntN(4))
		}
	}
	return c
}

// Whatever the cube, a model refuses it as too short, or gives every cell that
// has data a finite forecast and standard error, or says that it never saw the season.
func TestAnyCubeGetsAForecast(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := oddCube(t)
		f, err := forecast.Run(t.Context(), c, forecast.Options{
			Model:      rapid.SampledFrom(model.Table).Draw(t, "model").Name,
			Horizon:    rapid.IntRange(1, 40).Draw(t, "horizon"),
			Components: rapid.SampledFrom([]int{0, 1, 100}).Draw(t, "components"),
			Published:  rapid.Bool().Draw(t, "published"),
			Log:        rapid.Bool().Draw(t, "log"),
			Fitted:     rapid.Bool().Draw(t, "fitted"),
		})
		if e, ok := errors.AsType[*fault.Error](err); ok && (e.Code == "too-short" || strings.Contains(e.Error(), `"advection" moves`)) {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		for cell := range c.Cells() {
			observed := false
			for step := range c.Steps() {
				observed = observed || !math.IsNaN(c.At(step, cell))
			}
			for lead := range f.Mean.Steps() {
				if sum := f.Mean.At(lead, cell) + f.SD.At(lead, cell); math.IsInf(sum, 0) || math.IsNaN(sum) == observed && (!observed || !slices.Contains(f.NoteCodes, "unseen-season")) {
					t.Fatalf("cell %d at lead %d is %v ± %v", cell, lead+1, f.Mean.At(lead, cell), f.SD.At(lead, cell))
				}
			}
		}
	})
}
