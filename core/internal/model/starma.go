package model

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/expansion"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/space"
	"github.com/rastercast/rastercast/core/internal/starma"
)

// spatialOrders is the number of rings of neighbours that the search may use.
const spatialOrders = 2

// stationsPerRing is as many as surround a cell of a grid.
const stationsPerRing = 8

// spaceTimeARMA is a STARMA model with constant coefficients and orders chosen by BIC.
type spaceTimeARMA struct{}

func (spaceTimeARMA) Fit(ctx context.Context, d *Data) (Fitted, error) {
	fitted, _, err := chooseSTARMA(ctx, d, []*mat.Dense{expansion.Constant(d.Train)})
	return fitted, err
}

// chooseSTARMA fits the best model in any of bases, and returns the index of its basis.
func chooseSTARMA(ctx context.Context, d *Data, bases []*mat.Dense) (Fitted, int, error) {
	weights, err := space.Of(d.Cube, d.Cells).Weights(space.Scheme{Neighbours: stationsPerRing}, min(spatialOrders, d.Width()-1))
	if err != nil {
		return nil, 0, err
	}
	training := linalg.Rows(d.Z, 0, d.Train)
	m, chosen, err := starma.Choose(ctx, starma.Data{Z: training, Weights: weights}, bases)
	if err != nil {
		return nil, 0, err
	}
	phi, theta := m.Curves()
	d.detail("ar", m.Orders.AR)
	d.detail("ma", append([]int{}, m.Orders.MA...))
	d.detail("phi", lastValues(phi))
	d.detail("theta", lastValues(theta))

	// A root just above 1 is allowed, for trends, and must not run away over a long horizon.
	forecaster, limits := m.Forecaster(), newScoreLimits(training)
	return predictor(func(origin, horizon int) *mat.Dense {
		maps := forecaster.From(d.Z, origin, horizon)
		for h := range horizon {
			limits.keep(maps.RawRowView(h), d.Z.RawRowView(origin-1))
		}
		return maps
	}), chosen, nil
}

// lastValues returns the coefficients that forecasts use, by time lag and spatial lag.
func lastValues(curves [][][]float64) [][]float64 {
	values := make([][]float64, len(curves))
	for s, byOrder := range curves {
		for _, curve := range byOrder {
			values[s] = append(values[s], curve[len(curve)-1])
		}
	}
	return values
}
