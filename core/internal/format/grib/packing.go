package grib

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// The octets that come before a bitmap, and before the values in each edition.
const bitmapHeader, dataHeader1, dataHeader2 = 6, 11, 5

// The data representation templates of edition 2.
const (
	simplePacking   = 0
	complexPacking  = 2
	differencing    = 3
	ieeePacking     = 4
	jpeg2000Packing = 40
	pngPacking      = 41
	ccsdsPacking    = 42
)

// packed is the values of one record, without those that its bitmap leaves out.
type packed struct {
	file     *field.File
	template int
	// header is the data representation section of edition 2.
	header section
	// A packed number n of width bits stands for (reference + n × step) / 10^decimals.
	reference, step float64
	decimals, width int
	// at and size place the bytes in the file.
	at, size int64
}

func (p *packed) damaged() error {
	return p.file.Damaged("the values of a GRIB message do not match its header")
}

func (p *packed) unsupported(what string) error {
	return p.file.Fault(fault.Unsupported, "is GRIB with %s, which is not read here: %s", what, repackCure)
}

// packed1 reads the header of a binary data section.
func packed1(file *field.File, r *record) (*packed, error) {
	const secondOrder, extended, ieee = 0x40, 0x10, 0x30
	product, err := file.Bytes(r.packing, 28)
	if err != nil {
		return nil, err
	}
	data, err := file.Bytes(r.data, dataHeader1+1)
	s := section(data)
	p := &packed{
		file: file, reference: s.ibm(7), step: math.Ldexp(1, int(s.signed(5, 2))), decimals: int(section(product).signed(27, 2)),
		width: s.octet(11), at: r.data + dataHeader1, size: r.dataSize - dataHeader1,
	}
	switch flags := s.octet(4) & 0xf0; {
	case flags == ieee: // ECMWF's extension, with an octet for the precision
		p.template, p.width, p.at, p.size = ieeePacking, 32*s.octet(12), p.at+1, p.size-1
	case flags&(secondOrder|extended) != 0:
		return nil, p.unsupported("second-order packing")
	}
	return p, err
}

// packed2 reads a data representation section.
func packed2(file *field.File, r *record) (*packed, error) {
	const longest = 49
	data, err := file.Bytes(r.packing, min(longest, file.Size-r.packing))
	s := section(data)
	s = s[:min(int64(len(s)), s.unsigned(1, 4))]
	p := &packed{
		file: file, template: int(s.unsigned(10, 2)), header: s, reference: s.ieee(12), step: math.Ldexp(1, int(s.signed(16, 2))),
		decimals: int(s.signed(18, 2)), width: s.octet(20), at: r.data + dataHeader2, size: r.dataSize - dataHeader2,
	}
	if p.template == ieeePacking {
		p.width = 32 * s.octet(12)
	}
	return p, err
}

// read fills dst with the values from the one numbered first.
func (p *packed) read(first int64, dst []float64) error {
	var unpack func(first int64, dst []float64) error
	octets := 21
	switch p.template {
	case ieeePacking:
		return p.readIEEE(first, dst)
	case simplePacking:
		unpack = p.unpackSimple
	case complexPacking, differencing:
		unpack, octets = p.unpackComplex, 47+2*(p.template-complexPacking)
	case ccsdsPacking:
		unpack, octets = p.unpackCCSDS, 25
	case jpeg2000Packing:
		return p.unsupported("JPEG 2000 packing")
	case pngPacking:
		return p.unsupported("PNG packing")
	default:
		return p.unsupported(fmt.Sprintf("the packing of template 5.%d", p.template))
	}
	if p.width > maxWidth || p.header != nil && len(p.header) < octets {
		return p.damaged()
	}
	if p.constant() {
		// Against the letter of the standard, ecCodes and NCEP's library write this without its decimal scale.
		field.Fill(dst, p.reference)
		return nil
	}
	if err := unpack(first, dst); err != nil {
		return err
	}
	times, over := math.Pow10(max(-p.decimals, 0)), math.Pow10(max(p.decimals, 0))
	for i, n := range dst {
		dst[i] = (p.reference + n*p.step) * times / over
	}
	return nil
}

func (p *packed) constant() bool {
	if p.template == complexPacking || p.template == differencing {
		return p.header.unsigned(32, 4) == 0 // no groups
	}
	return p.width == 0
}

// slice reads only the bytes that hold count numbers from the one numbered first.
func (p *packed) slice(first int64, count int) ([]byte, error) {
	from, to := first*int64(p.width)/8, ((first+int64(count))*int64(p.width)+7)/8
	if to > p.size {
		return nil, p.damaged()
	}
	return p.file.Bytes(p.at+from, to-from)
}

func (p *packed) unpackSimple(first int64, dst []float64) error {
	data, err := p.slice(first, len(dst))
	r := bitReader{data: data}
	r.read(int(first * int64(p.width) % 8))
	for i := range dst {
		dst[i] = float64(r.read(p.width))
	}
	return err
}

func (p *packed) readIEEE(first int64, dst []float64) error {
	if p.width != 32 && p.width != 64 {
		return p.unsupported("floats of neither 32 nor 64 bits")
	}
	data, err := p.slice(first, len(dst))
	if err == nil {
		field.Type{Kind: 'f', Size: p.width / 8, BigEndian: true}.Decode(dst, data, p.width/8)
	}
	return err
}

// readPoints fills dst with a record's points, in the file's order, from the one numbered first.
func readPoints(file *field.File, edition int, r *record, points, first int64, dst []float64) error {
	open := packed2
	if edition == 1 {
		open = packed1
	}
	p, err := open(file, r)
	switch {
	case err != nil:
		return err
	case p.header != nil && (p.header.unsigned(6, 4) > points || r.bitmap == 0 && p.header.unsigned(6, 4) < points):
		return p.damaged()
	case r.bitmap == 0:
		return p.read(first, dst)
	}
	end := first + int64(len(dst))
	bitmap, err := readBitmap(file, edition, r.bitmap, end)
	if err != nil {
		return err
	}
	before := countSet(bitmap, first)
	present := int(countSet(bitmap, end) - before)
	if p.header != nil && before+int64(present) > p.header.unsigned(6, 4) {
		return p.damaged()
	}
	if present > 0 {
		err = p.read(before, dst[:present])
	}
	for i := len(dst) - 1; i >= 0; i-- {
		if at := first + int64(i); bitmap[at>>3]&(0x80>>(at&7)) == 0 {
			dst[i] = math.NaN()
		} else {
			present--
			dst[i] = dst[present]
		}
	}
	return err
}

// readBitmap returns the bits for the first count points.
func readBitmap(file *field.File, edition int, at, count int64) ([]byte, error) {
	data, err := file.Bytes(at, bitmapHeader)
	s := section(data)
	size, named := s.unsigned(1, 4), s.octet(6) != 0
	if edition == 1 {
		size, named = s.unsigned(1, 3), s.unsigned(5, 2) != 0
	}
	switch {
	case err != nil:
		return nil, err
	case named:
		return nil, file.Fault(fault.Unsupported, "is GRIB with a bitmap that only its producer has: ask for files that hold their bitmaps")
	case 8*(size-bitmapHeader) < count:
		return nil, file.Damaged("a GRIB bitmap is shorter than its grid")
	}
	return file.Bytes(at+bitmapHeader, (count+7)/8)
}

// countSet counts the ones among the first n bits.
func countSet(bitmap []byte, n int64) (count int64) {
	for _, b := range bitmap[:n/8] {
		count += int64(bits.OnesCount8(b))
	}
	if n%8 != 0 {
		count += int64(bits.OnesCount8(bitmap[n/8] >> (8 - n%8)))
	}
	return count
}
