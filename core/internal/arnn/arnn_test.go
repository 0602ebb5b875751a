package arnn

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

var thorough = Options{Lags: Choose, Hidden: Choose, Thorough: true, Decay: 0.3, Iterations: 100, Seed: 1}

func simulate(n int, noise float64, next func(last, before float64) float64) []float64 {
	random := rand.New(rand.NewPCG(7, 7))
	x := []float64{0.3, 0.4}
	for t := 2; t < n; t++ {
		x = append(x, next(x[t-1], x[t-2])+noise*random.NormFloat64())
	}
	return x
}

// heldBack returns the one-step RMSE after the first 500 values, which the net is fitted to.
func heldBack(x []float64, o Options) float64 {
	squares := 0.0
	for t, v := range Fit(x[:500], o).Fitted(x)[500:] {
		squares += (v - x[500+t]) * (v - x[500+t])
	}
	return math.Sqrt(squares / float64(len(x)-500))
}

// No forecast can beat the noise, 0.2, so that is the yardstick.
func TestAgainstLinearAR(t *testing.T) {
	linear := thorough
	linear.Hidden = 0
	curved := simulate(2500, 0.2, func(last, before float64) float64 { return 1.5*math.Sin(2*last) - 0.3*before })
	if net, ar := heldBack(curved, thorough), heldBack(curved, linear); !(net <= 0.23) || !(ar >= 2*net) {
		t.Errorf("non-linear process: net %v, linear AR %v", net, ar)
	}
	straight := simulate(2500, 0.2, func(last, before float64) float64 { return 1.2*last - 0.5*before })
	if net, ar := heldBack(straight, thorough), heldBack(straight, linear); !(net <= 1.02*ar) || !(ar <= 0.21) {
		t.Errorf("linear process: net %v, linear AR %v", net, ar)
	}
	if m := Fit(straight, thorough); m.Lags != 2 {
		t.Errorf("an AR(2) got %d lags", m.Lags)
	}
}

func TestJacobianAgainstDifferences(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	x := mat.NewDense(3, 5, nil)
	x.Apply(func(i, _ int, _ float64) float64 { return 1 + float64(i)*random.NormFloat64() }, x)
	n := net{inputs: 3, weights: make([]float64, 11)}
	for i := range n.weights {
		n.weights[i] = random.NormFloat64()
	}
	tr := &trainer{x: x, y: make([]float64, 5), residual: make([]float64, 5), units: [][]float64{make([]float64, 5), make([]float64, 5)}}
	tr.evaluate(n)
	jacobian := mat.NewDense(11, 5, nil)
	tr.differentiate(jacobian, n)
	for i := range n.weights {
		for sample := range 5 {
			at := func(step float64) float64 {
				moved := net{3, slices.Clone(n.weights)}
				moved.weights[i] += step
				return moved.apply(mat.Col(nil, sample, x), make([]float64, 2))
			}
			if want := (at(1e-5) - at(-1e-5)) / 2e-5; !(math.Abs(jacobian.At(i, sample)-want) <= 1e-7) {
				t.Fatalf("weight %d, sample %d: got %v, want %v", i, sample, jacobian.At(i, sample), want)
			}
		}
	}
}

func TestRestraint(t *testing.T) {
	growing := simulate(150, 0.01, func(last, _ float64) float64 { return 1.03 * last })
	m := Fit(growing, thorough)
	if len(m.net.weights) > 15 {
		t.Errorf("%d weights on 150 steps breaks White's rule", len(m.net.weights))
	}
	if highest := slices.Max(m.Predict(growing, 1000)); !(highest <= 1.6*slices.Max(growing)) {
		t.Errorf("the forecast ran away to %v", highest)
	}
	if got := Fit(slices.Repeat([]float64{5}, 40), thorough).Predict([]float64{5}, 2); !(math.Abs(got[1]-5) <= 1e-9) {
		t.Errorf("a constant 5 went on as %v", got)
	}
}

func TestSeed(t *testing.T) {
	x := simulate(300, 0.2, func(last, _ float64) float64 { return math.Sin(2 * last) })
	other := thorough
	other.Seed = 2
	first := Fit(x, thorough).Predict(x, 3)
	if !slices.Equal(first, Fit(x, thorough).Predict(x, 3)) || slices.Equal(first, Fit(x, other).Predict(x, 3)) {
		t.Error("the forecast must follow the seed, and nothing else")
	}
}

func TestForecastsFollowTheUnit(t *testing.T) {
	x := simulate(200, 0.2, func(last, before float64) float64 { return 1.2*last - 0.5*before })
	plain := Fit(x, thorough)
	for _, unit := range []float64{0x1p-600, 0x1p600} {
		scaled := floats.ScaleTo(make([]float64, len(x)), unit, x)
		m := Fit(scaled, thorough)
		got := m.Predict(scaled, 3)
		floats.Scale(1/unit, got)
		if want := plain.Predict(x, 3); !floats.EqualApprox(got, want, 1e-12) || math.IsInf(m.AIC, 0) {
			t.Errorf("unit %g: got %v with an AIC of %v, want %v", unit, got, m.AIC, want)
		}
	}
}

// 60 values give 55 samples, and ten units have 54 weights on 3 lags and 65 on 4.
func TestLagsAreChosenAmongNetsWithFewerWeightsThanSamples(t *testing.T) {
	wide := thorough
	wide.Hidden = 10
	last := 0.0
	wide.Progress = func(fraction float64) {
		if !(fraction >= last) || !(fraction <= 1) {
			t.Errorf("progress went from %v to %v", last, fraction)
		}
		last = fraction
	}
	m := Fit(simulate(60, 0.2, func(last, _ float64) float64 { return last / 2 }), wide)
	if m.Lags > 3 || math.IsInf(m.AIC, 0) || !(last >= 0.8) {
		t.Errorf("%d lags, an AIC of %v, and progress up to %v", m.Lags, m.AIC, last)
	}
}
