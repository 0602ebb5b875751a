package bridge

import (
	"cmp"
	"context"

	"github.com/rastercast/rastercast/core/internal/cluster"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
)

func regionsMethod(ctx context.Context, r Request) (any, error) {
	options := struct {
		Count    any    `json:"count"`
		Alpha    any    `json:"alpha"`
		Distance string `json:"distance"`
		Band     *int   `json:"band"`
	}{Distance: "euclidean"}
	if err := decode(r, &options); err != nil {
		return nil, err
	}
	c, cubeErr := cubeOf(r.Data)
	count, countErr := countOrAuto("count", options.Count)
	if err := cmp.Or(cubeErr, countErr, oneOf("distance", options.Distance, "euclidean", "dtw")); err != nil {
		return nil, err
	}
	settings := cluster.Options{Count: count, Alpha: cluster.AutoAlpha}
	if alpha, ok := options.Alpha.(float64); ok && alpha >= 0 && alpha <= 1 {
		settings.Alpha = alpha
	} else if options.Alpha != nil && options.Alpha != "auto" {
		return nil, fault.New(fault.BadOption, `"alpha" is %v: give "auto" or a number from 0 to 1`, options.Alpha)
	}
	if options.Distance == "dtw" {
		band := valueOr(options.Band, cluster.DefaultBand(c.Steps()))
		if err := inRange("band", band, 0, c.Steps()); err != nil {
			return nil, err
		}
		settings.Band = band
	} else if options.Band != nil {
		return nil, fault.New(fault.BadOption, `"band" belongs to time warping: set "distance" to "dtw", or leave it out`)
	}
	if err := checkRegionPlaces(c, settings.Alpha); err != nil {
		return nil, err
	}

	p, err := cluster.Regions(ctx, c, settings)
	if err != nil {
		return nil, err
	}
	return object{"labels": p.Labels, "count": p.Count, "alpha": p.Alpha, "dunn": p.Dunn, "notes": p.Notes}, nil
}

// checkRegionPlaces lets wrong latitudes pass when geography has no weight.
func checkRegionPlaces(c *cube.Cube, alpha float64) error {
	if alpha == 0 {
		return checkExtent(c)
	}
	return checkPlaces(c)
}
