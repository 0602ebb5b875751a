package grib

import (
	"math"
	"math/bits"
)

// section is a part of a message. Its octets count from 1, as in the WMO's tables,
// and those past its end read as 0.
type section []byte

func (s section) octet(at int) int { return int(s.unsigned(at, 1)) }

func (s section) unsigned(at, size int) int64 {
	if at-1+size > len(s) {
		return 0
	}
	var v int64
	for _, b := range s[at-1:][:size] {
		v = v<<8 | int64(b)
	}
	return v
}

// signed reads a sign bit and a magnitude: GRIB has no two's complement.
func (s section) signed(at, size int) int64 { return signMagnitude(s.unsigned(at, size), 8*size) }

func signMagnitude(v int64, width int) int64 {
	if sign := int64(1) << (width - 1); v >= sign {
		return sign - v
	}
	return v
}

// missing reports whether every bit of a number is set.
func (s section) missing(at, size int) bool { return s.unsigned(at, size) == 1<<(8*size)-1 }

// scaled reads a power of ten and the four octets that it divides, or 0 if either is missing.
func (s section) scaled(at int) float64 {
	if s.missing(at, 1) || s.missing(at+1, 4) {
		return 0
	}
	return unscale(float64(s.signed(at+1, 4)), int(s.signed(at, 1)))
}

// unscale returns v / 10^power. It never multiplies by a tenth, which no float holds.
func unscale(v float64, power int) float64 {
	if power < 0 {
		return v * math.Pow10(-power)
	}
	return v / math.Pow10(power)
}

func (s section) ieee(at int) float64 {
	return float64(math.Float32frombits(uint32(s.unsigned(at, 4))))
}

// ibm reads a System/360 float: a sign, a power of 16 and a fraction of 24 bits.
func (s section) ibm(at int) float64 {
	v := math.Ldexp(float64(s.unsigned(at+1, 3)), 4*(s.octet(at)&0x7f-64)-24)
	if s.octet(at)&0x80 != 0 {
		return -v
	}
	return v
}

// maxWidth is the most bits that a packed number may have.
const maxWidth = 56

// bitReader reads numbers from the highest bit down. Past the end it reads zeros, and overran tells.
type bitReader struct {
	data []byte
	// next is the first byte that is not yet in the low held bits of buffer.
	next   int
	buffer uint64
	held   int
}

func (r *bitReader) fill() {
	r.buffer <<= 8
	if r.next < len(r.data) {
		r.buffer |= uint64(r.data[r.next])
	}
	r.next++
	r.held += 8
}

func (r *bitReader) read(width int) int64 {
	for r.held < width {
		r.fill()
	}
	r.held -= width
	return int64(r.buffer >> r.held & (1<<width - 1))
}

// unary counts the zeros before the next one.
func (r *bitReader) unary() int64 {
	for zeros := 0; !r.overran(); r.fill() {
		if rest := bits.Len64(r.buffer & (1<<r.held - 1)); rest > 0 {
			zeros, r.held = zeros+r.held-rest, rest-1
			return int64(zeros)
		}
		zeros, r.held = zeros+r.held, 0
	}
	return 0
}

// align moves on to the start of a byte.
func (r *bitReader) align() { r.held = 0 }

// cut returns a reader of the next count numbers, and moves on to the byte after them.
func (r *bitReader) cut(count int64, width int) bitReader {
	r.align()
	part := *r
	r.next += int((count*int64(width) + 7) / 8)
	return part
}

func (r *bitReader) overran() bool { return r.next > len(r.data) }
