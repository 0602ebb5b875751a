// Package npy reads NumPy's .npy arrays of steps × rows × columns.
package npy

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

const magic = "\x93NUMPY"

// Detect reports whether head starts a .npy file.
func Detect(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

// Open returns the array. One with two axes is a single step.
func Open(file *field.File, _ field.Hints) ([]*field.Field, error) {
	header, start, err := readHeader(file)
	if err != nil {
		return nil, err
	}
	array := field.Array{File: file, Offset: start, Type: typeOf(entry(header, "descr", "'", "'"))}
	if !array.Type.Valid() {
		return nil, file.Fault(fault.Unsupported, `does not hold plain real numbers: save it after .astype("float32")`)
	}
	var shape []int
	size := float64(array.Type.Size)
	for _, word := range strings.FieldsFunc(entry(header, "shape", "(", ")"), func(r rune) bool { return r == ',' || r == ' ' || r == 'L' }) {
		n, err := strconv.Atoi(word)
		if err != nil || n < 0 {
			return nil, file.Damaged("its shape is not whole numbers")
		}
		shape, size = append(shape, n), size*float64(n)
	}
	if len(shape) < 2 || len(shape) > 4 {
		err := file.Fault(fault.Unsupported, "has the shape %v: save an array of steps × rows × columns", shape)
		return nil, field.NoData(err)
	}
	if size > float64(file.Size-start) {
		return nil, file.Truncated()
	}

	// The axes of steps, rows, columns and levels, for two, three and four axes.
	axes := [][4]int{{-1, 0, 1, -1}, {0, 1, 2, -1}, {0, 2, 3, 1}}[len(shape)-2]
	f := &field.Field{Shape: [3]int{1, shape[axes[field.Row]], shape[axes[field.Column]]}, Single: array.Type.Single()}
	if len(shape) > 2 {
		f.Shape[field.Step] = shape[0]
	}
	if err := file.CheckShape(f.Shape); err != nil {
		return nil, err
	}
	if len(shape) == 4 {
		if err := file.CheckShape([3]int{shape[1], 1, 1}); err != nil {
			return nil, err
		}
		f.LevelName, f.Levels = "axis 1", field.Axis(0, 1, shape[1])
	}
	if strings.Contains(entry(header, "fortran_order", "", ","), "True") {
		slices.Reverse(shape)
		for role, axis := range axes {
			if axis >= 0 {
				axes[role] = len(shape) - 1 - axis
			}
		}
		f.Chunk = [3]int{f.Shape[field.Step], f.Shape[field.Row], 1}
	}
	array.Strides = make([]int64, len(shape))
	for axis, stride := len(shape)-1, int64(array.Type.Size); axis >= 0; axis-- {
		array.Strides[axis], stride = stride, stride*int64(shape[axis])
	}
	f.NumberCells()
	f.Read = func(w field.Window, dst []float64) error { return field.ReadAxes(array.Read, len(shape), axes, w, dst) }
	return []*field.Field{f}, nil
}

// readHeader returns the Python dictionary that describes the array, and where it ends.
func readHeader(file *field.File) (header string, end int64, err error) {
	start, err := file.Bytes(0, int64(len(magic))+6)
	if err != nil {
		return "", 0, err
	}
	length := field.Type{Size: 4}
	if start[len(magic)] == 1 {
		length.Size = 2
	}
	offset, size := int64(len(magic)+2+length.Size), int64(length.Bits(start[len(magic)+2:]))
	text, err := file.Bytes(offset, min(size, 1<<16))
	return strings.ReplaceAll(string(text), `"`, "'"), offset + size, err
}

// entry returns what stands between two marks after a key.
func entry(header, key, opening, closing string) string {
	_, rest, _ := strings.Cut(header, "'"+key+"':")
	rest, opened := strings.CutPrefix(strings.TrimSpace(rest), opening)
	if value, _, _ := strings.Cut(rest, closing); opened {
		return value
	}
	return ""
}

func typeOf(code string) field.Type {
	if len(code) != 3 {
		return field.Type{}
	}
	t := field.Type{Kind: code[1], Size: int(code[2] - '0'), BigEndian: code[0] == '>'}
	if t.Kind == 'b' {
		t.Kind = 'u'
	}
	return t
}
