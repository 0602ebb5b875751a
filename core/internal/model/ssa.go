package model

import (
	"context"
	"math"

	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/ssa"
)

// vectorSSA continues each series by singular spectrum analysis, with the
// window from its autocorrelation and the group from a held-back suffix.
// Unless it is published, it damps each lead by as much as that suffix advises.
type vectorSSA struct{ published bool }

func (v vectorSSA) Fit(ctx context.Context, d *Data) (Fitted, error) {
	var windows, groups []int
	trimmed := 0
	fitted, err := d.eachSeries(ctx, func(_ int, series []float64) (seriesForecaster, error) {
		m := ssa.Fit(series, ssa.Options{Horizon: tunedLeads})
		windows, groups = append(windows, m.Window), append(groups, len(m.Group))
		if m.Trimmed {
			trimmed++
		}
		if v.published {
			return m.Predict, nil
		}
		trust := m.Trust()
		return func(history []float64, horizon int) []float64 {
			forecast := m.Predict(history, horizon)
			for lead := range forecast {
				// Past the leads that were tried, the damping goes on at the same rate.
				tried := min(lead, len(trust)-1)
				forecast[lead] *= math.Pow(trust[tried], float64(lead+1)/float64(tried+1))
			}
			return forecast
		}, nil
	})
	if trimmed > 0 {
		d.Notes.Add(note.UnstableRecurrence, "count", trimmed, "of", len(windows))
	}
	d.detail("windows", windows)
	d.detail("groups", groups)
	return fitted, err
}
