package space

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
)

func TestDistance(t *testing.T) {
	quarter := math.Pi / 2 * EarthRadius
	for _, test := range []struct {
		name       string
		x, y       []float64
		geographic bool
		want       float64
	}{
		{"plane", []float64{1, 4}, []float64{1, 5}, false, 5},
		{"equator to pole", []float64{10, 77}, []float64{0, 90}, true, quarter},
		{"across the date line", []float64{179.5, -179.5}, []float64{0, 0}, true, quarter / 90},
		{"both conventions", []float64{350, -10}, []float64{40, 40}, true, 0},
		{"over the pole", []float64{0, 180}, []float64{45, 45}, true, quarter},
	} {
		if got := New(test.x, test.y, test.geographic).Distance(0, 1); !(math.Abs(got-test.want) <= 1e-6) {
			t.Errorf("%s: got %v, want %v", test.name, got, test.want)
		}
	}
}

func TestFlattenKeepsDistanceAndBearingFromTheCentre(t *testing.T) {
	centre := New([]float64{179}, []float64{60}, true)
	others := New([]float64{179, -170}, []float64{70, 60}, true)
	x, y := centre.Flatten(others)
	for i := range x {
		if want := centre.DistanceTo(0, others, i); !(math.Abs(math.Hypot(x[i], y[i])-want) <= 1e-6) {
			t.Errorf("site %d lies at (%v, %v), want %v km away", i, x[i], y[i], want)
		}
	}
	if !(math.Abs(x[0]) <= 1e-6) || !(y[0] > 0) || !(x[1] > 0) {
		t.Errorf("got x %v and y %v, want due north and then east", x, y)
	}
}

func randomSites(t *rapid.T) *Sites {
	n := rapid.IntRange(1, 60).Draw(t, "n")
	coordinate := rapid.SliceOfN(rapid.Map(rapid.IntRange(-12, 12), func(v int) float64 { return 7 * float64(v) }), n, n)
	return New(coordinate.Draw(t, "x"), coordinate.Draw(t, "y"), rapid.Bool().Draw(t, "geographic"))
}

func TestNearestAgreesWithSorting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, k := randomSites(t), rapid.IntRange(1, 70).Draw(t, "k")
		for i, neighbours := range s.Nearest(k) {
			var got, want []float64
			for _, j := range neighbours {
				got = append(got, s.Distance(i, j))
			}
			for j := range s.Len() {
				want = append(want, s.Distance(i, j))
			}
			slices.Sort(want)
			if want = want[1:min(k+1, len(want))]; !slices.Equal(got, want) || slices.Contains(neighbours, i) {
				t.Fatalf("site %d: got %v at %v, want distances %v", i, neighbours, got, want)
			}
		}
	})
}

func TestRowsSumToOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := randomSites(t)
		scheme := Scheme{
			Kind:  rapid.SampledFrom([]Kind{Nearest, InverseDistance, Exponential}).Draw(t, "kind"),
			Alpha: rapid.SampledFrom([]float64{0, 0.5, 2, 500}).Draw(t, "alpha"),
		}
		matrices, err := s.Weights(scheme, 2)
		if err != nil {
			t.Fatal(err)
		}
		ones, sums := slices.Repeat([]float64{1}, s.Len()), make([]float64, s.Len())
		for _, w := range matrices {
			if w.Apply(sums, ones); !floats.EqualApprox(sums, ones, 1e-12) {
				t.Fatalf("row sums are %v", sums)
			}
		}
	})
}

func row(w *Weights, i, n int) []float64 {
	dense := make([]float64, n)
	for k := w.start[i]; k < w.start[i+1]; k++ {
		dense[w.site[k]] += w.weight[k]
	}
	return dense
}

func TestWeights(t *testing.T) {
	square := &cube.Cube{X: []float64{0, 1, 2}, Y: []float64{2, 1, 0}}
	globe := &cube.Cube{X: []float64{0, 90, 180, 270}, Y: []float64{0}, CRS: cube.LonLat}
	line := New([]float64{0, 1, 4}, []float64{0, 0, 0}, false)
	const third = 1.0 / 3
	for _, test := range []struct {
		name   string
		sites  *Sites
		scheme Scheme
		order  int
		want   []float64 // the first row
	}{
		{"rook", Of(square, nil), Scheme{}, 1, []float64{0, .5, 0, .5, 0, 0, 0, 0, 0}},
		{"rook, second order", Of(square, nil), Scheme{}, 2, []float64{0, 0, third, 0, third, 0, third, 0, 0}},
		{"queen", Of(square, nil), Scheme{Kind: Queen}, 1, []float64{0, third, 0, third, third, 0, 0, 0, 0}},
		{"beside land", Of(square, []int{0, 3, 4}), Scheme{}, 1, []float64{0, 1, 0}},
		{"island", Of(square, []int{0, 8}), Scheme{}, 1, []float64{1, 0}},
		{"round the Earth", Of(globe, nil), Scheme{}, 1, []float64{0, .5, 0, .5}},
		{"second nearest", line, Scheme{Kind: Nearest, Neighbours: 1}, 2, []float64{0, 0, 1}},
		{"inverse distance", line, Scheme{Alpha: 0.5}, 1, []float64{0, 2 * third, third}},
		{"exponential", line, Scheme{Kind: Exponential, Alpha: math.Ln2}, 1, []float64{0, 8.0 / 9, 1.0 / 9}},
	} {
		matrices, err := test.sites.Weights(test.scheme, test.order)
		if err != nil {
			t.Fatal(err)
		}
		if got := row(matrices[test.order-1], 0, len(test.want)); !floats.EqualApprox(got, test.want, 1e-12) {
			t.Errorf("%s: got %v, want %v", test.name, got, test.want)
		}
	}
	if _, err := line.Weights(Scheme{Kind: Rook}, 1); fault.CodeOf(err) != fault.BadOption {
		t.Errorf("rook weights on points: got %v", err)
	}
}

func TestApplyLeavesOutGaps(t *testing.T) {
	matrices, _ := Of(&cube.Cube{X: []float64{0, 1, 2}, Y: []float64{0}}, nil).Weights(Scheme{}, 1)
	got := make([]float64, 3)
	matrices[0].Apply(got, []float64{math.NaN(), math.NaN(), 5})
	if !floats.Same(got, []float64{math.NaN(), 5, math.NaN()}) {
		t.Errorf("got %v", got)
	}
}

func TestSpreadTakesTheEndsAndThenTheMiddle(t *testing.T) {
	s := New([]float64{0, 1, 5, 9, 10, 10}, make([]float64, 6), false)
	if got := s.Spread(9); len(got) != 5 || !slices.Equal(got[:3], []int{0, 4, 2}) {
		t.Errorf("got %v", got)
	}
}
