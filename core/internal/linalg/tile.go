package linalg

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"
)

// Products of rows with rows are tiled: three rows of each factor are packed
// side by side, a pair at a time, so that nine sums stay in registers.
const (
	tileRows  = 3
	tileTurn  = 8   // columns per turn of the tile's loop
	tileDepth = 256 // columns per packed panel; two panels fit the first cache
)

// vectors is the rows or the columns of a matrix: entry k of vector i is data[i*gap+k*step].
type vectors struct {
	data                     []float64
	count, length, gap, step int
}

func rowsOf(a *mat.Dense) vectors {
	raw := a.RawMatrix()
	return vectors{raw.Data, raw.Rows, raw.Cols, raw.Stride, 1}
}

func columnsOf(a *mat.Dense) vectors {
	raw := a.RawMatrix()
	return vectors{raw.Data, raw.Cols, raw.Rows, 1, raw.Stride}
}

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }

// panels holds the storage of packed vectors between products.
var panels = sync.Pool{New: func() any { return new([]float64) }}

// buffer returns room for v's panels, to be put back in the pool.
func (v vectors) buffer() *[]float64 {
	buffer, size := panels.Get().(*[]float64), roundUp(v.count, tileRows)*min(tileDepth, roundUp(v.length, tileTurn))
	*buffer = slices.Grow((*buffer)[:0], size)[:size]
	return buffer
}

// pack writes up to tileDepth entries of every vector, from entry start, as
// panels of tileRows vectors whose length is padded with zeros. It returns a panel's size.
func (v vectors) pack(dst []float64, start int) int {
	depth := min(tileDepth, v.length-start)
	size := tileRows * roundUp(depth, tileTurn)
	for end := size; end <= len(dst) && depth%tileTurn != 0; end += size {
		clear(dst[end-tileRows*tileTurn : end])
	}
	first := 0
	for ; v.gap == 1 && first+tileRows <= v.count; first += tileRows {
		packColumns(dst[first/tileRows*size:], v.data[first+start*v.step:], depth, v.step)
	}
	for i := first; i < v.count; i++ {
		packVector(dst[i/tileRows*size+i%tileRows*2:], v.data[i*v.gap+start*v.step:], depth, v.step)
	}
	return size
}

// packColumns packs a whole panel of three vectors that lie side by side.
func packColumns(dst, src []float64, n, step int) {
	type three = *[tileRows]float64
	k := 0
	for ; k+4 <= n; k += 4 {
		rows := src[k*step:]
		d, a, b, c, e := (*[4 * tileRows]float64)(dst[tileRows*k:]), three(rows), three(rows[step:]), three(rows[2*step:]), three(rows[3*step:])
		d[0], d[1], d[2], d[3], d[4], d[5] = a[0], b[0], a[1], b[1], a[2], b[2]
		d[6], d[7], d[8], d[9], d[10], d[11] = c[0], e[0], c[1], e[1], c[2], e[2]
	}
	for i := 0; k < n && i < tileRows; i++ {
		packVector(dst[tileRows*k+2*i:], src[k*step+i:], n-k, step)
	}
}

func packVector(dst, src []float64, n, step int) {
	k := 0
	for ; step == 1 && k+8 <= n; k += 8 {
		d, s := (*[20]float64)(dst[tileRows*k:]), block(src[k:])
		load(two(s[0:])).StoreArray(two(d[0:]))
		load(two(s[2:])).StoreArray(two(d[6:]))
		load(two(s[4:])).StoreArray(two(d[12:]))
		load(two(s[6:])).StoreArray(two(d[18:]))
	}
	for ; k+2 <= n; k += 2 {
		d := two(dst[tileRows*k:])
		d[0], d[1] = src[k*step], src[(k+1)*step]
	}
	if k < n {
		dst[tileRows*k] = src[k*step]
	}
}

func gram(a vectors) *mat.Dense {
	n := a.count
	stride := roundUp(n, tileRows)
	sums, buffer := make([]float64, stride*stride), a.buffer()
	defer panels.Put(buffer)
	packed := *buffer
	for start := 0; start < a.length; start += tileDepth {
		size := a.pack(packed, start)
		for i := 0; i < n; i += tileRows {
			left := packed[i/tileRows*size:][:size]
			for j := 0; j <= i; j += tileRows {
				tile(sums[i*stride+j:], stride, left, packed[j/tileRows*size:])
			}
		}
	}
	g := compact(sums, n, n, stride)
	for i := range n {
		for j := range i {
			sums[j*n+i] = sums[i*n+j]
		}
	}
	return g
}

func cross(a, b vectors) *mat.Dense {
	if a.length != b.length {
		panic(mat.ErrShape)
	}
	stride := roundUp(b.count, tileRows)
	sums := make([]float64, roundUp(a.count, tileRows)*stride)
	// b is packed a few vectors at a time, so that they stay in cache.
	const batch = 16 * tileRows
	part := b
	part.count = min(batch, b.count)
	ofA, ofB := a.buffer(), part.buffer()
	defer panels.Put(ofA)
	defer panels.Put(ofB)
	left, right := *ofA, *ofB
	for start := 0; start < a.length; start += tileDepth {
		size := a.pack(left, start)
		for first := 0; first < b.count; first += batch {
			part.data, part.count = b.data[first*b.gap:], min(batch, b.count-first)
			part.pack(right, start)
			for i := 0; i < a.count; i += tileRows {
				panel := left[i/tileRows*size:][:size]
				for j := 0; j < part.count; j += tileRows {
					tile(sums[i*stride+first+j:], stride, panel, right[j/tileRows*size:])
				}
			}
		}
	}
	return compact(sums, a.count, b.count, stride)
}

// compact drops the padding of a matrix in place.
func compact(data []float64, rows, columns, stride int) *mat.Dense {
	for i := 1; i < rows && stride != columns; i++ {
		copy(data[i*columns:][:columns], data[i*stride:])
	}
	return mat.NewDense(rows, columns, data[:rows*columns])
}

// tile adds the nine dot products of two panels to the 3 × 3 block at dst.
func tile(dst []float64, stride int, a, b []float64) {
	const turn = tileRows * tileTurn
	var c00, c01, c02, c10, c11, c12, c20, c21, c22, b0, b1, b2, u pair
	b = b[:len(a)]
	for k := 0; k+turn <= len(a); k += turn {
		p, q := (*[turn]float64)(a[k:k+turn]), (*[turn]float64)(b[k:k+turn])
		b0, b1, b2 = load(two(q[0:])), load(two(q[2:])), load(two(q[4:]))
		u = load(two(p[0:]))
		c00, c01, c02 = c00.Add(u.Mul(b0)), c01.Add(u.Mul(b1)), c02.Add(u.Mul(b2))
		u = load(two(p[2:]))
		c10, c11, c12 = c10.Add(u.Mul(b0)), c11.Add(u.Mul(b1)), c12.Add(u.Mul(b2))
		u = load(two(p[4:]))
		c20, c21, c22 = c20.Add(u.Mul(b0)), c21.Add(u.Mul(b1)), c22.Add(u.Mul(b2))

		b0, b1, b2 = load(two(q[6:])), load(two(q[8:])), load(two(q[10:]))
		u = load(two(p[6:]))
		c00, c01, c02 = c00.Add(u.Mul(b0)), c01.Add(u.Mul(b1)), c02.Add(u.Mul(b2))
		u = load(two(p[8:]))
		c10, c11, c12 = c10.Add(u.Mul(b0)), c11.Add(u.Mul(b1)), c12.Add(u.Mul(b2))
		u = load(two(p[10:]))
		c20, c21, c22 = c20.Add(u.Mul(b0)), c21.Add(u.Mul(b1)), c22.Add(u.Mul(b2))

		b0, b1, b2 = load(two(q[12:])), load(two(q[14:])), load(two(q[16:]))
		u = load(two(p[12:]))
		c00, c01, c02 = c00.Add(u.Mul(b0)), c01.Add(u.Mul(b1)), c02.Add(u.Mul(b2))
		u = load(two(p[14:]))
		c10, c11, c12 = c10.Add(u.Mul(b0)), c11.Add(u.Mul(b1)), c12.Add(u.Mul(b2))
		u = load(two(p[16:]))
		c20, c21, c22 = c20.Add(u.Mul(b0)), c21.Add(u.Mul(b1)), c22.Add(u.Mul(b2))

		b0, b1, b2 = load(two(q[18:])), load(two(q[20:])), load(two(q[22:]))
		u = load(two(p[18:]))
		c00, c01, c02 = c00.Add(u.Mul(b0)), c01.Add(u.Mul(b1)), c02.Add(u.Mul(b2))
		u = load(two(p[20:]))
		c10, c11, c12 = c10.Add(u.Mul(b0)), c11.Add(u.Mul(b1)), c12.Add(u.Mul(b2))
		u = load(two(p[22:]))
		c20, c21, c22 = c20.Add(u.Mul(b0)), c21.Add(u.Mul(b1)), c22.Add(u.Mul(b2))
	}
	r0, r1, r2 := (*[tileRows]float64)(dst), (*[tileRows]float64)(dst[stride:]), (*[tileRows]float64)(dst[2*stride:])
	r0[0], r0[1], r0[2] = r0[0]+total(c00), r0[1]+total(c01), r0[2]+total(c02)
	r1[0], r1[1], r1[2] = r1[0]+total(c10), r1[1]+total(c11), r1[2]+total(c12)
	r2[0], r2[1], r2[2] = r2[0]+total(c20), r2[1]+total(c21), r2[2]+total(c22)
}
