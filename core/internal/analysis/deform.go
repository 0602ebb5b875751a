package analysis

import (
	"cmp"
	"context"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/deform"
	"github.com/rastercast/rastercast/core/internal/expansion"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/space"
)

const (
	// A deformation needs a few fields on a few sites, and its prior does the rest.
	leastDeformSteps = 3
	leastDeformCells = 4
	// meshLines is the number of lines each way in the mesh that shows a deformation.
	meshLines = 21
)

// DeformOptions choose the wavelet basis of a deformation.
type DeformOptions struct {
	Wavelet expansion.Family `json:"wavelet"`
	Levels  int              `json:"levels"`
}

// DefaultDeform returns the options of a call that gives none.
func DefaultDeform() DeformOptions { return DeformOptions{Wavelet: expansion.MexicanHat, Levels: 2} }

func (o DeformOptions) check() error {
	return cmp.Or(option.OneOf("wavelet", o.Wavelet, expansion.MexicanHat, expansion.Shannon), option.InRange("levels", o.Levels, 0, 5))
}

// Deformation is a non-stationary covariance, and the plane in which it is stationary.
type Deformation struct {
	Model *deform.Model
	// X and Y are the images of all the cube's cells.
	X, Y         []float64
	DistanceUnit string
	// MeshX and MeshY are the image of a regular mesh over the sites, a row of nodes at a time.
	MeshX, MeshY [][]float64
}

// Deform fits a spatial deformation (Sampson and Guttorp 1992) to the cells of c that vary.
func Deform(ctx context.Context, c *cube.Cube, options DeformOptions) (*Deformation, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	o, err := observedOf("deform", c, cellsThatVary, leastDeformSteps, leastDeformCells)
	if err != nil {
		return nil, err
	}
	space.Centre(o.z)
	model, err := deform.Fit(ctx, o.z, o.sites, deform.Options{Wavelet: options.Wavelet, Levels: options.Levels})
	if err != nil {
		return nil, err
	}
	west, east, south, north := boxOf(o.sites)
	regular := &cube.Cube{X: evenAxis(west, east, meshLines), Y: evenAxis(north, south, meshLines), CRS: c.CRS}
	cells, mesh := model.Map(space.Of(c, nil)), model.Map(space.Of(regular, nil))
	return &Deformation{
		Model: model, X: cells.X, Y: cells.Y, DistanceUnit: distanceUnit(o.sites),
		MeshX: slices.Collect(slices.Chunk(mesh.X, meshLines)), MeshY: slices.Collect(slices.Chunk(mesh.Y, meshLines)),
	}, nil
}
