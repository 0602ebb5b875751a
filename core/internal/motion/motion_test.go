package motion

import (
	"math"
	"math/rand/v2"
	"testing"
)

// waves returns a smooth random pattern of variance 1, which repeats every period columns.
func waves(seed uint64, period int) func(row, column float64) float64 {
	random := rand.New(rand.NewPCG(seed, 1))
	var terms [24][3]float64
	for i := range terms {
		terms[i] = [3]float64{0.25 * random.NormFloat64(), math.Round(0.04*float64(period)*random.NormFloat64()) * 2 * math.Pi / float64(period), 7 * random.Float64()}
	}
	return func(row, column float64) (sum float64) {
		for _, w := range terms {
			sum += math.Sin(w[0]*row+w[1]*column+w[2]) / math.Sqrt(float64(len(terms))/2)
		}
		return sum
	}
}

func (g Grid) film(steps int, value func(t, row, column float64) float64) [][]float64 {
	maps := make([][]float64, steps)
	for t := range maps {
		for cell := range g.cells() {
			maps[t] = append(maps[t], value(float64(t), float64(cell/g.Columns), float64(cell%g.Columns)))
		}
	}
	return maps
}

// missOf returns the RMSE of the third lead over the cells that count.
func (g Grid) missOf(maps, truth [][]float64, counts func(row, column int) bool) float64 {
	squares, count := 0.0, 0.0
	for cell, v := range g.Extrapolate(maps[:Frames], 3).RawRowView(2) {
		if counts(cell/g.Columns, cell%g.Columns) {
			miss := v - truth[Frames+2][cell]
			squares, count = squares+miss*miss, count+1
		}
	}
	return math.Sqrt(squares / count)
}

func TestFlowOfAShift(t *testing.T) {
	for _, c := range []struct {
		g            Grid
		down, across float64
	}{
		{Grid{Rows: 30, Columns: 40}, 0.3, -0.6}, {Grid{Rows: 64, Columns: 64}, -7.5, 4.2},
		{Grid{Rows: 150, Columns: 140}, 3.4, 9.1}, {Grid{Rows: 1, Columns: 80}, 0, 2.5},
	} {
		pattern := waves(1, 1000)
		f := c.g.newFlow(c.g.film(Frames, func(t, row, column float64) float64 { return pattern(row-c.down*t, column-c.across*t) }))
		if down, across := mean(f.down), mean(f.across); !(math.Hypot(down-c.down, across-c.across) < 0.1) {
			t.Errorf("%v: the flow is %.2f, %.2f", c, down, across)
		}
	}
}

func TestAVortexTurns(t *testing.T) {
	g, pattern := Grid{Rows: 60, Columns: 60}, waves(2, 1000)
	maps := g.film(7, func(t, row, column float64) float64 {
		sin, cos := math.Sincos(0.06 * t)
		return pattern(cos*(row-30)-sin*(column-30), sin*(row-30)+cos*(column-30))
	})
	// Standing still misses by 0.7.
	if miss := g.missOf(maps, maps, func(row, column int) bool { return math.Hypot(float64(row-30), float64(column-30)) < 24 }); !(miss < 0.25) {
		t.Errorf("it misses by %v", miss)
	}
}

func TestFeaturesCrossTheSeam(t *testing.T) {
	for _, speed := range []float64{2, -2} {
		g, pattern := Grid{Rows: 20, Columns: 72, Wraps: true}, waves(3, 72)
		maps := g.film(7, func(t, row, column float64) float64 { return pattern(row, column-speed*t) })
		if miss := g.missOf(maps, maps, func(_, column int) bool { return column < 6 || column >= 66 }); !(miss < 0.02) {
			t.Errorf("at speed %v it misses by %v beside the seam", speed, miss)
		}
	}
}

// A hole that was read as zero would show, since the field lies about 100.
func TestHolesDoNotSmear(t *testing.T) {
	g, pattern := Grid{Rows: 40, Columns: 60}, waves(4, 1000)
	value := func(t, row, column float64) float64 { return 100 + pattern(row, column-2*t) }
	maps := g.film(7, func(t, row, column float64) float64 {
		if row < 12 && column >= 20 && column < 30 || t == Frames-1 && row >= 25 && column >= 20 && column < 30 { // an island, and a passing cloud
			return math.NaN()
		}
		return value(t, row, column)
	})
	truth := g.film(7, value)
	for name, c := range map[string]struct {
		counts func(row, column int) bool
		most   float64
	}{
		"in the open":       {func(row, column int) bool { return row >= 12 && row < 25 && column >= 8 }, 0.1},
		"behind the cloud":  {func(row, column int) bool { return row >= 26 && row < 39 && column >= 26 && column < 36 }, 0.3},
		"behind the island": {func(row, column int) bool { return row < 12 && column >= 30 && column < 36 }, 1},
	} {
		if miss := g.missOf(maps, truth, c.counts); !(miss < c.most) {
			t.Errorf("%s it misses by %v", name, miss)
		}
	}
}

func TestNextToNothingGivesNumbers(t *testing.T) {
	nan := math.NaN()
	for _, maps := range [][][]float64{{{1, 2, 3, 4}}, {{5, 5, 5, 5}, {5, 5, 5, 5}}, {{nan, nan, nan, nan}, {nan, nan, nan, nan}}, {{1, nan, 3, 2}, {nan, nan, nan, nan}}} {
		for _, g := range []Grid{{2, 2, false}, {1, 4, true}, {4, 1, false}} {
			for _, v := range g.Extrapolate(maps, 5).RawMatrix().Data {
				if !(v >= 0 && v <= 5.001) {
					t.Fatalf("%v on %v gives %v", maps, g, v)
				}
			}
		}
	}
}

func TestGainTellsMotionFromNoise(t *testing.T) {
	g, pattern, random := Grid{Rows: 40, Columns: 40}, waves(5, 1000), rand.New(rand.NewPCG(5, 5))
	gain := func(speed float64) float64 {
		return g.Gain(g.film(Evidence, func(t, row, column float64) float64 { return pattern(row-speed*t, column) + 0.2*random.NormFloat64() }))
	}
	if still, moving := gain(0), gain(1.5); !(still < 0.05 && moving > 0.5) {
		t.Errorf("a still field gains %v, and a moving one %v", still, moving)
	}
}
