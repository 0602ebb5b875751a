package starma

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/expansion"
	"github.com/rastercast/rastercast/core/internal/simulate"
	"github.com/rastercast/rastercast/core/internal/space"
)

// lehmer returns numbers that any language can repeat: x = 16807x mod (2³¹−1)
// from 42, over the modulus, less a half.
func lehmer(n int) []float64 {
	values, x := make([]float64, n), int64(42)
	for i := range values {
		x = 16807 * x % 2147483647
		values[i] = float64(x)/2147483647 - 0.5
	}
	return values
}

// armaSeries is, in R, filter(e + 0.4*c(0, e[-300]), 0.6, "r") for e = lehmer(300).
func armaSeries() Data {
	e := lehmer(300)
	z := slices.Clone(e)
	for t := 1; t < len(z); t++ {
		z[t] += 0.6*z[t-1] + 0.4*e[t-1]
	}
	return Data{Z: mat.NewDense(len(z), 1, z)}
}

func grid(rows, columns int) *space.Sites {
	axis := func(n int) []float64 { return floats.Span(make([]float64, n), 0, float64(n-1)) }
	return space.Of(&cube.Cube{X: axis(columns), Y: axis(rows)}, nil)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func near(t *testing.T, name string, got, want []float64, tolerance float64) {
	t.Helper()
	if floats.HasNaN(got) || !(floats.Distance(got, want, math.Inf(1)) <= tolerance) {
		t.Errorf("%s: got %v, want %v ± %v", name, got, want, tolerance)
	}
}

// f <- arima(z, c(1, 0, 1), include.mean = FALSE, method = "CSS"); predict(f, 3)
func TestOneSiteAgreesWithR(t *testing.T) {
	data := armaSeries()
	m := must(Fit(t.Context(), data, Orders{AR: []int{0}, MA: []int{0}}, expansion.Constant(300)))
	near(t, "coefficients", m.at(0), []float64{0.57971436, 0.41023795}, 2e-3)
	near(t, "variance", []float64{m.MSE}, []float64{0.07730146}, 1e-6)
	near(t, "forecast", m.Forecaster().From(data.Z, 300, 3).RawMatrix().Data, []float64{-0.26687728, -0.15471259, -0.08968911}, 1e-3)
}

// a <- acf(z, 3, demean = FALSE)$acf; diag(acf2AR(a))
func TestCorrelationsAgreeWithR(t *testing.T) {
	acf, pacf := Correlations(armaSeries(), 3)
	near(t, "acf", slices.Concat(acf...), []float64{0.73729382, 0.40224446, 0.20803002}, 1e-7)
	near(t, "pacf", slices.Concat(pacf...), []float64{0.73729382, -0.30972479, 0.11623410}, 1e-7)
}

// In NumPy, with y = z @ W.T, for (a, b) = (1, 20) and (20, 40):
//
//	lstsq(c_[z[a-1:b-1].ravel(), y[a-1:b-1].ravel()], z[a:b].ravel())
//	(y[:-2] * z[2:]).sum() / sqrt((y*y).sum() * (z*z).sum())
func TestHaarHalvesAgreeWithNumPy(t *testing.T) {
	data := Data{Z: mat.NewDense(40, 6, lehmer(240)), Weights: must(grid(2, 3).Weights(space.Scheme{}, 1))}
	m := must(Fit(t.Context(), data, Orders{AR: []int{1}}, expansion.Sample(expansion.Haar, 1, 40)))
	near(t, "first half", m.at(19), []float64{-0.11345157, 0.1619955}, 1e-7)
	near(t, "second half", m.at(20), []float64{0.02528487, -0.22930703}, 1e-7)
	near(t, "mse", []float64{m.MSE}, []float64{(8.81368355 + 8.67884374) / 234}, 1e-9)
	acf, _ := Correlations(data, 2)
	near(t, "stacf", acf[1][1:], []float64{-0.09058221966}, 1e-10)
}

func drawGroup(group simulate.Group, stations, steps int, seed int64) Data {
	x, y := simulate.Stations(stations, 10, seed)
	sites := space.New(x, y, false)
	return Data{Z: must(group.Draw(sites, steps, seed)), Weights: must(sites.Weights(space.Scheme{Alpha: 0.5}, 1))}
}

func TestMeanCurvesFollowTheGroups(t *testing.T) {
	const steps, draws = 1024, 12
	for number, test := range []struct {
		group  simulate.Group
		family expansion.Family
		ma     []int
	}{
		{simulate.Group1, expansion.Haar, nil},
		{simulate.Group2, expansion.MexicanHat, nil},
		{simulate.Group3, expansion.MexicanHat, nil},
		{simulate.Group4, expansion.MexicanHat, []int{1}},
	} {
		phi, theta := test.group.Curves(steps)
		errors := slices.Concat(phi[:], theta[:2*len(test.ma)])
		for seed := range int64(draws) {
			m := must(Fit(t.Context(), drawGroup(test.group, 15, steps, seed), Orders{AR: []int{1}, MA: test.ma}, expansion.Sample(test.family, 2, steps)))
			gotPhi, gotTheta := m.Curves()
			for k, curve := range slices.Concat(slices.Concat(gotPhi, gotTheta)...) {
				floats.AddScaled(errors[k], -1.0/draws, curve)
			}
		}
		for k, e := range errors {
			if rms := floats.Norm(e, 2) / math.Sqrt(steps); !(rms < 0.08) {
				t.Errorf("group %d, curve %d: off by %v", number+1, k, rms)
			}
		}
	}
}

func constant(c simulate.Coefficients) simulate.Group {
	return func(float64) simulate.Coefficients { return c }
}

func TestGapsDoNotShrinkCoefficients(t *testing.T) {
	data := drawGroup(constant(simulate.Coefficients{Phi: [2]float64{0.7, 0}}), 20, 1500, 1)
	random := rand.New(rand.NewPCG(1, 2))
	for i := range data.Z.RawMatrix().Data {
		if random.Float64() < 0.3 {
			data.Z.RawMatrix().Data[i] = math.NaN()
		}
	}
	m := must(Fit(t.Context(), data, Orders{AR: []int{1}}, expansion.Constant(1500)))
	near(t, "coefficients and mse", append(m.at(0)[:2:2], m.MSE), []float64{0.7, 0, 1}, 0.04)
	acf, pacf := Correlations(data, 2)
	near(t, "correlations", []float64{acf[0][0], acf[1][0], pacf[1][0]}, []float64{0.7, 0.49, 0}, 0.04)
}

func TestChooseFindsTheOrders(t *testing.T) {
	const steps = 800
	bases := []*mat.Dense{expansion.Constant(steps), expansion.Sample(expansion.Haar, 1, steps), expansion.Sample(expansion.Haar, 2, steps)}
	for _, test := range []struct {
		name  string
		group simulate.Group
		want  Orders
		basis int
	}{
		{"own past", constant(simulate.Coefficients{Phi: [2]float64{0.6, 0}}), Orders{AR: []int{0}}, 0},
		{"neighbours", constant(simulate.Coefficients{Phi: [2]float64{0.4, 0.4}}), Orders{AR: []int{1}}, 0},
		{"moving average", constant(simulate.Coefficients{Phi: [2]float64{0.6, 0}, Theta: [2]float64{0.3, 0}}), Orders{AR: []int{0}, MA: []int{0}}, 0},
		{"jump", simulate.Group1, Orders{AR: []int{1}}, 1},
	} {
		m, chosen, err := Choose(t.Context(), drawGroup(test.group, 15, steps, 1), bases)
		if err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(m.Orders.AR, test.want.AR) || !slices.Equal(m.Orders.MA, test.want.MA) || chosen != test.basis {
			t.Errorf("%s: got %v in basis %d", test.name, m.Orders, chosen)
		}
	}
}

func TestChosenModelsDoNotExplode(t *testing.T) {
	weights := must(grid(3, 4).Weights(space.Scheme{}, 2))
	rapid.Check(t, func(r *rapid.T) {
		steps, growth := rapid.IntRange(4, 60).Draw(r, "steps"), rapid.Float64Range(0, 1.3).Draw(r, "growth")
		noise := rapid.SampledFrom([]float64{0, 1e-6, 1}).Draw(r, "noise")
		z := mat.NewDense(steps, 12, lehmer(12*steps))
		z.Apply(func(t, i int, v float64) float64 {
			return noise*v + math.Pow(growth, float64(t))*math.Sin(float64(i+t)/5)
		}, z)
		m, _, err := Choose(t.Context(), Data{Z: z, Weights: weights}, []*mat.Dense{expansion.Constant(steps)})
		if err != nil {
			r.Fatal(err)
		}
		if last := m.Forecaster().From(z, steps, 200).RawRowView(199); !(floats.Norm(last, 2) <= 100*mat.Norm(z, 2)) {
			r.Fatalf("%v ends at %v", m.Orders, last)
		}
	})
}

func TestForecasterIgnoresTheOrderOfOriginsAndTheFuture(t *testing.T) {
	data := drawGroup(simulate.Group4, 6, 120, 1)
	for _, orders := range []Orders{{AR: []int{1, 0}}, {AR: []int{1}, MA: []int{1}}} {
		m := must(Fit(t.Context(), data, orders, expansion.Sample(expansion.Haar, 1, 120)))
		reused := m.Forecaster()
		for _, origin := range []int{50, 51, 90, 20, 120} {
			past := mat.DenseCopyOf(data.Z.Slice(0, origin, 0, 6))
			if !mat.Equal(reused.From(data.Z, origin, 4), m.Forecaster().From(past, origin, 4)) {
				t.Errorf("%v differs at origin %d", orders, origin)
			}
		}
	}
}
