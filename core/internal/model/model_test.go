package model

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// gridData prepares a field of 6 × 8 cells.
func gridData(steps, train int, periods []float64, value func(t, row, column int) float64) *Data {
	c := &cube.Cube{Layout: cube.Grid, X: []float64{0, 1, 2, 3, 4, 5, 6, 7}, Y: []float64{5, 4, 3, 2, 1, 0}}
	for i := range steps * 48 {
		c.Float64 = append(c.Float64, value(i/48, i%48/8, i%8))
	}
	p := prep.Prepare(prep.FieldOf(c), prep.Options{Train: train, Steps: steps})
	return &Data{Prepared: p, Train: train, Horizon: 4, Periods: periods, Cube: c, Options: Options{Seed: 1}}
}

// Validation hands a model rows past its origin. It must not look at them.
func TestNoModelReadsPastItsOrigin(t *testing.T) {
	for _, spec := range Table {
		models := []Model{spec.Published}
		for _, member := range spec.Members {
			models = append(models, member.Model)
		}
		for i, m := range models {
			if m == nil {
				continue
			}
			forecast := func(later float64) *mat.Dense {
				random := rand.New(rand.NewPCG(1, 1))
				d := gridData(90, 72, []float64{12}, func(t, row, column int) float64 {
					return math.Sin(float64(t+row)/3) + math.Cos(float64(t*column)/9) + random.NormFloat64()/3 + later*float64(max(0, t-79))
				})
				d.Components = 3
				fit, err := m.Fit(t.Context(), d)
				if err != nil {
					t.Fatal(err)
				}
				fit.Predict(85, 4) // nor may a later forecast leave a trace
				return fit.Predict(80, 4)
			}
			if !mat.Equal(forecast(0), forecast(50)) {
				t.Errorf("%s, model %d: the forecast from step 80 depends on later steps", spec.Name, i)
			}
		}
	}
}

// missOf returns the RMSE at a lead, in units of the field's standard deviation,
// of forecasts from every step after training.
func missOf(t *testing.T, m Model, d *Data, lead int) float64 {
	t.Helper()
	fit, err := m.Fit(t.Context(), d)
	if err != nil {
		t.Fatal(err)
	}
	steps, _ := d.Z.Dims()
	squares, count := 0.0, 0.0
	for origin := d.Train; origin+lead <= steps; origin++ {
		for j, v := range fit.Predict(origin, lead).RawRowView(lead - 1) {
			miss := v - d.Z.At(origin+lead-1, j)
			squares, count = squares+miss*miss, count+1
		}
	}
	return math.Sqrt(squares / count)
}

// A travelling wave is two components that rotate into each other.
func TestModelsFollowATravellingWave(t *testing.T) {
	for name, m := range map[string]Model{
		"tpca": tpca{}, "spca": spca{}, "stpca": tunedSTPCA, "eof-var": eofVAR{}, "state-space": stateSpace{}, "local": local{},
		"direct": ridge{penalty: 0.002}, "iterated": ridge{iterated: true, penalty: 0.005, seasonality: 1},
	} {
		d := gridData(260, 240, []float64{12}, func(t, _, column int) float64 { return math.Sin(math.Pi*float64(column)/4 - 0.7*float64(t)) })
		if miss := missOf(t, m, d, 4); !(miss <= 0.06) {
			t.Errorf("%s misses by %v", name, miss)
		}
	}
}

// For independent AR(1) cells, the best forecast misses by √(1-ρ^2h).
func TestModelsMatchAnAutoregression(t *testing.T) {
	for name, m := range map[string]Model{"damped": dampedPersistence{}, "local": local{}} {
		random, cells := rand.New(rand.NewPCG(5, 5)), make([]float64, 48)
		d := gridData(1000, 600, nil, func(_, row, column int) float64 {
			cells[row*8+column] = 0.8*cells[row*8+column] + random.NormFloat64()
			return cells[row*8+column]
		})
		if miss, best := missOf(t, m, d, 2), math.Sqrt(1-math.Pow(0.8, 4)); !(math.Abs(miss/best-1) <= 0.04) {
			t.Errorf("%s misses by %v, and the best possible is %v", name, miss, best)
		}
	}
}

// Noise that moves one column a step is known exactly, but for the column that it enters by.
func TestLocalCarriesFeaturesAlong(t *testing.T) {
	d := gridData(60, 40, nil, func(t, row, column int) float64 {
		return rand.New(rand.NewPCG(uint64(row), uint64(t-column+8)*0x9e3779b97f4a7c15)).NormFloat64()
	})
	if miss := missOf(t, local{}, d, 1); !(miss <= 0.55) {
		t.Errorf("it misses by %v, and the best possible is %v", miss, math.Sqrt(1.0/8))
	}
}

// A cycle that appears after training is beyond any fixed season or short autoregression.
func TestDriftingSeasonPicksUpANewCycle(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	d := gridData(640, 240, []float64{24}, func(t, _, column int) float64 {
		return float64(min(1, t/240)*(1+column))*math.Sin(2*math.Pi*float64(t)/24) + random.NormFloat64()/10
	})
	d.Components = 48
	fit, err := driftingSeason{}.Fit(t.Context(), d)
	if err != nil {
		t.Fatal(err)
	}
	for h, got := range mat.Col(nil, 7, fit.Predict(600, 24)) {
		if want := 8 * math.Sin(2*math.Pi*float64(h)/24); !(math.Abs(got*d.Scale-want) <= 0.5) {
			t.Fatalf("lead %d: got %v, want %v", h+1, got*d.Scale, want)
		}
	}
}
