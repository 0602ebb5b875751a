package field

import (
	"encoding/binary"
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
)

// Version is the version of the layout of exported files. A reader must go on
// opening every earlier one.
const Version = "1"

// VersionKey is the attribute, tag or column that holds Version.
const VersionKey = "rastercast_format"

// NameKey is the attribute or tag in which an export keeps a name as it was, even if
// the format does not allow it.
const NameKey = "rastercast_name"

// Product is what an export holds.
type Product struct {
	// Layers lie on the same cells and dates. The first is the cube itself, or
	// a forecast's mean.
	Layers []Layer
	// Model and Options, which is JSON, are empty unless this is a forecast.
	Model, Options string
	Notes          []string
}

// Layer is one variable of an export.
type Layer struct {
	*cube.Cube
	// Suffix follows the first layer's name to name this one: "_sd", "_lower_80".
	Suffix string
	// About describes the layer in words.
	About string
}

// Size returns the bytes of all layers' values.
func (p *Product) Size() int {
	size := 0
	for _, layer := range p.Layers {
		size += layer.Steps() * layer.Cells() * layer.ValueSize()
	}
	return size
}

// ValueSize returns the bytes of one value: 4 or 8.
func (l Layer) ValueSize() int {
	if l.Float32 != nil {
		return 4
	}
	return 8
}

// AppendValue appends the bytes of value i.
func (l Layer) AppendValue(out []byte, i int, bigEndian bool) []byte {
	switch {
	case l.Float32 != nil && bigEndian:
		return binary.BigEndian.AppendUint32(out, math.Float32bits(l.Float32[i]))
	case l.Float32 != nil:
		return binary.LittleEndian.AppendUint32(out, math.Float32bits(l.Float32[i]))
	case bigEndian:
		return binary.BigEndian.AppendUint64(out, math.Float64bits(l.Float64[i]))
	}
	return binary.LittleEndian.AppendUint64(out, math.Float64bits(l.Float64[i]))
}
