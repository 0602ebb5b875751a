package format

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
)

func TestGeoTIFFEncodings(t *testing.T) {
	for flags := range 32 {
		for _, coding := range [][2]int{{1, 1}, {32773, 1}, {5, 1}, {5, 2}, {8, 2}, {8, 3}} {
			f := tif{
				bands: 2, rows: 5, columns: 7, compression: coding[0], predictor: coding[1],
				bigEndian: flags&1 > 0, big: flags&2 > 0, planar: flags&4 > 0, floats: flags&8 > 0 || coding[1] == 3, tile: flags & 16 / 4,
			}
			checkPixels(t, f)
		}
	}
	// Long enough for LZW to fill its table and start again.
	checkPixels(t, tif{bands: 9, rows: 3, columns: 400, compression: 5})
}

func checkPixels(t *testing.T, f tif) {
	t.Helper()
	c := mustOpen(t, one("a.tif", f.bytes()), Options{})
	for i := range f.bands * f.rows * f.columns {
		if want := tifValue(i/c.Cells(), i%c.Cells()/f.columns, i%f.columns); float64(c.Float32[i]) != want {
			t.Fatalf("%+v: value %d is %v, want %v", f, i, c.Float32[i], want)
		}
	}
}

func TestSeaIceFlags(t *testing.T) {
	data := tif{bands: 2, rows: 1, columns: 2, tags: map[uint16]any{42112: bandNames("2010-01", "2010-02")}}.bytes()
	check(t, []example{
		{"NSIDC's name", one("S_201001_concentration_v3.0.tif", data), Options{}, has("[-700 -699 NaN NaN]", "Sea Ice Index")},
		{"another", one("S_201001_thickness_v3.0.tif", data), Options{}, has("[-700 -699 1219 1220]")},
	})
}

func TestGeoTIFFTags(t *testing.T) {
	type tags = map[uint16]any
	// The two bands hold -700 -699 and 1219 1220.
	with := func(own tags) []file {
		return one("scene_2020-05-06.tif", tif{bands: 2, rows: 1, columns: 2, tags: own}.bytes())
	}
	named := func(names ...string) []file { return with(tags{42112: bandNames(names...)}) }
	keys := func(list ...uint16) []uint16 { return append([]uint16{1, 1, 0, uint16(len(list) / 4)}, list...) }
	const scaled = `<Item name="SCALE" sample="1" role="scale">0.5</Item><Item name="OFFSET" sample="1" role="offset">1</Item>` +
		`<Item name="UNITTYPE" sample="0" role="unittype">a &amp;lt; b</Item>`
	const converted = `<Item name="time#units">days since 2000-1-1</Item><Item name="time#calendar">360_day</Item>` +
		`<Item name="NETCDF_DIM_time" sample="0">0</Item><Item name="NETCDF_DIM_time" sample="1">59</Item>`
	damaged := tif{bands: 1, rows: 3, columns: 9, compression: 8}.bytes()
	copy(damaged[24:], bytes.Repeat([]byte{7}, 8))
	check(t, []example{
		{"plain", with(nil), Options{}, has("crs=EPSG:4326; grid x=[10.5 11.5] y=[49.5]", "time=[]")},
		{"no data", with(tags{42113: "-699\x00"}), Options{}, has("values=[-700 NaN 1219")},
		{"scale and units", with(tags{42112: scaled}), Options{}, has("units=a < b;", "values=[-700 -699 610.5 611]")},
		{"R's names", named("X2000.02.18", "X2000.03.05"), Options{}, has("name=scene;", "[2000-02-18 2000-03-05]")},
		{"Earth Engine's names", named("2001_02_01_NDVI", "2001_01_01_NDVI"), Options{}, has("name=NDVI;", "values=[1219 1220 -700")},
		{"two variables", named("2001_01_01_NDVI", "2001_01_01_EVI"), Options{Variable: "EVI"}, has("values=[1219 1220]")},
		{"ambiguous names", named("01/02/2001", "01/03/2001"), Options{}, has("ambiguous", "dateOrder")},
		{"spectral names", named("B02", "B03"), Options{}, has("time=[]")},
		{"converted from NetCDF", with(tags{42112: converted}), Options{}, has("360_day time=[2000-01-01 2000-02-30]")},
		{"pixel is point", with(tags{34735: keys(1025, 0, 1, 2, 3072, 0, 1, 32633)}), Options{}, has("crs=EPSG:32633; grid x=[10 11] y=[50]")},
		{"sinusoidal", with(tags{34735: keys(1024, 0, 1, 1, 2057, 34736, 1, 0, 3075, 0, 1, 24), 34736: []float64{6371007.181}}), Options{}, has("6371007.181,0]", "Sinusoidal")},
		{"rotated", with(tags{33550: nil, 34264: []float64{0, 2, 0, 10, 2, 0, 0, 20, 15: 1}}), Options{}, has("points x=[11 11] y=[21 23]")},
		{"not placed", with(tags{33550: nil}), Options{}, has("x=[0 1] y=[0]", "no coordinates")},
		{"a world file", append(with(tags{33550: nil}), file{"scene_2020-05-06.tfw", []byte("2\n0\n0\n-2\n7\n8\n")}), Options{}, has("x=[7 9] y=[8]")},
		{"opacity", with(tags{338: []uint16{2}}), Options{}, has("values=[-700 -699]")},
		{"sparse", with(tags{273: []uint32{0}, 279: []uint32{0}, 42113: "0\x00"}), Options{}, has("values=[NaN NaN NaN NaN]")},
		{"JPEG", with(tags{259: []uint16{7}}), Options{}, has("unsupported", "gdal_translate")},
		{"a damaged strip", one("a.tif", damaged), Options{}, has("bad-file", "damaged")},
		{"more than the file holds", with(tags{256: []uint32{4e6}}), Options{}, has("bad-file", "truncated")},
	})
}

func TestGeoTIFFMask(t *testing.T) {
	// One row of two pixels, then a page of one bit each, whose byte 0x40 keeps the second.
	image := tif{bands: 1, rows: 1, columns: 2}.bytes()
	image = encode(tif{}.order(), image[:len(image)-4], uint32(len(image)+1), byte(0x40), uint16(5))
	for _, tag := range [][2]int{{254, 4}, {256, 2}, {257, 1}, {273, len(image) - 3}, {279, 1}} {
		image = encode(tif{}.order(), image, uint16(tag[0]), uint16(4), uint32(1), uint32(tag[1]))
	}
	if got := fmt.Sprint(mustOpen(t, one("a.tif", append(image, 0, 0, 0, 0)), Options{}).Float32); got != "[NaN -699]" {
		t.Error(got)
	}
}

// pages returns a TIFF of square pages of those sizes, each filled with its number.
func pages(sizes ...int) []file {
	out := []byte("II*\x00\x08\x00\x00\x00")
	for i, n := range sizes {
		start := len(out) + 2 + 5*12 + 4
		next := uint32(start+n*n) * uint32(min(1, len(sizes)-1-i))
		out = append(out, 5, 0)
		for _, tag := range [][2]int{{256, n}, {257, n}, {258, 8}, {273, start}, {279, n * n}} {
			out = append(out, encode(tif{}.order(), uint16(tag[0]), uint16(4), uint32(1), uint32(tag[1]))...)
		}
		out = append(out, encode(tif{}.order(), next, bytes.Repeat([]byte{byte(i)}, n*n))...)
	}
	return one("a.tif", out)
}

func TestGeoTIFFPages(t *testing.T) {
	check(t, []example{
		{"a thumbnail first", pages(1, 2, 2), Options{}, has("values=[1 1 1 1 2 2 2 2]", "not of 2 × 2")},
		{"a thumbnail last", pages(2, 1), Options{}, has("values=[0 0 0 0]", "passed over")},
		{"a larger page after a stack", pages(1, 1, 2), Options{}, has("values=[0 1]", "passed over")},
		{"too many", pages(slices.Repeat([]int{1}, 1<<16)...), Options{}, has("too-large", "65535 pages")},
	})
}
