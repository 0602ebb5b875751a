package screen

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/tile"
)

const steps, cells = 240, 36

// recipe gives a value from its step, its cell, a standard normal draw and the cell's previous value.
type recipe func(step, cell int, z, last float64) float64

func field(seed uint64, value recipe) *cube.Cube {
	r, axis := rand.New(rand.NewPCG(seed, 1)), []float64{0, 1, 2, 3, 4, 5}
	c := &cube.Cube{X: axis, Y: axis}
	var last [cells]float64
	for step := range steps {
		c.Time = append(c.Time, fmt.Sprintf("%d-%02d-01", 1990+step/12, 1+step%12))
		for cell := range cells {
			last[cell] = value(step, cell, r.NormFloat64(), last[cell])
		}
		c.Float64 = append(c.Float64, last[:]...)
	}
	return c
}

func first(c *cube.Cube, n int) *tile.Set { return tile.Whole(cube.Cut(c, 0, n)) }

func outliers(c *tile.Set) (tile.Places, note.List) {
	s, notes := Read(c, tile.Places{}).WithoutOutliers()
	return s.Dropped, notes
}

func season(step int) float64 { return -math.Cos(2 * math.Pi * float64(step) / 12) }

func celsius(step, cell int, z, _ float64) float64 { return 15 + float64(cell)/10 + 8*season(step) + z }
func kelvin(step, cell int, z, _ float64) float64  { return 273.15 + celsius(step, cell, z, 0) }
func pressure(_, _ int, z, _ float64) float64      { return 1010 + 2*z }
func anomaly(_, _ int, z, _ float64) float64       { return z }
func rain(_, _ int, z, _ float64) float64          { return 9 * math.Pow(max(z-0.7, 0), 1.5) }
func wetRain(_, _ int, z, _ float64) float64       { return 200 * math.Exp(0.3*z) }
func ice(step, _ int, z, _ float64) float64        { return min(max(0.5+season(step)+0.2*z, 0), 1) }
func humidity(_, _ int, z, _ float64) float64      { return 100 / (1 + math.Exp(-1-0.5*z)) }
func growth(step, _ int, z, _ float64) float64     { return math.Exp(0.02*float64(step) + 0.002*z) }
func counts(_, _ int, z, _ float64) float64        { return math.Floor(rain(0, 0, z, 0) / 3) }
func rounded(step, _ int, z, _ float64) float64 {
	return math.Round(20 + 3*math.Sin(float64(step)/30) + 0.1*z)
}

func TestCleanFieldsPassAtEveryLength(t *testing.T) {
	for i, value := range []recipe{celsius, kelvin, pressure, anomaly, rain, wetRain, ice, humidity, growth, counts, rounded} {
		for seed := range uint64(5) {
			c := field(seed, value)
			for _, n := range []int{0, 1, 2, 3, 5, 12, 40, steps} {
				_, notes := outliers(first(c, n))
				if notes = append(notes, Read(first(c, n), tile.Places{}).Kinds()...); notes != nil {
					t.Errorf("field %d, seed %d, %d steps: %v", i, seed, n, notes)
				}
			}
		}
	}
}

func TestOutliers(t *testing.T) {
	const at = 200*cells + 14
	run := func(from, count, stride int, v float64) map[int]float64 {
		edits := map[int]float64{}
		for i := range count {
			edits[from+i*stride] = v
		}
		return edits
	}
	for name, test := range map[string]struct {
		value recipe
		edits map[int]float64
		wild  bool
	}{
		"a marker":                {celsius, map[int]float64{at: -9999}, true},
		"several sizes":           {celsius, map[int]float64{3: 1e20, at: 999, at + 1: -9999, at + 9*cells: 150}, true},
		"the last map":            {kelvin, map[int]float64{steps*cells - 1: 373}, true},
		"a lost digit":            {kelvin, map[int]float64{at: 28.8}, true},
		"a run of markers":        {celsius, run(at, 30, cells, -999), true},
		"a cell of markers":       {celsius, run(7, steps, cells, -9999), true},
		"a map of zeros":          {kelvin, run(200*cells, cells, 1, 0), true},
		"negative rain":           {wetRain, map[int]float64{at: -99}, true},
		"a marker in rain":        {rain, map[int]float64{at: 999.9}, true},
		"a percentage among ice":  {ice, map[int]float64{at: 87}, true},
		"a cloudburst":            {rain, map[int]float64{at: 500}, false},
		"a cyclone":               {pressure, map[int]float64{at: 920}, false},
		"felt next door":          {anomaly, map[int]float64{at: 25, at + 1: 9}, false},
		"felt in the next step":   {anomaly, map[int]float64{at: 25, at + cells: 9}, false},
		"a cell's lasting change": {anomaly, map[int]float64{at: 30, at + cells: 31, at + 2*cells: 29}, false},
		"a stuck sensor":          {kelvin, run(at, 40, cells, 0), true},
		"a last map of zeros":     {kelvin, run(239*cells, cells, 1, 0), true},
		"a map in kelvin":         {celsius, map[int]float64{at: 290, at + 1: 291, at + 2: 289}, true},
		"a storm of 99 mm":        {rain, map[int]float64{at: 99}, false},
	} {
		for _, layout := range []cube.Layout{cube.Grid, cube.Points} {
			c := field(1, test.value)
			if layout == cube.Points {
				points := cube.Cube{Layout: layout, Float64: c.Float64}
				for cell := range cells {
					x, y := c.Position(cell)
					points.X, points.Y = append(points.X, x), append(points.Y, y)
				}
				c = &points
			}
			var want []int
			for i, v := range test.edits {
				if c.Float64[i] = v; test.wild {
					want = append(want, i)
				}
			}
			slices.Sort(want)
			if got, notes := outliers(tile.Whole(c)); !slices.Equal(got.List, want) || notes.Has(note.Outliers) != test.wild {
				t.Errorf("%s, %s: got %v, want %v; %v", name, layout, got, want, notes)
			}
		}
	}
}

func TestTheNoteGivesDateAndPlace(t *testing.T) {
	c := field(1, celsius)
	c.CRS, c.Float64[200*cells+13] = cube.LonLat, -9999
	if _, notes := outliers(tile.Whole(c)); !strings.Contains(notes[0].Text, "-9999 on 2006-09-01 at longitude 1, latitude 2") {
		t.Error(notes)
	}
}

func TestFactsAgreeWithGonum(t *testing.T) {
	c := field(1, func(_, _ int, z, _ float64) float64 { return 1e6 + rain(0, 0, z, 0) })
	c.Float64[0], c.Float64[1] = math.NaN(), -9999
	values, f := c.Float64[2:], Read(tile.Whole(c), tile.Places{List: []int{1}, Cells: cells})
	mean, sd := stat.PopMeanStdDev(values, nil)
	dry := float64(stat.Histogram(nil, []float64{0, math.Nextafter(1e6, 2e6), 2e6}, slices.Sorted(slices.Values(values)), nil)[0])
	want := []float64{1e6, slices.Max(values), mean, sd, stat.Moment(3, values, nil) / (sd * sd * sd), dry / float64(len(values)), 1}
	for i, got := range []float64{f.Min, f.Max, f.Mean, f.SD, f.Skewness, f.AtMin, float64(f.all.Tails[upper].Ties)} {
		if !(math.Abs(got-want[i]) < 1e-6) {
			t.Errorf("fact %d is %v, want %v", i, got, want[i])
		}
	}
}

func TestLimits(t *testing.T) {
	none := math.Inf(1)
	scaled := func(value recipe, scale, shift float64) recipe {
		return func(step, cell int, z, _ float64) float64 { return scale*value(step, cell, z, 0) + shift }
	}
	for i, test := range []struct {
		value        recipe
		name, units  string
		lower, upper float64
	}{
		{rain, "", "", 0, none},
		{scaled(rain, 1, -1e-9), "", "", 0, none},
		{wetRain, "precip", "mm", 0, none},
		{ice, "", "", 0, 1},
		{scaled(ice, 100, 0), "", "", 0, 100},
		{humidity, "rh", "%", -none, 100},
		{scaled(ice, 100, 0), "rainfall", "mm", 0, 100},
		{celsius, "", "", -none, none},
		{func(step, _ int, z, _ float64) float64 { return 50 + 49.9*season(step) + z/100 }, "", "degF", -none, none},
		{kelvin, "", "K", -none, none},
		{pressure, "", "", -none, none},
		{anomaly, "precip", "%", -none, none},
		{anomaly, "precip", "mm", -none, none},
		{scaled(rain, 1, -0.05), "precip", "mm", 0, none},
		{func(step, _ int, z, _ float64) float64 { return rain(0, 0, z, 0) - float64(step/239) }, "precip", "mm", 0, none},
		{func(step, _ int, z, _ float64) float64 { return 2.1 - float64(step)/120 + z/100 }, "ice thickness", "m", 0, none},
		{scaled(anomaly, 0.03, 0.82), "NDVI", "", -none, 1},
		{func(_, _ int, z, _ float64) float64 { return max(-1.8, 3*z) }, "sst", "degC", -1.8, none},
		{scaled(rain, -1, 0), "", "", -none, 0},
		{func(_, _ int, z, _ float64) float64 { return -math.Exp(z) }, "water table", "m", -none, 0},
		{scaled(anomaly, 1, -20), "", "", -none, none},
		{rounded, "", "", -none, none},
		{scaled(rain, 0, 0), "", "", -none, none},
		{scaled(rain, math.NaN(), 0), "", "", -none, none},
	} {
		c := field(1, test.value)
		c.Name, c.Units = test.name, test.units
		f := Read(tile.Whole(c), tile.Places{})
		if lower, upper := f.Limits(); lower != test.lower || upper != test.upper || f.LimitNotes().Has(note.Bounds) != (lower > -none || upper < none) {
			t.Errorf("case %d: limits %v and %v of %+v", i, lower, upper, f.Facts)
		}
	}
}

func TestKinds(t *testing.T) {
	north := func(_, _ int, z, _ float64) float64 { return math.Mod(360+20*z, 360) }
	for i, test := range []struct {
		value recipe
		name  string
		want  note.Code
	}{
		{north, "", note.Directions},
		{func(_, _ int, z, _ float64) float64 { return math.Mod(900+100*z, 360) }, "wind_from_direction", note.Directions},
		{counts, "land_cover", note.Classes},
		{func(step, _ int, z, last float64) float64 {
			if step > 0 && z < 2 {
				return last
			}
			return 10 * math.Floor(math.Mod(math.Abs(z)*1000, 6))
		}, "", note.Classes},
		{func(_, _ int, z, last float64) float64 { return last + rain(0, 0, z, 0) }, "", note.RunningTotals},
		{func(step, _ int, z, last float64) float64 { return last*min(float64(step%12), 1) + math.Exp(z) }, "", note.RunningTotals},
	} {
		c := field(1, test.value)
		c.Name = test.name
		if notes := Read(tile.Whole(c), tile.Places{}).Kinds(); !notes.Has(test.want) {
			t.Errorf("case %d: %v, want %s", i, notes, test.want)
		}
	}
}
