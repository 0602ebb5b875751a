package core_test

import (
	"reflect"
	"testing"

	"github.com/rastercast/rastercast/core"
)

func TestEveryFieldOfAForecastIsStored(t *testing.T) {
	count := 0.0
	layer := func() *core.Cube {
		count++
		return &core.Cube{
			Float64: []float64{count, -count}, Layout: "grid", X: []float64{1, 2}, Y: []float64{3},
			Time: []string{"2001-01-01"}, Calendar: "noleap", CRS: "EPSG:4326", Name: "rain", Units: "mm",
		}
	}
	whole := func() *core.ForecastResult {
		return &core.ForecastResult{
			Options: core.ForecastOptions{
				Model: "lim", Horizon: 1, Intervals: []float64{80}, Transform: "sqrt", Outliers: "drop", Lower: new(0.0),
				Seed: 1 << 63, Span: 3, Terciles: true, NormalFrom: "1971", Thresholds: []float64{2},
			},
			Mean: layer(), SD: layer(), Usual: layer(), History: layer(), ReferenceTime: "2000-12-01",
			Intervals:  []core.Interval{{Coverage: 80, Lower: layer(), Upper: layer()}},
			Terciles:   &core.Terciles{Below: layer(), Near: layer(), Above: layer(), Lower: layer(), Upper: layer()},
			Exceedance: []core.Exceedance{{Threshold: 2, Probability: layer()}}, Quantiles: []core.Quantile{{Level: 0.1, Values: layer()}},
			Predictors: []core.Predictor{{Name: "sst", Trust: []float64{0.5}, Pattern: layer()}},
			Guidance:   []core.Guidance{{Name: "cola", Weight: 0.4, Correlation: 0.3}}, Known: layer(),
			UsualChances: &core.UsualChances{Below: layer(), Above: layer()},
			Drought:      &core.Drought{SPI: layer(), Moderate: layer(), Severe: layer(), Extreme: layer()},
			Details:      map[string]any{"weights": []float64{1}}, Notes: []string{"A note."}, NoteCodes: []string{"other"}, NoteValues: []map[string]any{{"count": 2.5, "name": "a"}},
		}
	}
	forecast := whole()
	forecast.Areas = whole()
	for field, value := range reflect.ValueOf(*forecast).Fields() {
		if value.IsZero() && field.Name != "Fitted" && field.Name != "Past" {
			t.Errorf("give this test a value for %s, and see that it is exported", field.Name)
		}
	}
	for _, format := range []string{"netcdf", "geotiff", "csv"} {
		file, err := forecast.Export(format)
		if err != nil {
			t.Fatal(err)
		}
		back, err := core.OpenForecast(t.Context(), core.Bytes("out", file))
		if err != nil || !reflect.DeepEqual(back, forecast) {
			t.Errorf("%s: %v\n got %+v\nwant %+v", format, err, back, forecast)
		}
	}
}
