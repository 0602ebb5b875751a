// Package esri reads ESRI ASCII grids.
package esri

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/crs"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/sidecar"
)

const keywords field.Words = " ncols nrows xllcorner yllcorner xllcenter yllcenter xllcentre yllcentre cellsize dx dy nodata_value "

// Detect reports whether head starts with the size of a grid.
func Detect(head []byte) bool {
	words := strings.Fields(strings.ToLower(strings.TrimPrefix(string(head[:min(len(head), 64)]), "\ufeff")))
	return len(words) > 0 && (words[0] == "ncols" || words[0] == "nrows")
}

// words reads a file word by word, a slice at a time.
type words struct {
	file *field.File
	// offset is where the unread part of the file starts, after rest.
	offset int64
	rest   []byte
}

const (
	sliceSize = 256 << 10
	maxWord   = 400
)

// next returns "" at the end of the file.
func (w *words) next() (string, error) {
	for {
		for len(w.rest) > 0 && w.rest[0] <= ' ' {
			w.rest = w.rest[1:]
		}
		if len(w.rest) > maxWord || w.offset == w.file.Size {
			break
		}
		from := w.position()
		var err error
		if w.rest, err = w.file.Bytes(from, min(max(from, 4096), sliceSize, w.file.Size-from)); err != nil {
			return "", err
		}
		w.offset = from + int64(len(w.rest))
	}
	end := 0
	for end < len(w.rest) && w.rest[end] > ' ' {
		end++
	}
	word := string(w.rest[:end])
	w.rest = w.rest[end:]
	return word, nil
}

func (w *words) position() int64 { return w.offset - int64(len(w.rest)) }

func parse(word string) (float64, error) {
	if len(word) > maxWord {
		return 0, strconv.ErrSyntax
	}
	if word == "NA" || word == "-nan" || word == "*" {
		return math.NaN(), nil
	}
	return strconv.ParseFloat(strings.Replace(word, ",", ".", 1), 64)
}

// readHeader returns the header's numbers by keyword, and where the values start.
func readHeader(file *field.File) (map[string]float64, int64, error) {
	header, w := map[string]float64{}, words{file: file}
	for {
		start := w.position()
		word, err := w.next()
		key := strings.ToLower(strings.TrimPrefix(word, "\ufeff"))
		if err != nil || !keywords.Has(key) {
			return header, start, err
		}
		if word, err = w.next(); err != nil {
			return nil, 0, err
		}
		if header[strings.Replace(key, "centre", "center", 1)], err = parse(word); err != nil {
			return nil, 0, file.Damaged("its header is cut short, or " + key + " is not a number")
		}
	}
}

// Open returns the one step of a grid. A .prj file beside it gives its CRS, and an .aux.xml its scale.
func Open(file *field.File, _ field.Hints) ([]*field.Field, error) {
	header, start, err := readHeader(file)
	if err != nil {
		return nil, err
	}
	rows, columns := header["nrows"], header["ncols"]
	if !(rows >= 1 && columns >= 1) || rows != math.Floor(rows) || columns != math.Floor(columns) {
		return nil, file.Damaged("its header is cut short, or lacks a whole ncols or nrows")
	}
	// Each value takes a digit and a space at least.
	if 2*rows*columns > float64(file.Size-start) {
		return nil, file.Truncated()
	}
	aux := sidecar.Beside(file, 1)
	band := aux.Bands[0]
	f := &field.Field{
		Shape: [3]int{1, int(rows), int(columns)}, CRS: crs.Name(cmp.Or(aux.Whole[sidecar.System], file.Sidecar(".prj"))),
		Units: band.Units(), Scale: band.Number("scale", 1), Offset: band.Number("offset", 0), Notes: aux.Notes,
	}
	if err := file.CheckShape(f.Shape); err != nil {
		return nil, err
	}
	x, dx, xOK := firstCentre(header, "x")
	y, dy, yOK := firstCentre(header, "y")
	if !xOK || !yOK {
		return nil, file.Damaged("its header lacks a corner or a positive cellsize")
	}
	f.X, f.Y = field.Axis(x, dx, int(columns)), field.Axis(y+(rows-1)*dy, -dy, int(rows))
	f.Chunk[field.Column] = int(columns)

	g := &grid{field: f, start: start, words: words{file: file, offset: start}, noData: -9999}
	if noData, given := header["nodata_value"]; given {
		g.noData = noData
	}
	f.Read, g.noData = g.read, band.Number(sidecar.NoData, g.noData)
	return []*field.Field{f}, nil
}

func firstCentre(header map[string]float64, axis string) (centre, spacing float64, ok bool) {
	if spacing, ok = header["d"+axis]; !ok {
		spacing = header["cellsize"]
	}
	if centre, ok = header[axis+"llcenter"]; !ok {
		centre, ok = header[axis+"llcorner"]
		centre += spacing / 2
	}
	return centre, spacing, ok && spacing > 0
}

// grid reads on from where it stopped, since a row can be found only by counting.
type grid struct {
	words
	field  *field.Field
	start  int64
	noData float64
	// passed counts the values before the next word.
	passed int
	// fewest is the least number of decimals in a value so far, plus 1.
	fewest int
}

func (g *grid) read(w field.Window, dst []float64) error {
	width := g.field.Shape[field.Column]
	for i := range dst {
		index := (w.Start[field.Row]+i/w.Count[field.Column])*width + w.Start[field.Column] + i%w.Count[field.Column]
		if index < g.passed {
			g.offset, g.rest, g.passed = g.start, nil, 0
		}
		word := ""
		for ; g.passed <= index; g.passed++ {
			var err error
			if word, err = g.next(); err != nil {
				return err
			}
			if word == "" {
				return g.file.Truncated()
			}
		}
		var err error
		if dst[i], err = g.value(word); err != nil {
			return err
		}
	}
	if g.passed == g.field.Shape[field.Row]*width {
		if word, _ := g.next(); word != "" {
			return g.file.Damaged("it has more values than ncols × nrows")
		}
	}
	// Thousands of files may be open, and each would hold a slice.
	g.offset, g.rest = g.position(), nil
	return nil
}

func (g *grid) value(word string) (float64, error) {
	v, err := parse(word)
	if err != nil {
		return 0, g.file.Fault(fault.BadFile, "has %.40q in row %d, which is not a number: correct it", word, (g.passed-1)/g.field.Shape[field.Column]+1)
	}
	// Writers round a float32 marker such as -3.4028235e38 differently in the header.
	if v == g.noData || math.Abs(v) > 1e30 && math.Abs(v/g.noData-1) < 1e-2 || float32(v) == float32(g.noData) && v != math.Trunc(v) {
		return math.NaN(), nil
	}
	_, fraction, _ := strings.Cut(strings.Replace(word, ",", ".", 1), ".")
	if g.position() == g.file.Size {
		// With no line break after it, only its length shows that the last value is whole.
		if len(fraction)+1 < g.fewest {
			return 0, g.file.Truncated()
		}
		g.field.Notes.Extend(field.NoLineBreakNote)
	}
	if g.fewest == 0 || len(fraction)+1 < g.fewest {
		g.fewest = len(fraction) + 1
	}
	if f := g.field; f.Scale != 1 || f.Offset != 0 {
		v = float64(v*f.Scale) + f.Offset
	}
	return v, nil
}
