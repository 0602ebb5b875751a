package model

import (
	"cmp"
	"context"

	"github.com/rastercast/rastercast/core/internal/arnn"
	"github.com/rastercast/rastercast/core/internal/wavelet"
)

// tpca forecasts each S-mode principal component with a net fed its causal wavelet bands.
type tpca struct{}

func (tpca) Fit(ctx context.Context, d *Data) (Fitted, error) {
	return fitNets(ctx, d.eofs())
}

// fitNets gives each component one net. Its inputs are the component's lags and
// its latest MODWT coefficients, which, unlike a multiresolution analysis,
// depend on the past alone.
func fitNets(ctx context.Context, b *basis) (Fitted, error) {
	d := b.d
	family, levels := cmp.Or(d.Family, "haar"), cmp.Or(d.Levels, 2)
	filters := wavelet.Causal(family, levels)
	if family == "haar" {
		filters = filters[1:] // they add up to the last value, which is an input already
	}
	lags, hidden := make([]int, b.size()), make([]int, b.size())
	d.detail("lags", lags)
	d.detail("hidden", hidden)
	d.detail("wavelet", map[string]any{"family": string(family), "levels": levels})
	return b.each(ctx, func(i int, series []float64) (seriesForecaster, error) {
		net := arnn.Fit(series, arnn.Options{
			Lags: arnn.Choose, Hidden: arnn.Choose, Filters: filters, Decay: 10, Iterations: 12, Seed: d.seed(i),
		})
		lags[i], hidden[i] = net.Lags, net.Hidden
		return net.Predict, nil
	})
}

// seed returns the seed of net i.
func (d *Data) seed(i int) uint64 { return d.Seed*0x9e3779b97f4a7c15 + uint64(i) }
