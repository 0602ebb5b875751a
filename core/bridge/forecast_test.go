package bridge

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// ramp returns a cube of two cells, at latitudes 60 and 0, whose value is its step.
func ramp(steps int, date func(t int) string) object {
	var values []float64
	var time []any
	for t := range steps {
		values, time = append(values, float64(t), float64(t)), append(time, date(t))
	}
	return object{"values": values, "x": []float64{0}, "y": []float64{60, 0}, "time": time, "crs": "EPSG:4326"}
}

func month(t int) string { return fmt.Sprintf("%d-%02d-01", 2001+t/12, t%12+1) }

func answer(t *testing.T, method string, data any, options string) object {
	t.Helper()
	result, failure := Call(t.Context(), Request{Method: method, Data: data, Options: []byte(options)})
	if failure != nil {
		t.Fatal(failure)
	}
	return result.(object)
}

func TestAnomalies(t *testing.T) {
	hour := func(t int) string { return fmt.Sprintf("2001-01-%02dT%02d:00", 1+t/24, t%24) }
	half := func(t int) string { return fmt.Sprintf("%d-%02d-%02d", 2001+t/24, t/2%12+1, 1+t%2*15) }
	for _, c := range []struct {
		cube        object
		options     string
		first, last float64
	}{
		{ramp(36, month), `{}`, -12, 12},
		{ramp(36, month), `{"from": "2002", "to": "2002"}`, -12, 12},
		{ramp(36, month), `{"to": "2002-12"}`, -6, 18},
		{ramp(72, hour), `{"to": "2001-01-01"}`, 0, 48},
		{ramp(96, half), `{}`, -36, 36},
		{ramp(9, month), `{}`, -4, 4},
		{ramp(15, month), `{}`, -7, 7},
	} {
		values := answer(t, "anomalies", c.cube, c.options)["values"].([]float64)
		if values[0] != c.first || values[len(values)-1] != c.last {
			t.Errorf("%s: from %v to %v, want %v to %v", c.options, values[0], values[len(values)-1], c.first, c.last)
		}
	}
}

// The weights are √½ and 1, so the one pattern is (√⅓, √⅔), with 1.5 times a cell's variance.
func TestAreaWeights(t *testing.T) {
	result := answer(t, "pca", ramp(5, month), `{"areaWeights": true}`)
	got := append(result["patterns"].(object)["values"].([]float64), result["eigenvalues"].([]float64)[0])
	if want := []float64{math.Sqrt(1.0 / 3), math.Sqrt(2.0 / 3), 1.5 * 2.5}; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOriginsAreACountOrAList(t *testing.T) {
	for options, want := range map[string]string{`3`: "[28 31 34]", `[3]`: "[3]", `[30, 20]`: "[30 20]"} {
		result := answer(t, "backtest", ramp(40, month), `{"models": ["persistence"], "origins": `+options+`}`)
		if got := fmt.Sprint(result["origins"]); got != want {
			t.Errorf("origins %s: got %s, want %s", options, got, want)
		}
	}
}

func TestForecastOptionsAreRefusedByName(t *testing.T) {
	for _, c := range [][4]string{
		{"forecast", `{"horizn": 3}`, "bad-option", "horizn"},
		{"forecast", `{"horizon": 0}`, "bad-option", "horizon"},
		{"forecast", `{"horizon": 1.5}`, "bad-option", "horizon"},
		{"forecast", `{"horizon": "6"}`, "bad-option", `"horizon"`},
		{"forecast", `{"horizon": 1e30}`, "too-large", "horizon"},
		{"forecast", `{"components": 0}`, "bad-option", "components"},
		{"forecast", `{"period": "yearly"}`, "bad-option", "period"},
		{"forecast", `{"period": -12}`, "bad-option", "period"},
		{"forecast", `{"wavelet": {"level": 2}}`, "bad-option", "level"},
		{"forecast", `{"wavelet": {"levels": 0}}`, "bad-option", "levels"},
		{"forecast", `{"wavelet": {"levels": 9}}`, "bad-option", "1 to 8"},
		{"forecast", `{"bounds": [0]}`, "bad-option", "bounds"},
		{"forecast", `{"variant": "printed"}`, "bad-option", "published"},
		{"forecast", `{"intervals": [0.8]}`, "bad-option", "percent"},
		{"backtest", `{"model": "lim"}`, "bad-option", "model"},
		{"backtest", `{"origins": [40]}`, "bad-option", "origins"},
		{"backtest", `{"origins": 0}`, "bad-option", "origins"},
		{"backtest", `{"models": ["tpca"], "window": 10}`, "too-short", "20"},
		{"pca", `{"components": 3}`, "bad-option", "at most 2"},
		{"pca", `{"mode": "R"}`, "bad-option", "mode"},
		{"anomalies", `{"from": "2030"}`, "bad-option", "2001-01-01"},
		{"anomalies", `{"to": "2001-03"}`, "too-short", "whole cycle"},
		{"modwt", `{"levels": 4}`, "too-short", "16"},
		{"dwt", `{}`, "bad-option", "multiple of 4"},
		{"arnn", `{}`, "too-short", "12"},
	} {
		var data any = ramp(40, month)
		if c[0] == "modwt" || c[0] == "dwt" || c[0] == "arnn" {
			data = make([]float64, 10)
		}
		_, failure := Call(t.Context(), Request{Method: c[0], Data: data, Options: []byte(c[1])})
		if failure == nil || string(failure.Code) != c[2] || !strings.Contains(failure.Message, c[3]) {
			t.Errorf("%s %s: got %v, want %s with %q", c[0], c[1], failure, c[2], c[3])
		}
	}
}

func TestForecastEchoesTheOptionsThatRan(t *testing.T) {
	const defaults = `{"bounds":[0,null],"components":"auto","horizon":6,"intervals":[80,95],"model":"persistence","outliers":"drop","period":"auto","seed":1,"span":1,"transform":"none","variant":"tuned"}`
	const given = `{"bounds":[0,null],"components":1,"horizon":2,"intervals":[],"model":"tpca","outliers":"drop","period":12,"seed":0,"span":1,"transform":"log","variant":"tuned","wavelet":{"levels":1}}`
	for options, want := range map[string]string{
		`{"model": "persistence", "intervals": null, "period": null, "components": null}`: defaults,
		given: given,
	} {
		if got, _ := json.Marshal(answer(t, "forecast", ramp(40, month), options)["options"]); string(got) != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
