package bridge

import (
	"cmp"
	"context"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/deform"
	"github.com/rastercast/rastercast/core/internal/expansion"
	"github.com/rastercast/rastercast/core/internal/space"
)

const (
	// A deformation needs a few fields on a few sites, and its prior does the rest.
	leastDeformSteps = 3
	leastDeformCells = 4
	// meshLines is the number of lines each way in the mesh that shows a deformation.
	meshLines = 21
)

type deformOptions struct {
	Wavelet expansion.Family `json:"wavelet"`
	Levels  int              `json:"levels"`
}

var defaultDeformation = deformOptions{Wavelet: expansion.MexicanHat, Levels: 2}

func (o deformOptions) check() error {
	return cmp.Or(oneOf("wavelet", o.Wavelet, expansion.MexicanHat, expansion.Shannon), inRange("levels", o.Levels, 0, 5))
}

func fitDeformation(ctx context.Context, r Request) (any, error) {
	options := defaultDeformation
	if err := decode(r, &options); err != nil {
		return nil, err
	}
	if err := options.check(); err != nil {
		return nil, err
	}
	o, err := observedOf(r, cellsThatVary, leastDeformSteps, leastDeformCells)
	if err != nil {
		return nil, err
	}
	space.Centre(o.z)
	model, err := deform.Fit(ctx, o.z, o.sites, deform.Options{Wavelet: options.Wavelet, Levels: options.Levels})
	if err != nil {
		return nil, err
	}
	mapped := model.Map(space.Of(o.cube, nil))
	paperMSE, modelMSE := model.CorrelationMSE()
	result := covarianceObject(model)
	result["x"], result["y"], result["distanceUnit"] = mapped.X, mapped.Y, distanceUnit(o.sites)
	result["correlationMSE"], result["correlationMSEWithNugget"] = paperMSE, modelMSE
	result["folded"], result["cellsFitted"], result["mesh"] = model.Folded(), len(model.Used), meshObject(model, o)
	return result, nil
}

func covarianceObject(model *deform.Model) object {
	return object{"variance": model.Variance, "range": model.Range, "nugget": model.Nugget}
}

// meshObject returns the image of a regular mesh over the sites, a row of nodes at a time.
func meshObject(model *deform.Model, o *observed) object {
	west, east, south, north := boxOf(o.sites)
	mesh := &cube.Cube{X: evenAxis(west, east, meshLines), Y: evenAxis(north, south, meshLines), CRS: o.cube.CRS}
	mapped := model.Map(space.Of(mesh, nil))
	return object{"x": slices.Collect(slices.Chunk(mapped.X, meshLines)), "y": slices.Collect(slices.Chunk(mapped.Y, meshLines))}
}
