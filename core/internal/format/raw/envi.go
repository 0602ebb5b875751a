package raw

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/crs"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// enviTypes are by "data type". The gaps are complex numbers and text.
var enviTypes = [...]field.Type{
	1: {Kind: 'u', Size: 1}, 2: {Kind: 'i', Size: 2}, 3: {Kind: 'i', Size: 4}, 4: {Kind: 'f', Size: 4}, 5: {Kind: 'f', Size: 8},
	12: {Kind: 'u', Size: 2}, 13: {Kind: 'u', Size: 4}, 14: {Kind: 'i', Size: 8}, 15: {Kind: 'u', Size: 8},
}

// envi reads lines of "name = value", in which a value in braces may run over several lines.
func (h *header) envi(text string) *image {
	for text != "" {
		line, rest, _ := strings.Cut(text, "\n")
		if name, value, found := strings.Cut(line, "="); found && !strings.HasPrefix(line, ";") {
			if strings.HasPrefix(strings.TrimSpace(value), "{") {
				value, rest, _ = strings.Cut(text[len(name)+strings.Index(value, "{")+2:], "}")
			}
			h.entries[strings.Join(strings.Fields(strings.ToLower(strings.ReplaceAll(name, "_", " "))), " ")] = strings.TrimSpace(value)
		}
		text = rest
	}
	m := &image{
		bands: h.count("bands", 1), rows: h.count("lines", -1), columns: h.count("samples", -1), offset: h.count("header offset", 0),
		interleave: cmp.Or(h.word("interleave"), "bsq"), marker: h.marker("data ignore value"), names: h.list("band names"),
	}
	if code := h.count("data type", -1); code < int64(len(enviTypes)) {
		m.sample = enviTypes[code]
	}
	if m.sample.BigEndian = h.count("byte order", 0) == 1; !m.sample.Valid() {
		h.fail(h.file.Fault(fault.Unsupported, "does not hold real numbers: convert it with `gdal_translate -ot Float32 FILE out.tif`"))
	}
	if h.has("data gain values") || h.has("data offset values") {
		m.gains, m.offsets = h.byBand("data gain values", m.bands, 1), h.byBand("data offset values", m.bands, 0)
	}
	if date, err := calendar.Standard.Parse(h.entries["acquisition time"]); err == nil {
		m.covers = &date
	}
	h.mapInfo(m)
	m.crs = cmp.Or(crs.Name(h.entries["coordinate system string"]), crs.Name(h.file.Sidecar(".prj")), m.crs)
	return m
}

func (h *header) list(name string) []string {
	if !h.has(name) {
		return nil
	}
	items := strings.Split(h.entries[name], ",")
	for i, item := range items {
		items[i] = strings.TrimSpace(item)
	}
	return items
}

func (h *header) byBand(name string, bands int64, otherwise float64) []float64 {
	if !h.has(name) {
		return slices.Repeat([]float64{otherwise}, int(min(bands, field.MaxSteps)))
	}
	var numbers []float64
	for _, item := range h.list(name) {
		numbers = append(numbers, h.parse(name, item))
	}
	if len(numbers) != int(bands) {
		h.bad(name)
	}
	return numbers
}

// mapInfo reads {projection, column, row, x, y, dx, dy, …}, which ties a place to a point of
// the image. Column 1 and row 1 are the first pixel's outer corner.
func (h *header) mapInfo(m *image) {
	const name = "map info"
	h.entries[name] = h.word(name)
	info := h.list(name)
	if len(info) < 7 {
		if info != nil {
			h.bad(name)
		}
		return
	}
	at := func(i int) float64 { return h.parse(name, info[i]) }
	if m.dx, m.dy = at(5), -at(6); m.dx == 0 || m.dy == 0 {
		h.bad(name)
	}
	for _, item := range info[7:] {
		switch key, value, _ := strings.Cut(item, "="); {
		case strings.TrimSpace(key) != "rotation" || h.parse(name, value) == 0:
		case h.parse(name, value) == 180: // GDAL's mark for rows that run north
			m.dy = -m.dy
		default:
			h.fail(h.file.Fault(fault.Unsupported, "is a rotated image: convert it with `gdalwarp FILE out.tif`"))
		}
	}
	m.x, m.y = at(3)+(1.5-at(1))*m.dx, at(4)+(1.5-at(2))*m.dy
	if info[0] != "arbitrary" {
		m.system = info[0]
	}
	switch {
	case strings.HasPrefix(info[0], "geographic"):
		m.crs = cube.LonLat
	case info[0] == "utm" && len(info) > 9 && info[9] == "wgs-84" && !strings.Contains(h.entries[name], "feet"):
		if zone, series := int(at(7)), map[string]int{"north": 32600, "south": 32700}[info[8]]; zone >= 1 && zone <= 60 && series > 0 {
			m.crs = "EPSG:" + strconv.Itoa(series+zone)
		}
	}
}
