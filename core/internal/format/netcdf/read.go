// Package netcdf reads and writes the classic NetCDF formats: CDF-1, CDF-2 (64-bit
// offsets) and CDF-5 (64-bit data).
package netcdf

import (
	"bytes"
	"math"

	"github.com/rastercast/rastercast/core/internal/format/cf"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// Detect reports whether head starts a classic NetCDF file.
func Detect(head []byte) bool {
	return len(head) >= 4 && string(head[:3]) == "CDF" && (head[3] == 1 || head[3] == 2 || head[3] == 5)
}

// Open returns the fields of a file.
func Open(file *field.File, _ field.Hints) ([]*field.Field, error) {
	h, err := readHeader(file)
	if err != nil {
		return nil, err
	}
	recordSize := h.recordSize()
	if h.records < 0 {
		h.countRecords(recordSize)
	}
	dataset := &cf.Dataset{Attributes: h.attributes, DefaultFill: true}
	for _, v := range h.variables {
		if err := h.attach(v, recordSize); err != nil {
			return nil, err
		}
		dataset.Variables = append(dataset.Variables, &v.Variable)
	}
	return cf.Fields(file, dataset)
}

// variable is a variable and its place in the file.
type variable struct {
	cf.Variable
	begin  int64
	record bool
}

// tooLong stands for any size that no file has, so that products cannot overflow.
const tooLong = 1 << 50

func product(a, b int64) int64 { return int64(math.Min(float64(a)*float64(b), tooLong)) }

// strides returns the bytes between neighbours on each axis, were the variable
// stored in one piece, and the bytes of the whole or of one record.
func (v *variable) strides() (strides []int64, size int64) {
	strides, size = make([]int64, len(v.Shape)), int64(v.Type.Size)
	for axis := len(v.Shape) - 1; axis >= 0; axis-- {
		strides[axis] = size
		if axis > 0 || !v.record {
			size = product(size, int64(v.Shape[axis]))
		}
	}
	return strides, size
}

// recordSize returns the bytes of one record. A lone record variable is not padded.
func (h *header) recordSize() int64 {
	var total, last int64
	count := 0
	for _, v := range h.variables {
		if v.record {
			_, last = v.strides()
			total, count = min(total+padded(last), tooLong), count+1
		}
	}
	if count == 1 {
		return last
	}
	return total
}

// countRecords serves a file written as a stream, whose header has no count. A
// partial record is counted, so that it is reported as missing.
func (h *header) countRecords(recordSize int64) {
	h.records = 0
	for _, v := range h.variables {
		if v.record && recordSize > 0 {
			h.records = max(h.records, (h.file.Size-v.begin+recordSize-1)/recordSize)
		}
	}
}

// attach checks that the file holds all of a variable, and gives it its readers.
func (h *header) attach(v *variable, recordSize int64) error {
	strides, size := v.strides()
	if v.record {
		v.Shape[0], strides[0] = int(h.records), recordSize
		size = product(h.records-1, recordSize) + size
	}
	if !v.record || h.records > 0 {
		if v.begin < h.offset {
			return h.file.Damaged("the values of " + v.Name + " lie inside the header")
		}
		if err := h.file.Holds(v.begin, size); err != nil {
			return err
		}
	}
	array := field.Array{File: h.file, Type: v.Type, Offset: v.begin, Strides: strides}
	v.Read = array.Read
	if v.Type.Kind != 'S' {
		return nil
	}
	shape, width := v.Shape, 1
	if last := len(shape) - 1; last >= 0 {
		v.Dims, v.Shape, width = v.Dims[:last], shape[:last], shape[last]
	}
	v.Texts = func() ([]string, error) { return readTexts(array, shape, width) }
	return nil
}

func readTexts(array field.Array, shape []int, width int) ([]string, error) {
	size := 1
	for _, n := range shape {
		size *= n
	}
	if err := array.File.CheckShape([3]int{1, 1, size}); err != nil {
		return nil, err
	}
	codes := make([]float64, size)
	if err := array.Read(make([]int, len(shape)), shape, codes); err != nil {
		return nil, err
	}
	texts, text := make([]string, size/width), make([]byte, width)
	for i := range texts {
		for k := range text {
			text[k] = byte(codes[i*width+k])
		}
		texts[i] = field.Text(bytes.TrimRight(text, "\x00 "))
	}
	return texts, nil
}
