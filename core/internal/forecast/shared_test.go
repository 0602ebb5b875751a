package forecast_test

import (
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/rastercast/rastercast/core"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/request"
)

// pacific returns the sea temperatures of Wikle, Zammit-Mangion and Cressie's
// lab 5.3, which are not part of the project.
func pacific(t *testing.T) *cube.Cube {
	t.Helper()
	data, err := os.ReadFile("../../../../shared/data/pacific_ssta.nc")
	if err != nil {
		t.Skip("needs ../shared/data beside the checkout")
	}
	c, err := core.Open(t.Context(), core.OpenOptions{}, core.Bytes("pacific_ssta.nc", data))
	if err != nil {
		t.Fatal(err)
	}
	return (*cube.Cube)(c)
}

// The expected values come from the lab's recipe run in NumPy: the first 328 steps, 10 EOFs, lag 6.
func TestTheLab(t *testing.T) {
	c := pacific(t)
	o := request.Options{Model: "eof-var", Published: true, Components: 10}
	f := run(t, cube.Cut(c, 0, 328), o)
	var nino, all, misses, errors []float64
	for cell := range c.Cells() {
		v := f.Mean.At(5, cell)
		if math.IsNaN(v) {
			continue
		}
		all, misses, errors = append(all, v), append(misses, v-c.At(333, cell)), append(errors, f.SD.At(5, cell))
		if x, y := c.Position(cell); math.Abs(y) <= 5 && x >= 190 && x <= 240 {
			nino = append(nino, v)
		}
	}
	mean := func(x []float64) float64 { return floats.Sum(x) / float64(len(x)) }
	got := slices.Concat(f.Details["eigenvalues"].([]float64)[:5],
		[]float64{f.Details["explained"].(float64), mean(nino), slices.Max(all), math.Sqrt(floats.Dot(misses, misses) / float64(len(misses))), mean(errors)})
	want := []float64{328.376, 90.371, 40.863, 30.794, 28.175, 0.7193, 0.87463, 1.22254, 1.04027, 0.4765}
	if !floats.EqualApprox(got, want, 1e-4) {
		t.Errorf("moments: got %v, want %v", got, want)
	}

	o.Model = "state-space"
	details := run(t, cube.Cut(c, 0, 328), o).Details
	noise, first := details["noiseVariance"].(float64), details["propagator"].([][]float64)[0][0]
	if !(math.Abs(noise/0.107-1) <= 0.01) || !(math.Abs(first/0.967-1) <= 0.01) {
		t.Errorf("EM: the noise variance is %v and M[1,1] is %v", noise, first)
	}
}
