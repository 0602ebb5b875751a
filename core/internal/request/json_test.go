package request

import (
	"encoding/json"
	"reflect"
	"testing"
)

func TestStoredOptionsComeBackWhole(t *testing.T) {
	want, _, err := Options{
		Model: "tpca", Horizon: 4, Periods: []float64{7, 12}, Components: 3, WaveletFamily: "haar", WaveletLevels: 1, Log: true, Upper: new(5.0), Seed: 1 << 63,
		Outliers: KeepOutliers, Amount: true, Start: "2001-12", Drought: true, Span: 3, Total: true, Terciles: true, NormalFrom: "1991", Thresholds: []float64{2}, Quantiles: []float64{0.5},
	}.Checked()
	text, _ := json.Marshal(want.Record())
	got, parseErr := ParseRecord(text)
	if err != nil || parseErr != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%s gave %+v (%v, %v)", text, got, err, parseErr)
	}
}
