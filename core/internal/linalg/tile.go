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
	tileTurn  = 4   // columns per turn of the tile's loop
	tileDepth = 256 // columns per packed panel; two panels fit the first cache
)

// turn holds the first pair of each of three vectors, and then their second pairs.
type turn [2 * tileRows][2]float64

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

// cut returns vectors from to to-1 of v.
func (v vectors) cut(from, to int) vectors {
	v.data, v.count = v.data[from*v.gap:], to-from
	return v
}

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }

// panels is a stretch of some vectors, packed three to a panel.
type panels struct {
	turns []turn
	size  int // of one panel
}

// spare holds the storage of panels between products.
var spare = sync.Pool{New: func() any { return new(panels) }}

// of returns the panel that holds vector i.
func (p *panels) of(i int) []turn { return p.turns[i/tileRows*p.size:][:p.size] }

// pack overwrites p with up to tileDepth entries of every vector, from entry start.
// The last turn and the last panel are filled up with zeros.
func (p *panels) pack(v vectors, start int) {
	depth := min(tileDepth, v.length-start)
	p.size = roundUp(depth, tileTurn) / tileTurn
	total := roundUp(v.count, tileRows) / tileRows * p.size
	p.turns = slices.Grow(p.turns[:0], total)[:total]
	for top := 0; top < v.count; top += tileRows {
		panel, src, count := p.of(top), v.data[top*v.gap+start*v.step:], min(tileRows, v.count-top)
		done := depth / tileTurn
		switch {
		case count == tileRows && v.step == 1:
			packRows(panel[:done], src, v.gap)
		case count == tileRows && v.gap == 1:
			packColumns(panel[:done], src, v.step)
		default:
			done = 0
		}
		clear(panel[done:])
		for i := range count {
			for k := done * tileTurn; k < depth; k++ {
				panel[k/tileTurn][k%tileTurn/2*tileRows+i][k%2] = src[i*v.gap+k*v.step]
			}
		}
	}
}

// packRows fills a panel from three vectors that start gap apart.
func packRows(panel []turn, src []float64, gap int) {
	type four = *[tileTurn]float64
	for k := range panel {
		i := k * tileTurn
		t, a, b, c := &panel[k], four(src[i:i+tileTurn]), four(src[i+gap:i+gap+tileTurn]), four(src[i+2*gap:i+2*gap+tileTurn])
		load(two(a[:])).StoreArray(&t[0])
		load(two(b[:])).StoreArray(&t[1])
		load(two(c[:])).StoreArray(&t[2])
		load(two(a[2:])).StoreArray(&t[3])
		load(two(b[2:])).StoreArray(&t[4])
		load(two(c[2:])).StoreArray(&t[5])
	}
}

// packColumns fills a panel from three vectors that lie side by side.
func packColumns(panel []turn, src []float64, step int) {
	type three = *[tileRows]float64
	for k := range panel {
		rows := src[k*tileTurn*step:]
		t, a, b, c, d := &panel[k], three(rows), three(rows[step:]), three(rows[2*step:]), three(rows[3*step:])
		t[0][0], t[0][1], t[1][0], t[1][1], t[2][0], t[2][1] = a[0], b[0], a[1], b[1], a[2], b[2]
		t[3][0], t[3][1], t[4][0], t[4][1], t[5][0], t[5][1] = c[0], d[0], c[1], d[1], c[2], d[2]
	}
}

// gramRows returns rows from to to-1 of the products of a with itself, with zeros
// above the diagonal tiles. A row has as many columns as the last one needs.
// from must be a multiple of tileRows.
func gramRows(a vectors, from, to int) *mat.Dense {
	stride := roundUp(to, tileRows)
	sums, packed := make([]float64, (stride-from)*stride), spare.Get().(*panels)
	defer spare.Put(packed)
	for start := 0; start < a.length; start += tileDepth {
		packed.pack(a.cut(0, to), start)
		for i := from; i < to; i += tileRows {
			left := packed.of(i)
			for j := 0; j <= i; j += tileRows {
				tile(sums[(i-from)*stride+j:], stride, left, packed.of(j))
			}
		}
	}
	return compact(sums, to-from, to, stride)
}

func cross(a, b vectors) *mat.Dense {
	if a.length != b.length {
		panic(mat.ErrShape)
	}
	// b is packed a few vectors at a time, so that they stay in cache.
	const batch = 16 * tileRows
	stride := roundUp(b.count, tileRows)
	sums, left, right := make([]float64, roundUp(a.count, tileRows)*stride), spare.Get().(*panels), spare.Get().(*panels)
	defer spare.Put(left)
	defer spare.Put(right)
	for start := 0; start < a.length; start += tileDepth {
		left.pack(a, start)
		for first := 0; first < b.count; first += batch {
			part := b.cut(first, min(first+batch, b.count))
			right.pack(part, start)
			for i := 0; i < a.count; i += tileRows {
				panel := left.of(i)
				for j := 0; j < part.count; j += tileRows {
					tile(sums[i*stride+first+j:], stride, panel, right.of(j))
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
func tile(dst []float64, stride int, a, b []turn) {
	var c00, c01, c02, c10, c11, c12, c20, c21, c22 pair
	b = b[:len(a)]
	for k := range a {
		p, q := &a[k], &b[k]
		b0, b1, b2 := load(&q[0]), load(&q[1]), load(&q[2])
		u := load(&p[0])
		c00, c01, c02 = c00.Add(u.Mul(b0)), c01.Add(u.Mul(b1)), c02.Add(u.Mul(b2))
		u = load(&p[1])
		c10, c11, c12 = c10.Add(u.Mul(b0)), c11.Add(u.Mul(b1)), c12.Add(u.Mul(b2))
		u = load(&p[2])
		c20, c21, c22 = c20.Add(u.Mul(b0)), c21.Add(u.Mul(b1)), c22.Add(u.Mul(b2))

		b0, b1, b2 = load(&q[3]), load(&q[4]), load(&q[5])
		u = load(&p[3])
		c00, c01, c02 = c00.Add(u.Mul(b0)), c01.Add(u.Mul(b1)), c02.Add(u.Mul(b2))
		u = load(&p[4])
		c10, c11, c12 = c10.Add(u.Mul(b0)), c11.Add(u.Mul(b1)), c12.Add(u.Mul(b2))
		u = load(&p[5])
		c20, c21, c22 = c20.Add(u.Mul(b0)), c21.Add(u.Mul(b1)), c22.Add(u.Mul(b2))
	}
	r0, r1, r2 := (*[tileRows]float64)(dst), (*[tileRows]float64)(dst[stride:]), (*[tileRows]float64)(dst[2*stride:])
	r0[0], r0[1], r0[2] = r0[0]+total(c00), r0[1]+total(c01), r0[2]+total(c02)
	r1[0], r1[1], r1[2] = r1[0]+total(c10), r1[1]+total(c11), r1[2]+total(c12)
	r2[0], r2[1], r2[2] = r2[0]+total(c20), r2[1]+total(c21), r2[2]+total(c22)
}
