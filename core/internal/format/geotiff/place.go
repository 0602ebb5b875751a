package geotiff

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/crs"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/sidecar"
	"github.com/rastercast/rastercast/core/internal/note"
)

// GeoTIFF's keys, and the values of some.
const (
	keyModel      = 1024
	keyRaster     = 1025
	keyGeographic = 2048
	keyProjected  = 3072
	keyCitation   = 3073
	keyProjection = 3074
	keyMethod     = 3075
	keyUnit       = 3076

	modelProjected  = 1
	modelGeographic = 2
	pixelIsArea     = 1
	pixelIsPoint    = 2
	userDefined     = 32767
)

// wktPrefix starts a citation that holds a whole definition, as ESRI and GDAL write it.
const wktPrefix = "ESRI PE String = "

// geoKeys returns the keys that have numbers.
func (d *directory) geoKeys() map[int]float64 {
	keys, doubles := map[int]float64{}, d.numbers[tagGeoDoubles]
	list := d.numbers[tagGeoKeys]
	for i := 4; i+3 < len(list); i += 4 {
		switch value := list[i+3]; {
		case list[i+1] == 0:
			keys[int(list[i])] = value
		case list[i+1] == tagGeoDoubles && value >= 0 && value < float64(len(doubles)):
			keys[int(list[i])] = doubles[int(value)]
		}
	}
	return keys
}

// transform returns a to f, such that the centre of a pixel is at
// x = a·column + b·row + c, y = d·column + e·row + f; or nil.
func (m *image) transform(keys map[int]float64) []float64 {
	scale, tie, matrix := m.numbers[tagPixelScale], m.numbers[tagTiePoints], m.numbers[tagTransformation]
	var t []float64
	switch {
	case len(scale) >= 2 && len(tie) >= 6:
		t = []float64{scale[0], 0, tie[3] - tie[0]*scale[0], 0, -scale[1], tie[4] + tie[1]*scale[1]}
	case len(matrix) == 16:
		t = []float64{matrix[0], matrix[1], matrix[3], matrix[4], matrix[5], matrix[7]}
	default:
		return worldFile(m.file.Sidecar(".tfw") + m.file.Sidecar(".wld"))
	}
	if keys[keyRaster] != pixelIsPoint {
		t[2], t[5] = t[2]+(t[0]+t[1])/2, t[5]+(t[3]+t[4])/2
	}
	return t
}

func worldFile(text string) []float64 { return coefficients(text, 0, 3, 1, 4, 2, 5) }

// geoTransform reads GDAL's six numbers, which place the corner of a pixel.
func geoTransform(text string) []float64 {
	t := coefficients(strings.ReplaceAll(text, ",", " "), 2, 0, 1, 5, 3, 4)
	if t != nil {
		t[2], t[5] = t[2]+(t[0]+t[1])/2, t[5]+(t[3]+t[4])/2
	}
	return t
}

// coefficients returns the first numbers of text, each at its place, or nil.
func coefficients(text string, places ...int) []float64 {
	words, t := strings.Fields(text), make([]float64, len(places))
	if len(words) < len(places) {
		return nil
	}
	for i, place := range places {
		var err error
		if t[place], err = strconv.ParseFloat(words[i], 64); err != nil {
			return nil
		}
	}
	return t
}

// place gives f the image's cells. Those of a rotated image are points.
func (m *image) place(f *field.Field, whole sidecar.Items) error {
	keys := m.geoKeys()
	t := geoTransform(whole[sidecar.Transform])
	if t == nil {
		t = m.transform(keys)
	}
	switch {
	case t == nil:
		f.NumberCells()
		return nil
	case !(math.Abs(t[0]*t[4]-t[1]*t[3]) > 0):
		return m.file.Damaged("its pixels have no size")
	case t[1] == 0 && t[3] == 0:
		f.X, f.Y = field.Axis(t[2], t[0], m.width), field.Axis(t[5], t[4], m.height)
	case m.width*m.height > maxSide:
		return m.file.Fault(fault.TooLarge, "is rotated and has over %d pixels: turn it north up with `gdalwarp in.tif out.tif`", maxSide)
	default:
		f.X, f.Y = make([]float64, 0, m.width*m.height), make([]float64, 0, m.width*m.height)
		for row := range m.height {
			f.X = append(f.X, field.Axis(t[2]+t[1]*float64(row), t[0], m.width)...)
			f.Y = append(f.Y, field.Axis(t[5]+t[4]*float64(row), t[3], m.width)...)
		}
		f.Points = true
		f.Notes.Add(note.GridAsPoints, "case", "rotated")
	}
	if f.CRS = cmp.Or(crs.Name(whole[sidecar.System]), m.system(keys)); f.CRS == "" {
		f.CRS = crs.Name(m.file.Sidecar(".prj"))
	}
	if f.CRS == "" && (keys[keyModel] == modelProjected || keys[keyMethod] > 0) {
		f.Notes.Add(note.UnknownCRS, "case", "geotiff", "number", keys[keyMethod])
	}
	return nil
}

func (m *image) system(keys map[int]float64) string {
	if code := keys[keyProjected]; code > 0 && code < userDefined {
		return "EPSG:" + strconv.Itoa(int(code))
	}
	if _, wkt, ok := strings.Cut(m.texts[tagGeoText], wktPrefix); ok {
		return crs.Name(wkt[:strings.LastIndexByte(wkt, ']')+1])
	}
	if keys[keyModel] == modelGeographic || keys[keyModel] == 0 && keys[keyGeographic] > 0 {
		return cube.LonLat
	}
	return projectionOf(keys).WKT()
}

// projectionOf reads a system that is defined key by key, as MODIS's sinusoidal one is.
func projectionOf(keys map[int]float64) crs.Projection {
	// first returns the first of several keys under which a parameter may stand.
	first := func(ids ...int) float64 {
		for _, id := range ids {
			if v, ok := keys[id]; ok {
				return v
			}
		}
		return 0
	}
	p := crs.Projection{
		Method:    crs.MethodInGeoTIFF(int(keys[keyMethod])),
		Longitude: first(3084, 3088, 3095, 3080), Latitude: first(3085, 3089, 3081), Scale: first(3092, 3093),
		Easting: first(3086, 3082), Northing: first(3087, 3083),
	}
	if parallel, ok := keys[3078]; ok {
		p.Parallels = []float64{parallel, first(3079, 3078)}
	}
	// EPSG numbers the UTM zones from 16001 in the north and from 16101 in the south.
	code := int(keys[keyProjection])
	if zone := code % 100; (code/100 == 160 || code/100 == 161) && zone >= 1 && zone <= 60 {
		p = crs.UTM(zone, code/100 == 161)
	}
	p.Radius, p.Minor, p.InverseFlattening = first(2057), first(2058), first(2059)
	switch keys[keyUnit] {
	case 0, 9001:
	case 9002:
		p.Unit = crs.Foot
	case 9003:
		p.Unit = crs.USFoot
	case 9036:
		p.Unit = 1000
	default:
		if p.Unit = first(3077); p.Unit == 0 {
			p.Method = ""
		}
	}
	return p
}
