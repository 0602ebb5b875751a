package netcdf

import (
	"encoding/binary"
	"math"
	"slices"
)

// file is a CDF-2 file to be written. It has no record dimension.
type file struct {
	dimNames   []string
	dimLengths []int
	attributes []attribute
	variables  []outVariable
}

// attribute is text if it has no numbers. Empty text is not written.
type attribute struct {
	name, text string
	code       int
	numbers    []float64
}

type outVariable struct {
	name       string
	dims       []string
	code       int
	attributes []attribute
	// values appends the variable's values, of which there are as many as its dimensions say.
	values func(out []byte) []byte
}

func text(name, value string) attribute { return attribute{name: name, text: value} }

func (f *file) dimension(name string, length int) {
	f.dimNames, f.dimLengths = append(f.dimNames, name), append(f.dimLengths, length)
}

func (f *file) doubles(name string, dims []string, values []float64, attributes ...attribute) {
	f.variables = append(f.variables, outVariable{name, dims, typeDouble, attributes, func(out []byte) []byte {
		return appendNumbers(out, typeDouble, values)
	}})
}

func (f *file) sizeOf(v outVariable) int {
	size := int64(typeSizes[v.code-1])
	for _, dim := range v.dims {
		size *= int64(f.dimLengths[slices.Index(f.dimNames, dim)])
	}
	return int(padded(size))
}

func (f *file) encode() []byte {
	// The header's length does not depend on the offsets in it.
	header, end := f.header(0)
	header, _ = f.header(len(header))
	out := append(make([]byte, 0, len(header)+end), header...)
	for _, v := range f.variables {
		out = pad(v.values(out))
	}
	return out
}

// header also returns where the values end if they start at begin.
func (f *file) header(begin int) (out []byte, end int) {
	out = appendInts([]byte("CDF\x02"), 0, tagDimensions, len(f.dimNames))
	for i, name := range f.dimNames {
		out = appendInts(appendText(out, name), f.dimLengths[i])
	}
	out = appendInts(appendAttributes(out, f.attributes), tagVariables, len(f.variables))
	for _, v := range f.variables {
		out = appendInts(appendText(out, v.name), len(v.dims))
		for _, dim := range v.dims {
			out = appendInts(out, slices.Index(f.dimNames, dim))
		}
		out = appendInts(appendAttributes(out, v.attributes), v.code, f.sizeOf(v), begin>>32, begin)
		begin += f.sizeOf(v)
	}
	return out, begin
}

func appendAttributes(out []byte, attributes []attribute) []byte {
	var list []byte
	count := 0
	for _, a := range attributes {
		switch {
		case a.numbers != nil:
			list = appendNumbers(appendInts(appendText(list, a.name), a.code, len(a.numbers)), a.code, a.numbers)
		case a.text != "":
			list = appendText(appendInts(appendText(list, a.name), typeChar), a.text)
		default:
			continue
		}
		count++
	}
	return append(appendInts(out, tagAttributes*min(count, 1), count), list...)
}

func appendNumbers(out []byte, code int, values []float64) []byte {
	for _, v := range values {
		if code == typeFloat {
			out = binary.BigEndian.AppendUint32(out, math.Float32bits(float32(v)))
		} else {
			out = binary.BigEndian.AppendUint64(out, math.Float64bits(v))
		}
	}
	return out
}

func appendInts(out []byte, values ...int) []byte {
	for _, v := range values {
		out = binary.BigEndian.AppendUint32(out, uint32(v))
	}
	return out
}

func appendText(out []byte, text string) []byte {
	return pad(append(appendInts(out, len(text)), text...))
}

func pad(out []byte) []byte { return append(out, make([]byte, -len(out)&3)...) }
