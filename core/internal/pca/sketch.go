package pca

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

const (
	// sketchShare is the side of a sketch over the number of components. At 6, forecasts
	// of real fields are as good as those from the exact patterns, to within 0.5 %.
	sketchShare = 6
	// oversampling is the number of spare components, which take the sketch's noise off the last ones.
	oversampling = 4
	// A sketch is as wide as fewestSketched components need, however few are asked for.
	fewestSketched = 25
)

// Sketch approximates the leading components of z by a randomised SVD
// (Halko, Martinsson and Tropp 2011). A narrow sketch of z gives the series that
// its leading scores nearly span, and z is then decomposed within those. That takes
// time in proportion to its size, where the exact way takes as much again for each step.
func Sketch(z *mat.Dense, most int, tolerance float64) *Spectrum {
	rows, columns := z.Dims()
	side := sketchShare * (max(most, fewestSketched) + oversampling)
	if columns <= 2*side || 2*rows <= side {
		return Decompose(z, most, tolerance)
	}
	sketch, total := countSketch(z, side)
	series := Decompose(linalg.Transpose(sketch), most+oversampling, tolerance).Patterns(most + oversampling)
	spectrum := Decompose(linalg.Mul(series, z), most, tolerance)
	spectrum.Total, spectrum.Complete = total, false
	return spectrum
}

// countSketch folds the columns of z into that many, each with a random sign, which
// nearly keeps the products of its rows (Clarkson and Woodruff 2013). It returns
// the sum of squares of z too.
func countSketch(z *mat.Dense, side int) (sketch *mat.Dense, total float64) {
	rows, columns := z.Dims()
	random, signs := rand.New(rand.NewPCG(1, 4)), make([]float64, columns)
	for j := range signs {
		signs[j] = math.Copysign(1, random.Float64()-0.5)
	}
	sketch = mat.NewDense(rows, side, nil)
	for t := range rows {
		row := z.RawRowView(t)
		total += linalg.Dot(row, row)
		for first := 0; first < columns; first += side {
			linalg.AddProduct(sketch.RawRowView(t)[:min(side, columns-first)], row[first:], signs[first:])
		}
	}
	return sketch, total
}
