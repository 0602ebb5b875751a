package model

import (
	"math"
	"testing"

	st "github.com/rastercast/rastercast/core/internal/sequence/sequencetest"
)

// One spike a year is beyond harmonics. The noise is a tenth of the field's spread.
func TestSeasonalModelsRepeatASharpSeason(t *testing.T) {
	noise := st.Noise(200, 13579)
	for name, m := range map[string]Model{"arima": autoARIMA{}, "stl-arima": stlARIMA{}} {
		d := gridData(200, 150, []float64{12}, func(t, _, column int) float64 {
			return float64(1+column) * (36*float64(t%12/11) + noise[t])
		})
		if miss := missOf(t, m, d, 4); !(miss <= 0.13) {
			t.Errorf("%s misses by %v", name, miss)
		}
	}
}

func TestSSAContinuesWavesExactly(t *testing.T) {
	d := gridData(140, 120, nil, func(t, row, column int) float64 {
		return math.Sin(float64(column)-0.7*float64(t)) + float64(row)*math.Cos(float64(t)/5)
	})
	d.Components = 3
	if miss := missOf(t, vectorSSA{}, d, 4); !(miss <= 1e-6) {
		t.Errorf("it misses by %v", miss)
	}
}

// Nothing beats zero on white noise, and a model that finds patterns in it does worse.
func TestSeriesModelsFindNothingInNoise(t *testing.T) {
	noise := st.Noise(400*48, 24680)
	for name, m := range map[string]Model{"ssa": vectorSSA{}, "arima": autoARIMA{}, "stl-arima": stlARIMA{}} {
		d := gridData(400, 300, []float64{12}, func(t, row, column int) float64 { return noise[t*48+row*8+column] })
		d.Components = 25
		if ratio := missOf(t, m, d, 1) / missOf(t, climatology{}, d, 1); !(ratio <= 1.015) {
			t.Errorf("%s errs %v times as much as climatology", name, ratio)
		}
	}
}
