package pca

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/task"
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

// Analysis is a centred matrix as Scoresᵀ·Patterns. In S mode the patterns have
// unit length, and in T mode the series of scores do.
type Analysis struct {
	// Eigenvalues use the divisor n-1. Explained are their shares of the total variance.
	Eigenvalues, Explained []float64
	// Patterns is components × cells, and Scores is components × steps.
	Patterns, Scores *mat.Dense
}

// Analyze finds the principal components of z, steps × cells, which it overwrites.
func Analyze(ctx context.Context, z *mat.Dense, o Options) (Analysis, error) {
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

	gram, err := sharedGram(ctx, z)
	if err != nil {
		return Analysis{}, err
	}

	const tolerance = 1e-10
	k := o.Components
	var spectrum *Spectrum
	if k > 0 {
		spectrum = decompose(z, gram, k, tolerance)
	} else {
		var thresholds []float64
		if o.Parallel && observations > 1 && variables > 0 {
			thresholds = Parallel(observations, variables, o.Standardize)
		}
		// On a large matrix, more eigenvalues are found until the rule stops among them.
		for most := 32; spectrum == nil || !spectrum.Complete && k >= len(spectrum.Squares)-1; most *= 4 {
			spectrum = decompose(z, gram, most, tolerance)
			k = max(1, spectrum.Scree(variables, thresholds))
		}
	}

	var a Analysis
	if a.Patterns, a.Scores = spectrum.factors(k); a.Scores == nil {
		a.Scores = linalg.MulT(a.Patterns, z)
	}
	for _, square := range spectrum.Squares {
		a.Eigenvalues = append(a.Eigenvalues, square/float64(max(1, observations-1)))
		a.Explained = append(a.Explained, square/max(spectrum.Total, 1e-300))
	}
	for i := 0; o.Mode == T && i < min(k, spectrum.Rank()); i++ {
		length := math.Sqrt(spectrum.Squares[i])
		linalg.Scale(a.Patterns.RawRowView(i), length)
		linalg.Scale(a.Scores.RawRowView(i), 1/length)
	}
	return a, nil
}

// sharedGram has the workers form the Gram matrix of the smaller side of z. It
// returns nil if that is too large to form, and then the leader does all the work.
func sharedGram(ctx context.Context, z *mat.Dense) (*mat.Dense, error) {
	rows, columns := z.Dims()
	wanted, count := min(rows, columns) <= gramLimit, task.Workers(ctx)
	gram := linalg.NewGramParts(z, rows >= columns, count)
	parts, err := task.Gather(ctx, "Finding the components", count, func(_ context.Context, i int) ([]float64, error) {
		if !wanted {
			return nil, nil
		}
		return gram.Part(i), nil
	})
	if err != nil || !wanted {
		return nil, err
	}
	return gram.Join(parts), nil
}
