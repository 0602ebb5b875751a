package geotiff

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/crs"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// Write returns a north-up image with a band for each step, named by its date.
// Further layers are further pages, which GDAL lists as subdatasets.
func Write(p *field.Product) ([]byte, error) {
	c := p.Layers[0].Cube
	x, xOK := evenAxis(c.X, 1, false)
	y, yOK := evenAxis(c.Y, -1, cube.IsGeographic(c.CRS))
	switch {
	case c.Layout == cube.Points:
		return nil, fault.Of(fault.GeoTIFFOfPoints)
	case !xOK || !yOK:
		return nil, fault.Of(fault.GeoTIFFUneven)
	case c.Steps() > maxBands:
		return nil, fault.Of(fault.GeoTIFFTooLong, "limit", maxBands, "steps", c.Steps())
	}
	x.spacing, y.spacing = cmp.Or(x.spacing, y.spacing, 1), cmp.Or(y.spacing, x.spacing, 1)

	out := append(make([]byte, 0, p.Size()+len(p.Layers)*(4096+256*c.Steps())), "II*\x00\x00\x00\x00\x00"...)
	link := 4
	for _, layer := range p.Layers {
		start := len(out)
		for step := range c.Steps() {
			for _, row := range y.order {
				for _, column := range x.order {
					out = layer.AppendValue(out, step*c.Cells()+row*len(c.X)+column, false)
				}
			}
		}
		tags := slices.Concat(imageTags(layer, start), placeTags(c.CRS, x, y),
			[]tag{textTag(tagMetadata, metadataOf(p, layer)), textTag(tagNoData, "nan")})
		out, link = appendDirectory(out, link, tags)
	}
	return out, nil
}

// axis is an evenly spaced axis in the order that it is written.
type axis struct {
	order []int
	// spacing is positive, or 0 for a single cell.
	first, spacing float64
}

// evenAxis sorts coordinates in a direction, and reports whether they are even to
// a twentieth of a cell. The last latitude may be short if a whole cell's centre would
// lie past the South Pole, as after coarsening.
func evenAxis(values []float64, direction int, latitude bool) (axis, bool) {
	a := axis{order: field.Order(len(values), func(i, j int) int { return direction * cmp.Compare(values[i], values[j]) })}
	a.first = values[a.order[0]]
	last := len(values) - 1
	distance := func(i int) float64 { return math.Abs(values[a.order[i]] - a.first) }
	if latitude && last > 1 && distance(last)-distance(last-1) < 0.95*distance(1) && values[a.order[last-1]]-distance(1) < -90 {
		last--
	}
	if last > 0 {
		a.spacing = distance(last) / float64(last)
	}
	for i := 1; i < len(values); i++ {
		slack := 0.05
		if i > last {
			slack = 0.5
		}
		if !(math.Abs(distance(i)/a.spacing-float64(i)) < slack) {
			return a, false
		}
	}
	return a, true
}

type tag struct {
	id, code, count int
	data            []byte
}

func numberTag(id, code int, values ...float64) tag {
	t := tag{id: id, code: code, count: len(values)}
	for _, v := range values {
		switch code {
		case typeShort:
			t.data = binary.LittleEndian.AppendUint16(t.data, uint16(v))
		case typeLong:
			t.data = binary.LittleEndian.AppendUint32(t.data, uint32(v))
		default:
			t.data = binary.LittleEndian.AppendUint64(t.data, math.Float64bits(v))
		}
	}
	return t
}

func textTag(id int, text string) tag {
	return tag{id: id, code: typeText, count: len(text) + 1, data: []byte(text + "\x00")}
}

// imageTags describe a layer whose bands follow each other from start, one strip each.
func imageTags(layer field.Layer, start int) []tag {
	bands, size := layer.Steps(), float64(layer.ValueSize())
	each := func(v float64) []float64 { return field.Axis(v, 0, bands) }
	strip := float64(layer.Cells()) * size
	tags := []tag{
		numberTag(tagWidth, typeLong, float64(len(layer.X))),
		numberTag(tagHeight, typeLong, float64(len(layer.Y))),
		numberTag(tagBitsPerSample, typeShort, each(8*size)...),
		numberTag(tagCompression, typeShort, uncompressed),
		numberTag(tagPhotometric, typeShort, 1),
		numberTag(tagStripOffsets, typeLong, field.Axis(float64(start), strip, bands)...),
		numberTag(tagSamplesPerPixel, typeShort, float64(bands)),
		numberTag(tagRowsPerStrip, typeLong, float64(len(layer.Y))),
		numberTag(tagStripSizes, typeLong, each(strip)...),
		numberTag(tagPlanar, typeShort, 2),
		textTag(tagPageName, layer.Name),
	}
	if bands > 1 {
		tags = append(tags, numberTag(tagExtraSamples, typeShort, each(0)[1:]...))
	}
	return append(tags, numberTag(tagSampleFormat, typeShort, each(3)...))
}

func placeTags(system string, x, y axis) []tag {
	tags := []tag{
		numberTag(tagPixelScale, typeDouble, x.spacing, y.spacing, 0),
		numberTag(tagTiePoints, typeDouble, 0, 0, 0, x.first-x.spacing/2, y.first+y.spacing/2, 0),
	}
	keys := func(model float64, last ...float64) tag {
		return numberTag(tagGeoKeys, typeShort, append([]float64{1, 1, 0, 3, keyModel, 0, 1, model, keyRaster, 0, 1, pixelIsArea}, last...)...)
	}
	switch code := crs.Code(system); {
	case code > 0 && cube.IsGeographic(system):
		return append(tags, keys(modelGeographic, keyGeographic, 0, 1, float64(code)))
	case code > 0 && code < userDefined:
		return append(tags, keys(modelProjected, keyProjected, 0, 1, float64(code)))
	case strings.Contains(system, "[") && len(system) < userDefined:
		citation := wktPrefix + system + "|"
		return append(tags, keys(userDefined, keyCitation, tagGeoText, float64(len(citation)), 0), textTag(tagGeoText, citation))
	}
	return tags
}

func metadataOf(p *field.Product, layer field.Layer) string {
	elements := []string{"<GDALMetadata>\n"}
	pairs := append([][2]string{
		{field.VersionKey, p.Version}, {field.NameKey, layer.Name}, {field.CRSKey, layer.CRS}, {"standard_name", layer.StandardName},
		{"long_name", layer.LongName}, {"calendar", string(layer.Calendar)}, {"comment", strings.Join(p.Notes, "\n")},
	}, p.Settings()...)
	if layer.Suffix == "" {
		periods := make([]string, len(layer.TimeBounds))
		for i, bounds := range layer.TimeBounds {
			periods[i] = field.PeriodText(bounds)
		}
		pairs = append(pairs, [][2]string{{field.StatisticKey, layer.Statistic}, {field.PeriodKey, strings.Join(periods, " ")}, {field.ManifestKey, p.Manifest}}...)
	}
	for _, pair := range pairs {
		elements = append(elements, item(pair[0], -1, pair[1]))
	}
	for band := range layer.Steps() {
		if layer.Time != nil {
			elements = append(elements, item("description", band, layer.Time[band]))
		}
		elements = append(elements, item("unittype", band, layer.Units))
	}
	return strings.Join(elements, "") + "</GDALMetadata>"
}

// appendDirectory writes tags, which are in order, and points the offset at link to
// them. It returns where the offset of the next directory goes.
func appendDirectory(out []byte, link int, tags []tag) ([]byte, int) {
	le := binary.LittleEndian
	entries := le.AppendUint16(nil, uint16(len(tags)))
	for _, t := range tags {
		entries = le.AppendUint32(le.AppendUint16(le.AppendUint16(entries, uint16(t.id)), uint16(t.code)), uint32(t.count))
		if len(t.data) <= 4 {
			entries = append(append(entries, t.data...), make([]byte, 4-len(t.data))...)
			continue
		}
		entries = le.AppendUint32(entries, uint32(len(out)))
		out = append(append(out, t.data...), make([]byte, len(t.data)%2)...)
	}
	le.PutUint32(out[link:], uint32(len(out)))
	out = append(out, entries...)
	return append(out, 0, 0, 0, 0), len(out)
}
