package stl

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	st "github.com/rastercast/rastercast/core/internal/sequence/sequencetest"
)

func TestDecompositionsMatchR(t *testing.T) {
	y, outlier, none := st.Monthly(121), st.Monthly(121), math.NaN()
	outlier[59] = 40
	for call, c := range map[string]struct {
		got Parts
		// The trend and each season at steps 1, 2, 60 and 121.
		want [][]float64
	}{
		"stl(y, 11)": {Decompose(y, []int{12}, Options{}), [][]float64{
			{11.228588493, 11.097862569, 11.700320216, 12.914411457}, {1.41958809887, 2.31117179054, -0.46985955967, 1.87321548726},
		}},
		"stl(y, 'periodic')": {Decompose(y, []int{12}, Options{SeasonalWindow: Periodic}), [][]float64{
			{10.792939208, 10.746201247, 11.736981873, 12.687463653}, {1.65358095448, 2.85260230314, -0.35394287786, 1.65358095448},
		}},
		"stl(replace(y, 60, 40), 7, robust = TRUE)": {Decompose(outlier, []int{12}, Options{SeasonalWindow: 7, Robust: true}), [][]float64{
			{12.089442967, 11.857118183, 11.801544807, 13.051570215}, {1.965379912181, 1.891685004379, -0.083828179201, 1.945741745043},
		}},
		"mstl(msts(y, c(12, 5)))": {Decompose(y, []int{12, 5}, Options{}), [][]float64{
			{11.165456794, 11.044048262, 11.708065518, 12.724296183},
			{1.43631555015, 2.55848708744, -0.37383525002, 1.79359898890}, {0.04805537338, -0.19013604534, -0.22999979870, 0.24689304884},
		}},
		"decompose(y)": {Classical(y, []int{12}), [][]float64{
			{none, none, 11.835048284, none}, {1.76839572350, 2.91906710926, -0.43752230808, 1.76839572350},
		}},
		"decompose(y, 'multiplicative')": {ClassicalRatios(y, 12), [][]float64{
			{none, none, 11.835048284, none}, {1.15775700905, 1.25445413634, 0.96247041182, 1.15775700905},
		}},
	} {
		for i, part := range append([][]float64{c.got.Trend}, c.got.Seasonal...) {
			st.Near(t, call, st.At(part, 1, 2, 60, 121), c.want[i], 1e-5)
		}
	}
}

func TestGapsAreBridged(t *testing.T) {
	truth := st.Of(240, func(t float64) float64 { return t/50 + math.Sin(2*math.Pi*t/12) })
	y := st.Of(240, func(t float64) float64 {
		// One phase is never observed, and three years are missing whole.
		if int(t)%12 == 5 || t > 100 && t < 136 {
			return math.NaN()
		}
		return truth[int(t)-1]
	})
	st.Near(t, "filled", Filled(y, 12), truth, 0.15)
}

func TestPartsAddUp(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		period := rapid.IntRange(2, 13).Draw(r, "period")
		y := st.Monthly(rapid.IntRange(2*period, 80).Draw(r, "steps"))
		for _, gap := range rapid.SliceOfN(rapid.IntRange(1, len(y)-1), 0, 90).Draw(r, "gaps") {
			y[gap] = math.NaN()
		}
		window := rapid.SampledFrom([]int{0, 3, 8, Periodic}).Draw(r, "window")
		parts := Decompose(y, []int{period}, Options{SeasonalWindow: window, Robust: rapid.Bool().Draw(r, "robust")})
		floats.Add(parts.Trend, parts.Seasonal[0])
		if floats.HasNaN(parts.Trend) {
			r.Fatal("the trend or the season has a gap")
		}
		floats.Add(parts.Trend, parts.Remainder)
		st.Near(t, "sum", parts.Trend, y, 1e-9)
	})
}

func BenchmarkMonthly(b *testing.B) {
	y := st.Monthly(360)
	for b.Loop() {
		Decompose(y, []int{12}, Options{})
	}
}

func TestSeasonsRepeatTheirLastCycle(t *testing.T) {
	y := st.Of(100, func(t float64) float64 { return math.Mod(t, 7) - 3 })
	seasons := FitSeasons(y[:40], []int{7})
	st.Near(t, "from within", seasons.Add(make([]float64, 70), 30, 1), y[30:], 1e-9)
	st.Near(t, "from beyond", seasons.Add(make([]float64, 9), 91, 1), y[91:], 1e-9)
}
