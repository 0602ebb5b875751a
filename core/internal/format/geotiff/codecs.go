package geotiff

import "github.com/rastercast/rastercast/core/internal/format/field"

const uncompressed = 1

// codec is a compression. decode returns the first size bytes, or fewer if data
// is short or damaged.
type codec struct {
	// ratio is the most that a byte can stand for.
	ratio  float64
	decode func(file *field.File, data []byte, size int) ([]byte, error)
}

func codecOf(compression int) (codec, bool) {
	byHost := func(name string) func(*field.File, []byte, int) ([]byte, error) {
		return func(file *field.File, data []byte, size int) ([]byte, error) {
			return file.Decompress(name, data, size)
		}
	}
	switch compression {
	case uncompressed:
		return codec{1, func(_ *field.File, data []byte, _ int) ([]byte, error) { return data, nil }}, true
	case 5:
		return codec{lzwCodes, unLZW}, true
	case 8, 32946:
		return codec{1040, byHost("zlib")}, true
	case 32773:
		return codec{64, unpackBits}, true
	case 50000:
		return codec{1 << 16, byHost("zstd")}, true
	}
	return codec{}, false
}

func unpackBits(_ *field.File, data []byte, size int) ([]byte, error) {
	out := make([]byte, 0, size)
	for len(data) > 1 && len(out) < size {
		switch n := int(int8(data[0])); {
		case n >= 0:
			end := min(n+2, len(data))
			out, data = append(out, data[1:end]...), data[end:]
		case n == -128:
			data = data[1:]
		default:
			for range 1 - n {
				out = append(out, data[1])
			}
			data = data[2:]
		}
	}
	return out, nil
}

const (
	lzwClear = 256
	lzwEnd   = 257
	lzwCodes = 4096
)

// unLZW decodes TIFF's variant, whose codes grow a bit one entry early. Every entry
// of the table is a run of the output, so the table holds only where it lies. That makes
// it about half again as fast as golang.org/x/image/tiff/lzw, with a fifth of the garbage.
func unLZW(_ *field.File, data []byte, size int) ([]byte, error) {
	out := make([]byte, 0, min(size, 8*len(data)))
	var starts, ends [lzwCodes]int32
	bits, held, width, next, previous := 0, 0, 9, lzwEnd+1, -1
	for len(out) < size {
		for ; held < width && len(data) > 0; held += 8 {
			bits, data = bits&0xffff<<8|int(data[0]), data[1:]
		}
		if held -= width; held < 0 {
			break
		}
		code := bits >> held & (1<<width - 1)
		if code == lzwClear {
			width, next, previous = 9, lzwEnd+1, -1
			continue
		}
		// The new entry is the last run and the first byte of this one.
		if previous >= 0 && next < lzwCodes {
			starts[next], ends[next] = int32(previous), int32(len(out)+1)
			if next++; next >= 1<<width-1 && width < 12 {
				width++
			}
		}
		previous = len(out)
		switch {
		case code < lzwClear:
			out = append(out, byte(code))
		case code == lzwEnd || code >= next:
			return out, nil
		default:
			out = append(out, out[starts[code]:ends[code]-1]...)
			out = append(out, out[ends[code]-1])
		}
	}
	return out, nil
}

// undoDifferences overwrites a row stored by predictor 2, in which each sample is
// the difference, as an integer, from that of the pixel before.
func undoDifferences(row []byte, t field.Type, samples int) {
	back := samples * t.Size
	for at := back; at < len(row); at += t.Size {
		carry := 0
		for k := range t.Size {
			i := at + k
			if t.BigEndian {
				i = at + t.Size - 1 - k
			}
			carry += int(row[i]) + int(row[i-back])
			row[i], carry = byte(carry), carry>>8
		}
	}
}

// undoPlanes overwrites a row stored by predictor 3, which has the most significant
// byte of every sample first, then the next, and takes differences of those bytes.
// scratch is as long as the row.
func undoPlanes(row, scratch []byte, t field.Type, samples int) {
	for i := samples; i < len(row); i++ {
		row[i] += row[i-samples]
	}
	copy(scratch, row)
	n := len(row) / t.Size
	for plane := range t.Size {
		k := t.Size - 1 - plane
		if t.BigEndian {
			k = plane
		}
		for i, b := range scratch[plane*n:][:n] {
			row[i*t.Size+k] = b
		}
	}
}
