package prep

import (
	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// regression is the least-squares fit of every column of a matrix, each with
// its own gaps, to one design.
type regression struct {
	design *mat.Dense // steps × terms
	normal *mat.Dense // over the steps that have any value
	right  *mat.Dense // terms × columns
	gaps   [][]int32  // by column, its other missing steps
	cover  *coverage
}

func newRegression(design, z *mat.Dense, gaps [][]int32, cover *coverage) *regression {
	steps, columns := z.Dims()
	r := &regression{design: design, normal: linalg.GramT(design), gaps: make([][]int32, columns), cover: cover}
	_, terms := design.Dims()
	r.right = mat.NewDense(terms, columns, nil)
	for i, weights := 0, linalg.Transpose(design); i < terms; i++ {
		linalg.AddRows(r.right.RawRowView(i), weights.RawRowView(i), z)
	}
	for t := range steps {
		if len(gaps[t]) == columns {
			r.drop(r.normal, t)
			continue
		}
		for _, j := range gaps[t] {
			if cover.isSound(int(j)) {
				r.gaps[j] = append(r.gaps[j], int32(t))
			}
		}
	}
	return r
}

// drop takes step t out of the lower triangle of normal.
func (r *regression) drop(normal *mat.Dense, t int) {
	terms := r.design.RawRowView(t)
	for i, v := range terms {
		linalg.Axpy(normal.RawRowView(i)[:i+1], -v, terms)
	}
}

// solve overwrites dst, terms × columns, with the coefficients under a ridge
// penalty on each, which may depend on the term's sum of squares. It passes
// over the columns that are not sound.
func (r *regression) solve(dst *mat.Dense, penalty func(column, term int, information float64) float64) {
	terms, _ := r.right.Dims()
	normal, coefficients := mat.DenseCopyOf(r.normal), make([]float64, terms)
	for j, gaps := range r.gaps {
		if !r.cover.isSound(j) {
			continue
		}
		copy(normal.RawMatrix().Data, r.normal.RawMatrix().Data)
		for _, t := range gaps {
			r.drop(normal, int(t))
		}
		for i := range coefficients {
			coefficients[i] = r.right.RawRowView(i)[j]
			normal.RawRowView(i)[i] += penalty(j, i, normal.RawRowView(i)[i]) + 1e-9
		}
		if linalg.Cholesky(normal) {
			linalg.Solve(normal, coefficients)
		} else {
			clear(coefficients)
		}
		for i, v := range coefficients {
			dst.RawRowView(i)[j] = v
		}
	}
}

// centre moves each constant, term 0, along the trend, term 1, to the middle of its
// column's own record. A trend would otherwise be carried to years that it never saw.
func (r *regression) centre(coefficients *mat.Dense) {
	for j, gaps := range r.gaps {
		sum, count := r.normal.At(1, 0), r.normal.At(0, 0)
		for _, t := range gaps {
			sum, count = sum-r.design.At(int(t), 1), count-1
		}
		coefficients.RawRowView(0)[j] += coefficients.At(1, j) * sum / count
	}
}
