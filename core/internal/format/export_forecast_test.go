package format

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/outlook"
)

// layered returns a forecast on the cells of c, each of whose layers has other values.
func layered(c *cube.Cube) *Contents {
	count := 0.0
	layer := func(units string) *cube.Cube {
		count++
		like := cube.Like(c, field.Axis(count/7, 1, c.Steps()*c.Cells()), c.Time)
		like.Float64[0], like.Units = math.NaN(), units
		return like
	}
	return &Contents{
		Result: outlook.Result{
			Mean: layer(c.Units), SD: layer(c.Units), Usual: layer(c.Units), Known: layer(c.Units),
			Intervals:    []outlook.Interval{{Coverage: 97.5, Lower: layer(c.Units), Upper: layer(c.Units)}},
			Terciles:     &outlook.Terciles{Below: layer("1"), Near: layer("1"), Above: layer("1"), Lower: layer(c.Units), Upper: layer(c.Units)},
			UsualChances: &outlook.UsualChances{Below: layer("1"), Above: layer("1")},
			Drought:      &outlook.Drought{SPI: layer("1"), Moderate: layer("1"), Severe: layer("1"), Extreme: layer("1")},
			Exceedance:   []outlook.Exceedance{{Threshold: -0.5, Probability: layer("1")}, {Threshold: 1e-12, Probability: layer("")}},
			Quantiles:    []outlook.Quantile{{Level: 0.1, Values: layer(c.Units)}},
			Guidance:     []outlook.Guidance{{Name: "cola", Weight: 0.4, Correlation: 0.3}},
			Notes:        []string{"a, \"b\"\nc", "=1"}, NoteCodes: []string{"no-skill", "other"},
		},
		Model: "auto", Options: []byte(`{"span":3}`),
		Details: Details{"weights": []any{[]float64{0.5, math.NaN()}}, "aic": math.Inf(1), "lags": []any{1.0}, "part": map[string]any{"on": true}},
	}
}

// showForecast spells out everything in a forecast.
func showForecast(c *Contents) string {
	var text strings.Builder
	for _, s := range slices.Concat(c.groups("", "")...) {
		if each := *s.Cube; each != nil {
			fmt.Fprintln(&text, s.Suffix, show(each), each.StandardName, each.LongName, each.Statistic, each.TimeBounds)
		}
	}
	for ; c != nil; c = c.Areas {
		fmt.Fprintf(&text, "%s %s %s %q %q %#v\n", c.Model, c.ReferenceTime, c.Options, c.Notes, c.NoteCodes, c.Details)
		for _, p := range c.Predictors {
			fmt.Fprintln(&text, p.Name, p.Trust)
		}
	}
	return text.String()
}

func TestForecastsReadBackWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := anyCube(t)
		c.StandardName, c.LongName = "air_temperature", rapid.SampledFrom([]string{"", "=Air, at 2 m"}).Draw(t, "long name")
		forecast := layered(c)
		places := &cube.Cube{Layout: cube.Points, X: []float64{3, 1}, Y: []float64{2, 2}, Labels: []string{"=North", "São"}, CRS: c.CRS, Calendar: c.Calendar, Name: c.Name, Time: c.Time, TimeBounds: c.TimeBounds, BoundedTime: c.BoundedTime}
		places.Float64 = make([]float64, 2*c.Steps())
		forecast.Areas = layered(places)
		forecast.Areas.History = cube.Like(places, []float64{1, 2, 3, math.NaN(), 5, 6}, nil)
		if c.Time != nil {
			forecast.ReferenceTime, forecast.Areas.History.Time = "0001-01-01", []string{"1990-01-01", "1990-02-01", "1990-03-01"}
			forecast.Areas.History.BoundedTime = nil
			forecast.Areas.History.TimeBounds = [][2]string{{"1990-01-01", "1990-02-01"}, {"1990-02-01", "1990-03-01"}, {"1990-03-01", "1990-04-01"}}
		}
		pattern := anyCube(t)
		pattern.Time, pattern.TimeBounds, pattern.Calendar = nil, nil, c.Calendar
		forecast.Predictors = []outlook.Predictor{{Name: "sst", Trust: []float64{0.25, 0}, Pattern: pattern}}

		for _, format := range []string{"netcdf", "geotiff", "csv"} {
			if format == "geotiff" && c.Layout == cube.Points {
				continue
			}
			data, err := Export(*forecast, format)
			if err != nil {
				t.Fatal(format, err)
			}
			back, err := openForecast(one("out", data))
			if err != nil {
				t.Fatal(format, err)
			}
			got := append(strings.Split(showForecast(back), "\n"), "the end")
			for i, want := range append(strings.Split(showForecast(forecast), "\n"), "the end") {
				if got[i] != want {
					t.Fatalf("%s\n got %s\nwant %s", format, got[i], want)
				}
			}
			mean, err := open(one("out", data), Options{})
			if err != nil || !slices.Contains(mean.NoteCodes, string(note.StoredForecast)) || mean.Name != c.Name || mean.StandardName != c.StandardName || mean.LongName != c.LongName {
				t.Fatalf("%s opens as %+v: %v", format, mean, err)
			}
		}
	})
}

func TestAChanceHasNoUnitsOfTheVariable(t *testing.T) {
	c := column(0)
	c.Name, c.Units = "rain", "mm"
	for _, format := range []string{"netcdf", "geotiff", "csv"} {
		data, _ := Export(*layered(c), format)
		for name, want := range map[string]string{"rain_above": "1", "rain_exceeds_minus_0_5": "1", "rain_quantile_0_1": "mm", "rain_tercile_lower": "mm"} {
			if layer, err := open(one("out", data), Options{Variable: name}); err != nil || layer.Units != want {
				t.Errorf("%s of %s: %+v, %v", name, format, layer, err)
			}
		}
	}
}

func TestOpeningAStoredForecast(t *testing.T) {
	forecast := layered(column(0))
	forecast.Options = []byte(`{"span":3,"total":true}`)
	data, _ := Export(*forecast, "netcdf")
	if !bytes.Contains(data, []byte("forecast mean (sum of 3 steps from the date)")) {
		t.Error("no long name gives the span")
	}
	if c := mustOpen(t, one("out", data), Options{}); !slices.Contains(c.NoteCodes, "stored-forecast") || slices.Contains(c.NoteCodes, "variable-chosen") {
		t.Errorf("the notes are %q", c.NoteCodes)
	}
	check(t, []example{{"no name and no bytes", one("", ""), Options{}, has("bad-file", "the source is empty")}})
}

func TestATotalIsNoRate(t *testing.T) {
	for _, e := range []struct{ options, units, want string }{
		{`{}`, "mm/day", "lwe_precipitation_rate, "},
		{`{"span":3}`, "mm/day", "lwe_precipitation_rate, mean"},
		{`{"span":3,"total":true}`, "mm/day", ", sum"},
		{`{"span":3,"total":"amount"}`, "mm", "lwe_thickness_of_precipitation_amount, sum"},
	} {
		c := column(0)
		c.Units, c.StandardName, c.Time = e.units, "lwe_precipitation_rate", []string{"2001-01"}
		data, _ := Export(Contents{Result: outlook.Result{Mean: c, SD: c}, Model: "auto", Options: []byte(e.options)}, "netcdf")
		mean, sd := mustOpen(t, one("out", data), Options{}), mustOpen(t, one("out", data), Options{Variable: "value_sd"})
		if got := mean.StandardName + ", " + sd.Statistic; got != e.want {
			t.Errorf("%s: got %s, want %s", e.options, got, e.want)
		}
	}
}

func TestALongManifestFitsAShortTable(t *testing.T) {
	forecast := layered(column(1, 0))
	forecast.Notes = []string{strings.Repeat(" ", 9000), strings.Repeat("-", 9000), strings.Repeat("\u3000\"", 9000)}
	data, _ := Export(*forecast, "csv")
	back, err := openForecast(one("out", data))
	if err != nil || !slices.Equal(back.Notes, forecast.Notes) {
		t.Errorf("the notes differ, or %v", err)
	}
	if bytes.Contains(data, []byte(",---")) {
		t.Error("a cell starts like a formula")
	}
}

func TestOpenForecastRefusals(t *testing.T) {
	c := column(0)
	c.Name, c.Time = "rain", []string{"2001-01-01"}
	whole, _ := Export(*layered(c), "csv")
	plain, _ := Export(Contents{Result: outlook.Result{Mean: c}}, "netcdf")
	// CDO's remapping keeps the values of the areas, and drops their places.
	withAreas := layered(c)
	withAreas.Areas = layered(&cube.Cube{Layout: cube.Points, Float64: []float64{1, 2}, X: []float64{3, 1}, Y: []float64{2, 2}, CRS: c.CRS, Name: c.Name, Time: c.Time})
	remapped, _ := Export(*withAreas, "netcdf")
	remapped = []byte(strings.NewReplacer("area_lat", "unused_1", "area_lon", "unused_2", "itude", "_____", "degrees_", "________").Replace(string(remapped)))
	changed := func(from, to string) []file { return one("out", bytes.Replace(whole, []byte(from), []byte(to), 1)) }
	for want, files := range map[string][]file{
		"holds no forecast":        one("out", plain),
		"lost the layer rain_near": changed("rain_near", "other"),
		"lost the layer rain_area": one("out", remapped),
		"cannot be read":           changed(`""layers""`, "layers"),
		"version 4 of the layout":  changed(",3,", ",4,"),
		"these are several":        slices.Concat(one("a", whole), one("b", whole)),
	} {
		if _, err := openForecast(files); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func openForecast(files []file) (*Contents, error) {
	sources, err := sourcesOf(files)
	if err != nil {
		return nil, err
	}
	return OpenForecast(context.Background(), sources)
}

func FuzzStoredForecast(f *testing.F) {
	c := column(1, 0)
	c.CRS = `PROJCS["a",GEOGCS["b",DATUM["c",SPHEROID["d",6378137,298]]],PROJECTION["Mercator"],PARAMETER["False_Easting",1],UNIT["m",1]]`
	forecast := &Contents{Result: outlook.Result{Mean: c}, Model: "lim", Areas: &Contents{Result: outlook.Result{Mean: c, History: c}}, Details: layered(c).Details}
	forecast.Predictors = []outlook.Predictor{{Name: "a", Trust: []float64{1}, Pattern: c}}
	for _, format := range []string{"netcdf", "geotiff", "csv"} {
		data, _ := Export(*forecast, format)
		f.Add(data)
	}
	f.Fuzz(func(_ *testing.T, data []byte) {
		if back, err := openForecast(one("out", data)); err == nil {
			_, _ = Export(*back, "netcdf")
		}
	})
}
