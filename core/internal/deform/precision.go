package deform

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Precision is an inverse correlation matrix. When the field's level is unknown,
// the part that would estimate the level is taken out of it.
type Precision struct {
	Q *mat.Dense
	// Level holds the weights that estimate the level, and LevelVariance the
	// variance of that estimate. Level is nil when the level is known to be zero.
	Level         []float64
	LevelVariance float64

	logDet float64 // of the correlation, with the term that restricted likelihood adds
	rank   float64
}

func newPrecision(correlation *mat.Dense, unknownLevel bool) *Precision {
	n, _ := correlation.Dims()
	p := &Precision{rank: float64(n)}
	p.Q, p.logDet = linalg.Inverse(correlation)
	if !unknownLevel {
		return p
	}
	ones := slices.Repeat([]float64{1}, n)
	p.Level = make([]float64, n)
	linalg.MulVec(p.Level, p.Q, ones)
	p.LevelVariance = 1 / linalg.Dot(p.Level, ones)
	for i, sum := range p.Level {
		linalg.Axpy(p.Q.RawRowView(i), -sum*p.LevelVariance, p.Level)
	}
	linalg.Scale(p.Level, p.LevelVariance)
	p.logDet, p.rank = p.logDet-math.Log(p.LevelVariance), p.rank-1
	return p
}

// Gaps is a set of missing sites, with what it takes to condition on the others.
type Gaps struct {
	Missing []int

	factor  *mat.Dense // of the missing sites' block of Q, whose inverse is their conditional correlation
	scratch []float64
}

// Fill overwrites the NaNs of field with their expectations given the rest, and
// returns where they were, or nil if field has no value at all. It reuses
// previous, which may be nil, when the same sites are missing.
func (p *Precision) Fill(field []float64, previous *Gaps) *Gaps {
	var missing []int
	for i, value := range field {
		if math.IsNaN(value) {
			missing, field[i] = append(missing, i), 0
		}
	}
	if len(missing) == len(field) {
		return nil
	}
	g := previous
	if g == nil || !slices.Equal(missing, g.Missing) {
		g = p.gaps(missing)
	}
	if len(missing) == 0 {
		return g
	}
	for k, i := range missing {
		g.scratch[k] = -linalg.Dot(field, p.Q.RawRowView(i))
	}
	linalg.Solve(g.factor, g.scratch)
	for k, i := range missing {
		field[i] = g.scratch[k]
	}
	return g
}

func (p *Precision) gaps(missing []int) *Gaps {
	g := &Gaps{Missing: missing, scratch: make([]float64, len(missing))}
	if len(missing) > 0 {
		block := mat.NewDense(len(missing), len(missing), nil)
		for a, i := range missing {
			for b, j := range missing {
				block.Set(a, b, p.Q.At(i, j))
			}
		}
		g.factor = linalg.Ridge(block, 0)
	}
	return g
}

// Variance returns the variance that the filled gaps leave in a weighted sum of the sites.
func (g *Gaps) Variance(weights []float64) float64 {
	if len(g.Missing) == 0 {
		return 0
	}
	for k, i := range g.Missing {
		g.scratch[k] = weights[i]
	}
	linalg.Forward(g.factor, g.scratch)
	return linalg.Dot(g.scratch, g.scratch)
}

// addCovariance adds to sum the conditional correlation of the missing sites, times scale.
func (g *Gaps) addCovariance(sum *mat.Dense, scale float64) {
	for a, i := range g.Missing {
		clear(g.scratch)
		g.scratch[a] = scale
		linalg.Solve(g.factor, g.scratch)
		row := sum.RawRowView(i)
		for b, j := range g.Missing {
			row[j] += g.scratch[b]
		}
	}
}
