package field

import (
	"encoding/binary"
	"math"
)

// Type is how numbers are stored.
type Type struct {
	// Kind is 'i', 'u' or 'f', as in NumPy, or 'S' for text.
	Kind byte
	// Size is in bytes: 1, 2, 4 or 8.
	Size      int
	BigEndian bool
}

// Valid reports whether Decode knows the type.
func (t Type) Valid() bool {
	sized := t.Size == 2 || t.Size == 4 || t.Size == 8
	return t.Kind == 'f' && sized || (t.Kind == 'i' || t.Kind == 'u') && (sized || t.Size == 1)
}

// Single reports whether float32 holds every value of the type.
func (t Type) Single() bool { return t.Size <= 2 || t.Kind == 'f' && t.Size == 4 }

// Round returns v as the type would store it, if the type is float32, else v.
func (t Type) Round(v float64) float64 {
	if t.Kind == 'f' && t.Size == 4 {
		return float64(float32(v))
	}
	return v
}

// Bits returns the first number of src as an unsigned integer.
func (t Type) Bits(src []byte) uint64 {
	var bits uint64
	for i, b := range src[:t.Size] {
		if t.BigEndian {
			bits = bits<<8 | uint64(b)
		} else {
			bits |= uint64(b) << (8 * i)
		}
	}
	return bits
}

// Decode fills dst with the numbers that start every stride bytes in src.
func (t Type) Decode(dst []float64, src []byte, stride int) {
	switch {
	case t.Kind == 'f' && t.Size == 4 && t.BigEndian:
		for i := range dst {
			dst[i] = float64(math.Float32frombits(binary.BigEndian.Uint32(src[i*stride:])))
		}
	case t.Kind == 'f' && t.Size == 4:
		for i := range dst {
			dst[i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(src[i*stride:])))
		}
	default:
		for i := range dst {
			dst[i] = t.value(t.Bits(src[i*stride:]))
		}
	}
}

func (t Type) value(bits uint64) float64 {
	switch {
	case t.Kind == 'i':
		unused := 64 - 8*t.Size
		return float64(int64(bits<<unused) >> unused)
	case t.Kind != 'f':
		return float64(bits)
	case t.Size == 8:
		return math.Float64frombits(bits)
	}
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch exponent {
	case 0:
		return sign * math.Ldexp(fraction, -24)
	case 31:
		return math.NaN()
	}
	return sign * math.Ldexp(1024+fraction, exponent-25)
}

// Array is an uncompressed array in a file.
type Array struct {
	File   *File
	Type   Type
	Offset int64
	// Strides are the bytes between neighbours along each axis, largest first.
	Strides []int64
}

// A read costs about as much as maxGap bytes, so shorter gaps are read through,
// up to maxRead bytes at a time.
const (
	maxGap  = 64 << 10
	maxRead = 4 << 20
)

// Read fills dst, in row-major order, with count values along each axis from start.
func (a Array) Read(start, count []int, dst []float64) error {
	offset := a.Offset
	for axis, first := range start {
		offset += int64(first) * a.Strides[axis]
	}
	var buffer []byte
	return a.fetch(offset, count, a.Strides, dst, &buffer)
}

// fetch reads as many whole slices of the first axis at once as is worthwhile.
func (a Array) fetch(offset int64, count []int, strides []int64, dst []float64, buffer *[]byte) error {
	if len(dst) == 0 {
		return nil
	}
	if len(count) == 0 {
		count, strides = []int{1}, []int64{int64(a.Type.Size)}
	}
	span, dense := int64(a.Type.Size), true
	for axis := len(count) - 1; axis > 0; axis-- {
		dense = dense && (count[axis] == 1 || strides[axis]-span <= maxGap)
		span += int64(count[axis]-1) * strides[axis]
	}
	batch, each := 1, len(dst)/count[0]
	if strides[0]-span <= maxGap {
		batch = int(max(1, maxRead/max(strides[0], 1)))
	}
	for i := 0; i < count[0]; i += batch {
		at, n := offset+int64(i)*strides[0], min(batch, count[0]-i)
		if !dense || span > maxRead {
			for k := range n {
				if err := a.fetch(at+int64(k)*strides[0], count[1:], strides[1:], dst[(i+k)*each:][:each], buffer); err != nil {
					return err
				}
			}
			continue
		}
		size := span + int64(n-1)*strides[0]
		if int64(len(*buffer)) < size {
			*buffer = make([]byte, size)
		}
		if err := a.File.ReadFull((*buffer)[:size], at); err != nil {
			return err
		}
		a.decode(dst[i*each:][:n*each], *buffer, n, count[1:], strides)
	}
	return nil
}

func (a Array) decode(dst []float64, src []byte, n int, rest []int, strides []int64) {
	if len(rest) == 0 {
		a.Type.Decode(dst, src, int(strides[0]))
		return
	}
	each := len(dst) / n
	for i := range n {
		a.decode(dst[i*each:][:each], src[int64(i)*strides[0]:], rest[0], rest[1:], strides[1:])
	}
}

// ReadAxes reads a window from an array of the given rank whose axes lie in any
// order. axes gives the array's axis for steps, rows, columns and levels, or -1
// for one that it lacks. Further axes are read at 0.
func ReadAxes(read func(start, count []int, dst []float64) error, rank int, axes [4]int, w Window, dst []float64) error {
	start, count := make([]int, rank), make([]int, rank)
	for i := range count {
		count[i] = 1
	}
	if axes[3] >= 0 {
		start[axes[3]] = w.Level
	}
	ordered, previous := true, -1
	for role, axis := range axes[:3] {
		if axis >= 0 {
			start[axis], count[axis] = w.Start[role], w.Count[role]
			ordered, previous = ordered && axis > previous, axis
		}
	}
	if ordered {
		return read(start, count, dst)
	}

	stored := make([]float64, len(dst))
	if err := read(start, count, stored); err != nil {
		return err
	}
	var strides [3]int
	for role, axis := range axes[:3] {
		strides[role] = 1
		for _, n := range count[axis+1:] {
			strides[role] *= n
		}
	}
	for i := range dst {
		line, column := i/w.Count[Column], i%w.Count[Column]
		dst[i] = stored[line/w.Count[Row]*strides[Step]+line%w.Count[Row]*strides[Row]+column*strides[Column]]
	}
	return nil
}
