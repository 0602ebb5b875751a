package model

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/task"
)

// stpca mixes a temporal and a spatial model by importance weights: for each
// lead, the median over a moving window of the share that their inverse errors give them.
type stpca struct {
	temporal, spatial Model
	// The window is refitted in that many positions, and forecasts from that
	// many successive origins after each.
	windows, origins int
}

var (
	tunedSTPCA     = stpca{tpca{}, spca{}, 2, 12}
	publishedSTPCA = stpca{publishedPCA{tpcaMode}, publishedPCA{spcaMode}, 3, 1}
)

type mixture struct {
	d                 *Data
	temporal, spatial Fitted
	weights           []float64 // the temporal model's, by lead
}

func (s stpca) Fit(ctx context.Context, d *Data) (Fitted, error) {
	weights, err := s.importance(task.Span(ctx, 0, 0.7), d)
	if err != nil {
		return nil, err
	}
	m, err := s.fitBoth(task.Span(ctx, 0.7, 1), d)
	if err != nil {
		return nil, err
	}
	m.weights = weights
	rest := make([]float64, len(weights))
	for h, w := range weights {
		rest[h] = 1 - w
	}
	d.detail("weights", map[string]any{"tpca": weights, "spca": rest})
	return m, nil
}

func (s stpca) fitBoth(ctx context.Context, d *Data) (*mixture, error) {
	m := &mixture{d: d}
	var err error
	if m.temporal, err = s.temporal.Fit(task.Span(ctx, 0, 0.5), d); err != nil {
		return nil, err
	}
	temporal := d.Details
	d.Details = nil
	if m.spatial, err = s.spatial.Fit(task.Span(ctx, 0.5, 1), d); err != nil {
		return nil, err
	}
	d.Details = map[string]any{"tpca": temporal, "spca": d.Details}
	return m, nil
}

// importance returns the temporal model's weight at each lead. Leads past
// those that are tried keep the last weight.
func (s stpca) importance(ctx context.Context, d *Data) ([]float64, error) {
	leads := min(tunedLeads, d.Train/6)
	origins := max(1, min(s.origins, d.Train/6/s.windows))
	length := d.Train - leads - s.windows*origins + 1
	shares, err := task.Gather(ctx, "Weighing the two models", s.windows, func(ctx context.Context, i int) ([]float64, error) {
		window := d.window(i*origins, length)
		m, err := s.fitBoth(ctx, window)
		if err != nil {
			return nil, err
		}
		var shares []float64
		for origin := length; origin < length+origins; origin++ {
			temporal, spatial := m.temporal.Predict(origin, leads), m.spatial.Predict(origin, leads)
			for h := range leads {
				shares = append(shares, share(temporal.RawRowView(h), spatial.RawRowView(h), window.Z.RawRowView(origin+h)))
			}
		}
		return shares, nil
	})
	if err != nil {
		return nil, err
	}
	all := slices.Concat(shares...)
	table, weights := mat.NewDense(len(all)/leads, leads, all), make([]float64, d.Horizon)
	for h := range weights {
		column := mat.Col(nil, min(h, leads-1), table)
		slices.Sort(column)
		weights[h] = (column[(len(column)-1)/2] + column[len(column)/2]) / 2
	}
	return weights, nil
}

// window returns the training steps of d from first on, with length of them to learn from.
func (d *Data) window(first, length int) *Data {
	prepared := *d.Prepared
	prepared.Z, prepared.Gaps = linalg.Rows(d.Z, first, d.Train), d.Gaps[first:d.Train]
	return &Data{Prepared: &prepared, Options: d.Options, Train: length, Horizon: tunedLeads, Periods: d.Periods, Cube: d.Cube}
}

// share returns the weight of map a against map b, by their inverse mean absolute errors.
func share(a, b, truth []float64) float64 {
	errorA, errorB := 1e-100, 1e-100
	for j, v := range truth {
		errorA, errorB = errorA+math.Abs(a[j]-v), errorB+math.Abs(b[j]-v)
	}
	return errorB / (errorA + errorB)
}

// mix overwrites a with weight·a + (1-weight)·b.
func mix(a, b []float64, weight float64) {
	linalg.Scale(a, weight)
	linalg.Axpy(a, 1-weight, b)
}

func (m *mixture) Predict(origin, horizon int) *mat.Dense {
	maps, spatial := m.temporal.Predict(origin, horizon), m.spatial.Predict(origin, horizon)
	for h := range horizon {
		mix(maps.RawRowView(h), spatial.RawRowView(h), m.weights[h])
	}
	return maps
}

// InSample weighs the published models step by step, by how well each fits that
// very step. The tuned ones keep to the weight of lead 1.
func (m *mixture) InSample() *mat.Dense {
	maps, spatial := InSample(m.temporal, m.d), InSample(m.spatial, m.d)
	_, published := m.temporal.(SelfFitting)
	for t := range m.d.Train {
		weight := m.weights[0]
		if published {
			weight = share(maps.RawRowView(t), spatial.RawRowView(t), m.d.Z.RawRowView(t))
		}
		mix(maps.RawRowView(t), spatial.RawRowView(t), weight)
	}
	return maps
}
