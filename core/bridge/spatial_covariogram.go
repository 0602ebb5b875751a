package bridge

import (
	"cmp"
	"context"

	"github.com/rastercast/rastercast/core/internal/space"
)

func covariogram(_ context.Context, r Request) (any, error) {
	options := struct {
		Bins        int      `json:"bins"`
		Lags        *int     `json:"lags"`
		MaxDistance *float64 `json:"maxDistance"`
	}{Bins: 12}
	if err := decode(r, &options); err != nil {
		return nil, err
	}
	if err := inRange("bins", options.Bins, 2, 200); err != nil {
		return nil, err
	}
	o, err := observedOf(r, cellsWithData, 2, 2)
	if err != nil {
		return nil, err
	}
	steps := o.cube.Steps()
	lags, reach := valueOr(options.Lags, min(3, steps-1)), valueOr(options.MaxDistance, defaultReach(o.sites))
	if err := cmp.Or(inRange("lags", lags, 0, min(maxTimeLag, steps-1)), positive("maxDistance", reach)); err != nil {
		return nil, err
	}
	space.Centre(o.z)
	c := space.NewCovariogram(o.z, o.sites, options.Bins, lags, reach)
	return object{
		"distances": c.Distances, "covariance": c.Covariance, "pairs": c.Pairs, "sampled": c.Sampled,
		"distanceUnit": distanceUnit(o.sites),
	}, nil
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
