package model

import (
	"context"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/arnn"
)

// driftingSeason follows a cycle whose strength changes, as the daily one does
// between cloudy spells and clear ones. The harmonics are fixed, so that change
// is left in Z. For each component it smooths the latest cycles into a season,
// and forecasts the rest by a linear autoregression whose order AIC chooses.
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
		s := &smoothedSeason{season: make([]float64, period)}
		s.follow(series)
		ar := arnn.Fit(s.adjusted, arnn.Options{Lags: arnn.Choose})
		return func(history []float64, horizon int) []float64 {
			s.follow(history)
			ahead := ar.Predict(s.adjusted, horizon)
			for h := range ahead {
				ahead[h] += s.season[(len(history)+h)%period]
			}
			return ahead
		}, nil
	})
}

// smoothedSeason is the start of a series less its season, and the latest season, by step modulo period.
type smoothedSeason struct {
	adjusted, season []float64
	sum              float64 // over the last cycle
}

// follow brings s to the end of x. Origins mostly ascend, so it goes on from where it was.
func (s *smoothedSeason) follow(x []float64) {
	period := len(s.season)
	if len(x) < len(s.adjusted) {
		*s = smoothedSeason{season: make([]float64, period)}
	}
	s.adjusted = slices.Grow(s.adjusted, len(x)-len(s.adjusted))
	for t := len(s.adjusted); t < len(x); t++ {
		s.sum += x[t]
		s.adjusted = append(s.adjusted, x[t]-s.season[t%period])
		if t >= period {
			s.sum -= x[t-period]
			// The middle of the last whole cycle is the latest step with a level on both sides.
			middle := t - period/2
			s.season[middle%period] += driftShare * (x[middle] - s.sum/float64(period) - s.season[middle%period])
		}
	}
}
