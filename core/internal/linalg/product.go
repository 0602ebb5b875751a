package linalg

import "gonum.org/v1/gonum/mat"

// MulT returns a·bᵀ. a and b must have the same number of columns.
func MulT(a, b *mat.Dense) *mat.Dense { return cross(rowsOf(a), rowsOf(b)) }

// TMul returns aᵀ·b. a and b must have the same number of rows.
func TMul(a, b *mat.Dense) *mat.Dense { return cross(columnsOf(a), columnsOf(b)) }

// Mul returns a·b.
func Mul(a, b *mat.Dense) *mat.Dense {
	rows, inner := a.Dims()
	bRows, columns := b.Dims()
	if inner != bRows {
		panic(mat.ErrShape)
	}
	if rows >= 4*tileRows && inner >= 8*tileTurn {
		return cross(rowsOf(a), columnsOf(b)) // enough reuse to pay for packing
	}
	dst := mat.NewDense(rows, columns, nil)
	for i := range rows {
		AddRows(dst.RawRowView(i), a.RawRowView(i), b)
	}
	return dst
}

// AddRows adds to dst the first len(weights) rows of b, each times its weight.
func AddRows(dst, weights []float64, b *mat.Dense) {
	raw := b.RawMatrix()
	k := 0
	for ; k+4 <= len(weights); k += 4 {
		axpy4(dst, raw.Data[k*raw.Stride:], raw.Stride, splat(weights[k]), splat(weights[k+1]), splat(weights[k+2]), splat(weights[k+3]))
	}
	for ; k < len(weights); k++ {
		Axpy(dst, weights[k], raw.Data[k*raw.Stride:])
	}
}

// MulVec overwrites dst with the dot products of x and the first len(dst) rows of a.
func MulVec(dst []float64, a *mat.Dense, x []float64) {
	for i := range dst {
		dst[i] = Dot(x, a.RawRowView(i))
	}
}

// Rows returns a view of rows from to to-1 of a.
func Rows(a *mat.Dense, from, to int) *mat.Dense {
	raw := a.RawMatrix()
	raw.Rows, raw.Data = to-from, raw.Data[from*raw.Stride:(to-1)*raw.Stride+raw.Cols]
	var view mat.Dense
	view.SetRawMatrix(raw)
	return &view
}

// Columns returns a view of columns from to to-1 of a.
func Columns(a *mat.Dense, from, to int) *mat.Dense {
	raw := a.RawMatrix()
	raw.Cols, raw.Data = to-from, raw.Data[from:]
	var view mat.Dense
	view.SetRawMatrix(raw)
	return &view
}

// Corner returns a view of the first rows and columns of a.
func Corner(a *mat.Dense, rows, columns int) *mat.Dense { return Columns(Rows(a, 0, rows), 0, columns) }

// Transpose returns a copy of aᵀ.
func Transpose(a *mat.Dense) *mat.Dense {
	rows, columns := a.Dims()
	data := make([]float64, rows*columns)
	for i := range rows {
		for j, v := range a.RawRowView(i) {
			data[j*rows+i] = v
		}
	}
	return mat.NewDense(columns, rows, data)
}
