package core

import (
	"encoding/json"
	"math"
	"testing"
)

func TestExportsRecordOptionsAsJavaScriptNamesThem(t *testing.T) {
	defaults, _, _ := ForecastOptions{}.checked()
	for want, o := range map[string]ForecastOptions{
		`{"components":"auto","horizon":6,"intervals":[80,95],"model":"auto","period":"auto","seed":1,"transform":"none","variant":"tuned"}`: defaults,
		`{"bounds":[null,9],"components":3,"horizon":2,"intervals":[],"model":"tpca","period":[],"seed":18446744073709551615,` +
			`"transform":"log","variant":"published","wavelet":{"family":"d4","levels":1}}`: {
			Model: "tpca", Horizon: 2, Intervals: []float64{}, Periods: []float64{}, Components: 3, Published: true,
			WaveletFamily: "d4", WaveletLevels: 1, Log: true, Upper: new(9.0), Fitted: true, Seed: math.MaxUint64,
		},
	} {
		if got, _ := json.Marshal(o.recorded()); string(got) != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
