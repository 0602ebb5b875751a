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
	// products holds, by step, the outer product of its terms, once a gap has needed it.
	products [][]float64
}

func newRegression(design, z *mat.Dense, gaps [][]int32, cover *coverage) *regression {
	steps, columns := z.Dims()
	r := &regression{design: design, normal: linalg.GramT(design), gaps: make([][]int32, columns), cover: cover, products: make([][]float64, steps)}
	r.right = linalg.Mul(linalg.Transpose(design), z)
	for t := range steps {
		if len(gaps[t]) == columns {
			r.drop(r.normal, int32(t))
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

// mostProducts bounds the values in products. A longer record makes each anew, which is slower.
const mostProducts = 1_000_000

// drop takes those steps out of the lower triangle of normal.
func (r *regression) drop(normal *mat.Dense, steps ...int32) {
	all := normal.RawMatrix().Data
	for _, t := range steps {
		if r.products[t] != nil {
			linalg.Axpy(all, -1, r.products[t])
			continue
		}
		terms := r.design.RawRowView(int(t))
		for i, v := range terms {
			linalg.Axpy(normal.RawRowView(i)[:i+1], -v, terms)
		}
		if len(r.products)*len(all) <= mostProducts {
			r.products[t] = linalg.GramT(linalg.Rows(r.design, int(t), int(t)+1)).RawMatrix().Data
		}
	}
}

// solve overwrites dst, terms × columns, with the coefficients under a ridge
// penalty on each, which may depend on the term's sum of squares. It passes
// over the columns that are not sound.
func (r *regression) solve(dst *mat.Dense, penalty func(column, term int, information float64) float64) {
	terms, _ := r.right.Dims()
	normal, coefficients, penalties := mat.DenseCopyOf(r.normal), make([]float64, terms), make([]float64, terms)
	own, solvable, reusable := mat.DenseCopyOf(r.normal), false, false
	for j, gaps := range r.gaps {
		if !r.cover.isSound(j) {
			continue
		}
		sums := r.normal
		if len(gaps) > 0 {
			sums, reusable = own, false
			copy(own.RawMatrix().Data, r.normal.RawMatrix().Data)
			r.drop(own, gaps...)
		}
		for i := range coefficients {
			p := penalty(j, i, sums.RawRowView(i)[i]) + 1e-9
			coefficients[i], penalties[i], reusable = r.right.RawRowView(i)[j], p, reusable && p == penalties[i]
		}
		if !reusable { // the last column's factor, that is
			copy(normal.RawMatrix().Data, sums.RawMatrix().Data)
			for i, p := range penalties {
				normal.RawRowView(i)[i] += p
			}
			solvable, reusable = linalg.Cholesky(normal), len(gaps) == 0
		}
		if solvable {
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
