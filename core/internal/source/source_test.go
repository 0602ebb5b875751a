package source

import (
	"math"
	"slices"
	"testing"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
)

func TestASeasonsEnds(t *testing.T) {
	t.Parallel()
	for first := 1; first <= 12; first++ {
		for length := 1; length < 12; length++ {
			start := calendar.Date{Year: 2000, Month: first, Day: 1}
			from, to := monthsOf(calendar.Period{From: start, To: start.MonthStart(length)}).ends()
			if last := start.MonthStart(length - 1).Month; from != first || to != last {
				t.Errorf("months %d to %d give %d to %d", first, last, from, to)
			}
		}
	}
}

func TestTheNearestCentre(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		centres []float64
		wraps   bool
		want    map[float64]int
	}{
		"from Greenwich":    {[]float64{0, 90, 180, 270}, true, map[float64]int{350: 0, -10: 0, -80: 3, -170: 2, 100: 1}},
		"over the dateline": {[]float64{160, 170, -180, -170}, true, map[float64]int{179: 2, 191: 3, -198: 0, 0: -1, 145: -1}},
		"southward":         {[]float64{10, 0, -10}, false, map[float64]int{12: 0, -6: 2, 20: -1, 370: -1}},
		"a single row":      {[]float64{5}, false, map[float64]int{5: 0, 6: -1}},
	} {
		find := along(c.centres, c.wraps)
		for v, want := range c.want {
			if got := find(v); got != want {
				t.Errorf("%s: %v gets %d, want %d", name, v, got, want)
			}
		}
	}
}

// Half of a sphere lies within 30° of its equator, though only a third of a grid's cells do.
func TestCellsAreSampledByArea(t *testing.T) {
	t.Parallel()
	c := &cube.Cube{Layout: cube.Grid, CRS: cube.LonLat, Float64: make([]float64, 180*90)}
	for i := range 180 {
		c.X = append(c.X, float64(2*i))
	}
	for i := range 90 {
		c.Y = append(c.Y, float64(2*i-89))
	}
	tropical, longitudes, sample := 0.0, map[float64]bool{}, sampleCells(c)
	for _, cell := range sample {
		x, y := c.Position(cell)
		if longitudes[x] = true; math.Abs(y) < 30 {
			tropical++
		}
	}
	if share := tropical / float64(len(sample)); !(math.Abs(share-0.5) < 0.01) || len(longitudes) < 150 || len(sample) > mostCells || !slices.IsSorted(sample) {
		t.Errorf("%d cells at %d longitudes, of which %.3f are tropical", len(sample), len(longitudes), share)
	}
}
