package raw

import (
	"cmp"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/crs"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// rraster reads the lines of "name=value" in a .grd file. Its sections repeat no name.
func (h *header) rraster(text string) *image {
	for line := range strings.Lines(text) {
		if name, value, found := strings.Cut(line, "="); found {
			h.entries[strings.ToLower(strings.TrimSpace(name))] = strings.TrimSpace(value)
		}
	}
	m := &image{
		bands: h.count("nbands", 1), rows: h.count("nrows", -1), columns: h.count("ncols", -1),
		interleave: cmp.Or(h.word("bandorder"), "bil"), marker: h.marker("nodatavalue"), names: strings.Split(h.entries["layername"], ":"),
		crs: crs.Name(h.entries["wkt"]),
	}
	if definition := h.entries["projection"]; m.crs == "" && definition != "NA" {
		m.crs, m.system = crs.FromPROJ(definition), definition
	}
	// A type is spelled as FLT4S, INT2U or LOG1S.
	if code := h.word("datatype"); len(code) == 5 {
		m.sample = field.Type{Kind: 'i', Size: int(code[3] - '0'), BigEndian: h.word("byteorder") == "big"}
		if code[0] == 'f' {
			m.sample.Kind = 'f'
		} else if code[4] == 'u' {
			m.sample.Kind = 'u'
		}
	}
	if !m.sample.Valid() {
		h.bad("datatype")
	}
	// What setZ has stored follows its own name.
	if z := strings.Split(h.entries["zvalues"], ":")[1:]; len(z) > 0 && len(z) == int(m.bands) && dates.Is(z[0]) && (len(z[0]) > 4 || z[0] >= "1700" && z[0] <= "2300") {
		m.names = z
	}
	edge := func(name string) float64 { return h.parse(name, h.entries[name]) }
	if m.dx, m.dy = (edge("xmax")-edge("xmin"))/float64(m.columns), (edge("ymin")-edge("ymax"))/float64(m.rows); !(m.dx > 0 && m.dy < 0) {
		h.bad("extent")
	}
	m.x, m.y = edge("xmin")+m.dx/2, edge("ymax")+m.dy/2
	return m
}
