package model

import (
	"context"
	"math"

	"github.com/rastercast/rastercast/core/internal/arnn"
)

// driftingSeason follows a cycle whose strength changes, as the daily one does
// between cloudy spells and clear ones. The harmonics are fixed, so that change
// is left in Z. For each component it smooths the latest cycles into a season,
// and forecasts the rest by a linear autoregression.
type driftingSeason struct{}

// driftShare is the latest cycle's share in the season, which so remembers about
// five. It is quick on purpose: the blend has the fixed season to mix it with.
const driftShare = 0.3

func (driftingSeason) Fit(ctx context.Context, d *Data) (Fitted, error) {
	period := 1
	if len(d.Periods) > 0 {
		period = int(math.Round(d.Periods[0]))
	}
	return d.eofs().each(ctx, func(_ int, series []float64) (seriesForecaster, error) {
		adjusted, _ := adjustDrift(series, period)
		ar := arnn.Fit(adjusted, arnn.Options{Lags: 4})
		return func(history []float64, horizon int) []float64 {
			adjusted, season := adjustDrift(history, period)
			ahead := ar.Predict(adjusted, horizon)
			for h := range ahead {
				ahead[h] += season[(len(history)+h)%period]
			}
			return ahead
		}, nil
	})
}

// adjustDrift returns x less its season, and the latest season, by step modulo period.
func adjustDrift(x []float64, period int) (adjusted, season []float64) {
	adjusted, season = make([]float64, len(x)), make([]float64, period)
	sum := 0.0
	for t, v := range x {
		sum += v
		adjusted[t] = v - season[t%period]
		if t >= period {
			sum -= x[t-period]
			// The middle of the last whole cycle is the latest step with a level on both sides.
			middle := t - period/2
			season[middle%period] += driftShare * (x[middle] - sum/float64(period) - season[middle%period])
		}
	}
	return adjusted, season
}
