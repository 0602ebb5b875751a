package forecast_test

import (
	"math"
	"testing"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/request"
)

// Each cell has its dry season in another month, so the field's variance has no season.
// Gamma rain of shape 3 has a standard deviation of 1/√3 of its mean.
func TestADrySeasonIsCalmWheneverItComes(t *testing.T) {
	rain := gammaRain(1)
	wetness := func(t, cell float64) float64 { return math.Exp(1.5 * math.Cos(2*math.Pi*(t+cell)/12)) }
	f := run(t, monthly(120, 12, func(t, cell float64) float64 { return wetness(t, cell) * rain(t, cell) }), request.Options{Horizon: 12})
	var dry, wet []float64
	for i, sd := range f.SD.Float64 {
		own := wetness(float64(i/f.SD.Cells()), float64(i%f.SD.Cells()))
		if ratio := sd / (own * 60 / math.Sqrt(3)); own < 0.3 {
			dry = append(dry, ratio)
		} else if own > 3 {
			wet = append(wet, ratio)
		}
	}
	if !near(mean(dry), 1, 0.15) || !near(mean(wet), 1, 0.15) {
		t.Errorf("the spread is %.2f of the true one in dry months, and %.2f in wet ones", mean(dry), mean(wet))
	}
}

// Rain is here in proportion to a wetness that lasts, and so is its spread.
func TestAWetterForecastOfRainIsWider(t *testing.T) {
	rain, spell := gammaRain(2), anomalies(2, 0.95)
	c := monthly(360, 12, func(t, cell float64) float64 { return math.Exp(0.8*spell(t, cell)) * rain(t, cell) })
	var dry, wet []float64
	for origin := 330; origin < 360; origin += 5 {
		f := run(t, cube.Cut(c, 0, origin), request.Options{Horizon: 1, Transform: "sqrt"})
		for cell, level := range f.Mean.Float64 {
			if usual := f.Usual.Float64[cell]; level < 0.6*usual {
				dry = append(dry, f.SD.Float64[cell]/level)
			} else if level > 1.3*usual {
				wet = append(wet, f.SD.Float64[cell]/level)
			}
		}
	}
	if !near(mean(dry)/mean(wet), 1, 0.4) {
		t.Errorf("the spread is %.2f of the mean in dry spells, and %.2f in wet ones", mean(dry), mean(wet))
	}
}

// A month that repeats a dry one is forecast to have no rain, and yet may have some.
func TestARepeatedDryMonthHasARange(t *testing.T) {
	for _, model := range []string{"persistence", "seasonal-naive"} {
		scores := backtest(t, monthly(240, 4, showers(3, 0)), forecast.BacktestOptions{Models: []string{model}, Count: 12})
		if got := scores.Overall.Coverage[0]; !(got >= 0.75 && got <= 0.92) {
			t.Errorf("%s: the 80 %% interval holds %v", model, got)
		}
	}
}
