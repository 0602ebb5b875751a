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
	follow := func(b *basis) *basis {
		if d.basis != nil && b == guide.basis {
			return d.basis
		}
		scores := linalg.Rows(b.scores, 0, d.Train)
		weights := linalg.SolveRows(linalg.Ridge(linalg.GramT(scores), 0), mat.DenseCopyOf(scores))
		return &basis{d: d, patterns: linalg.Mul(linalg.Transpose(weights), d.training()), scores: b.scores}
	}
	if guide.basis != nil {
		d.basis = follow(guide.basis)
	}
	if c := guide.leading; c != nil {
		d.leading = &Components{Data: d, Scores: c.Scores, basis: follow(c.basis)}
	}
}

// Patterned forecasts maps by way of their components.
type Patterned struct {
	basis  *basis
	scores predictor
	// adds is set if it adds to other members, which carry on what the patterns miss.
	adds bool
}

// Predict implements Fitted.
func (f Patterned) Predict(origin, horizon int) *mat.Dense {
	if f.adds {
		return f.basis.expand(mat.NewDense(horizon, f.basis.d.Width(), nil), f.scores(origin, horizon))
	}
	return f.basis.expand(f.basis.carried(origin, horizon), f.scores(origin, horizon))
}

// Extend implements Pooled.
func (f Patterned) Extend(d *Data) Fitted {
	if f.adds {
		return d.leading.Maps(f.scores)
	}
	return d.basis.fitted(f.scores)
}

// patterned lets a Mixture find it within a type that embeds it.
func (f Patterned) patterned() Patterned { return f }
