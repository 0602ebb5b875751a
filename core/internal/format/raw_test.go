package format

import (
	"context"
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
)

const (
	plainENVI = "ENVI\r\nsamples = 3\r\nlines = 2\r\nbands = 2\r\ndata type = 2\r\nbyte order = 1\r\ninterleave = bsq\r\ndata ignore value = 4\r\n" +
		"map info = {Geographic Lat/Lon, 1, 1, 30, 12, 2, 1, WGS-84}\r\nband names = {\r\n X2001.01.01,\r\n X2001.02.01}\r\n"
	plainBIL = "BYTEORDER M\nLAYOUT BIL\nNROWS 2\nNCOLS 3\nNBANDS 2\nNBITS 16\nULXMAP 31\nULYMAP 11.5\nXDIM 2\nYDIM 1\nNODATA 4\n"
	plainGRD = "[georeference]\nnrows=2\nncols=3\nxmin=30\nxmax=36\nymin=10\nymax=12\nprojection=+proj=longlat +datum=WGS84\n" +
		"[data]\ndatatype=INT2S\nbyteorder=big\nnbands=2\nbandorder=BIP\nnodatavalue=4\n[description]\nlayername=a:b\nzvalues=time:2001-01-01:2001-02-01\n"
	plainCTL = "* a comment\ndset ^a.dat\noptions big_endian\nundef 4\nxdef 3 linear 31 2\nydef 2 levels\n 10.5\n 11.5\nzdef 2 levels 850,500\n" +
		"tdef 2 linear 00Z01jan2001 1mo\nvars 1\nrain 0 -1,40,2,-1 rainfall [mm]\nendvars\n"

	rawPlace  = "x=[31 33 35] y=[11.5 10.5]"
	rawMonths = "time=[2001-01-01 2001-02-01]"
)

// twelve are the numbers from 0, as big-endian int16.
var twelve = encode(binary.BigEndian, []int16{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})

// paired returns a header, with each pair of changes made, and its data.
func paired(extension, header string, data []byte, changes ...string) []file {
	name := map[string]string{".hdr": "a.bil", ".grd": "a.gri", ".ctl": "a.dat"}[extension]
	return []file{{"a" + extension, []byte(strings.NewReplacer(changes...).Replace(header))}, {name, data}}
}

func TestHeaders(t *testing.T) {
	envi := func(changes ...string) []file { return paired(".hdr", plainENVI, twelve, changes...) }
	floats := encode(binary.LittleEndian, []float32{1, 2, 3, 4, 5, -3.4028235e38})
	check(t, []example{
		{"ENVI", envi(), Options{}, has(rawPlace, rawMonths, "crs=EPSG:4326", "[0 1 2 3 NaN 5 6 7 8 9 10 11]")},
		{"by line", envi("bsq", "bil"), Options{}, has("[0 1 2 6 7 8 3 NaN 5 9 10 11]")},
		{"a box, by pixel", envi("bsq", "bip"), Options{BBox: []float64{33, 10, 35, 11}}, has("[8 10 9 11]")},
		{"gains", envi("bands = 2", "bands = 2\ndata gain values = {2, 0.5}"), Options{}, has("[0 2 4 6 NaN 10 3 3.5 4 4.5 5 5.5]")},
		{"a tie at a centre", envi("Geographic Lat/Lon, 1, 1, 30, 12, 2, 1,", "UTM, 2.5, 1.5, 33, 11.5, 2, 1, 33, South,"), Options{}, has(rawPlace, "EPSG:32733")},
		{"an unknown system", envi("Geographic Lat/Lon", "Bonne"), Options{}, has("crs=;", "(bonne) is not")},
		{"rotated", envi("WGS-84", "rotation=20"), Options{}, has("unsupported", "gdalwarp")},
		{"too few bytes", envi("type = 2", "type = 4"), Options{}, has("bad-file", "truncated")},
		{"too many bytes", envi("type = 2", "type = 1"), Options{}, has("bad-file", "belong together")},
		{"no data", envi()[:1], Options{}, has("bad-file", "only a header")},
		{"no header", envi()[1:], Options{}, has("unsupported", ".hdr")},
		{"ESRI", append(paired(".hdr", plainBIL, twelve), file{"a.stx", []byte("1 0 11")}), Options{}, has(rawPlace, "[0 1 2 6 7 8 3 NaN 5 9 10 11]")},
		{"padded rows", paired(".hdr", plainBIL, twelve, "NBANDS 2", "TOTALROWBYTES 10\nSKIPBYTES 4"), Options{}, has("[2 3 NaN 7 8 9]")},
		{".flt", []file{{"a.flt", floats}, {"a.hdr", []byte("ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 2\nNODATA_value -3.4e38\nbyteorder LSBFIRST")}},
			Options{}, has("x=[1 3 5] y=[3 1]", "[1 2 3 4 5 NaN]")},
		{"R's months", paired(".grd", plainGRD+"\nzvalues=time:1990-03:1990-04\n", twelve), Options{}, has("time=[1990-03-01 1990-04-01]")},
		{"R", paired(".grd", plainGRD, twelve), Options{}, has(rawPlace, rawMonths, "crs=EPSG:4326", "[0 2 NaN 6 8 10 1 3 5 7 9 11]")},
	})
}

func TestGrADS(t *testing.T) {
	ctl := func(changes ...string) []file { return paired(".ctl", plainCTL, twelve, changes...) }
	mark := []byte{0, 0, 0, 12}
	records := slices.Concat(mark, twelve[:12], mark, mark, twelve[12:], mark)
	monthly := []file{ctl("^a.dat", "/data/r%y4%mc.bin", "options", "options template", "tdef 2", "tdef 5")[0], {"r2001jan.bin", twelve[:12]}, {"r2001mar.bin", twelve[12:]}}
	check(t, []example{
		{"plain", ctl(), Options{}, has("name=rain; units=mm; crs=EPSG:4326", rawPlace, rawMonths, "[3 NaN 5 0 1 2 9 10 11 6 7 8]")},
		{"yrev", ctl("options", "options yrev"), Options{}, has("[0 1 2 3 NaN 5 6 7 8 9 10 11]")},
		{"sequential", paired(".ctl", plainCTL, records, "options", "options sequential"), Options{}, has("[3 NaN 5 0 1 2 9 10 11 6 7 8]")},
		{"sequential unsaid", paired(".ctl", plainCTL, records), Options{}, has("bad-file", "no whole number")},
		{"levels", ctl("tdef 2", "tdef 1", "rain 0", "rain 2"), Options{Level: new(500.0)}, has("[9 10 11 6 7 8]")},
		{"zrev", ctl("tdef 2", "tdef 1", "rain 0", "rain 2", "options", "options zrev"), Options{Level: new(500.0)}, has("[3 NaN 5 0 1 2]")},
		{"variables", ctl("tdef 2", "tdef 1", "vars 1", "vars 2\nsnow 0 -1,40,2 snow"), Options{Variable: "rain"}, has("[9 10 11 6 7 8]")},
		{"hours", ctl("00Z01jan2001 1mo", "18:30z28FEB04 12hr", "options", "options 365_day_calendar"), Options{}, has("[2004-02-28T18:30:00 2004-03-01T06:30:00]")},
		{"a template", monthly, Options{}, has("time=[2001-01-01 2001-03-01]", "9 10 11 6 7 8]", "describes 5 steps, and the data hold 2")},
		{"a unit in full", ctl("1mo", "1month"), Options{}, has(rawMonths)},
		{"words after the count", ctl("vars 1", "vars 1 (rain only)"), Options{}, has(rawMonths)},
		{"CHSUB", append(ctl("^a.dat", "^r%ch.bin", "options", "chsub 1 1 2001jan\nchsub 2 2 2001mar\noptions template")[:1], monthly[1:]...), Options{}, has(rawMonths, "9 10 11 6 7 8]")},
		{"more data", ctl("tdef 2", "tdef 1"), Options{}, has("more steps than the 1")},
		{"no data", ctl()[:1], Options{}, has("bad-file", "a.dat, which is not among")},
		{"stations", ctl("undef", "dtype station\nundef"), Options{}, has("unsupported", "CSV")},
		{"projected", ctl("undef", "pdef 3 2 lcc\nundef"), Options{}, has("unsupported", "PDEF")},
	})
}

// fuzzHeader opens mutations of a header with the same data. Each must give a sound cube or a coded error.
func fuzzHeader(f *testing.F, extension string, seeds ...string) {
	f.Helper()
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, header string) {
		before := allocated()
		sources, _ := sourcesOf(paired(extension, header, twelve))
		c, err := Open(context.Background(), sources, Options{DateOrder: "dmy"})
		if sources == nil {
			return // a header that starts as gzip does
		}
		if err == nil {
			if _, err := cube.Checked(c); err != nil {
				t.Fatal(err)
			}
		} else if fault.CodeOf(err) == fault.Internal {
			t.Fatal(err)
		}
		if size := allocated() - before; size > maxAllocation {
			t.Fatalf("%d bytes made it allocate %d", len(header), size)
		}
	})
}

func FuzzENVI(f *testing.F) {
	fuzzHeader(f, ".hdr", plainENVI, plainENVI+"map info={UTM,1,1,0,0,1,1,33,North,WGS-84,rotation=180}\ndata gain values={1,2}\nheader offset=0\nacquisition time=2001-01-01")
}

func FuzzBIL(f *testing.F) {
	fuzzHeader(f, ".hdr", plainBIL, "ncols 3\nnrows 1\nxllcorner 0\nyllcenter 0\ncellsize 2\npixeltype float\nskipbytes 8\ntotalrowbytes 16\nbandrowbytes 12\nbandgapbytes 0")
}

func FuzzRRaster(f *testing.F) { fuzzHeader(f, ".grd", plainGRD) }

func FuzzGrADS(f *testing.F) {
	fuzzHeader(f, ".ctl", plainCTL, "dset a.dat\noptions template sequential yrev zrev\nfileheader 4\ntheader 0\nxyheader 0\nundef -9e33\nxdef 3 linear 0 1\n"+
		"ydef 1 linear 0 1\ntdef 9 linear 6:30z1feb99 6hr\nvars 1\na 1 99\nendvars", strings.Replace(plainCTL, "^a.dat\noptions", "%y4%mc%j3\noptions template", 1))
}
