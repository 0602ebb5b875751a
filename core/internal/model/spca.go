package model

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/pca"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// spca is tpca in T mode: the patterns come from the correlations between maps,
// and the nets forecast their loadings. T mode centres each map, so the maps'
// mean is forecast as one more component.
type spca struct{}

func (spca) Fit(ctx context.Context, d *Data) (Fitted, error) {
	maps := mat.DenseCopyOf(d.training())
	variables := pca.Center(maps, pca.T, true)
	spectrum := pca.Decompose(maps, d.componentLimit()+1, patternTolerance)
	k := d.componentCount(spectrum, variables)

	patterns := mat.NewDense(k+1, d.Width(), nil)
	patterns.Copy(spectrum.Patterns(k))
	prep.Fill(patterns.RawRowView(k), 1/math.Sqrt(float64(d.Width())))
	return fitNets(ctx, newBasis(d, patterns))
}
