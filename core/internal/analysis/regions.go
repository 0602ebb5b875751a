package analysis

import (
	"cmp"
	"context"

	"github.com/rastercast/rastercast/core/internal/cluster"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/option"
)

// RegionOptions shape a clustering. Count and Alpha are "auto" or numbers.
type RegionOptions struct {
	Count    any    `json:"count"`
	Alpha    any    `json:"alpha"`
	Distance string `json:"distance"`
	Band     *int   `json:"band"`
}

// DefaultRegions returns the options of a call that gives none.
func DefaultRegions() RegionOptions { return RegionOptions{Distance: "euclidean"} }

// Regions groups the cells of c by Ward's hierarchical clustering.
func Regions(ctx context.Context, c *cube.Cube, options RegionOptions) (*cluster.Partition, error) {
	count, err := option.CountOrAuto("count", options.Count)
	if err = cmp.Or(err, option.OneOf("distance", options.Distance, "euclidean", "dtw")); err != nil {
		return nil, err
	}
	settings := cluster.Options{Count: count, Alpha: cluster.AutoAlpha}
	if alpha, ok := options.Alpha.(float64); ok && alpha >= 0 && alpha <= 1 {
		settings.Alpha = alpha
	} else if options.Alpha != nil && options.Alpha != "auto" {
		return nil, fault.New(fault.BadOption, `"alpha" is %v: give "auto" or a number from 0 to 1`, options.Alpha)
	}
	if options.Distance == "dtw" {
		band := option.ValueOr(options.Band, cluster.DefaultBand(c.Steps()))
		if err := option.InRange("band", band, 0, c.Steps()); err != nil {
			return nil, err
		}
		settings.Band = band
	} else if options.Band != nil {
		return nil, fault.New(fault.BadOption, `"band" belongs to time warping: set "distance" to "dtw", or leave it out`)
	}
	if err := checkRegionPlaces(c, settings.Alpha); err != nil {
		return nil, err
	}
	return cluster.Regions(ctx, c, settings)
}

// checkRegionPlaces lets wrong latitudes pass when geography has no weight.
func checkRegionPlaces(c *cube.Cube, alpha float64) error {
	if alpha == 0 {
		return checkExtent(c)
	}
	return checkPlaces(c)
}
