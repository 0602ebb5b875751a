package model

import (
	"cmp"
	"context"
	"math/bits"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/expansion"
	"github.com/rastercast/rastercast/core/internal/note"
)

const (
	// The search for a time basis goes up to mostTimeLevels; a caller may ask for one more.
	mostTimeLevels = 4
	// stepsPerFunction keeps enough of the record behind the last coefficients, on which forecasts rest.
	stepsPerFunction = 12
)

// timeVaryingSTARMA expands a STARMA model's coefficients in wavelets, and
// forecasts with their last values. Haar is the default, since the other
// families are periodised and so tie the end of the record to its start.
type timeVaryingSTARMA struct{}

func (timeVaryingSTARMA) Fit(ctx context.Context, d *Data) (Fitted, error) {
	family := cmp.Or(expansion.Family(d.Family), expansion.Haar)
	supported := max(bits.Len(uint(d.Train/stepsPerFunction))-1, 0)
	lowest, highest := min(1, supported), min(mostTimeLevels, supported)
	if d.Levels > 0 {
		highest = min(d.Levels, supported, mostTimeLevels+1)
		lowest = highest
	}
	if highest < d.Levels {
		d.Notes.Add(note.FewerLevels, "levels", highest, "asked", d.Levels, "steps", d.Train)
	}
	var bases []*mat.Dense
	for levels := lowest; levels <= highest; levels++ {
		bases = append(bases, expansion.Sample(family, levels, d.Train))
	}
	fitted, chosen, err := chooseSTARMA(ctx, d, bases)
	d.detail("wavelet", string(family))
	d.detail("levels", lowest+chosen)
	return fitted, err
}
