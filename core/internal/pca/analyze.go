package pca

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Options shape a whole analysis.
type Options struct {
	Mode Mode
	// Standardize uses correlations in place of covariances.
	Standardize bool
	// Weights multiply the cells once they are centred. They may be nil.
	Weights []float64
	// Components is how many to keep; 0 leaves it to the scree rule, which keeps at least 1.
	Components int
	// Parallel gives that rule the thresholds of parallel analysis, not Kaiser's.
	Parallel bool
}

// Analysis is a centred matrix as Scores·Patterns. In S mode the patterns have
// unit length, and in T mode the series of scores do.
type Analysis struct {
	// Eigenvalues use the divisor n-1. Explained are their shares of the total variance.
	Eigenvalues, Explained []float64
	// Patterns is components × cells, and Scores is steps × components.
	Patterns, Scores *mat.Dense
}

// Analyze finds the principal components of z, steps × cells, which it overwrites.
func Analyze(z *mat.Dense, o Options) Analysis {
	steps, cells := z.Dims()
	observations, variables := steps, Center(z, o.Mode, o.Standardize)
	if o.Mode == T {
		observations = cells
	}
	for t := 0; o.Weights != nil && t < steps; t++ {
		row := z.RawRowView(t)
		for j, weight := range o.Weights {
			row[j] *= weight
		}
	}

	const tolerance = 1e-10
	k := o.Components
	var spectrum *Spectrum
	if k > 0 {
		spectrum = Decompose(z, k, tolerance)
	} else {
		var thresholds []float64
		if o.Parallel && observations > 1 && variables > 0 {
			thresholds = Parallel(observations, variables, o.Standardize)
		}
		// On a large matrix, more eigenvalues are found until the rule stops among them.
		for most := 32; spectrum == nil || !spectrum.Complete && k >= len(spectrum.Squares)-1; most *= 4 {
			spectrum = Decompose(z, most, tolerance)
			k = max(1, spectrum.Scree(variables, thresholds))
		}
	}

	a := Analysis{Patterns: spectrum.Patterns(k)}
	a.Scores = linalg.MulT(z, a.Patterns)
	for _, square := range spectrum.Squares {
		a.Eigenvalues = append(a.Eigenvalues, square/float64(max(1, observations-1)))
		a.Explained = append(a.Explained, square/max(spectrum.Total, 1e-300))
	}
	for i := 0; o.Mode == T && i < min(k, spectrum.Rank()); i++ {
		length := math.Sqrt(spectrum.Squares[i])
		linalg.Scale(a.Patterns.RawRowView(i), length)
		for t := range steps {
			a.Scores.RawRowView(t)[i] /= length
		}
	}
	return a
}
