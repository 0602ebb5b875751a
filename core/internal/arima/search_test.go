package arima

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAFewValuesKeepTheirLevel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 200 {
		y := make([]float64, 1+i%10)
		for step := range y {
			y[step] = 100 + 10*random.NormFloat64()
		}
		m, err := Auto(y, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if mean, _ := m.Forecast(3); !(slices.Min(mean) > 40 && slices.Max(mean) < 160) {
			t.Errorf("%.0f gives %.0f by %v", y, mean, m.Spec)
		}
	}
}
