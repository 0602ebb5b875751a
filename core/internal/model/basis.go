package model

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/pca"
	"github.com/rastercast/rastercast/core/internal/task"
)

const (
	// mostComponents caps the scree rule, which keeps over a hundred on real fields.
	mostComponents = 25
	// patternTolerance is ample for patterns whose sampling error is far larger.
	patternTolerance = 1e-5
	// The decay of what the patterns miss is measured on the last restValues
	// values, and at least restSteps steps, which give it to within about 0.1.
	restValues, restSteps = 250_000, 96
)

// basis is a few orthonormal patterns learnt from the training steps, and the
// field seen through them.
type basis struct {
	d        *Data
	patterns *mat.Dense // k × cells
	scores   *mat.Dense // steps × k
	decay    decay      // of what the patterns miss; measured on first use
	// lastRest is what they miss at lastOrigin, which the members of a blend ask for in turn.
	lastRest   []float64
	lastOrigin int
}

func newBasis(d *Data, patterns *mat.Dense) *basis {
	return &basis{d: d, patterns: patterns, scores: linalg.MulT(d.Z, patterns)}
}

// training returns the rows that a model may learn from.
func (d *Data) training() *mat.Dense { return linalg.Rows(d.Z, 0, d.Train) }

// eofs returns the leading covariance EOFs, which the models of a blend share.
// Those of a wide field are approximate.
func (d *Data) eofs() *basis {
	return d.eofsBy(d.sketch)
}

func (d *Data) sketch() *pca.Spectrum {
	if d.spectrum == nil {
		d.spectrum = pca.Sketch(d.training(), d.componentLimit()+1, patternTolerance)
	}
	return d.spectrum
}

// exactEOFs is eofs for the models that are compared with published figures.
func (d *Data) exactEOFs() *basis {
	return d.eofsBy(func() *pca.Spectrum { return pca.Decompose(d.training(), d.componentLimit()+1, patternTolerance) })
}

func (d *Data) eofsBy(decompose func() *pca.Spectrum) *basis {
	if d.basis == nil {
		spectrum := decompose()
		k := d.componentCount(spectrum, d.Width())
		d.basis = newBasis(d, spectrum.Patterns(k))

		eigenvalues, explained := make([]float64, k), 0.0
		for i, square := range spectrum.Squares[:k] {
			eigenvalues[i] = square * d.Scale * d.Scale / float64(d.Train-1)
			explained += square / max(spectrum.Total, 1e-300)
		}
		d.detail("eigenvalues", eigenvalues)
		d.detail("explained", explained)
	}
	return d.basis
}

func (d *Data) componentLimit() int {
	if d.Components > 0 {
		return d.Components
	}
	return mostComponents
}

// componentCount returns the number asked for, or else the scree rule's, within
// the rank and at least 1. The rule stops at two equal eigenvalues, which is what
// a travelling wave has, so a component that holds a twentieth of the variance
// is kept whatever it says.
func (d *Data) componentCount(spectrum *pca.Spectrum, variables int) int {
	k := d.Components
	if k == 0 {
		k = spectrum.Scree(variables, nil)
		for k < len(spectrum.Squares) && 20*spectrum.Squares[k] > spectrum.Total {
			k++
		}
	}
	k = max(1, min(k, d.componentLimit(), spectrum.Rank()))
	if k < d.Components {
		d.Notes.Add(note.FewerComponents, "count", k, "asked", d.Components)
	}
	d.detail("components", k)
	return k
}

func (b *basis) size() int {
	k, _ := b.patterns.Dims()
	return k
}

// rest overwrites dst with what the patterns miss of step t.
func (b *basis) rest(dst []float64, t int) {
	copy(dst, b.d.Z.RawRowView(t))
	scores := slices.Clone(b.scores.RawRowView(t))
	linalg.Scale(scores, -1)
	linalg.AddRows(dst, scores, b.patterns)
}

// carried returns what the patterns miss at an origin, carried on by damped persistence, horizon × cells.
func (b *basis) carried(origin, horizon int) *mat.Dense {
	if b.decay == nil {
		// More lags gain nothing on so little variance.
		b.decay = fitDecay(b.d, max(0, b.d.Train-max(restSteps, restValues/b.d.Width())), 1, b.rest)
		b.lastRest = make([]float64, b.d.Width())
	}
	if origin != b.lastOrigin {
		b.rest(b.lastRest, origin-1)
		b.lastOrigin = origin
	}
	return b.decay.fade(b.lastRest, horizon)
}

// expand adds to some maps those of scores, horizon × any of the first components, and returns them.
func (b *basis) expand(maps, scores *mat.Dense) *mat.Dense {
	for h := range maps.RawMatrix().Rows {
		if row := scores.RawRowView(h); linalg.Dot(row, row) != 0 {
			linalg.AddRows(maps.RawRowView(h), row, b.patterns)
		}
	}
	return maps
}

// fitted turns a forecaster of the scores into one of maps.
func (b *basis) fitted(scores predictor) Fitted { return Patterned{basis: b, scores: scores} }

// seriesForecaster returns the horizon values that follow history, which starts
// where the training series did and may be shorter or longer.
type seriesForecaster func(history []float64, horizon int) []float64

// seriesFitter fits series number i, which it must not change.
type seriesFitter func(i int, series []float64) (seriesForecaster, error)

// each fits a forecaster to every component.
func (b *basis) each(ctx context.Context, fit seriesFitter) (Fitted, error) {
	scores, err := eachColumn(ctx, b.scores, b.d.Train, fit)
	if err != nil {
		return nil, err
	}
	return b.fitted(scores), nil
}

// eachColumn fits a forecaster to the first train rows of every column of z.
func eachColumn(ctx context.Context, z *mat.Dense, train int, fit seriesFitter) (predictor, error) {
	series := linalg.Transpose(z)
	count, _ := series.Dims()
	forecasters := make([]seriesForecaster, count)
	for i := range forecasters {
		err := ctx.Err()
		if err != nil {
			return nil, err
		}
		task.Report(ctx, "Fitting the components", float64(i)/float64(count))
		if forecasters[i], err = fit(i, series.RawRowView(i)[:train:train]); err != nil {
			return nil, err
		}
	}
	return func(origin, horizon int) *mat.Dense {
		rows := mat.NewDense(horizon, count, nil)
		for i, forecast := range forecasters {
			for h, v := range forecast(series.RawRowView(i)[:origin:origin], horizon) {
				rows.Set(h, i, v)
			}
		}
		return rows
	}, nil
}
