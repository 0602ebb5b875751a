package format

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/outlook"
)

var awkwardTexts = []string{"tas", "time", "lat", "x", "crs", "units", "=1+1", "'=1", "@a;=b", "São \"Paulo\", SP", "a <b> &amp; c", "rain (mm)", "2001", "a_bounds", "Total", "# 1"}

func anyCube(t *rapid.T) *cube.Cube {
	pick := func(n int) int { return rapid.IntRange(0, n-1).Draw(t, "n") }
	text := func() string { return awkwardTexts[pick(len(awkwardTexts))] }
	c := &cube.Cube{
		Layout: cube.Grid, X: field.Axis(-3.5, 0.25, 1+pick(4)), Y: field.Axis(60, -2, 1+pick(4)), Name: text(), Units: []string{"", text()}[pick(2)],
		Calendar: calendar.All[pick(len(calendar.All))], CRS: []string{"", cube.LonLat, "EPSG:32633", "EPSG:3035", `PROJCS["a, b",UNIT["metre",1]]`}[pick(5)],
	}
	if pick(3) == 0 {
		c.Layout, c.Y = cube.Points, field.Axis(1, float64(pick(2)), len(c.X))
		for i := range len(c.X) * pick(2) {
			c.Labels = append(c.Labels, text()+strings.Repeat("!", i))
		}
	}
	steps := 1 + pick(4)
	if pick(4) > 0 {
		axis := TimeAxis{[]string{"0001-01-01", "1582-09-28", "2000-02-28T06:00"}[pick(3)], []string{"P1Y", "P1M", "P1D", "PT1H", "PT7S"}[pick(5)]}
		// Periods may overlap, and may be dated by their starts, by their ends or in between.
		width := 1 + pick(3)
		dates, _ := axis.dates(c.Calendar, steps+width)
		c.Time, c.Statistic = calendar.Format(dates[pick(width+1):][:steps]), []string{"", "mean", "max", "onset"}[pick(4)]
		var periods []calendar.Period
		for i := range steps * pick(2) {
			periods = append(periods, calendar.Period{From: dates[i], To: dates[i+width]})
		}
		cube.SetPeriods(c, periods)
	}
	single := pick(2) == 0
	for range steps * c.Cells() {
		v := []float64{math.NaN(), -9999, 1.234, rapid.Float64Range(-1e30, 1e30).Draw(t, "v")}[pick(4)]
		if single {
			c.Float32 = append(c.Float32, float32(v))
		} else {
			c.Float64 = append(c.Float64, v)
		}
	}
	return c
}

func TestExportsReadBackWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := anyCube(t)
		for _, format := range []string{"netcdf", "geotiff", "csv"} {
			data, err := Export(Contents{Result: outlook.Result{Mean: c}}, format)
			if format == "geotiff" && c.Layout == cube.Points && fault.CodeOf(err) == fault.Unsupported {
				continue
			}
			back, openErr := open(one("out", data), Options{})
			if err != nil || openErr != nil {
				t.Fatal(format, err, openErr)
			}
			whole := func(c *cube.Cube) string { return fmt.Sprint(show(c), c.Statistic, c.TimeBounds) }
			if whole(back) != whole(c) {
				t.Fatalf("%s\n got %s\nwant %s", format, whole(back), whole(c))
			}
		}
	})
}

func TestForecastExports(t *testing.T) {
	layer := func(v float64) *cube.Cube {
		return &cube.Cube{Name: "sst", Float64: []float64{v, v + 1}, X: []float64{0}, Y: []float64{1, 2}, Time: []string{"2001-01-01"}}
	}
	forecast := *ContentsOf(&outlook.Result{Mean: layer(10), SD: layer(20), Intervals: []outlook.Interval{{Coverage: 97.5, Lower: layer(30), Upper: layer(40)}}}, "tpca", []byte(`{"seed":41}`))
	for _, format := range []string{"netcdf", "geotiff", "csv"} {
		data, err := Export(forecast, format)
		for _, word := range []string{"tpca", "seed", ":41", field.VersionKey} {
			if err != nil || !strings.Contains(string(data), word) {
				t.Fatalf("%s lacks %s: %v", format, word, err)
			}
		}
		check(t, []example{
			{format + " mean", one("out", data), Options{}, has("name=sst;", "y=[2 1]", "values=[11 10]")},
			{format + " sd", one("out", data), Options{Variable: "sst_sd"}, has("values=[21 20]")},
			{format + " upper", one("out", data), Options{Variable: "sst_upper_97_5"}, has("values=[41 40]")},
		})
	}
}

func TestAVariableNamedLikeAYearGetsNoDate(t *testing.T) {
	c := column(0)
	c.Name = "2001"
	check(t, []example{{"geotiff", one("out", exported("geotiff", c)), Options{}, has("name=2001;", "time=[]")}})
}

func TestPointsAtOnePositionReadBack(t *testing.T) {
	c := &cube.Cube{Float64: ramp[float64](6), Layout: cube.Points, X: []float64{1, 5, 1}, Y: []float64{2, 2, 2}}
	once := exported("csv", smallPoints)
	check(t, []example{
		{"csv", one("out", exported("csv", c)), Options{}, has("x=[1 5 1]", "values=[0 1 2 3 4 5]")},
		{"netcdf", one("out", exported("netcdf", c)), Options{}, has("x=[1 5 1]", "values=[0 1 2 3 4 5]")},
		{"an export twice over", one("out", slices.Concat(once, once)), Options{}, has("x=[1 2]", "values=[0 1 2 3]")},
	})
}

func TestTextStaysTextInASpreadsheet(t *testing.T) {
	c := &cube.Cube{Float64: []float64{-1, 2, 3}, Layout: cube.Points, X: []float64{1, 2, 3}, Y: []float64{1, 2, 3}, Name: "=cmd()", Units: "+1", Labels: []string{"@a", " =b", "-c"}}
	rows, err := csv.NewReader(strings.NewReader(string(exported("csv", c)))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"'=cmd()", "'+1", "'@a", "' =b", "'-c", "-1"} {
		if !slices.Contains(slices.Concat(rows...), want) {
			t.Errorf("no cell %q in %q", want, rows)
		}
	}
}

func column(latitudes ...float64) *cube.Cube {
	return &cube.Cube{Float64: ramp[float64](len(latitudes)), X: []float64{0}, Y: latitudes, CRS: cube.LonLat}
}

func TestGeoTIFFHoldsAShortRowAtThePole(t *testing.T) {
	check(t, []example{{"coarsened", one("out", exported("geotiff", column(-62, -72, -82, -88))), Options{}, has("y=[-62 -72 -82 -92]")}})
}

func TestGeoTIFFKeysOfACode(t *testing.T) {
	for code, key := range map[uint16]uint16{7844: 2048, 4269: 2048, 4647: 3072} {
		c := column(0)
		c.CRS = fmt.Sprint("EPSG:", code)
		if !bytes.Contains(exported("geotiff", c), encode(tif{}.order(), []uint16{key, 0, 1, code})) {
			t.Errorf("%s is not under key %d", c.CRS, key)
		}
	}
}

func TestExportRefusals(t *testing.T) {
	uneven := &cube.Cube{Float64: ramp[float64](4), X: []float64{0, 1, 3, 4}, Y: []float64{0}}
	for _, refused := range []struct {
		contents     Contents
		format, want string
	}{
		{Contents{Result: outlook.Result{Mean: smallGrid}}, "grib", `"netcdf", "geotiff", "csv"`},
		{Contents{Result: outlook.Result{Mean: uneven}}, "geotiff", "unevenly spaced"},
		{Contents{Result: outlook.Result{Mean: &cube.Cube{Float64: ramp[float64](4), X: []float64{0, 10, 20, 26}, Y: []float64{0}}}}, "geotiff", "unevenly spaced"},
		{Contents{Result: outlook.Result{Mean: column(20, 10, 0, -6)}}, "geotiff", "unevenly spaced"},
		{Contents{Result: outlook.Result{Mean: smallGrid, SD: uneven}}, "csv", "other steps or cells"},
		{Contents{}, "netcdf", "missing"},
	} {
		if _, err := Export(refused.contents, refused.format); err == nil || !strings.Contains(err.Error(), refused.want) {
			t.Errorf("got %v, want %s", err, refused.want)
		}
	}
}
