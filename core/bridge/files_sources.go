package bridge

import (
	"io"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format"
	"github.com/rastercast/rastercast/core/internal/format/cf"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// hostValue is a JavaScript value from js/src/files, whose types.ts gives the shapes.
// A field that is absent reads as its zero value.
type hostValue struct{ any }

func (h hostValue) get(name string) hostValue {
	fields, _ := h.any.(object)
	return hostValue{fields[name]}
}

func (h hostValue) text() string {
	s, _ := h.any.(string)
	return s
}

func (h hostValue) integer() int {
	v, _ := h.any.(float64)
	return int(v)
}

func (h hostValue) items() []any {
	items, _ := h.any.([]any)
	return items
}

func (h hostValue) integers() []int {
	var numbers []int
	for _, item := range h.items() {
		numbers = append(numbers, hostValue{item}.integer())
	}
	return numbers
}

func (h hostValue) call(args ...any) (any, error) {
	if f, ok := h.any.(Func); ok {
		return f(args...)
	}
	return nil, fault.New(fault.Internal, "a source lacks a reader: serve rastercast.wasm and its script from the same release")
}

// ReadAt makes a function of an offset and a length an io.ReaderAt.
func (h hostValue) ReadAt(dst []byte, offset int64) (int, error) {
	result, err := h.call(float64(offset), float64(len(dst)))
	data, _ := result.([]byte)
	if err == nil && len(data) < len(dst) {
		err = io.EOF
	}
	return copy(dst, data), err
}

func sourcesOf(data any) []*format.Source {
	host := hostValue{data}
	decompress := func(codec string, data []byte, size int) ([]byte, error) {
		result, err := host.get("decompress").call(codec, data, float64(size))
		plain, _ := result.([]byte)
		return plain, err
	}
	recode := func(data []byte, label string) (text, encoding string, err error) {
		result, err := host.get("recode").call(data, label)
		plain, _ := hostValue{result}.get("text").any.([]byte)
		return string(plain), hostValue{result}.get("encoding").text(), err
	}
	months := func(words []string) []int {
		result, _ := host.get("months").call(words) // Without an answer, the names that Go knows serve.
		return hostValue{result}.integers()
	}
	var sources []*format.Source
	for _, item := range host.get("sources").items() {
		h := hostValue{item}
		s := &format.Source{Format: h.get("format").text(), Packed: h.get("packed").any == true}
		s.File = field.File{Name: h.get("name").text(), Size: int64(h.get("size").integer()), Data: h.get("read"), Decompress: decompress, Recode: recode, Months: months}
		if dataset := h.get("dataset"); dataset.any != nil {
			s.Dataset = &cf.Dataset{Format: s.Format, Attributes: attributesOf(dataset), DefaultFill: dataset.get("defaultFill").any == true}
			for _, v := range dataset.get("variables").items() {
				s.Dataset.Variables = append(s.Dataset.Variables, hostVariable(&s.File, hostValue{v}))
			}
		}
		sources = append(sources, s)
	}
	return sources
}

// typeOf reads a NumPy code such as "f4".
func typeOf(h hostValue) field.Type {
	code := h.get("type").text()
	if len(code) != 2 {
		return field.Type{}
	}
	return field.Type{Kind: code[0], Size: int(code[1] - '0')}
}

func attributesOf(owner hostValue) cf.Attributes {
	attributes := cf.Attributes{}
	for _, item := range owner.get("attributes").items() {
		h := hostValue{item}
		numbers, _ := h.get("value").any.([]float64)
		attributes[h.get("name").text()] = cf.Attribute{Text: h.get("value").text(), Numbers: numbers, Type: typeOf(h)}
	}
	return attributes
}

func hostVariable(file *field.File, h hostValue) *cf.Variable {
	v := &cf.Variable{
		Name: h.get("name").text(), Dims: textsOf(h.get("dims").any), Shape: h.get("shape").integers(),
		Chunks: h.get("chunks").integers(), Type: typeOf(h), Attributes: attributesOf(h),
	}
	v.Read = func(start, count []int, dst []float64) error {
		result, err := h.get("read").call(start, count)
		values, _ := result.([]float64)
		if copy(dst, values); err == nil && len(values) != len(dst) {
			return file.Damaged(v.Name + " is not as large as its dimensions")
		}
		return err
	}
	if absent := h.get("absent"); absent.any != nil {
		v.Absent = func() string {
			result, _ := absent.call() // It only reads a flag, and so cannot fail.
			return hostValue{result}.text()
		}
	}
	v.Texts = func() ([]string, error) {
		result, err := h.get("texts").call()
		return textsOf(result), err
	}
	return v
}
