package raw

import (
	"cmp"
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/bands"
	"github.com/rastercast/rastercast/core/internal/format/crs"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/sidecar"
)

// image is bands of one size in one file.
type image struct {
	bands, rows, columns int64
	sample               field.Type
	// interleave is "bsq", "bil" or "bip": bands follow each other whole, row by row, or pixel by pixel.
	interleave string
	offset     int64
	// bandRow and row are the bytes of one band's row and of all bands', and bandGap those
	// between whole bands. Rows that are not padded may leave the first two 0.
	bandRow, row, bandGap int64

	// x and y are the centre of the first cell, and dy is negative if rows run south. dx is 0 without coordinates.
	x, y, dx, dy float64
	// system is what the header says of the coordinates, and crs what was made of that.
	system, crs string
	marker      float64
	// names, gains and offsets are by band, or nil.
	names          []string
	gains, offsets []float64
	covers         *calendar.Date
}

// overrule applies what GDAL and terra keep beside the image.
func (m *image) overrule(aux *sidecar.Contents) {
	m.crs, m.marker = cmp.Or(crs.Name(aux.Whole[sidecar.System]), m.crs), aux.Bands[0].Number(sidecar.NoData, m.marker)
	for band, items := range aux.Bands {
		m.names[band] = cmp.Or(items.Label(), m.names[band])
		if items["scale"]+items["offset"] == "" {
			continue
		}
		if m.gains == nil {
			m.gains, m.offsets = slices.Repeat([]float64{1}, len(m.names)), make([]float64, len(m.names))
		}
		m.gains[band], m.offsets[band] = items.Number("scale", m.gains[band]), items.Number("offset", m.offsets[band])
	}
}

// layout returns the array, and its axes for bands, rows and columns.
func (m *image) layout(file *field.File) (field.Array, [4]int, error) {
	a, size := field.Array{File: file, Type: m.sample, Offset: m.offset}, int64(m.sample.Size)
	if err := file.CheckShape([3]int{int(m.bands), int(m.rows), int(m.columns)}); err != nil {
		return a, [4]int{}, err
	}
	bandRow := max(m.bandRow, m.columns*size)
	if float64(m.bands)*(float64(m.rows)*float64(bandRow)+float64(m.bandGap)) > 2*float64(file.Size) || float64(m.rows)*float64(m.row) > 2*float64(file.Size) {
		return a, [4]int{}, file.Truncated()
	}
	var axes [4]int
	switch m.interleave {
	case "bsq":
		a.Strides, axes = []int64{m.rows*bandRow + m.bandGap, bandRow, size}, [4]int{0, 1, 2, -1}
	case "bil":
		a.Strides, axes = []int64{max(m.row, m.bands*bandRow), bandRow, size}, [4]int{1, 0, 2, -1}
	case "bip":
		a.Strides, axes = []int64{max(m.row, m.columns*m.bands*size), m.bands * size, size}, [4]int{2, 0, 1, -1}
	default:
		return a, axes, file.Damaged("its header has no valid order of bands")
	}
	end := m.offset + size
	for role, n := range []int64{m.bands, m.rows, m.columns} {
		end += (n - 1) * a.Strides[axes[role]]
	}
	// Nothing else would show that the header has the wrong type or shape.
	if file.Size-end >= bandRow+m.bandGap+max(0, m.row-m.bands*bandRow) {
		return a, axes, file.Fault(fault.BadFile, "has %d bytes, and its header describes %d: check that the two belong together", file.Size, end)
	}
	return a, axes, file.Holds(0, end)
}

func (m *image) fields(file *field.File, hints field.Hints) ([]*field.Field, error) {
	array, axes, err := m.layout(file)
	if err != nil {
		return nil, err
	}
	if len(m.names) != int(m.bands) {
		m.names = make([]string, m.bands)
	}
	aux := sidecar.Beside(file, len(m.names))
	m.overrule(aux)
	base := field.Field{Shape: [3]int{0, int(m.rows), int(m.columns)}, Notes: aux.Notes, CRS: m.crs, Covers: m.covers, Single: m.sample.Single() && m.gains == nil}
	if base.Chunk[field.Step] = int(m.bands); m.interleave != "bip" {
		base.Chunk[field.Step] = 1
	}
	if m.dx == 0 {
		base.NumberCells()
	} else {
		base.X, base.Y = field.Axis(m.x, m.dx, int(m.columns)), field.Axis(m.y, m.dy, int(m.rows))
	}
	if m.crs == "" && m.system != "" {
		base.Notes.Extend(crs.Unknown(m.system))
	}
	groups, err := bands.Groups(m.names, hints.DateOrder, "")
	if err != nil {
		base.DatesErr = file.Within(err, fault.InBandNames)
	}
	var fields []*field.Field
	for _, g := range groups {
		f := base
		f.Name, f.Shape[field.Step], f.Dates, f.Calendar, f.Notes = g.Name, len(g.Members), g.Dates, g.Calendar, slices.Concat(g.Notes, base.Notes)
		f.Units = aux.Bands[g.Members[0]].Units()
		if f.Mosaic, f.Secondary = g.Mosaic, g.IsQuality(); m.gains != nil {
			f.Scale, f.Offset = m.gains[g.Members[0]], m.offsets[g.Members[0]]
		}
		f.Read = func(w field.Window, dst []float64) error {
			return m.read(array, axes, g.Members[w.Start[field.Step]:][:w.Count[field.Step]], w, dst)
		}
		fields = append(fields, &f)
	}
	return fields, nil
}

// read fetches each run of neighbouring bands at once.
func (m *image) read(array field.Array, axes [4]int, members []int, w field.Window, dst []float64) error {
	cells := w.Count[field.Row] * w.Count[field.Column]
	for len(members) > 0 {
		n := 1
		for n < len(members) && members[n] == members[0]+n {
			n++
		}
		w.Start[field.Step], w.Count[field.Step] = members[0], n
		if err := field.ReadAxes(array.Read, 3, axes, w, dst[:n*cells]); err != nil {
			return err
		}
		blank(dst[:n*cells], m.sample, m.marker)
		for i := 0; m.gains != nil && i < n*cells; i++ {
			band := members[i/cells]
			dst[i] = dst[i]*m.gains[band] + m.offsets[band]
		}
		members, dst = members[n:], dst[n*cells:]
	}
	return nil
}
