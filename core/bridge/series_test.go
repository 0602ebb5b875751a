package bridge

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/fault"
	st "github.com/rastercast/rastercast/core/internal/sequence/sequencetest"
)

// swapped has its longitudes in y.
var swapped = object{"values": st.Monthly(60), "x": []float64{0}, "y": []float64{100, 130, 160}, "crs": "EPSG:4326"}

func TestRegionsWithoutGeographyNeedNoLatitudes(t *testing.T) {
	if got := answer(t, "regions", swapped, `{"alpha": 0, "count": 3}`)["labels"]; fmt.Sprint(got) != "[0 1 2]" {
		t.Errorf("got %v", got)
	}
}

func TestNotesSayWhereAResultDeparts(t *testing.T) {
	noise, line := st.Noise(60, 5555), st.Of(60, func(t float64) float64 { return t + math.Sin(t*t) })
	gappy := slices.Clone(noise)
	gappy[30] = math.NaN()
	cells := func(values []float64, fields object) object {
		fields["values"], fields["x"], fields["y"] = values, []float64{0, 1}, []float64{0}
		return fields
	}
	months := make([]any, 30)
	for i := range months {
		months[i] = fmt.Sprintf("%d-%02d-01", 2000+i/12, 1+i%12)
	}
	for _, c := range []struct {
		method               string
		data                 any
		options, codes, text string
	}{
		{"arima", noise, `{"drift": true}`, "no-drift", "the search took 0"},
		{"arima", line, `{"drift": true}`, "", ""},
		{"arima", noise, `{"period": 40.2}`, "period-rounded no-seasonal-part", "40.2 was rounded to 40"},
		{"arima", st.Of(30, func(t float64) float64 { return 2 * t }), `{}`, "exact-fit", "exactly"},
		{"describe", gappy, `{}`, "gaps-skipped", "pairs"},
		{"describe", make([]float64, 9), `{}`, "constant-series", "constant"},
		{"decompose", noise, `{"period": 12, "seasonalWindow": 8}`, "window-widened", "8 was widened to 9"},
		{"decompose", noise, `{"period": 12, "seasonalWindow": 9}`, "", ""},
		{"ssa", gappy, `{"window": 10, "group": 1}`, "gaps-interpolated", "straight lines"},
		{"arnn", noise[:20], `{"lags": 4, "hidden": 16}`, "too-many-weights", "no AIC"},
		{"arnn", noise, `{}`, "", ""},
		{"regions", cells(gappy, object{}), `{}`, "gaps-interpolated", "in time"},
		{"anomalies", cells(noise, object{"time": months}), `{}`, "anomalies-from-season", "calendar month"},
		{"anomalies", cells(noise[:40], object{"time": months[:20]}), `{}`, "anomalies-from-mean", "too short"},
		{"anomalies", cells(noise, object{"notes": []any{"By hand."}}), `{}`, "other anomalies-from-mean", "By hand."},
		{"simulate", nil, `{"process": "group-2", "stations": 5}`, "not-stationary", "these 5 stations"},
		{"simulate", nil, `{"process": "group-3", "stations": 3}`, "not-stationary", "these 3 stations"},
		{"simulate", nil, `{"process": "group-2"}`, "", ""},
	} {
		result := answer(t, c.method, c.data, c.options)
		notes, codes := result["notes"].([]string), result["noteCodes"].([]string)
		if len(notes) != len(codes) || strings.Join(codes, " ") != c.codes || !strings.Contains(strings.Join(notes, " "), c.text) {
			t.Errorf("%s %s: the notes are %q and %q, want %q and %q", c.method, c.options, codes, notes, c.codes, c.text)
		}
	}
}

func TestSeriesRefusalsNameTheCure(t *testing.T) {
	y := st.Monthly(60)
	cells := object{"values": y, "x": []float64{0, 1, 2}, "y": []float64{0}}
	for _, c := range []struct {
		method  string
		data    any
		options string
		code    fault.Code
		words   string
	}{
		{"describe", y[:2], `{}`, fault.TooShort, "needs 3"},
		{"describe", y, `{"lags": 60}`, fault.BadOption, "from 1 to 59"},
		{"describe", []float64{1, 2, 1e300}, `{}`, fault.BadOption, "rescale"},
		{"describe", make([]float64, 100_001), `{}`, fault.TooLarge, "recent part"},
		{"decompose", y, `{}`, fault.BadOption, `needs a "period"`},
		{"decompose", y, `{"period": 1}`, fault.BadOption, "from 2"},
		{"decompose", y, `{"period": 31}`, fault.TooShort, "two cycles"},
		{"decompose", y, `{"period": [12, 12.2]}`, fault.BadOption, "twice"},
		{"decompose", y, `{"period": 12, "seasonalWindow": 1}`, fault.BadOption, `"periodic"`},
		{"decompose", y, `{"period": 12, "method": "classical", "robust": true}`, fault.BadOption, `"stl"`},
		{"decompose", st.Noise(60, 5), `{"period": 12, "multiplicative": true}`, fault.BadOption, "positive"},
		{"arima", []float64{math.NaN()}, `{}`, fault.TooShort, "not missing"},
		{"arima", y, `{"horizon": 0}`, fault.BadOption, "from 1"},
		{"arima", y, `{"horizon": 10001}`, fault.TooLarge, "10000"},
		{"arima", y, `{"order": [1, 0.5, 0]}`, fault.BadOption, `each item of "order" must be a whole number, not 0.5`},
		{"arima", y, `{"order": 1}`, fault.BadOption, `: "order" must be an array`},
		{"arima", y, `{"order": [1, 1]}`, fault.BadOption, "three whole numbers"},
		{"arima", y, `{"seasonal": [0, 1, 1], "period": 12}`, fault.BadOption, "give both"},
		{"arima", y, `{"order": [0, 1, 1], "seasonal": [0, 1, 1]}`, fault.BadOption, `needs a "period"`},
		{"arima", y, `{"order": [1, 0, 0], "drift": true}`, fault.BadOption, "one difference"},
		{"arima", y, `{"order": [30, 1, 30]}`, fault.TooShort, "lower the orders"},
		{"arima", y, `{"order": [0, 0, 0], "seasonal": [5, 0, 0], "period": 1e9}`, fault.TooShort, "lower the orders"},
		{"ssa", y, `{"window": 60}`, fault.BadOption, "from 2 to 59"},
		{"ssa", y, `{"window": "long"}`, fault.BadOption, `"log-high"`},
		{"ssa", y, `{"window": 10, "group": [0, 10]}`, fault.BadOption, "from 0 to 9"},
		{"ssa", y, `{"group": [1, 1]}`, fault.BadOption, "distinct"},
		{"arnn", append(y[:20:20], 1e160), `{}`, fault.BadOption, "rescale"},
		{"regions", swapped, `{}`, fault.BadOption, "no latitude"},
		{"regions", object{"values": y, "x": []float64{0, 1e200}, "y": []float64{0}}, `{"alpha": 0}`, fault.BadOption, "rescale x and y"},
		{"regions", cells, `{"count": 4}`, fault.BadOption, "only 3 cells"},
		{"regions", cells, `{"alpha": 1.5}`, fault.BadOption, "from 0 to 1"},
		{"regions", cells, `{"band": 2}`, fault.BadOption, `"dtw"`},
	} {
		_, failure := Call(t.Context(), Request{Method: c.method, Data: c.data, Options: []byte(c.options)})
		if failure == nil || failure.Code != c.code || !strings.Contains(failure.Message, c.words) {
			t.Errorf("%s %s: got %v, want a %s error with %q", c.method, c.options, failure, c.code, c.words)
		}
	}
}

func TestSSAForecastsFromTheLastStepThoughItIsMissing(t *testing.T) {
	wave := st.Of(106, func(t float64) float64 { return math.Sin(t / 3) })
	y := slices.Clone(wave[:100])
	y[0], y[98], y[99] = math.NaN(), math.NaN(), math.NaN()
	result, failure := Call(t.Context(), Request{Method: "ssa", Data: y})
	if failure != nil {
		t.Fatal(failure)
	}
	st.Near(t, "mean", numbersAt(result, "mean"), wave[100:], 1e-9)
	st.Near(t, "signal", numbersAt(result, "signal")[1:], wave[1:100], 1e-9)
}

// Series may be short, flat, tiny, huge or full of gaps, and options may not suit them.
func TestAwkwardSeriesGiveForecastsOrClearErrors(t *testing.T) {
	values := rapid.OneOf(rapid.Float64Range(-9, 9), rapid.SampledFrom([]float64{0, 0, 1, math.NaN()}))
	rapid.Check(t, func(r *rapid.T) {
		unit := rapid.SampledFrom([]float64{1, 1, 0, 1e-140, 1e140}).Draw(r, "unit")
		raw := rapid.SliceOfN(values, 6, 60).Draw(r, "y")
		y := st.Of(len(raw)/3*3, func(t float64) float64 { return unit * raw[int(t)-1] })
		n := rapid.SliceOfN(rapid.IntRange(0, 2), 6, 6).Draw(r, "orders")
		size := rapid.IntRange(2, 9).Draw(r, "size")
		cells := object{"values": y, "x": []float64{0, 1, 1}, "y": []float64{0}}
		for _, c := range []struct {
			method  string
			data    any
			options string
		}{
			{"describe", y, `{}`},
			{"decompose", y, fmt.Sprintf(`{"period": [2, %d], "robust": true}`, size)},
			{"decompose", y, fmt.Sprintf(`{"period": [2, %d], "method": "classical"}`, size)},
			{"arima", y, fmt.Sprintf(`{"period": %d}`, size)},
			{"arima", y, fmt.Sprintf(`{"order": [%d, %d, %d], "seasonal": [%d, %d, %d], "period": %d}`, n[0], n[1], n[2], n[3], n[4], n[5], size)},
			{"ssa", y, `{}`},
			{"ssa", y, fmt.Sprintf(`{"group": %d}`, size)},
			{"ssa", y, fmt.Sprintf(`{"window": %d, "group": [%d]}`, size, n[0])},
			{"regions", cells, `{}`},
			{"regions", cells, `{"distance": "dtw", "count": 2}`},
		} {
			result, failure := Call(t.Context(), Request{Method: c.method, Data: c.data, Options: []byte(c.options)})
			if failure != nil && failure.Code == fault.Internal {
				r.Fatalf("%s %s: %v", c.method, c.options, failure)
			}
			for _, field := range []string{"mean", "sd"} {
				if !allFinite(numbersAt(result, field)) {
					r.Fatalf("%s %s: %s is %v", c.method, c.options, field, numbersAt(result, field))
				}
			}
		}
	})
}
