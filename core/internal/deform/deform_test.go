package deform

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/expansion"
	"github.com/rastercast/rastercast/core/internal/simulate"
	"github.com/rastercast/rastercast/core/internal/space"
)

var mexicanHat = Options{Wavelet: expansion.MexicanHat, Levels: 2}

func identity(x, y float64) (u, v float64) { return x, y }

func draw(d simulate.Deformation, stations, steps int, seed int64) (*mat.Dense, *space.Sites) {
	x, y := simulate.Stations(stations, 1, seed)
	return d.Draw(x, y, steps, seed), space.New(x, y, false)
}

func fit(t *testing.T, z *mat.Dense, sites *space.Sites, options Options) *Model {
	t.Helper()
	m, err := Fit(t.Context(), z, sites, options)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestGradientMatchesDifferences(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		z, sites := draw(simulate.Swirl, 8, 20, rapid.Int64().Draw(t, "seed"))
		l := newLikelihood(z, rapid.Bool().Draw(t, "contrasts"))
		g, size := geometry(newStationary(sites)), 2
		if family := rapid.SampledFrom([]expansion.Family{"", expansion.MexicanHat, expansion.Shannon}).Draw(t, "wavelet"); family != "" {
			w := newWarp(sites, Options{Wavelet: family, Levels: 1}, 0.3)
			g, size = w, 1+w.size()
		}
		x := rapid.SliceOfN(rapid.Float64Range(-0.5, 0.5), size, size).Draw(t, "x")
		gradient, scratch := make([]float64, size), make([]float64, size)
		l.objective(g, x, gradient)
		for k, want := range gradient {
			const h = 1e-6
			up, down := slices.Clone(x), slices.Clone(x)
			up[k], down[k] = x[k]+h, x[k]-h
			if got := (l.objective(g, up, scratch) - l.objective(g, down, scratch)) / (2 * h); !(math.Abs(got-want) < 1e-4*(1+math.Abs(want))) {
				t.Fatalf("parameter %d: differences give %v, the formula %v", k, got, want)
			}
		}
	})
}

// The limits are the best of Chen's table 4.1.
func TestPapersDeformations(t *testing.T) {
	for _, test := range []struct {
		name        string
		deformation simulate.Deformation
		limit       float64
		additive    bool
	}{
		{"linear", simulate.Linear, 0.00173, true},
		{"quadratic", simulate.Quadratic, 0.00124, true},
		{"non-linear", simulate.Swirl, 0.00387, false},
		{"wavelet", simulate.Wavelet, 0.00179, true},
	} {
		z, sites := draw(test.deformation, 50, 2048, 1)
		m := fit(t, z, sites, mexicanHat)
		if mse, _ := m.CorrelationMSE(); !(mse <= test.limit) {
			t.Errorf("%s: correlation MSE %v", test.name, mse)
		}
		if !test.additive {
			continue
		}
		u, v := test.deformation.Apply(sites.X, sites.Y)
		truth, mapped, worst := space.New(u, v, false), m.Map(sites), 0.0
		for i := range sites.Len() {
			for j := range i {
				worst = max(worst, math.Abs(math.Exp(-mapped.Distance(i, j)/m.Range)-math.Exp(-truth.Distance(i, j)/0.25)))
			}
		}
		if !(worst < 0.05) || !(math.Abs(m.Variance-1) <= 0.05) || !(math.Abs(m.Nugget-0.05) <= 0.015) || m.Folded() {
			t.Errorf("%s: a correlation is off by %v; variance %v, nugget %v, folded %v", test.name, worst, m.Variance, m.Nugget, m.Folded())
		}
	}
}

func TestIsotropicFieldStaysInPlace(t *testing.T) {
	z, sites := draw(identity, 40, 2000, 2)
	m := fit(t, z, sites, mexicanHat)
	mapped := m.Map(sites)
	if !floats.EqualApprox(mapped.X, sites.X, 0.04) || !floats.EqualApprox(mapped.Y, sites.Y, 0.04) || !(math.Abs(m.Range-0.25) <= 0.02) {
		t.Errorf("range %v; x went from %v to %v", m.Range, sites.X, mapped.X)
	}
}

// The Jacobian of this map, 2x·2y·2.25 − 1, changes sign in the middle of the square.
func TestFoldIsReported(t *testing.T) {
	z, sites := draw(func(x, y float64) (u, v float64) { return 1.5*x*x + y, x + 1.5*y*y }, 50, 2000, 1)
	if !fit(t, z, sites, mexicanHat).Folded() {
		t.Error("no fold")
	}
}

func TestStationaryFitRecoversItsParameters(t *testing.T) {
	for _, test := range []struct {
		name      string
		stations  int
		gaps      float64
		contrasts bool
	}{
		{"complete", 60, 0, false},
		{"gaps", 60, 0.25, false},
		{"unknown levels", 60, 0.1, true},
		{"more sites than are used", 400, 0, false},
	} {
		z, sites := draw(identity, test.stations, 1000, 3)
		random := rand.New(rand.NewPCG(1, 2))
		z.Apply(func(step, _ int, v float64) float64 {
			if random.Float64() < test.gaps {
				return math.NaN()
			}
			if test.contrasts {
				return v + 1e4*math.Sin(float64(step))
			}
			return v
		}, z)
		m := fit(t, z, sites, Options{Contrasts: test.contrasts})
		if !(math.Abs(m.Variance-1) < 0.06 && math.Abs(m.Range-0.25) < 0.025 && math.Abs(m.Nugget-0.05) < 0.012) {
			t.Errorf("%s: variance %v, range %v, nugget %v", test.name, m.Variance, m.Range, m.Nugget)
		}
	}
}
