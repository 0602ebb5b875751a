package format

import (
	"context"
	"encoding/binary"
	"runtime/metrics"
	"slices"
	"strings"
	"testing"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/outlook"
)

// maxAllocation is all that reading a fuzzer's small file may allocate.
const maxAllocation = 256 << 20

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// fuzz opens mutations of seeds. Each must give a sound cube or a coded error.
func fuzz(f *testing.F, seeds ...[]byte) {
	f.Helper()
	for _, seed := range seeds {
		f.Add(seed, false)
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, data []byte, cut bool) {
		before := allocated()
		if err := openAny(data, cut); err != nil && fault.CodeOf(err) == fault.Internal {
			t.Fatal(err)
		}
		if size := allocated() - before; size > maxAllocation {
			t.Fatalf("%d bytes made it allocate %d", len(data), size)
		}
	})
}

func openAny(data []byte, cut bool) error {
	sources, err := sourcesOf(one("file", data))
	if err != nil {
		return err
	}
	_, summaries, err := Inspect(context.Background(), sources, &Options{DateOrder: "dmy"})
	if err != nil {
		return err
	}
	s := summaries[0]
	size := 1.0
	for _, n := range s.Shape {
		size *= float64(n)
	}
	// A sparse TIFF or table may rightly describe a large cube in a few bytes.
	if size > 1e6 {
		return nil
	}
	o := Options{Variable: s.Name, DateOrder: "dmy"}
	if s.Levels != nil && (s.Members == 0 || !cut) {
		o.Level = &s.Levels[1]
	}
	if cut {
		o.Coarsen, o.BBox = 2, []float64{s.BBox[0] + 0.5, s.BBox[1], s.BBox[2], s.BBox[3] - 0.5}
	}
	if cut && s.First != "" && len(data)%8 < 4 {
		o.Every, o.Reduce = "year", "sum"
	} else if cut && s.First != "" {
		o.Season, o.Reduce = "Oct-Dec", []string{"mean", "onset", "dry-spell"}[len(data)/8%3]
	}
	c, err := Open(context.Background(), sources, o)
	if err != nil {
		return err
	}
	if _, err := cube.Checked(c); err != nil {
		return fault.New(fault.Internal, "the cube is not sound: %v", err)
	}
	return nil
}

func exported(format string, c *cube.Cube) []byte {
	data, err := Export(Contents{Result: outlook.Result{Mean: c, SD: c}, Model: "lim", Options: []byte("{}")}, format)
	if err != nil {
		panic(err)
	}
	return data
}

var (
	smallGrid   = &cube.Cube{Float32: ramp[float32](8), X: []float64{1, 2}, Y: []float64{4, 3}, Time: []string{"2001-01-01", "2001-02-01"}, CRS: "EPSG:32633"}
	smallPoints = &cube.Cube{Float64: ramp[float64](4), Layout: cube.Points, X: []float64{1, 2}, Y: []float64{4, 3}, Labels: []string{"a", "b"}, CRS: cube.LonLat}
)

func netCDFFixtures() [][]byte {
	records := plainNC(ncVar{"tas", "time lat lon", ramp[int8](18), attrs{"scale_factor": 0.5, "_Unsigned": "true", "valid_range": []int8{0, 9}}})
	records.version, records.dims = 5, "*time=3 lat=2 lon=3"
	levels := plainNC(ncVar{"tas", "lon two lat time", ramp[int16](36), attrs{"_FillValue": int16(3)}},
		ncVar{"time", "time", []float32{0.5, 1.5, 2.5}, attrs{"units": "months since 1-1-1 0:0", "calendar": "360"}})
	model := hindcast("a", "S M L", ncVar{"S", "S", []float64{8, 20}, attrs{"units": "months since 2001-01-01"}},
		ncVar{"L", "L", []float64{1.5, 2.5, 3.5}, attrs{"units": "months", "pointwidth": []float32{1}}}, 2)
	return [][]byte{model.data, library(3, 10.5, 22.5)[0].data, bounded([]float64{1, 2}, 0, 1, 0, 2)[0].data, daily("a", 270, 99).data,
		plainNC().bytes(), records.bytes(), levels.bytes(), curvilinear().bytes(), exported("netcdf", smallGrid), exported("netcdf", smallPoints)}
}

func curvilinear() nc {
	return nc{dims: "time=1 j=2 i=2", vars: []ncVar{
		{"nav_lon", "j i", []float32{179, -179, 178, -178}, attrs{"units": "degrees_east"}},
		{"nav_lat", "j i", []float32{1, 2, 3, 4}, attrs{"units": "degrees_north"}},
		{"sst", "time j i", ramp[float32](4), attrs{"coordinates": "nav_lon nav_lat"}},
	}}
}

func geoTIFFFixtures() [][]byte {
	named := map[uint16]any{42112: bandNames("X2001.01.01", "X2001.02.01"), 42113: "-700\x00"}
	return [][]byte{
		tif{bands: 2, rows: 4, columns: 3, tags: named}.bytes(),
		tif{bands: 2, rows: 4, columns: 3, compression: 5, predictor: 2, bigEndian: true, planar: true}.bytes(),
		tif{bands: 1, rows: 5, columns: 5, compression: 8, predictor: 3, floats: true, tile: 4, big: true}.bytes(),
		tif{bands: 1, rows: 2, columns: 3, compression: 32773}.bytes(),
		exported("geotiff", smallGrid),
	}
}

func npyFixtures() [][]byte {
	return [][]byte{
		npyFile("<f4", "False", "2, 2, 3", encode(binary.LittleEndian, ramp[float32](12))),
		npyFile(">i2", "True", "2, 2, 2, 3", encode(binary.BigEndian, ramp[int16](24))),
	}
}

func FuzzNetCDF(f *testing.F) {
	repeated := curvilinear()
	for i, v := range repeated.vars {
		repeated.vars[i].dims = strings.Replace(v.dims, "j", "i", 1)
	}
	fuzz(f, slices.Concat(netCDFFixtures(), conventionFixtures(), [][]byte{repeated.bytes()})...)
}

func FuzzGeoTIFF(f *testing.F) { fuzz(f, geoTIFFFixtures()...) }
func FuzzNumPy(f *testing.F)   { fuzz(f, npyFixtures()...) }

func FuzzESRI(f *testing.F) {
	fuzz(f, []byte(plainASC), []byte("NCOLS 2\r\nNROWS 1\r\nXLLCENTER 0,5\r\nYLLCENTER 1\r\nDX 1\r\nDY 2\r\nnan 1e3"))
}

// FuzzTable reaches the spellings of dates too, in cells and in headings.
func FuzzTable(f *testing.F) {
	fuzz(f, []byte(plainCSV), exported("csv", smallGrid), exported("csv", smallPoints),
		[]byte(strings.NewReplacer(",", ";", ".", ",").Replace(plainCSV)),
		[]byte("A title\n\nid\tx\ty\t13/01/01\tFeb 2001\n1\t1\t1\t\"1,234.5\"\tNA\n"),
		[]byte("lon lat ndvi_2001_01 evi_2001_01 A2001065T0600\n1W 2S 3 4 5\n"),
		[]byte("0,,lat,lon,,rastercast_format\n,,0,0\n"),
		[]byte("year,lat,lon,Jan,Feb,Mar\n2001,1,2,3,4,-9999\n"),
		[]byte("date,A,B\nlon,1,2\nlat,3,4\n2001-01-01T06:00+01:00,5,6\n"),
		[]byte("year,month,day,hour,depth,variable,lat,lon,value\n2001,1,2,3,0,a,1,1,1\n2001,1,2,3,5,a,1,1,2\n"),
		[]byte("Year: 2001\nDia;Ene;Feb;Mar\n1;1;T;3*\n30;1;;S/D\nTotal;2;0;3\nStation: B\nDia;Ene;Feb;Mar\n1;4;5;6\n"),
		[]byte("No,Tahun,Bulan,Pos"+counted(",%d", 1, 31)+"\n1,2001,2,A"+counted(",%d", 1, 31)+"\n2,,3,"+counted(",%d", 1, 31)+"\n"),
		[]byte("Lat (S): 12° 30'\nLon: 3 W\nSeason,DJF,Oct-Dec\n2000/01,1,2\n2001/02,-9999,4\n"),
		[]byte("Month 1991 1992\n  Jan    1    2\n  Feb         4\n"),
		[]byte("ZZM00053105200102PRCP"+counted("%5d  7", 1, 31)+"\n"),
		[]byte("A,20010101,PRCP,1\nB,20010101,PRCP,2\nA,20010102,TMAX,3\nA,20010103,PRCP,4\n"),
		[]byte("\xff\xfet\x00,\x00x\x00,\x00y\x00,\x00v\x00\n\x001\x00,\x001\x00,\x001\x00,\x001\x00"))
}

// TestTruncations cuts every fixture at every length. Only text can be cut into a
// file that is valid, and then not without a note.
func TestTruncations(t *testing.T) {
	fixtures := append(append(netCDFFixtures(), geoTIFFFixtures()...), append(npyFixtures(), []byte(plainASC), gzipped(plainNC().bytes()))...)
	for i, whole := range fixtures {
		o := Options{}
		if _, err := open(one("file", whole), o); fault.CodeOf(err) == fault.Ambiguous {
			o.Level = new(1.0)
		}
		want := show(mustOpen(t, one("file", whole), o))
		for size := range whole {
			c, err := open(one("file", whole[:size]), o)
			if err == nil && show(c) != want || err != nil && fault.CodeOf(err) == fault.Internal {
				t.Fatalf("fixture %d cut to %d of %d bytes: %+v, %v", i, size, len(whole), c, err)
			}
		}
	}
}

func TestTruncatedTables(t *testing.T) {
	for size := range len(plainCSV) {
		_, err := open(one("file", plainCSV[:size]), Options{})
		if err != nil || plainCSV[size-1] == '\n' {
			continue
		}
		check(t, []example{{"mid-line", one("file", plainCSV[:size]), Options{}, has("cut short")}})
	}
	export := exported("csv", smallGrid)
	for size := 1; size < len(export); size++ {
		if _, err := open(one("file", export[:size]), Options{}); err == nil && export[size-1] != '\n' {
			t.Errorf("an export cut to %q opened", export[:size])
		}
	}
}
