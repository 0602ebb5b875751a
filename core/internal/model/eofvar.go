package model

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/statespace"
)

// eofVAR is the vector autoregression on EOFs of Wikle, Zammit-Mangion and
// Cressie (2019, lab 5.3), by the method of moments. Lead h uses lag h.
type eofVAR struct{ published bool }

func (v eofVAR) Fit(_ context.Context, d *Data) (Fitted, error) {
	b := d.exactEOFs()
	training := linalg.Rows(b.scores, 0, d.Train)
	// A lag of over half the record rests on too few pairs; such leads take several hops.
	propagators := make([]*mat.Dense, min(d.Horizon, d.Train/2))
	var covariance *mat.Dense
	for h := range propagators {
		covariance, propagators[h] = statespace.Moments(training, h+1)
	}
	limits := newScoreLimits(training)
	scores := func(origin, horizon int) *mat.Dense {
		ahead, from := mat.NewDense(horizon, b.size(), nil), b.scores.RawRowView(origin-1)
		for h := range horizon {
			if h >= len(propagators) {
				from = ahead.RawRowView(h/len(propagators)*len(propagators) - 1)
			}
			linalg.MulVec(ahead.RawRowView(h), propagators[h%len(propagators)], from)
			if h >= len(propagators) {
				limits.keep(ahead.RawRowView(h), b.scores.RawRowView(origin-1))
			}
		}
		return ahead
	}
	// The lab's M·C0·Mᵀ + Cη is C0 itself, at every lead: the variance of the
	// field, not of the forecast's error.
	return labFit(b, v.published, scores, func(int) *mat.Dense { return covariance }), nil
}

// labFit turns forecasts of the scores into maps. The published form leaves out
// what the patterns miss, and takes its errors from the scores' covariance at
// each lead, which it asks for in order.
func labFit(b *basis, published bool, scores predictor, covariance func(h int) *mat.Dense) Fitted {
	if published {
		return publishedLab{b, scores, covariance}
	}
	return b.fitted(scores)
}

type publishedLab struct {
	b          *basis
	scores     predictor
	covariance func(h int) *mat.Dense
}

func (p publishedLab) Predict(origin, horizon int) *mat.Dense {
	return linalg.Mul(p.scores(origin, horizon), p.b.patterns)
}

func (p publishedLab) Variance(horizon int) *mat.Dense {
	variance := mat.NewDense(horizon, p.b.d.Width(), nil)
	for h := range horizon {
		spread := linalg.Mul(p.covariance(h), p.b.patterns)
		for i := range p.b.size() {
			linalg.AddProduct(variance.RawRowView(h), spread.RawRowView(i), p.b.patterns.RawRowView(i))
		}
	}
	return variance
}
