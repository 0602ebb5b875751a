package analysis

import (
	"cmp"
	"context"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/space"
)

// CovariogramOptions shape an empirical covariogram. What is nil follows from the cube.
type CovariogramOptions struct {
	Bins        int      `json:"bins"`
	Lags        *int     `json:"lags"`
	MaxDistance *float64 `json:"maxDistance"`
}

// DefaultCovariogram returns the options of a call that gives none.
func DefaultCovariogram() CovariogramOptions { return CovariogramOptions{Bins: 12} }

// Covariances are a covariogram and the unit of its distances.
type Covariances struct {
	*space.Covariogram
	DistanceUnit string
}

// Covariogram returns the empirical space-time covariogram of c, about each cell's mean.
func Covariogram(_ context.Context, c *cube.Cube, options CovariogramOptions) (*Covariances, error) {
	if err := option.InRange("bins", options.Bins, 2, 200); err != nil {
		return nil, err
	}
	o, err := observedOf("covariogram", c, cellsWithData, 2, 2)
	if err != nil {
		return nil, err
	}
	steps := o.cube.Steps()
	lags, reach := option.ValueOr(options.Lags, min(3, steps-1)), option.ValueOr(options.MaxDistance, defaultReach(o.sites))
	if err := cmp.Or(option.InRange("lags", lags, 0, min(maxTimeLag, steps-1)), option.Positive("maxDistance", reach)); err != nil {
		return nil, err
	}
	space.Centre(o.z)
	return &Covariances{space.NewCovariogram(o.z, o.sites, options.Bins, lags, reach), distanceUnit(o.sites)}, nil
}

// defaultReach is about half the greatest distance, beyond which pairs come only
// from the edges; but a few sites cannot spare any pair.
func defaultReach(sites *space.Sites) float64 {
	if sites.Len() >= 30 {
		return sites.Diameter() / 2
	}
	greatest := 0.0
	for i := range sites.Len() {
		for j := range i {
			greatest = max(greatest, sites.Distance(i, j))
		}
	}
	return greatest
}
