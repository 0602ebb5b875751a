package grib

import (
	"strconv"

	"github.com/rastercast/rastercast/core/internal/calendar"
)

// The centres whose own tables and extensions are known.
const ncep, ecmwf = 7, 98

// edition1 indexes the message at an offset, and returns where it ends.
func (x *index) edition1(at int64) int64 {
	const hasGrid, hasBitmap = 0x80, 0x40
	size := x.bytes(at, indicatorSize).unsigned(5, 3)
	r := record{packing: at + indicatorSize}
	product, length := x.section(r.packing, 3, 28)
	r.data = r.packing + length
	var definition section
	if product.octet(8)&hasGrid != 0 {
		definition, length = x.section(r.data, 3, 28)
		r.data += length
	}
	if product.octet(8)&hasBitmap != 0 {
		_, length = x.section(r.data, 3, bitmapHeader)
		r.bitmap, r.data = r.data, r.data+length
	}
	r.dataSize = x.bytes(r.data, 3).unsigned(1, 3)
	// ECMWF counts a message of over 8 MB in units of 120 bytes, and puts the excess in place of the data's size.
	const unit, large = 120, 1 << 23
	if size >= large && r.dataSize < unit {
		size = (size-large)*unit - r.dataSize + int64(len(endMark))
		r.dataSize = at + size - int64(len(endMark)) - r.data
	}
	if r.dataSize < dataHeader1 || r.data+r.dataSize+int64(len(endMark)) > at+size {
		x.damaged("the sections of a GRIB message do not fit in it")
	}
	if x.err != nil {
		return at
	}

	k := kind{parameter: parameter{edition: 1, centre: product.octet(5), category: product.octet(4), number: product.octet(9)}}
	k.surface, r.level, r.bottom = surface1(product)
	k.statistic, r.period = x.period1(product)
	if k.centre == ecmwf || product.octet(26) == ecmwf {
		k.centre = ecmwf
		x.localECMWF(product, &k, &r)
	}
	x.add(k, r, ownOctets1(definition), func(s section) *grid { return grid1(s, k.centre) })
	return at + size
}

// ownOctets1 returns a grid's definition without the vertical coordinates that may follow
// it and the octets that count them, so that all levels have one grid.
func ownOctets1(definition section) section {
	if definition == nil {
		return nil
	}
	size := 28
	if t := definition.octet(6); t == lambert1 || t == mercator1 {
		size = min(34, len(definition))
	}
	return append(make(section, 5, size), definition[5:size]...)
}

// period1 reads the time range of code table 5.
func (x *index) period1(s section) (statistic, period) {
	reference := x.moment(100*(s.octet(25)-1)+s.octet(13), s.octet(14), s.octet(15), hour*s.octet(16)+60*s.octet(17))
	unit, factor := s.octet(18), int64(1)
	switch unit {
	case 13, 14: // a quarter and a half of an hour
		unit, factor = unitMinute, 15*int64(unit-12)
	case 254:
		unit = unitSecond
	}
	between := func(from, to int64) period {
		return period{reference, x.after(reference, unit, factor*from), x.after(reference, unit, factor*to)}
	}
	p1, p2 := s.unsigned(19, 1), s.unsigned(20, 1)
	switch indicator := s.octet(21); indicator {
	case 0, 1:
		return instant, between(p1, p1)
	case 10:
		return instant, between(p1<<8|p2, p1<<8|p2)
	case 2, 3, 4, 5:
		return []statistic{extreme, mean, sum, change}[indicator-2], between(p1, p2)
	case 6:
		return mean, between(-p1, -p2)
	case 7:
		return mean, between(-p1, p2)
	// The rest sum up many analyses or forecasts, such as a month's, and are dated by the first.
	case 51:
		return mean, between(0, 0)
	case 113, 115, 117, 123:
		return mean, between(p1, p1)
	case 118:
		return variance, between(0, 0)
	case 119, 125:
		return deviation, between(p1, p1)
	case 114, 116, 124:
		return sum, between(p1, p1)
	case 128, 129, 130, 131, 133:
		return mean, between(p2, p2)
	default:
		return anyOther + statistic(strconv.Itoa(indicator)), between(p1, p1)
	}
}

// monthlyMeans gives their month to ECMWF's monthly means of daily means. Those of totals are means of
// daily totals, from forecasts that may start on the evening before.
func monthlyMeans(s section, k *kind, r *record) {
	const moda, msda, mdfa, edmo, ewmo, wamd = 1071, 1074, 1075, 1243, 1244, 1251
	switch stream := s.unsigned(44, 2); stream {
	case moda, msda, mdfa, edmo, ewmo, wamd:
		month := gregorian.At(r.reference + calendar.Day)
		r.from, r.to = gregorian.Seconds(month.MonthStart(0)), gregorian.Seconds(month.MonthStart(1))
		if r.reference, k.statistic = r.from, mean; stream == msda {
			k.statistic = deviation
		} else if k.accumulates() {
			k.daily = sum
		}
	}
}

// localECMWF reads the member and the month of a seasonal forecast from ECMWF's extension.
func (x *index) localECMWF(s section, k *kind, r *record) {
	const classLand, typeEnsembleMean, typeEnsembleSpread, streamHourly = 33, 17, 18, 1025
	const typeMaximum, typeMinimum, typeDeviation, typeClimate = 81, 82, 83, 86
	switch s.octet(41) {
	case 1, 18, 26, 30, 36:
		r.member = s.octet(50)
	case 4, 15, 23:
		r.member = int(s.unsigned(50, 2))
	case 12, 16:
		r.member = int(s.unsigned(50, 2))
		if month := int(s.unsigned(56, 4)); month > 0 {
			k.statistic, r.from = mean, x.moment(month/100, month%100, 1, 0)
			r.to = x.after(r.from, unitMonth, 1)
			// Members may start on days before the month that they are issued in, which is their month 1.
			if lead := s.unsigned(61, 2); lead > 0 {
				r.reference = x.after(r.from, unitMonth, 1-lead)
			} else if began := gregorian.At(r.reference); x.err == nil {
				r.reference = gregorian.Seconds(began.MonthStart(min(began.Day-1, 1)))
			}
			k.issued = true
		}
	}
	monthlyMeans(s, k, r)
	switch s.octet(43) {
	case typeEnsembleMean:
		k.derived = ensembleMean
	case typeEnsembleSpread:
		k.derived = ensembleSpread
	case typeMaximum:
		k.statistic = maximum
	case typeMinimum:
		k.statistic = minimum
	case typeDeviation:
		k.statistic = deviation
	case typeClimate:
		k.derived = "climate"
	}
	// ECMWF's forecasts accumulate from their start. They say so only through the parameter
	// or, in ERA5-Land, claim the last hour alone.
	if k.statistic == instant && r.to > r.reference && k.accumulates() ||
		k.statistic == sum && s.octet(42) == classLand && s.unsigned(44, 2) == streamHourly {
		k.statistic, r.from = sum, r.reference
	}
}
