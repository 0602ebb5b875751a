package grib

import "math"

// differences undoes spatial differencing of order 0, 1 or 2.
type differences struct {
	order, seen int
	// first are the values that start the series, and least is the smallest difference.
	first        [2]int64
	least        int64
	last, before int64
}

func (d *differences) next(n int64) int64 {
	switch {
	case d.seen < d.order:
		n = d.first[d.seen]
		d.seen++
	case d.order == 1:
		n += d.least + d.last
	case d.order == 2:
		n += d.least + 2*d.last - d.before
	}
	d.last, d.before = n, d.last
	return n
}

// unpackComplex reads templates 5.2 and 5.3. The values come in groups, each with a
// reference, a width and a length of its own; those three lists come first.
func (p *packed) unpackComplex(first int64, dst []float64) error {
	s := p.header
	data, err := p.file.Bytes(p.at, p.size)
	if err != nil {
		return err
	}
	r := bitReader{data: data}
	// A group's highest number, or its highest two, may mark missing values.
	markers, groups, total := int64(s.octet(23)), s.unsigned(32, 4), s.unsigned(6, 4)
	leastWidth, widthBits, lengthBits := s.octet(36), s.octet(37), s.octet(47)
	var d differences
	startBits := 8 * s.octet(49)
	if p.template == differencing {
		d.order = s.octet(48)
	}
	if markers > 2 || d.order > 2 || groups > total || max(widthBits, lengthBits) > 32 || d.order > 0 && startBits > maxWidth {
		return p.damaged()
	}
	if d.order > 0 && startBits > 0 {
		for i := range d.order {
			d.first[i] = r.read(startBits)
		}
		d.least = signMagnitude(r.read(startBits), startBits)
	}
	references, widths, lengths := r.cut(groups, p.width), r.cut(groups, widthBits), r.cut(groups, lengthBits)

	at, end := int64(0), first+int64(len(dst))
	for group := int64(1); group <= groups && at < end && !r.overran(); group++ {
		reference, width := references.read(p.width), leastWidth+int(widths.read(widthBits))
		length := s.unsigned(38, 4) + lengths.read(lengthBits)*int64(s.octet(42))
		if group == groups {
			length = s.unsigned(43, 4)
		}
		if width > maxWidth || at+length > total {
			return p.damaged()
		}
		// A group without a width is missing as a whole, or not at all.
		leastMarker := int64(1)<<width - markers
		if width == 0 {
			leastMarker = int64(1)<<p.width - markers - reference
		}
		for stop := min(at+length, end); at < stop; at++ {
			v := math.NaN()
			if n := r.read(width); markers == 0 || n < leastMarker {
				v = float64(d.next(reference + n))
			}
			if at >= first {
				dst[at-first] = v
			}
		}
	}
	if at < end || r.overran() {
		return p.damaged()
	}
	return nil
}
