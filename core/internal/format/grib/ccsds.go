package grib

// Template 5.42 is the adaptive Rice coder of CCSDS 121.0-B, Lossless Data Compression.
// Samples come in blocks, each coded in whichever way is shortest, and blocks in
// intervals, each of which starts with a sample in the clear.

// The flags of the template. The others concern only how a program holds samples.
const (
	signedSamples  = 1
	preprocessed   = 8
	restrictedCode = 16
	paddedInterval = 32
)

// The standard's limits on the samples in a block and the blocks in an interval.
const maxBlock, maxInterval = 64, 4096

type riceDecoder struct {
	bitReader
	// width is the bits of a sample, and idWidth those that say how a block is coded.
	width, idWidth int
	block          int
}

func (p *packed) unpackCCSDS(first int64, dst []float64) error {
	flags, block, blocks := p.header.octet(22), p.header.octet(23), int(p.header.unsigned(24, 2))
	if flags&signedSamples != 0 {
		return p.unsupported("signed CCSDS samples")
	}
	if p.width > 32 || block < 2 || block%2 != 0 || block > maxBlock || blocks < 1 || blocks > maxInterval {
		return p.damaged()
	}
	data, err := p.file.Bytes(p.at, p.size)
	if err != nil {
		return err
	}
	d := riceDecoder{bitReader{data: data}, p.width, idWidth(p.width, flags&restrictedCode != 0), block}
	end := first + int64(len(dst))
	interval := make([]int64, min(int64(blocks), end/int64(block)+1)*int64(block))
	for at := int64(0); at < end; at += int64(len(interval)) {
		wanted := interval[:min(int64(len(interval)), end-at)]
		for done := 0; done < len(wanted); {
			n := d.decode(interval[done:], done/block, done == 0 && flags&preprocessed != 0)
			if done += n; d.overran() {
				return p.damaged()
			}
		}
		if flags&paddedInterval != 0 {
			d.align()
		}
		if at+int64(len(wanted)) <= first {
			continue
		}
		if flags&preprocessed != 0 {
			undoPrediction(wanted, 1<<p.width-1)
		}
		for i := max(first-at, 0); i < int64(len(wanted)); i++ {
			dst[at+i-first] = float64(wanted[i])
		}
	}
	return nil
}

func idWidth(width int, restricted bool) int {
	switch {
	case width > 16:
		return 5
	case width > 8:
		return 4
	case width > 4 || !restricted:
		return 3
	case width > 2:
		return 2
	}
	return 1
}

// decode reads the block of that number in its interval, or a run of blocks of zeros, into
// the start of rest. It returns how many samples that made.
func (d *riceDecoder) decode(rest []int64, number int, withReference bool) int {
	id := int(d.read(d.idWidth))
	paired := id == 0 && d.read(1) == 1
	from := 0
	if withReference {
		rest[0], from = d.read(d.width), 1
	}
	samples := rest[from:d.block]
	switch {
	case paired:
		d.secondExtension(rest[:d.block], from)
	case id == 0:
		n := int(min(d.zeroBlocks(number)*int64(d.block), int64(len(rest))))
		clear(rest[from:n])
		return n
	case id == 1<<d.idWidth-1:
		for i := range samples {
			samples[i] = d.read(d.width)
		}
	default: // the high bits of every sample in unary, then the low bits as they are
		for i := range samples {
			samples[i] = d.unary() << (id - 1)
		}
		for i := range samples {
			samples[i] |= d.read(id - 1)
		}
	}
	return d.block
}

// zeroBlocks reads the length of a run. One code stands for the rest of a segment.
func (d *riceDecoder) zeroBlocks(number int) int64 {
	const restOfSegment, segment = 4, 64
	switch code := d.unary(); {
	case code < restOfSegment:
		return code + 1
	case code == restOfSegment:
		return int64(segment - number%segment)
	default:
		return code
	}
}

// secondExtension reads pairs (a, b), each coded as (a+b)(a+b+1)/2 + b.
func (d *riceDecoder) secondExtension(block []int64, from int) {
	for i := 0; i < len(block); i += 2 {
		b, total := d.unary(), int64(0)
		for b > total {
			total++
			b -= total
		}
		if block[i+1] = b; i >= from {
			block[i] = total - b
		}
	}
}

// undoPrediction turns mapped differences from the sample before into samples from 0 to highest.
func undoPrediction(samples []int64, highest int64) {
	last := samples[0]
	for i := 1; i < len(samples); i++ {
		switch mapped := samples[i]; {
		case mapped <= 2*min(last, highest-last):
			last += mapped>>1 ^ -(mapped & 1)
		case last <= highest-last:
			last = mapped
		default:
			last = highest - mapped
		}
		samples[i] = last
	}
}
