package prep

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/linalg"
)

func field(steps, cells int, value func(t, cell float64) float64) *Field {
	return FieldOf(cubeOf(steps, cells, value))
}

func cubeOf(steps, cells int, value func(t, cell float64) float64) *cube.Cube {
	c := &cube.Cube{X: make([]float64, cells), Y: []float64{0}}
	for i := range steps * cells {
		c.Float64 = append(c.Float64, value(float64(i/cells), float64(i%cells)))
	}
	return c
}

func punched(c *cube.Cube, share float64) *cube.Cube {
	random := rand.New(rand.NewPCG(2, 2))
	for i := range c.Float64 {
		if random.Float64() < share {
			c.Float64[i] = math.NaN()
		}
	}
	return c
}

func TestSeasonGoesOnExactly(t *testing.T) {
	value := func(t, cell float64) float64 {
		return []float64{math.NaN(), 7, 280 + 5*math.Sin(2*math.Pi*t/12) + math.Cos(math.Pi*t), 3*math.Cos(2*math.Pi*t/7+1) + math.Sin(math.Pi*t/3)}[int(cell)]
	}
	f := FieldOf(punched(cubeOf(200, 4, value), 0.2))
	p := Prepare(f, Options{Train: 200, Steps: 200, Periods: []float64{7, 12}})
	got := []float64{p.Constant(0), p.Constant(1), 0, 0}
	p.Normal(got[2:], 215)
	if !math.IsNaN(got[0]) || got[1] != 7 || !floats.EqualApprox(got[2:], []float64{value(215, 2), value(215, 3)}, 1e-4) {
		t.Errorf("got %v", got)
	}
}

// Whole turns are fitted by a short cut, with or without a few gaps, and a trend stays in the data.
func TestSeasonBesideATrend(t *testing.T) {
	season := func(t, cell float64) float64 { return 5*math.Sin(2*math.Pi*t/12+cell) + math.Cos(math.Pi*t/2) }
	for _, share := range []float64{0, 0.1, 0.5} {
		c := punched(cubeOf(245, 3, func(t, cell float64) float64 { return season(t, cell) + t/20 }), share)
		p := Prepare(FieldOf(c), Options{Train: 245, Steps: 245, Periods: []float64{12}})
		for step := 250; step < 262; step++ {
			if got, want := p.NormalAt(2, step)-p.NormalAt(2, 0), season(float64(step), 2)-season(0, 2); !(math.Abs(got-want) <= 0.01) {
				t.Fatalf("with %v missing, step %d lies %v above the first, want %v", share, step, got, want)
			}
		}
	}
}

// A station that opened at harvest has its neighbours' season, and its own level.
func TestNewStationBorrowsASharpSeason(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	season := func(t float64) float64 { return math.Mod(t, 46) / 10 }
	p := Prepare(field(460, 9, func(t, cell float64) float64 {
		if cell == 4 && t < 457 {
			return math.NaN()
		}
		return cell + season(t) + 0.02*random.NormFloat64()
	}), Options{Train: 460, Steps: 460, Periods: []float64{46}})
	for step := 460; step < 506; step++ {
		if got, want := p.NormalAt(4, step), 4+season(float64(step)); !(math.Abs(got-want) <= 0.05) {
			t.Fatalf("step %d has the normal %v, want %v", step, got, want)
		}
	}
}

// Least squares would find a season of variance 11/60 in this noise.
func TestNoiseIsNotASeason(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	p := Prepare(field(60, 200, func(_, _ float64) float64 { return random.NormFloat64() }), Options{Train: 60, Steps: 60, Periods: []float64{12}})
	harmonics := p.season.coefficients.RawMatrix().Data[2*200:]
	if variance := floats.Dot(harmonics, harmonics) / 2 / 200 * p.extent * p.extent; !(variance <= 0.025) {
		t.Errorf("the season has variance %v", variance)
	}
}

func waves(t, cell float64) float64 {
	return 3*math.Sin(t*t/50)*math.Sin(cell/5) + 2*math.Cos(t*t/31)*math.Cos(cell/3)
}

func TestGapsFollowTheLowRankStructure(t *testing.T) {
	c := punched(cubeOf(120, 60, waves), 0.1)
	z, _, filled := Complete(c)
	squares, count := 0.0, 0.0
	for i, v := range c.Float64 {
		miss := z.RawMatrix().Data[i] - waves(float64(i/60), float64(i%60))
		if math.IsNaN(v) {
			squares, count = squares+miss*miss, count+1
		} else if !(math.Abs(miss) <= 1e-12) {
			t.Fatalf("an observed value moved by %v", miss)
		}
	}
	// The field's own standard deviation is 1.8.
	if rmse := math.Sqrt(squares / count); !filled || !(rmse <= 0.35) {
		t.Errorf("filled %v, with RMSE %v", filled, rmse)
	}
}

func TestLaterStepsChangeNoEarlierRow(t *testing.T) {
	prepare := func(later float64) *mat.Dense {
		f := FieldOf(punched(cubeOf(100, 30, func(t, cell float64) float64 { return waves(t, cell) + later*max(0, t-79) }), 0.3))
		return linalg.Rows(Prepare(f, Options{Train: 60, Steps: 100, Periods: []float64{12}}).Z, 0, 80)
	}
	if !mat.Equal(prepare(0), prepare(100)) {
		t.Error("the first 80 rows depend on later steps")
	}
}

func TestPeriodsFromTheData(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	walk := 0.0
	only := func(seen bool, v float64) float64 {
		if seen {
			return v
		}
		return math.NaN()
	}
	cycle := func(t, period float64) float64 { return math.Sin(2 * math.Pi * t / period) }
	for _, c := range []struct {
		name  string
		steps int
		value func(t, cell float64) float64
		want  []float64
	}{
		{"noise", 300, func(_, _ float64) float64 { return random.NormFloat64() }, nil},
		{"random walk", 300, func(_, _ float64) float64 { walk += random.NormFloat64(); return walk }, nil},
		{"line", 100, func(t, cell float64) float64 { return 1e3 + t*cell/7 }, nil},
		{"parabola", 100, func(t, _ float64) float64 { return t * t }, nil},
		{"four years", 48, func(t, cell float64) float64 { return cycle(t+cell, 12) + 0.2*random.NormFloat64() }, []float64{12}},
		{"sawtooth on a trend", 200, func(t, _ float64) float64 { return math.Mod(t, 10) + t/5 + random.NormFloat64() }, []float64{10}},
		{"two cycles", 600, func(t, _ float64) float64 { return cycle(t, 7) + cycle(t, 30) + 0.5*random.NormFloat64() }, []float64{7, 30}},
		{"a parabola, every third step", 240, func(t, cell float64) float64 { return only(math.Mod(t+cell, 3) == 0, t*t/1e3+random.NormFloat64()/2) }, nil},
		{"a cycle, mostly missing", 600, func(t, _ float64) float64 { return only(random.Float64() < 0.4, cycle(t, 7)+0.5*random.NormFloat64()) }, []float64{7}},
		{"tide", 800, func(t, _ float64) float64 { return cycle(t, 12.42) + 0.1*random.NormFloat64() }, []float64{12.42}},
	} {
		got := NewSpectrum(field(c.steps, 5, c.value), c.steps).Periods()
		if !slices.EqualFunc(got, c.want, func(a, b float64) bool { return math.Abs(a-b) < 0.01 }) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}
