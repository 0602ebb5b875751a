package linalg

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// Gram returns a·aᵀ, the dot products of the rows of a.
func Gram(a *mat.Dense) *mat.Dense { return gram(rowsOf(a)) }

// GramT returns aᵀ·a, the dot products of the columns of a.
func GramT(a *mat.Dense) *mat.Dense { return gram(columnsOf(a)) }

func gram(a vectors) *mat.Dense { return mirrored(gramRows(a, 0, a.count)) }

// mirrored copies the lower triangle of g to the upper one, and returns g.
func mirrored(g *mat.Dense) *mat.Dense {
	raw := g.RawMatrix()
	for i := range raw.Rows {
		for j, v := range g.RawRowView(i)[:i] {
			raw.Data[j*raw.Stride+i] = v
		}
	}
	return g
}

// GramParts is a Gram matrix cut into bands of rows that take equally long, so
// that workers can share them. Any number of parts joins to the same bits.
type GramParts struct {
	a     vectors
	count int
}

// NewGramParts cuts Gram(a), or with ofColumns GramT(a), into count parts.
func NewGramParts(a *mat.Dense, ofColumns bool, count int) GramParts {
	if ofColumns {
		return GramParts{columnsOf(a), count}
	}
	return GramParts{rowsOf(a), count}
}

func (g GramParts) firstRow(part int) int {
	n := g.a.count
	return min(n, roundUp(int(float64(n)*math.Sqrt(float64(part)/float64(g.count))), tileRows))
}

// Part computes part i, which may be empty.
func (g GramParts) Part(i int) []float64 {
	from, to := g.firstRow(i), g.firstRow(i+1)
	if from == to {
		return nil
	}
	return gramRows(g.a, from, to).RawMatrix().Data
}

// Join returns the matrix whose parts these are.
func (g GramParts) Join(parts [][]float64) *mat.Dense {
	whole := mat.NewDense(g.a.count, g.a.count, nil)
	for i, part := range parts {
		from, to := g.firstRow(i), g.firstRow(i+1)
		for row := from; row < to; row++ {
			copy(whole.RawRowView(row), part[(row-from)*to:][:to])
		}
	}
	return mirrored(whole)
}
