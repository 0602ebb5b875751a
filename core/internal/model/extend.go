package model

import (
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Pooled is a Fitted that learnt from all its cells together, and so can forecast others like them.
type Pooled interface {
	Fitted
	// Extend returns the same fit for d, which has the same steps and follows the fit's own data.
	// Neither reads the Z of that data again, so d may have taken its memory.
	Extend(d *Data) Fitted
}

// Follow makes d share the principal component series of guide, which has the same
// steps of other cells. Its own patterns are then its regressions on those.
func (d *Data) Follow(guide *Data) {
	patterns := func(scores *mat.Dense) *mat.Dense {
		scores = linalg.Rows(scores, 0, d.Train)
		weights := linalg.SolveRows(linalg.Ridge(linalg.GramT(scores), 0), mat.DenseCopyOf(scores))
		return linalg.Mul(linalg.Transpose(weights), d.training())
	}
	if b := guide.basis; b != nil {
		d.basis = &basis{d: d, patterns: patterns(b.scores), scores: b.scores}
	}
	if c := guide.leading; c != nil {
		d.leading = &Components{Data: d, Scores: c.Scores, patterns: patterns(c.Scores)}
	}
}

// componentFit forecasts maps by way of their components.
type componentFit struct {
	basis  *basis
	scores predictor
}

func (f componentFit) Predict(origin, horizon int) *mat.Dense {
	return f.basis.maps(f.scores(origin, horizon), origin)
}

func (f componentFit) Extend(d *Data) Fitted { return componentFit{d.basis, f.scores} }
