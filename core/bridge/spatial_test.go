package bridge

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/analysis"
	"github.com/rastercast/rastercast/core/internal/fault"
)

func callSpatial(method string, data any, options string) (object, *Failure) {
	result, failure := Call(context.Background(), Request{Method: method, Data: data, Options: []byte(options)})
	fields, _ := result.(object)
	return fields, failure
}

func mustSpatial(t *testing.T, method string, data any, options string) object {
	t.Helper()
	result, failure := callSpatial(method, data, options)
	if failure != nil {
		t.Fatalf("%s %s: %v", method, options, failure)
	}
	return result
}

func numbersAt(fields any, name string) []float64 {
	parent, _ := fields.(object)
	numbers, _ := parent[name].([]float64)
	return numbers
}

func TestEveryProcessDependsOnItsSeedAlone(t *testing.T) {
	for _, name := range analysis.Processes() {
		small := `"stations": 4`
		if analysis.DefaultSimulate(name).Size > 0 {
			small = `"size": 2`
		}
		draw := func(seed int) []float64 {
			return numbersAt(mustSpatial(t, "simulate", nil, fmt.Sprintf(`{"process": %q, "steps": 5, "seed": %d, %s}`, name, seed, small)), "values")
		}
		if values := draw(1); len(values) != 20 || !slices.Equal(values, draw(1)) || slices.Equal(values, draw(2)) {
			t.Errorf("%s: got %v", name, values)
		}
	}
}

func TestSpatialRefusalsNameTheCure(t *testing.T) {
	stations := mustSpatial(t, "simulate", nil, `{"process": "group-1", "steps": 40}`)
	with := func(name string, value any) object {
		changed := maps.Clone(stations)
		changed[name] = value
		return changed
	}
	wide := "[" + strings.Repeat("1,", 5000) + "2]"
	for _, test := range []struct {
		method  string
		data    any
		options string
		code    fault.Code
		words   string
	}{
		{"simulate", nil, `{}`, fault.BadOption, "stv-matern"},
		{"simulate", nil, `{"process": "psv-matern", "rho": 0.5}`, fault.BadOption, "it takes steps, seed, size"},
		{"simulate", nil, `{"process": "ptv", "rho": 1}`, fault.BadOption, "rho"},
		{"simulate", nil, `{"process": "ptv", "steps": 1000000}`, fault.TooLarge, "fewer steps"},
		{"simulate", nil, `{"process": "gneiting", "stations": 1000}`, fault.TooLarge, "fewer steps"},
		{"simulate", nil, `{"process": "group-2", "stations": 2, "steps": 5000}`, fault.BadOption, "more stations"},
		{"simulate", nil, `{"process": "group-1", "x": [1], "y": [1]}`, fault.BadOption, `"x" and "y" are of length 1`},
		{"interpolate", stations, `{"layout": "points"}`, fault.BadOption, `needs "x" and "y"`},
		{"starma", stations, `{"weights": {"kind": "rook"}}`, fault.BadOption, "nearest"},
		{"starma", stations, `{"weights": {"kind": "exponential", "alpha": 0}}`, fault.BadOption, "above 0"},
		{"starma", stations, `{"ar": [-1]}`, fault.BadOption, "from 0 to 6"},
		{"starma", stations, `{"ar": []}`, fault.BadOption, "no terms"},
		{"starma", stations, `{"timeVarying": {"wavelet": "haar", "levels": 6}}`, fault.TooShort, "levels"},
		{"starma", with("values", make([]float64, 600)), `{}`, fault.TooShort, "vary"},
		{"covariogram", stations, `{"lags": 40}`, fault.BadOption, "0 to 39"},
		{"covariogram", with("values", slices.Repeat([]float64{-math.MaxFloat64}, 30)), `{}`, fault.BadOption, "NaN"},
		{"deform", stations, `{"wavelet": "haar"}`, fault.BadOption, "shannon"},
		{"interpolate", with("values", make([]float64, 15)), `{"covariance": "deformed"}`, fault.TooShort, "stationary"},
		{"interpolate", with("crs", "EPSG:4326"), `{"y": [120]}`, fault.BadOption, "latitude"},
		{"interpolate", stations, `{"x": ` + wide + `, "y": ` + wide + `}`, fault.TooLarge, "coarser"},
	} {
		if _, failure := callSpatial(test.method, test.data, test.options); failure == nil || failure.Code != test.code || !strings.Contains(failure.Message, test.words) {
			t.Errorf("%s %.60s: got %v, want %s with %q", test.method, test.options, failure, test.code, test.words)
		}
	}
}

func TestInfinityIsAGap(t *testing.T) {
	stations := mustSpatial(t, "simulate", nil, `{"process": "group-1", "steps": 40, "stations": 6}`)
	for _, method := range []string{"covariogram", "starma", "deform", "interpolate", "regions"} {
		with := func(gap float64) string {
			numbersAt(stations, "values")[20] = gap
			return fmt.Sprint(mustSpatial(t, method, stations, `{}`))
		}
		if with(math.Inf(-1)) != with(math.NaN()) {
			t.Errorf("%s tells an infinity from NaN", method)
		}
	}
}

// The farthest pair, 16 apart, does not include the site farthest from the first.
func TestCovariogramOfFewSitesKeepsEveryPair(t *testing.T) {
	kite := object{"layout": "points", "x": []float64{0, 10, 5, 5}, "y": []float64{0, 0, 8, -8}, "values": []float64{1, 2, 3, 4, 4, 3, 2, 1}}
	if got := mustSpatial(t, "covariogram", kite, `{"bins": 2}`)["pairs"]; fmt.Sprint(got) != "[4 6]" {
		t.Errorf("the bins hold %v pairs, want 4 and 6", got)
	}
}

// A degree of the equator is 111.195 km.
func TestNationalDatumsAreMeasuredInKilometres(t *testing.T) {
	pair := object{"crs": "EPSG:4148", "x": []float64{20, 21}, "y": []float64{0}, "values": []float64{1, 2, 4, 3}}
	if got := numbersAt(mustSpatial(t, "covariogram", pair, `{}`), "distances")[1]; !(math.Abs(got-111.195) <= 1e-3) {
		t.Errorf("got %v", got)
	}
}

func TestDefaultMapCrossesTheDateLine(t *testing.T) {
	stations := object{
		"layout": "points", "crs": "EPSG:4326", "x": []float64{175, -175, 179}, "y": []float64{-20, -15, -18},
		"values": []float64{1, 2, 3, 4, 5, 6}, "time": []any{"2000-01-01", "2000-01-02"},
	}
	mean, _ := mustSpatial(t, "interpolate", stations, `{"last": 1}`)["mean"].(object)
	x, y := numbersAt(mean, "x"), numbersAt(mean, "y")
	if x[0] != 175 || x[len(x)-1] != 185 || y[0] != -15 || fmt.Sprint(mean["time"]) != "[2000-01-02]" {
		t.Errorf("got x %v, y %v and time %v", x, y, mean["time"])
	}
	if corner := numbersAt(mean, "values")[len(x)-1]; !(math.Abs(corner-5) <= 1e-6) {
		t.Errorf("the corner on the second station is %v, want 5", corner)
	}
}

// allFinite reports whether a result holds no NaN or infinity outside its cubes' values.
func allFinite(value any) bool {
	switch v := value.(type) {
	case float64:
		return v-v == 0
	case []float64:
		return !slices.ContainsFunc(v, func(x float64) bool { return x-x != 0 })
	case [][]float64:
		return allFinite(slices.Concat(v...))
	case []any:
		return !slices.ContainsFunc(v, func(item any) bool { return !allFinite(item) })
	case object:
		return allFinite(slices.Collect(maps.Values(v)))
	}
	return true
}

// Stations may coincide or lie in a line, and values be constant, tiny, huge or missing.
func TestAwkwardNetworksGiveNumbersOrClearErrors(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, steps := rapid.IntRange(1, 7).Draw(t, "stations"), rapid.IntRange(1, 14).Draw(t, "steps")
		scale, gaps := rapid.SampledFrom([]float64{1, 1e-30, 1e30}).Draw(t, "scale"), rapid.Bool().Draw(t, "gaps")
		place := rapid.SliceOfN(rapid.SampledFrom([]float64{0, 1, 2, 90}), n, n)
		choices := []float64{0, scale, -2 * scale, 3.7 * scale}
		if gaps {
			choices = append(choices, math.NaN())
		}
		stations := object{
			"layout": "points", "x": place.Draw(t, "x"), "y": place.Draw(t, "y"), "crs": rapid.SampledFrom([]string{"", "EPSG:4326"}).Draw(t, "crs"),
			"values": rapid.SliceOfN(rapid.SampledFrom(choices), n*steps, n*steps).Draw(t, "values"),
		}
		for _, call := range [][2]string{
			{"covariogram", `{}`}, {"starma", `{"ar": [2], "ma": [1]}`}, {"starma", `{"timeVarying": {"wavelet": "d4", "levels": 1}}`},
			{"deform", `{}`}, {"interpolate", `{"x": [0, 5], "y": [1]}`}, {"interpolate", `{"x": [5], "y": [1], "covariance": "deformed"}`},
		} {
			result, failure := callSpatial(call[0], stations, call[1])
			if failure != nil && failure.Code == fault.Internal || !gaps && !allFinite(result) {
				t.Fatalf("%s: got %v, %v", call, result, failure)
			}
		}
	})
}
