package netcdf

import (
	"github.com/rastercast/rastercast/core/internal/format/cf"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// The tags of the header's lists.
const (
	tagDimensions = 10
	tagVariables  = 11
	tagAttributes = 12
)

// The codes of the types that exports use.
const (
	typeChar   = 2
	typeInt    = 4
	typeFloat  = 5
	typeDouble = 6
)

// The kind and the size of each type, by its code less one.
const (
	typeKinds = "iSiiffuuuiu"
	typeSizes = "\x01\x01\x02\x04\x04\x08\x01\x02\x04\x08\x08"
)

// maxHeader is far beyond any real header.
const maxHeader = 32 << 20

// header reads the start of a file. After the first error every read gives zeros.
type header struct {
	file   *field.File
	offset int64
	ahead  []byte
	err    error
	// countSize and offsetSize are in bytes, and depend on the version.
	countSize, offsetSize int

	// records is negative when the header does not say.
	records    int64
	dimNames   []string
	dimLengths []int
	attributes cf.Attributes
	variables  []*variable
}

func padded(n int64) int64 { return (n + 3) &^ 3 }

func readHeader(file *field.File) (*header, error) {
	h := &header{file: file, countSize: 4, offsetSize: 8}
	switch h.number(4) & 0xff {
	case 1:
		h.offsetSize = 4
	case 5:
		h.countSize = 8
	}
	records := h.number(h.countSize)
	h.records = int64(min(records, tooLong))
	if records == 1<<(8*h.countSize)-1 {
		h.records = -1
	}
	for n := h.list(tagDimensions); n > 0 && h.err == nil; n-- {
		h.dimNames = append(h.dimNames, h.name())
		h.dimLengths = append(h.dimLengths, int(h.count()))
	}
	h.attributes = h.readAttributes()
	for n := h.list(tagVariables); n > 0 && h.err == nil; n-- {
		h.variables = append(h.variables, h.readVariable())
	}
	return h, h.err
}

func (h *header) fail(cause string) {
	if h.err == nil {
		h.err = h.file.Damaged(cause)
	}
}

// take returns the next n bytes and skips their padding, or returns nil.
func (h *header) take(n int64) []byte {
	size := padded(n)
	if h.err == nil {
		h.err = h.file.Holds(h.offset, size)
	}
	if h.offset+size > maxHeader {
		h.fail("its header does not end")
	}
	if h.err == nil && int64(len(h.ahead)) < size {
		h.ahead, h.err = h.file.Bytes(h.offset, min(max(size, 16<<10), h.file.Size-h.offset))
	}
	if h.err != nil {
		return nil
	}
	data := h.ahead[:n]
	h.ahead, h.offset = h.ahead[size:], h.offset+size
	return data
}

func (h *header) number(size int) uint64 {
	if data := h.take(int64(size)); data != nil {
		return field.Type{Size: size, BigEndian: true}.Bits(data)
	}
	return 0
}

func (h *header) count() int64 { return int64(min(h.number(h.countSize), tooLong)) }

func (h *header) name() string {
	name := field.Text(h.take(h.count()))
	if name == "" {
		h.fail("a name is empty")
	}
	return name
}

// list returns the length of the list that must come next.
func (h *header) list(tag uint64) int64 {
	found, n := h.number(4), h.count()
	if found != tag && (found != 0 || n != 0) {
		h.fail("its header is out of order")
	}
	return n
}

func (h *header) readType() field.Type {
	code := h.number(4)
	if code < 1 || code > uint64(len(typeKinds)) {
		h.fail("a type is unknown")
		code = typeChar
	}
	return field.Type{Kind: typeKinds[code-1], Size: int(typeSizes[code-1]), BigEndian: true}
}

func (h *header) readAttributes() cf.Attributes {
	attributes := cf.Attributes{}
	for n := h.list(tagAttributes); n > 0 && h.err == nil; n-- {
		name := h.name()
		a := cf.Attribute{Type: h.readType()}
		data := h.take(h.count() * int64(a.Type.Size))
		if a.Type.Kind == 'S' {
			a.Text = field.Text(data)
		} else {
			a.Numbers = make([]float64, min(len(data)/a.Type.Size, 256))
			a.Type.Decode(a.Numbers, data, a.Type.Size)
		}
		attributes[name] = a
	}
	return attributes
}

func (h *header) readVariable() *variable {
	v := &variable{}
	v.Name = h.name()
	for n := h.count(); n > 0 && h.err == nil; n-- {
		id := h.count()
		if id >= int64(len(h.dimNames)) || h.dimLengths[id] == 0 && len(v.Dims) > 0 {
			h.fail("a variable has an impossible dimension")
			break
		}
		v.record = v.record || h.dimLengths[id] == 0
		v.Dims, v.Shape = append(v.Dims, h.dimNames[id]), append(v.Shape, h.dimLengths[id])
	}
	v.Attributes = h.readAttributes()
	v.Type = h.readType()
	h.count() // The stored size overflows for large variables, so it is computed instead.
	v.begin = int64(min(h.number(h.offsetSize), tooLong))
	return v
}
