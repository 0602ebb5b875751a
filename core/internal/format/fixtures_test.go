package format

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
)

// The builders here follow the formats' specifications and share no code with the
// writers, so that a reader is not tested against its own mistakes.

func encode(order binary.ByteOrder, values ...any) []byte {
	var out bytes.Buffer
	for _, v := range values {
		if s, ok := v.(string); ok {
			v = []byte(s)
		}
		if err := binary.Write(&out, order, v); err != nil {
			panic(err)
		}
	}
	return out.Bytes()
}

// ramp returns 0 to n-1.
func ramp[T int8 | int16 | int32 | float32 | float64](n int) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = T(i)
	}
	return values
}

type attrs = map[string]any

// ncVar is a NetCDF variable. dims are separated by spaces; data is a slice or a string.
type ncVar struct {
	name, dims string
	data       any
	attrs      attrs
}

// nc is a classic NetCDF file. dims is like "time=3 lat=2"; "*time=3" is unlimited.
type nc struct {
	version byte
	dims    string
	vars    []ncVar
	attrs   attrs
}

func ncType(data any) (code int32, size int) {
	name := strings.TrimPrefix(fmt.Sprintf("%T", data), "[]")
	i := slices.Index([]string{"int8", "string", "int16", "int32", "float32", "float64", "uint8", "uint16", "uint32", "int64"}, name)
	return int32(i + 1), []int{1, 1, 2, 4, 4, 8, 1, 2, 4, 8}[i]
}

func pad4(data []byte) []byte { return append(data, make([]byte, -len(data)&3)...) }

func (f nc) count(n int) []byte {
	if f.version == 5 {
		return encode(binary.BigEndian, int64(n))
	}
	return encode(binary.BigEndian, int32(n))
}

func (f nc) name(s string) []byte { return pad4(append(f.count(len(s)), s...)) }

func (f nc) attributes(all attrs) []byte {
	var entries []string
	for name, value := range all {
		code, size := ncType(value)
		data := encode(binary.BigEndian, value)
		entries = append(entries, string(encode(binary.BigEndian, f.name(name), code, f.count(len(data)/size), pad4(data))))
	}
	slices.Sort(entries)
	return encode(binary.BigEndian, int32(12*min(len(all), 1)), f.count(len(all)), strings.Join(entries, ""))
}

func (f nc) bytes() []byte {
	f.version = max(f.version, 1)
	var names []string
	var dims []byte
	records, unlimited := 0, "none"
	for _, dim := range strings.Fields(strings.ReplaceAll(f.dims, "=", ":")) {
		var n int
		name, length, _ := strings.Cut(dim, ":")
		_, _ = fmt.Sscan(length, &n)
		if name[0] == '*' {
			name, unlimited, records, n = name[1:], name[1:], n, 0
		}
		names, dims = append(names, name), slices.Concat(dims, f.name(name), f.count(n))
	}
	body, offsets := f.body(unlimited, records)
	header := func(start int) []byte {
		out := encode(binary.BigEndian, "CDF", f.version, f.count(records), int32(10), f.count(len(names)), dims, f.attributes(f.attrs), int32(11), f.count(len(f.vars)))
		for i, v := range f.vars {
			out = slices.Concat(out, f.name(v.name), f.count(len(strings.Fields(v.dims))))
			for _, dim := range strings.Fields(v.dims) {
				out = append(out, f.count(slices.Index(names, dim))...)
			}
			code, _ := ncType(v.data)
			begin := encode(binary.BigEndian, int64(start+offsets[i]))
			if f.version == 1 {
				begin = begin[4:]
			}
			out = encode(binary.BigEndian, out, f.attributes(v.attrs), code, f.count(0), begin)
		}
		return out
	}
	return append(header(len(header(0))), body...)
}

func (f nc) body(unlimited string, records int) (body []byte, offsets []int) {
	var recorded []int
	offsets = make([]int, len(f.vars))
	for i, v := range f.vars {
		if strings.HasPrefix(v.dims+" ", unlimited+" ") {
			recorded = append(recorded, i)
		} else {
			offsets[i], body = len(body), pad4(encode(binary.BigEndian, body, v.data))
		}
	}
	for record := range records {
		for _, i := range recorded {
			if record == 0 {
				offsets[i] = len(body)
			}
			data := encode(binary.BigEndian, f.vars[i].data)
			if body = append(body, data[record*len(data)/records:][:len(data)/records]...); len(recorded) > 1 {
				body = pad4(body)
			}
		}
	}
	return body, offsets
}

// plainNC has 3 months on 2 × 3 cells, with latitude descending, holding 0 to 17.
// Each change replaces the variable of its name, or is added.
func plainNC(changes ...ncVar) nc {
	f := nc{dims: "time=3 lat=2 lon=3 two=2", vars: []ncVar{
		{"lat", "lat", []float32{20, 10}, attrs{"units": "degrees_north"}},
		{"lon", "lon", []float32{1, 2, 3}, attrs{"units": "degrees_east"}},
		{"time", "time", []float64{0, 31, 59}, attrs{"units": "days since 2001-01-01"}},
		{"tas", "time lat lon", ramp[float32](18), attrs{"units": "K"}},
	}}
	for _, change := range changes {
		if i := slices.IndexFunc(f.vars, func(v ncVar) bool { return v.name == change.name }); i >= 0 {
			f.vars[i] = change
		} else {
			f.vars = append(f.vars, change)
		}
	}
	return f
}

// tif is a GeoTIFF whose value at a band, row and column is tifValue's. Its top-left
// corner is at 10°E 50°N and its pixels are 1° wide.
type tif struct {
	bands, rows, columns           int
	bigEndian, big, planar, floats bool
	// tile is 0 for strips of three rows.
	tile, compression, predictor int
	tags                         map[uint16]any
}

func tifValue(band, row, column int) float64 {
	return float64((band*7919+row*row*31+column*column*column)%2000 - 700)
}

func (f tif) order() binary.ByteOrder {
	if f.bigEndian {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

// row returns samples as they are stored, after the predictor. n is the samples in a pixel.
func (f tif) row(values []float64, n int) []byte {
	if f.predictor == 3 {
		planes := make([]byte, 4*len(values))
		for i, v := range values {
			for plane := range 4 {
				planes[plane*len(values)+i] = byte(math.Float32bits(float32(v)) >> (24 - 8*plane))
			}
		}
		for i := len(planes) - 1; i >= n; i-- {
			planes[i] -= planes[i-n]
		}
		return planes
	}
	words, shorts := make([]uint32, len(values)), make([]int16, len(values))
	for i, v := range values {
		words[i], shorts[i] = math.Float32bits(float32(v)), int16(v)
	}
	for i := len(values) - 1; f.predictor == 2 && i >= n; i-- {
		words[i], shorts[i] = words[i]-words[i-n], shorts[i]-shorts[i-n]
	}
	if f.floats {
		return encode(f.order(), words)
	}
	return encode(f.order(), shorts)
}

func (f tif) blocks() (blocks [][]byte) {
	height, width, together := 3, f.columns, f.bands
	if f.tile > 0 {
		height, width = f.tile, f.tile
	}
	if f.planar {
		together = 1
	}
	for band := 0; band < f.bands; band += together {
		for top := 0; top < f.rows; top += height {
			for left := 0; left < f.columns; left += width {
				var block []byte
				for row := top; row < top+height && (row < f.rows || f.tile > 0); row++ {
					values := make([]float64, width*together)
					for i := range values {
						values[i] = tifValue(band+i%together, row, left+i/together)
					}
					block = append(block, f.row(values, together)...)
				}
				blocks = append(blocks, compress(block, f.compression))
			}
		}
	}
	return blocks
}

func compress(data []byte, compression int) []byte {
	var out bytes.Buffer
	switch compression {
	case 5:
		return lzw(data)
	case 8:
		w := zlib.NewWriter(&out)
		_, _ = w.Write(data)
		_ = w.Close()
	case 32773:
		for pair := range slices.Chunk(data, 2) {
			if pair[0] == pair[1] {
				out.Write([]byte{255, pair[0]})
			} else {
				out.Write([]byte{1, pair[0], pair[1]})
			}
		}
	default:
		return data
	}
	return out.Bytes()
}

// lzw follows section 13 of the TIFF 6.0 specification.
func lzw(data []byte) (out []byte) {
	table, width, bits, held := map[string]int{}, 9, 0, 0
	emit := func(code int) {
		for bits, held = bits&0xff<<width|code, held+width; held >= 8; held -= 8 {
			out = append(out, byte(bits>>(held-8)))
		}
	}
	emit(256)
	for len(data) > 0 {
		n, code := 1, int(data[0])
		for ; n < len(data) && table[string(data[:n+1])] > 0; n++ {
			code = table[string(data[:n+1])]
		}
		emit(code)
		table[string(data[:min(n+1, len(data))])], data = 258+len(table), data[n:]
		if next := 258 + len(table); next == 4094 {
			emit(256)
			table, width = map[string]int{}, 9
		} else if next == 1<<width {
			width++
		}
	}
	emit(257)
	return append(out, byte(bits<<(8-held)))
}

func (f tif) allTags(offsets, sizes []uint32) map[uint16]any {
	short := func(v int) []uint16 { return []uint16{uint16(v)} }
	tags := map[uint16]any{
		256: short(f.columns), 257: short(f.rows), 258: slices.Repeat(short(16), f.bands), 259: short(max(f.compression, 1)),
		277: short(f.bands), 317: short(max(f.predictor, 1)), 339: short(2),
		33550: []float64{1, 1, 0}, 33922: []float64{0, 0, 0, 10, 50, 0}, 34735: []uint16{1, 1, 0, 1, 1024, 0, 1, 2},
	}
	if f.floats {
		tags[258], tags[339] = slices.Repeat(short(32), f.bands), short(3)
	}
	if f.planar {
		tags[284] = short(2)
	}
	if f.tile > 0 {
		tags[322], tags[323], tags[324], tags[325] = short(f.tile), short(f.tile), offsets, sizes
	} else {
		tags[278], tags[273], tags[279] = short(3), offsets, sizes
	}
	for id, value := range f.tags {
		if tags[id] = value; value == nil {
			delete(tags, id)
		}
	}
	return tags
}

func (f tif) bytes() []byte {
	word := func(n int) any {
		if f.big {
			return uint64(n)
		}
		return uint32(n)
	}
	body := make([]byte, 16)
	var offsets, sizes []uint32
	for _, block := range f.blocks() {
		offsets, sizes, body = append(offsets, uint32(len(body))), append(sizes, uint32(len(block))), append(body, block...)
	}
	tags := f.allTags(offsets, sizes)
	var entries []byte
	for id := range uint16(math.MaxUint16) {
		if tags[id] == nil {
			continue
		}
		kind := map[string][2]int{"string": {2, 1}, "[]uint16": {3, 2}, "[]uint32": {4, 4}, "[]float64": {12, 8}}[fmt.Sprintf("%T", tags[id])]
		data, value := encode(f.order(), tags[id]), encode(f.order(), word(len(body)))
		if len(data) <= len(value) {
			value = append(slices.Clone(data), make([]byte, len(value)-len(data))...)
		} else {
			body = append(body, data...)
		}
		entries = encode(f.order(), entries, id, uint16(kind[0]), word(len(data)/kind[1]), value)
	}
	mark := map[bool]string{true: "MM", false: "II"}[f.bigEndian]
	if f.big {
		copy(body, encode(f.order(), mark, []uint16{43, 8, 0}, word(len(body))))
		return encode(f.order(), body, word(len(tags)), entries, word(0))
	}
	copy(body, encode(f.order(), mark, uint16(42), word(len(body))))
	return encode(f.order(), body, uint16(len(tags)), entries, word(0))
}

// bandNames returns GDAL's metadata for those descriptions.
func bandNames(names ...string) string {
	xml := "<GDALMetadata>"
	for i, name := range names {
		xml += fmt.Sprintf(`<Item name="DESCRIPTION" sample="%d" role="description">%s</Item>`, i, name)
	}
	return xml + "</GDALMetadata>\x00"
}

func npyFile(descr, fortran, shape string, data []byte) []byte {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n", descr, fortran, shape)
	return encode(binary.LittleEndian, "\x93NUMPY\x01\x00", uint16(len(header)), header, data)
}

const plainASC = "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 40\ncellsize 2\nNODATA_value -1\n1.25 2.50 3.75\n-1 5.25 6.75\n"

// plainCSV holds 1.5 to 8.5 on 2 × 2 cells in two months.
const plainCSV = `time,lat,lon,tas
2001-01-13,20.5,1.5,1.5
2001-01-13,20.5,2.5,2.5
2001-01-13,10.5,1.5,3.5
2001-01-13,10.5,2.5,4.5
2001-02-13,20.5,1.5,5.5
2001-02-13,20.5,2.5,6.5
2001-02-13,10.5,1.5,7.5
2001-02-13,10.5,2.5,8.5
`

func gzipped(data []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = w.Write(data)
	_ = w.Close()
	return out.Bytes()
}
