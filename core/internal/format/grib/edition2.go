package grib

import (
	"slices"
	"strconv"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

const ensembleMean, ensembleSpread = "ensemble_mean", "ensemble_spread"

// leastOctets are the shortest that sections 1 to 7 can be.
var leastOctets = [...]int{1: 21, 2: 5, 3: 14, 4: 11, 5: 11, 6: bitmapHeader, 7: dataHeader2}

// edition2 indexes the message at an offset, and returns where it ends. A message
// may hold several maps, each of which repeats only the sections that change.
func (x *index) edition2(at int64) int64 {
	const size0, earlierBitmap, noBitmap = 16, 254, 255
	indicator := x.bytes(at, size0)
	size := indicator.unsigned(9, 8)
	x.fail(x.file.Holds(at, size))
	end := at + size - int64(len(endMark))
	var sections [len(leastOctets)]section
	var r record
	var lastBitmap int64
	number := 0
	for at += size0; at < end && x.err == nil; {
		if number = x.bytes(at, 5).octet(5); number < 1 || number >= len(sections) {
			break
		}
		sections[number], size = x.section(at, 4, leastOctets[number])
		switch use := sections[6].octet(6); {
		case number == 5:
			r.packing = at
		case number == 6 && use == noBitmap:
			r.bitmap = 0
		case number == 6 && use == earlierBitmap && lastBitmap > 0:
			r.bitmap = lastBitmap
		case number == 6:
			// One that only names a bitmap kept elsewhere is refused when the map is read.
			r.bitmap, lastBitmap = at, at
		case number == 7 && sections[1] != nil && sections[3] != nil && sections[4] != nil && sections[5] != nil:
			r.data, r.dataSize = at, size
			x.product2(indicator.octet(7), &sections, r)
		case number == 7:
			x.damaged("a GRIB message lacks a section")
		}
		at += size
	}
	if at != end || number != 7 {
		x.damaged("the sections of a GRIB message do not fit in it")
	}
	return end + int64(len(endMark))
}

// layout says where the parts of a product definition template lie. 0 is nowhere.
type layout struct {
	// shift is how far a gas's number moves the times and the surfaces.
	shift int
	// member, derived and interval are the first octets of those parts.
	member, derived, interval int
}

// layoutOf knows analyses and forecasts: single, of a member or from a whole ensemble, at
// an instant or over an interval, and also reforecasts (60, 61) and those of gases (40 to 43).
func layoutOf(template int64) (layout, bool) {
	switch template {
	case 0, 15:
		return layout{}, true
	case 1, 60:
		return layout{member: 35}, true
	case 2:
		return layout{derived: 35}, true
	case 8:
		return layout{interval: 35}, true
	case 11:
		return layout{member: 35, interval: 38}, true
	case 12:
		return layout{derived: 35, interval: 37}, true
	case 61:
		return layout{member: 35, interval: 45}, true
	case 40:
		return layout{shift: 2}, true
	case 41:
		return layout{shift: 2, member: 37}, true
	case 42:
		return layout{shift: 2, interval: 37}, true
	case 43:
		return layout{shift: 2, member: 37, interval: 40}, true
	}
	return layout{}, false
}

func (x *index) product2(discipline int, sections *[len(leastOctets)]section, r record) {
	id, s := sections[1], sections[4]
	k := kind{parameter: parameter{edition: 2, centre: int(id.unsigned(6, 2)), discipline: discipline, category: s.octet(10), number: s.octet(11)}}
	template := s.unsigned(8, 2)
	l, known := layoutOf(template)
	if !known {
		x.passOver(k.describe(surface{}, 0, instant).name, template)
		return
	}
	if len(s) < max(34+l.shift, l.member+2, l.derived+1, l.interval+23) {
		x.damaged("a section of a GRIB message is too short")
	}
	k.surface, r.level, r.bottom = surface2(s, 23+l.shift)
	r.reference = x.moment(int(id.unsigned(13, 2)), id.octet(15), id.octet(16), hour*id.octet(17)+60*id.octet(18)+id.octet(19))
	if r.from = r.reference; !s.missing(19+l.shift, 4) {
		r.from = x.after(r.reference, s.octet(18+l.shift), s.signed(19+l.shift, 4))
	}
	if r.to = r.from; l.interval > 0 {
		k.statistic = x.interval2(s, l.interval, &r.period)
		k.daily = inner2(s, l.interval)
	}
	if l.member > 0 {
		r.member = s.octet(l.member + 1)
	}
	switch {
	case l.shift > 0:
		k.derived = "constituent" + strconv.FormatInt(s.unsigned(12, 2), 10)
	case l.derived > 0:
		k.derived = derivedName(s.octet(l.derived))
	}
	x.add(k, r, sections[3], grid2)
}

// derivedName reads code table 4.7.
func derivedName(code int) string {
	switch code {
	case 0:
		return ensembleMean
	case 2, 4:
		return ensembleSpread
	}
	return "ensemble" + strconv.Itoa(code)
}

// statistic2 reads code table 4.10.
func statistic2(code int) statistic {
	if known := []statistic{mean, sum, maximum, minimum, change, 6: deviation, variance, 11: sum}; code < len(known) && known[code] != "" {
		return known[code]
	}
	return anyOther + statistic(strconv.Itoa(code))
}

// inner2 returns the statistic of the second time range, of which the first takes its own: the daily maxima in a
// monthly mean of them. A total counts only if it is a day's, since that gives its mean's units.
func inner2(s section, at int) statistic {
	const second, unitHour, unitDay = 24, 1, 2
	if s.octet(at+7) < 2 || len(s) < at+second+11 {
		return instant
	}
	stat, unit, length := statistic2(s.octet(at+second)), s.octet(at+second+2), s.unsigned(at+second+3, 4)
	if titles[stat] != "" || stat == sum && (unit == unitHour && length == 24 || unit == unitDay && length == 1) {
		return stat
	}
	return instant
}

// interval2 reads the interval whose description starts at an octet. It gives p its end.
func (x *index) interval2(s section, at int, p *period) statistic {
	const local, absent = 192, 255
	code, unit, length := s.octet(at+12), s.octet(at+14), s.unsigned(at+15, 4)
	stat := statistic2(code)
	switch {
	case code == absent:
		stat = extreme // as NCEP marks its highest and lowest temperatures
	case code >= local:
		// NCEP's monthly means give the number of their maps in place of a length. They are dated by the first.
		return stat
	}
	stated := calendar.Date{Year: int(s.unsigned(at, 2)), Month: s.octet(at + 2), Day: s.octet(at + 3), Second: hour*s.octet(at+4) + 60*s.octet(at+5) + s.octet(at+6)}
	if unit == absent || s.missing(at+15, 4) {
		p.to = x.moment(stated.Year, stated.Month, stated.Day, stated.Second)
		return stat
	}
	// The stated end is often left as it was in some template, and counts only where it
	// shows that the forecast time is the end too, as in NOAA's NDFD.
	if gregorian.Valid(stated) && gregorian.Seconds(stated) == p.from && p.from > p.reference {
		p.from = x.after(p.to, unit, -length)
	} else {
		p.to = x.after(p.from, unit, length)
	}
	return stat
}

// passOver lists a parameter whose product is a probability, a satellite's channel or the like.
func (x *index) passOver(name string, template int64) {
	if slices.ContainsFunc(x.unread, func(f *field.Field) bool { return f.Name == name }) {
		return
	}
	err := x.file.Fault(fault.Unsupported, "gives %s as a GRIB product that is not read here (template 4.%d): %s", name, template, copyCure)
	x.unread = append(x.unread, &field.Field{Name: name, Err: err})
	x.checkCounts()
}
