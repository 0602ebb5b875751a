package grib

import (
	"bytes"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

const (
	magic, endMark = "GRIB", "7777"
	// indicatorSize is the length of the first section in edition 1, and ends with the edition in both.
	indicatorSize = 8
	// windowSize is how much is read at once: the headers of a message, or several small messages whole.
	windowSize = 4096
	// maxHeader is how much is read of a section. What follows in a long one, such as a
	// model's vertical coordinates, is never needed.
	maxHeader = 128
	// maxHeading is the most that a bulletin's heading puts between two messages.
	maxHeading = 256
	// maxGrids and maxKinds bound the coordinates and the variables that one file makes.
	maxGrids, maxKinds = 64, 8192
)

// kind is what the records of one variable have in common.
type kind struct {
	parameter
	surface surface
	// statistic is over the whole period, and daily is what it was taken of, such as each day's maximum.
	statistic, daily statistic
	// issued says that reference is the first day of a seasonal forecast's month of issue.
	issued bool
	// derived names what was made of an ensemble or which gas is meant, or is empty.
	derived string
	// grid is the text of the section that defines the grid.
	grid string
}

// record is one map, as far as the index knows it.
type record struct {
	period
	// level and bottom are the two surfaces of a layer, in the units of its kind.
	level, bottom float64
	member        int
	// packing, bitmap and data are the offsets of sections. bitmap is 0 if there is none.
	packing, bitmap, data int64
	dataSize              int64
}

// index lists a file's records without decoding any.
type index struct {
	file    *field.File
	kinds   []kind
	records map[kind][]record
	// grids are by kind.grid.
	grids map[string]*grid
	// unread are the parameters whose products are of a kind that is not read.
	unread []*field.Field
	notes  note.List
	// err is the first failure. Reads after it give nothing.
	err error

	window   []byte
	windowAt int64
}

// start returns where the first message in data starts, or -1.
func start(data []byte) int {
	for from := 0; ; from++ {
		i := bytes.Index(data[from:], []byte(magic))
		if from += i; i < 0 || from+indicatorSize > len(data) {
			return -1
		}
		if edition := data[from+indicatorSize-1]; edition == 1 || edition == 2 {
			return from
		}
	}
}

func readIndex(file *field.File) (*index, error) {
	x := &index{file: file, records: map[kind][]record{}, grids: map[string]*grid{}}
	for at := x.seek(0); at < file.Size && x.err == nil; {
		read := x.edition2
		if x.bytes(at, indicatorSize).octet(indicatorSize) == 1 {
			read = x.edition1
		}
		end := read(at)
		if string(x.bytes(end-int64(len(endMark)), len(endMark))) != endMark {
			x.damaged("a GRIB message does not end where it says")
		}
		at = x.seek(end)
	}
	return x, x.err
}

// seek returns the offset of the next message, or the file's size. Padding and headings lie between.
func (x *index) seek(from int64) int64 {
	stray := 0
	for from < x.file.Size && x.err == nil {
		data := x.bytes(from, int(min(maxHeading, x.file.Size-from)))
		skip := start(data)
		found := skip >= 0
		switch {
		case found:
		case from+int64(len(data)) < x.file.Size:
			skip = max(0, len(data)-indicatorSize)
		case endsInIndicator(data):
			x.fail(x.file.Truncated())
			return x.file.Size
		default:
			skip = len(data)
		}
		stray += skip - bytes.Count(data[:skip], []byte{0})
		if from += int64(skip); found {
			break
		}
	}
	if stray > maxHeading {
		x.notes.Add(note.BytesPassedOver)
	}
	return from
}

// endsInIndicator reports whether data stops within the first octets of a message.
func endsInIndicator(data []byte) bool {
	for n := 1; n < min(indicatorSize, len(data)+1); n++ {
		if bytes.HasPrefix(data[len(data)-n:], []byte(magic)[:min(n, len(magic))]) {
			return true
		}
	}
	return false
}

// bytes returns size bytes of the file, or nil once anything has failed.
func (x *index) bytes(at int64, size int) section {
	if x.fail(x.file.Holds(at, int64(size))); x.err != nil {
		return nil
	}
	if at < x.windowAt || at+int64(size) > x.windowAt+int64(len(x.window)) {
		// Sections that have been handed out still point into the last window.
		x.window, x.err = x.file.Bytes(at, min(windowSize, x.file.Size-at))
		if x.windowAt = at; x.err != nil {
			return nil
		}
	}
	return x.window[at-x.windowAt:][:size]
}

// section returns the start and the size of the section at an offset. Its first width
// octets give its size, which must be at least least.
func (x *index) section(at int64, width, least int) (section, int64) {
	size := x.bytes(at, width).unsigned(1, width)
	if size < int64(least) {
		x.damaged("a section of a GRIB message is too short")
	}
	return x.bytes(at, int(min(size, maxHeader))), size
}

func (x *index) fail(err error) {
	if x.err == nil {
		x.err = err
	}
}

func (x *index) damaged(cause string) { x.fail(x.file.Damaged(cause)) }

// add files a record. parse reads the section that defines its grid.
func (x *index) add(k kind, r record, definition section, parse func(section) *grid) {
	g := x.grids[string(definition)]
	if g == nil {
		g = parse(definition)
		g.key = string(definition)
		x.grids[g.key] = g
	}
	k.grid = g.key
	if x.records[k] == nil {
		x.kinds = append(x.kinds, k)
	}
	x.records[k] = append(x.records[k], r)
	x.checkCounts()
}

func (x *index) checkCounts() {
	if len(x.grids) > maxGrids || len(x.kinds)+len(x.unread) > maxKinds {
		x.fail(x.file.Fault(fault.TooLarge, "has more than %d grids or %d variables: %s", maxGrids, maxKinds, splitCure))
	}
}
