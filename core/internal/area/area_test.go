package area

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/note"
)

func steps(first, spacing float64, n int) (axis []float64) {
	for i := range n {
		axis = append(axis, first+spacing*float64(i))
	}
	return axis
}

func lonLat(x, y []float64) *cube.Cube {
	return &cube.Cube{Layout: cube.Grid, X: x, Y: y, CRS: cube.LonLat}
}

func globe() *cube.Cube { return lonLat(steps(0, 10, 36), steps(90, -10, 19)) }

// polygon returns an area of one ring, from its x and y in turn.
func polygon(xy ...float64) Area {
	var ring [][2]float64
	for p := range slices.Chunk(xy, 2) {
		ring = append(ring, [2]float64(p))
	}
	return Area{Name: "A", Polygons: [][][][2]float64{{ring}}}
}

func box(west, south, east, north float64) Area {
	return Area{Name: "A", Box: &[4]float64{west, south, east, north}}
}

func weigh(t rapid.TB, c *cube.Cube, a Area) (Weights, note.List) {
	t.Helper()
	weights, notes, err := Weigh(c, []Area{a})
	if err != nil {
		t.Fatal(err)
	}
	return weights[0], notes
}

// zone is the closed form for a box on the unit sphere.
func zone(width, south, north float64) float64 {
	return width * radiansPerDegree * (math.Sin(north*radiansPerDegree) - math.Sin(south*radiansPerDegree))
}

func TestOverlapsMatchShapely(t *testing.T) {
	var cases []struct {
		About  string
		X, Y   []float64
		Area   json.RawMessage
		Shares map[int]float64
	}
	text, _ := os.ReadFile("testdata/overlaps.json")
	if err := json.Unmarshal(text, &cases); err != nil || len(cases) == 0 {
		t.Fatal(err)
	}
	for _, c := range cases {
		areas, err := Parse(c.Area)
		if err != nil {
			t.Fatal(err)
		}
		w, _ := weigh(t, lonLat(c.X, c.Y), areas[0])
		if len(w.Cells) != len(c.Shares) {
			t.Errorf("%s: %d cells, want %d", c.About, len(w.Cells), len(c.Shares))
		}
		for i, cell := range w.Cells {
			if want := c.Shares[cell]; !(math.Abs(w.Shares[i]-want) < 1e-6*want) {
				t.Errorf("%s: cell %d has %v, want %v", c.About, cell, w.Shares[i], want)
			}
		}
	}
}

func TestSizesOnTheSphere(t *testing.T) {
	for about, c := range map[string]struct {
		area Area
		want float64
		note note.Code
	}{
		"the world as a box":        {box(-180, -90, 180, 90), 4 * math.Pi, ""},
		"the world as a polygon":    {polygon(-180, -90, 180, -90, 180, 90, -180, 90), 4 * math.Pi, ""},
		"a box over the date line":  {box(160, -5, -150, 5), zone(50, -5, 5), ""},
		"a polygon that jumps it":   {polygon(160, -5, -150, -5, -150, 5, 160, 5), zone(50, -5, 5), note.AreaLongEdge},
		"one with corners on it":    {polygon(170, 0, 180, 0, -180, 0, -170, 0, -170, 7, -180, 7, 180, 7, 170, 7), zone(20, 0, 7), ""},
		"one with an edge along it": {polygon(170, 0, 180, 0, 180, 2, -180, 2, -170, 2, -170, 7, -180, 7, 180, 7, 170, 7), zone(10, 0, 7) + zone(10, 2, 7), ""},
		"the pole's ring first": {Area{Polygons: [][][][2]float64{{
			{{-180, -89}, {180, -89}, {60, -89}, {-60, -89}}, {{-180, -71}, {-60, -71}, {60, -71}, {180, -71}},
		}}}, zone(360, -89, -71), ""},
		"one that jumps Greenwich":  {polygon(350, 0, 12, 0, 12, 7, 350, 7), zone(22, 0, 7), note.AreaLongEdge},
		"a wide one":                {polygon(100, 0, 300, 0, 300, 7, 100, 7), zone(200, 0, 7), note.AreaLongEdge},
		"a ring round a pole":       {polygon(0, -71, 90, -71, 180, -71, -90, -71), zone(360, -90, -71), note.AreaLongEdge},
		"a ring closed at the pole": {polygon(-180, 66, 0, 66, 180, 66, 180, 90, -180, 90), zone(360, 66, 90), ""},
		"a field":                   {box(11, 41, 11.0001, 41.0001), zone(11.0001-11, 41, 41.0001), ""},
	} {
		w, notes := weigh(t, globe(), c.area)
		if got := sum(w.Shares); !(math.Abs(got/c.want-1) < 1e-8) || notes.Has(c.note) != (c.note != "") || len(notes) > min(len(c.note), 1) {
			t.Errorf("%s: %v, want %v; notes %v", about, got, c.want, notes)
		}
	}
}

func TestCellsCoverTheSphereOnce(t *testing.T) {
	for about, c := range map[string]*cube.Cube{
		"rows on the poles":  globe(),
		"a repeated column":  lonLat(steps(0, 10, 37), steps(-85, 10, 18)),
		"a rolled longitude": lonLat(slices.Concat(steps(180, 10, 18), steps(0, 10, 18)), steps(-85, 10, 18)),
		"Gaussian rows":      lonLat(steps(0, 90, 4), []float64{59.44, 19.88, -19.88, -59.44}),
	} {
		if got := sum(CellAreas(c)); !(math.Abs(got-4*math.Pi) <= 1e-12) {
			t.Errorf("%s: %v steradians", about, got)
		}
	}
}

func TestAPolygonIsTheSumOfItsTriangles(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// Whole fives put corners and edges on the cells' borders.
		number := func(low, high int) float64 { return 5 * float64(rapid.IntRange(low, high).Draw(t, "n")) }
		x, y := number(-36, 72), number(-10, 10)
		corners := []float64{x + number(1, 8), y, x, y + number(1, 8), x - number(1, 8), y, x, y - number(1, 8)}
		want := make([]float64, globe().Cells())
		for i := 0; i < len(corners); i += 2 {
			w, _ := weigh(t, globe(), polygon(corners[(i+2)%8], corners[(i+3)%8], corners[i], corners[i+1], x, y))
			for k, cell := range w.Cells {
				want[cell] += w.Shares[k]
			}
		}
		w, _ := weigh(t, globe(), polygon(corners...))
		for k, cell := range w.Cells {
			want[cell] -= w.Shares[k]
		}
		if worst := max(slices.Max(want), -slices.Min(want)); !(worst <= 1e-14) || len(w.Cells) == 0 {
			t.Fatalf("a cell differs by %v", worst)
		}
	})
}

func TestCellsAndNotes(t *testing.T) {
	region := lonLat(steps(10, 10, 3), steps(20, -10, 2))
	utm := &cube.Cube{X: steps(5e5, 1e3, 3), Y: steps(5e6, -1e3, 2), CRS: "EPSG:32633"}
	stations := &cube.Cube{Layout: cube.Points, X: []float64{185, 170, -175, 20, float64(float32(-169.9))}, Y: []float64{0, 5, 4, 0, -5}, CRS: cube.LonLat}
	holed := polygon(170, -5, 190.1, -5, 190.1, 5, 170, 5)
	holed.Polygons[0] = append(holed.Polygons[0], [][2]float64{{184, -1}, {186, -1}, {185, 1}})
	for about, c := range map[string]struct {
		cube *cube.Cube
		area Area
		want string
	}{
		"smaller than a cell":    {region, box(21, 11, 21.001, 11.001), "[4] []"},
		"along the cells' edges": {region, box(15, 5, 25, 25), "[1 4] []"},
		"off the map":            {region, box(100, 0, 110, 10), "[] [area-off-map]"},
		"round a corner of it":   {region, polygon(0, 0, 40, 0, 40, 30, 38, 30, 38, 2, 0, 2), "[] [area-off-map]"},
		"partly off":             {region, box(30, 5, 45, 15), "[5] [area-partly-off-map]"},
		"no geometry":            {region, Area{Name: "A"}, "[] [area-off-map]"},
		"one row":                {lonLat(steps(0, 2, 3), []float64{0}), box(1.5, -0.5, 2.5, 0.5), "[1] []"},
		"no CRS":                 {&cube.Cube{X: steps(180, 10, 3), Y: steps(0, 10, 2)}, box(-172, -1, -171, 1), "[1] [area-unknown-crs]"},
		"projected":              {utm, box(500_400, 4_999_600, 500_600, 5_000_000), "[0 1] []"},
		"stations in a box":      {stations, box(170, -5, -169.9, 5), "[0 1 2 4] []"},
		"stations and a hole":    {stations, holed, "[1 2 4] []"},
		"no station":             {stations, box(0, 1, 30, 2), "[] [area-off-map]"},
	} {
		w, notes := weigh(t, c.cube, c.area)
		_, codes, _ := notes.Split()
		if got := fmt.Sprint(w.Cells, codes); got != c.want {
			t.Errorf("%s: %s, want %s", about, got, c.want)
		}
	}
	if w, _ := weigh(t, utm, polygon(499_500, 5_000_500, 501_500, 5_000_500, 499_500, 4_998_500)); !slices.Equal(w.Shares, []float64{1e6, 5e5, 5e5}) {
		t.Errorf("a triangle in metres has %v", w.Shares)
	}
}

func TestTheLabelLiesInsideAndOnTheMap(t *testing.T) {
	horseshoe := polygon(-100, 0, -70, 0, -70, 30, -75, 30, -75, 5, -90, 5, -90, 30, -100, 30)
	if w, _ := weigh(t, globe(), horseshoe); w.X != 265 || w.Y != 15 {
		t.Errorf("the label is at %v, %v", w.X, w.Y)
	}
}

func TestRefusals(t *testing.T) {
	utm := &cube.Cube{X: steps(5e5, 1e3, 3), Y: steps(5e6, -1e3, 2), CRS: "EPSG:32633"}
	for _, c := range []struct {
		cube *cube.Cube
		area Area
		want string
	}{
		{globe(), polygon(0, 0, 1, 1, 2, 2, 0, 0), "a line or a point"},
		{globe(), box(5, 0, 5, 10), "a line or a point"},
		{globe(), box(0, 10, 5, 0), "west, south, east and north"},
		{globe(), polygon(-30, 140, -30, 150, -20, 150), "the longitude first"},
		{globe(), polygon(0, 0, 1, math.NaN(), 2, 0), "finite"},
		{utm, box(14, 44, 16, 46), "seem to be in degrees"},
	} {
		if _, _, err := Weigh(c.cube, []Area{c.area}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

// BenchmarkDistricts weighs 50 districts of 20,000 vertices each on a grid of 2.4 million cells.
func BenchmarkDistricts(b *testing.B) {
	c := lonLat(steps(-20, 0.05, 1500), steps(40, -0.05, 1600))
	var areas []Area
	for i := range 50 {
		var xy []float64
		for _, angle := range steps(0, 2*math.Pi/20_000, 20_000) {
			radius := 3 + math.Sin(500*angle)
			xy = append(xy, float64(i%7*9-10)+radius*math.Cos(angle), float64(i/7*9-33)+radius*math.Sin(angle))
		}
		areas = append(areas, polygon(xy...))
	}
	for b.Loop() {
		if _, _, err := Weigh(c, areas); err != nil {
			b.Fatal(err)
		}
	}
}
