package prep

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// regression is the ridge regression on one design of many series, each with its own gaps.
// It keeps its work on the last series for the next, which often has the same gaps and penalties.
type regression struct {
	design *mat.Dense // steps × terms
	whole  *mat.Dense // the normal matrix without gaps
	// normal is that without the missing steps, and factor its Cholesky factor under the penalties.
	normal, factor *mat.Dense
	missing        []int32
	penalties      []float64
	rows           []float64 // room for those of the missing steps
}

func newRegression(design *mat.Dense) *regression {
	whole := linalg.GramT(design)
	return &regression{design: design, whole: whole, normal: whole, factor: mat.DenseCopyOf(whole)}
}

// skip sets the steps that the next series lack.
func (r *regression) skip(missing []int32) {
	if slices.Equal(missing, r.missing) {
		return
	}
	r.missing, r.normal, r.penalties = missing, r.whole, r.penalties[:0]
	if len(missing) > 0 {
		r.normal = gramWithout(r.whole, pick(&r.rows, r.design, missing))
	}
}

// solve overwrites x, the products of a series with the terms, with their coefficients, and returns it.
func (r *regression) solve(x, penalties []float64) []float64 {
	if !slices.Equal(penalties, r.penalties) {
		r.penalties = append(r.penalties[:0], penalties...)
		copy(r.factor.RawMatrix().Data, r.normal.RawMatrix().Data)
		for i, penalty := range penalties {
			// The least is far above the rounding of normal, so that a factor always exists.
			r.factor.RawRowView(i)[i] += penalty + 1e-11*r.whole.At(0, 0)
		}
		linalg.Cholesky(r.factor)
	}
	linalg.Solve(r.factor, x)
	return x
}

// pick returns a copy of some rows of a, which it keeps in room.
func pick(room *[]float64, a *mat.Dense, rows []int32) *mat.Dense {
	*room = (*room)[:0]
	for _, i := range rows {
		*room = append(*room, a.RawRowView(int(i))...)
	}
	return mat.NewDense(len(rows), len(*room)/len(rows), *room)
}

// gramWithout returns what the Gram matrix of some columns becomes without those rows of them.
func gramWithout(whole, rows *mat.Dense) *mat.Dense {
	gram := linalg.GramT(rows)
	linalg.Scale(gram.RawMatrix().Data, -1)
	linalg.Axpy(gram.RawMatrix().Data, 1, whole.RawMatrix().Data)
	return gram
}
