package raw

import (
	"cmp"
	"path"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/crs"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// esri reads the lines of "name value" beside a .bil, .bsq, .bip or .flt file.
func (h *header) esri(text string) *image {
	for line := range strings.Lines(strings.ToLower(strings.TrimPrefix(text, "\ufeff"))) {
		if words := strings.Fields(line); len(words) > 1 {
			h.entries[strings.TrimSuffix(words[0], "_value")] = words[1]
		}
	}
	extension := strings.TrimPrefix(path.Ext(strings.TrimSuffix(strings.ToLower(h.file.Name), ".gz")), ".")
	m := &image{
		bands: h.count("nbands", 1), rows: h.count("nrows", -1), columns: h.count("ncols", -1), offset: h.count("skipbytes", 0),
		bandRow: h.count("bandrowbytes", 0), row: h.count("totalrowbytes", 0), bandGap: h.count("bandgapbytes", 0),
		interleave: cmp.Or(h.word("layout"), h.word("interleaving"), "bil"), marker: h.marker("nodata"), crs: crs.Name(h.file.Sidecar(".prj")),
	}
	m.sample = field.Type{Kind: 'u', Size: 1, BigEndian: strings.HasPrefix(h.word("byteorder"), "m")}
	switch kind := h.word("pixeltype"); {
	case strings.HasPrefix(kind, "f"), kind == "" && extension == "flt":
		m.sample.Kind, m.sample.Size = 'f', 4
	case strings.HasPrefix(kind, "s"), kind == "" && m.marker < 0:
		m.sample.Kind = 'i'
	}
	bits := h.count("nbits", 8*int64(m.sample.Size))
	if m.sample.Size = int(bits / 8); bits%8 != 0 || !m.sample.Valid() {
		h.fail(h.file.Fault(fault.Unsupported, "has pixels of %d bits: convert it with `gdal_translate -ot Float32 FILE out.tif`", bits))
	}

	if !h.has("ulxmap") && !h.has("xllcorner") && !h.has("xllcenter") {
		return m
	}
	side := h.number("cellsize", 1)
	if m.dx, m.dy = h.number("xdim", side), -h.number("ydim", side); m.dx <= 0 || m.dy >= 0 {
		h.bad("size of a cell")
	}
	m.x = h.number("ulxmap", h.number("xllcenter", h.number("xllcorner", 0)+m.dx/2))
	m.y = h.number("ulymap", h.number("yllcenter", h.number("yllcorner", 0)-m.dy/2)-float64(m.rows-1)*m.dy)
	return m
}
