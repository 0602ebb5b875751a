package raw

import (
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// block is where the maps of one step start: each variable's in turn, level by level.
type block struct {
	file   *field.File
	offset int64
}

// Open returns the variables that the control file describes. find gives the data file of a name, or nil.
func (c *Control) Open(find func(name string) *field.File) ([]*field.Field, error) {
	members, _, _ := strings.Cut(c.entries["edef"], " ")
	switch {
	case c.OfOtherFormat():
		c.fail(c.file.Fault(fault.BadFile, "only describes %s: open that file itself", c.entries["dset"]))
	case c.has("dtype"):
		c.fail(c.file.Fault(fault.Unsupported, "describes station reports, which are not read here: write them as a CSV table of date, longitude, latitude and value"))
	case c.has("pdef"):
		c.unsupported("a projected grid (PDEF)")
	case members != "" && members != "1":
		c.unsupported("an ensemble (EDEF)")
	case c.options.Has("cray_32bit_ieee"):
		c.unsupported("a Cray's numbers")
	}
	base := field.Field{X: c.axis("xdef"), Y: c.axis("ydef"), CRS: cube.LonLat, Calendar: c.calendar, LevelName: "level"}
	levels := []float64{0}
	if c.has("zdef") {
		levels = c.axis("zdef")
	}
	if slices.Min(base.Y) < -90.5 || slices.Max(base.Y) > 90.5 {
		base.CRS = ""
	}
	if c.options.Has("yrev") {
		slices.Reverse(base.Y)
	}
	// Fortran puts a record's length before and after each map.
	mark := int64(0)
	if c.options.Has("sequential") {
		mark = 4
	}
	before, after := c.count("xyheader", 0)+mark, c.count("xytrailer", 0)+mark
	quantities, marker := c.quantities(len(levels)), c.firstNumber("undef")
	steps, dateOf := c.steps()
	starts, size := make([]int64, len(quantities)), c.count("theader", c.count("headerbytes", 0))
	mapSize := func(q quantity) int64 { return before + int64(len(base.X)*len(base.Y)*q.sample.Size) + after }
	for i, q := range quantities {
		if float64(size)+float64(q.levels)*float64(mapSize(q)) > maxBytes {
			c.bad("size of a step")
			break
		}
		starts[i], size = size+before, size+int64(q.levels)*mapSize(q)
	}
	size += c.count("trailerbytes", 0)
	if c.err != nil {
		return nil, c.err
	}
	blocks := c.locate(steps, dateOf, size, find, &base)
	if c.err != nil {
		return nil, c.err
	}
	base.Shape = [3]int{len(blocks), len(base.Y), len(base.X)}

	fields := make([]*field.Field, len(quantities))
	for i, q := range quantities {
		f := base
		f.Name, f.LongName, f.Units, f.Single, f.Notes = q.name, q.title, unitsIn(q.title), q.sample.Single(), slices.Clip(base.Notes)
		if q.levels > 1 {
			f.Levels = levels[:q.levels]
		}
		strides := []int64{int64(len(f.X) * q.sample.Size), int64(q.sample.Size)}
		f.Read = func(w field.Window, dst []float64) error {
			if c.options.Has("zrev") {
				w.Level = q.levels - 1 - w.Level
			}
			cells := len(dst) / w.Count[field.Step]
			for k, b := range blocks[w.Start[field.Step]:][:w.Count[field.Step]] {
				a := field.Array{File: b.file, Type: q.sample, Offset: b.offset + starts[i] + int64(w.Level)*mapSize(q), Strides: strides}
				if err := a.Read(w.Start[field.Row:], w.Count[field.Row:], dst[k*cells:][:cells]); err != nil {
					return err
				}
			}
			blank(dst, q.sample, marker)
			return nil
		}
		fields[i] = &f
	}
	return fields, nil
}

// firstNumber reads an entry whose number may be followed by other words.
func (c *Control) firstNumber(name string) float64 {
	c.entries[name], _, _ = strings.Cut(c.entries[name], " ")
	return c.marker(name)
}

// locate finds the steps, each of size bytes, that the data files hold, and gives f their dates.
// A control file is often written for more steps than there are yet.
func (c *Control) locate(steps int, dateOf func(int) calendar.Date, size int64, find func(string) *field.File, f *field.Field) (blocks []block) {
	skip := c.count("fileheader", 0)
	var next block
	name, surplus := "", false
	for i := range steps {
		date := dateOf(i)
		if at := c.fileAt(i, date); at != name {
			name, next = at, block{find(at), skip}
			if next.file != nil && (next.file.Size <= skip || (next.file.Size-skip)%size != 0) {
				c.fail(next.file.Fault(fault.BadFile, "has %d bytes, which are no whole number of the steps that %s describes: check that it is whole, and the OPTIONS", next.file.Size, c.file.Base()))
			}
		}
		if next.file != nil && next.offset < next.file.Size {
			blocks, f.Dates = append(blocks, next), append(f.Dates, date)
			next.offset += size
			surplus = i == steps-1 && next.offset < next.file.Size
		} else if !c.options.Has("template") {
			break
		}
	}
	if blocks == nil {
		c.fail(field.NoData(c.file.Fail(fault.DataFileAbsent, "data", c.fileAt(0, dateOf(0)))))
	}
	if len(blocks) < steps {
		f.Notes.Add(note.StepsDiffer, "case", "fewer", "file", c.file.Base(), "described", steps, "steps", len(blocks))
	}
	if surplus {
		f.Notes.Add(note.StepsDiffer, "case", "more", "described", steps, "file", c.file.Base())
	}
	return blocks
}

// unitsIn returns what ends a description in square brackets, as in "rain [mm/day]".
func unitsIn(title string) string {
	if at := strings.LastIndex(title, "["); at >= 0 && strings.HasSuffix(title, "]") {
		return title[at+1 : len(title)-1]
	}
	return ""
}
