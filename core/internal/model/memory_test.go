package model

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// One series of an oscillator is an AR(2), whose best forecast has a closed form.
// A first-order model sees where it is, but not which way it is going.
func TestMemoryStandsInForAHiddenVariable(t *testing.T) {
	const a, b = 1.8, -0.9
	random, x := rand.New(rand.NewPCG(8, 8)), []float64{0, 0}
	for range 1200 {
		x = append(x, a*x[len(x)-1]+b*x[len(x)-2]+random.NormFloat64())
	}
	d := gridData(1200, 800, nil, func(t, row, _ int) float64 { return x[t] * float64(1+row) })
	variance := (1 - b) / ((1 + b) * ((1-b)*(1-b) - a*a))
	best := math.Sqrt((1 + a*a + (a*a+b)*(a*a+b)) / variance)
	miss, plain := missOf(t, memory{}, d, 3), missOf(t, ridge{iterated: true, penalty: 0.005}, d, 3)
	if !(miss <= 1.3*best) || !(miss <= 0.7*plain) {
		t.Errorf("it misses by %v; the best possible is %v, and a first-order model's %v", miss, best, plain)
	}
}

// A filled map fades as the fill does, which must not be learnt for dynamics.
func TestMemoryLearnsNothingFromFilledMaps(t *testing.T) {
	miss := func(share float64) float64 {
		random := rand.New(rand.NewPCG(9, 9))
		absent := make([]bool, 300)
		for t := range 240 {
			absent[t] = random.Float64() < share
		}
		return missOf(t, memory{}, gridData(300, 260, nil, func(t, _, column int) float64 {
			if absent[t] || share > 0 && random.Float64() < share {
				return math.NaN()
			}
			return math.Sin(math.Pi*float64(column)/4 - 0.5*float64(t))
		}), 2)
	}
	if whole, holed := miss(0), miss(0.2); !(whole < 0.05 && holed < 0.3) {
		t.Errorf("it misses by %v, and with gaps by %v", whole, holed)
	}
}

func TestRecentMemoryKeepsANewLevel(t *testing.T) {
	random := rand.New(rand.NewPCG(10, 10))
	d := gridData(330, 300, nil, func(t, _, _ int) float64 { return float64(min(1, t/150)) + random.NormFloat64() })
	d.Horizon = 20
	fit, err := memory{recent: true}.Fit(t.Context(), d)
	if err != nil {
		t.Fatal(err)
	}
	values := make([]float64, 48)
	d.Normal(values, 319)
	floats.AddScaled(values, d.Scale, fit.Predict(300, 20).RawRowView(19))
	if level := (values[0] + values[20] + values[47]) / 3; !(math.Abs(level-1) <= 0.2) {
		t.Errorf("the level is %v", level)
	}
}
