package cluster

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/cube"
	st "github.com/rastercast/rastercast/core/internal/sequence/sequencetest"
)

func grid(columns, rows int, values []float64) *cube.Cube {
	index := func(t float64) float64 { return t - 1 }
	return &cube.Cube{Float64: values, Layout: cube.Grid, X: st.Of(columns, index), Y: st.Of(rows, index)}
}

func mustRegions(t *testing.T, c *cube.Cube, options Options) *Partition {
	t.Helper()
	p, err := Regions(t.Context(), c, options)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// In R, with d <- dist(matrix(noise(240, 99991), 30)) and e <- dist(expand.grid(0:5, 0:4)):
//
//	cutree(hclust(sqrt((1 - alpha) * (d / max(d))^2 + alpha * (e / max(e))^2), "ward.D2"), count) - 1
func TestPartitionsMatchR(t *testing.T) {
	c := grid(6, 5, st.Noise(240, 99991))
	for options, want := range map[Options][]int32{
		{Count: 3}:             {0, 0, 0, 0, 1, 2, 0, 0, 0, 2, 0, 1, 1, 2, 2, 0, 0, 0, 0, 0, 2, 0, 1, 1, 2, 1, 1, 2, 2, 1},
		{Count: 7}:             {0, 1, 1, 0, 2, 3, 1, 4, 1, 3, 1, 2, 5, 3, 6, 4, 4, 4, 1, 0, 3, 0, 2, 5, 6, 2, 2, 6, 6, 5},
		{Count: 4, Alpha: 0.4}: {0, 0, 1, 1, 2, 2, 0, 0, 0, 3, 1, 2, 0, 3, 3, 2, 2, 2, 0, 0, 3, 1, 2, 2, 3, 0, 2, 3, 3, 2},
	} {
		if got := mustRegions(t, c, options).Labels; !slices.Equal(got, want) {
			t.Errorf("%+v gave %v, want %v", options, got, want)
		}
	}
	// min(d[!same]) / max(d[same])
	st.Near(t, "Dunn's index", []float64{mustRegions(t, c, Options{Count: 3}).Dunn}, []float64{0.36637012379}, 1e-10)
}

// bands returns a grid of three vertical bands, each with its own wave, whose first cell has no data.
func bands(columns, rows int) (c *cube.Cube, want []int32) {
	const steps = 30
	cells := columns * rows
	values := st.Noise(steps*cells, 8675309)
	for cell := range cells {
		band := cell % columns * 3 / columns
		want = append(want, int32(band))
		for step := range steps {
			values[step*cells+cell] += 8 * math.Sin(float64(step*(band+1))/3)
			values[step*cells] = math.NaN()
		}
	}
	want[0] = -1
	return grid(columns, rows, values), want
}

func TestFindsPlantedRegions(t *testing.T) {
	small, smallBands := bands(12, 5)
	large, largeBands := bands(72, 44)
	for name, c := range map[string]struct {
		got  *Partition
		want []int32
	}{
		"euclidean":  {mustRegions(t, small, Options{Alpha: AutoAlpha}), smallBands},
		"dtw":        {mustRegions(t, small, Options{Alpha: AutoAlpha, Band: 1}), smallBands},
		"aggregated": {mustRegions(t, large, Options{Alpha: AutoAlpha}), largeBands},
	} {
		if !slices.Equal(c.got.Labels, c.want) || (len(c.got.Notes) > 0) != (name == "aggregated") {
			t.Errorf("%s gave %d regions at alpha %v, with notes %q", name, c.got.Count, c.got.Alpha, c.got.Notes)
		}
	}
}

func TestUnitsKeepToTheLimit(t *testing.T) {
	raster, _ := bands(30, 20)
	points := &cube.Cube{Float64: raster.Float64, Layout: cube.Points, X: st.Noise(600, 1234), Y: st.Noise(600, 5678)}
	for _, c := range []*cube.Cube{raster, points} {
		if u := newUnits(c, cube.CellsWithData(c), 50); len(u.sizes) > 50 || len(u.sizes) < 25 || len(u.of) != 599 {
			t.Errorf("%s: %d cells in %d units", c.Layout, len(u.of), len(u.sizes))
		}
	}
}

func TestRegionsCrossTheDateLine(t *testing.T) {
	c := &cube.Cube{Float64: make([]float64, 4), Layout: cube.Points, CRS: cube.LonLat, X: []float64{179, -179, 150, 140}, Y: make([]float64, 4)}
	if got := mustRegions(t, c, Options{Count: 2, Alpha: 1}).Labels; !slices.Equal(got, []int32{0, 0, 1, 1}) {
		t.Errorf("got %v", got)
	}
}

func TestWarpingMatchesItsRecursion(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		n, band := rapid.IntRange(1, 7).Draw(r, "steps"), rapid.IntRange(1, 8).Draw(r, "band")
		series := rapid.SliceOfN(rapid.Float64Range(-9, 9), n, n)
		a, b := series.Draw(r, "a"), series.Draw(r, "b")
		var best func(i, j int) float64
		best = func(i, j int) float64 {
			switch {
			case i == -1 && j == -1:
				return 0
			case i < 0 || j < 0 || i-j > band || j-i > band:
				return math.Inf(1)
			}
			return (a[i]-b[j])*(a[i]-b[j]) + min(best(i-1, j), best(i, j-1), best(i-1, j-1))
		}
		st.Near(t, "distance", []float64{dtw(a, b, band)}, []float64{best(n-1, n-1)}, 1e-10)
	})
}
