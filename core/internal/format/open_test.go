package format

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// ring is one row of cells, each holding its own index.
func ring(lons ...float32) []file {
	return one("a.nc", nc{dims: fmt.Sprint("lat=1 lon=", len(lons)), vars: []ncVar{
		{"lat", "lat", []float32{0.1}, nil}, {"lon", "lon", lons, nil}, {"v", "lat lon", ramp[float32](len(lons)), nil},
	}}.bytes())
}

func TestSelection(t *testing.T) {
	box := func(west, east float64) Options { return Options{BBox: []float64{west, 0.1, east, 0.1}} }
	east, centred := ring(0, 60, 120, 180, 240, 300), ring(-180, -120, -60, 0, 60, 120)
	check(t, []example{
		{"the other convention", east, box(-130, -60), has("x=[240 300]", "values=[4 5]")},
		{"across Greenwich", east, box(-60, 60), has("x=[-60 0 60]", "values=[5 0 1]")},
		{"across Greenwich, by 0 to 360", east, box(300, 60), has("x=[300 360 420]", "values=[5 0 1]")},
		{"across the date line", centred, box(120, -120), has("x=[120 180 240]", "values=[5 0 1]")},
		{"across the date line, by 0 to 360", centred, box(120, 240), has("x=[120 180 240]", "values=[5 0 1]")},
		{"the globe, turned", east, box(-180, 180), has("x=[-180 -120 -60 0 60 120]", "values=[3 4 5 0 1 2]")},
		{"a meridian at both ends", ring(0, 120, 240, 360), box(-120, 120), has("x=[-120 0 120]", "values=[2 0 1]")},
		{"a region across the date line", ring(170, 175, -180, -175), Options{}, has("x=[170 175 180 185]", "values=[0 1 2 3]")},
		{"a region across Greenwich", ring(0, 5, 350, 355), Options{}, has("x=[-10 -5 0 5]", "values=[2 3 0 1]")},
		{"another geographic system", one("a.csv", "x,y,v,crs\n10,0.1,1,EPSG:7844\n350,0.1,2,\n"), box(-20, 0), has("crs=EPSG:7844;", "values=[2]")},
		{"float32 ends", ring(0.1, 0.2, 0.3, 0.4), box(0.2, 0.3), has("values=[1 2]")},
		{"an empty box", east, box(10, 20), has("bad-option", "[0, 0.1, 300, 0.1]")},
		{"a box upside down", east, Options{BBox: []float64{0, 5, 9, 1}}, has("bad-option", "south")},
		{"a short box", east, Options{BBox: []float64{0, 5}}, has("bad-option", "four")},
		{"coarsened", ncFile(), Options{Coarsen: 2, To: "2001-01"}, has("x=[1.5 3.5] y=[15]", "values=[2 3.5]")},
		{"from and to", ncFile(), Options{From: "2001-01-02", To: "2001"}, has("time=[2001-02-01 2001-03-01]", "values=[6 7")},
		{"no step left", ncFile(), Options{From: "2002"}, has("bad-option", "2001-01-01 to 2001-03-01")},
		{"a bad date", ncFile(), Options{To: "March"}, has("bad-option", `"to"`)},
		{"from without dates", east, Options{From: "2002"}, has("bad-option", `"time"`)},
		{"given dates, then cut", ncFile(), Options{Time: &TimeAxis{"1990", "P1DT12H"}, From: "1990-01-02"}, has("[1990-01-02T12:00:00 1990-01-04T00:00:00]")},
		{"a bad step", east, Options{Time: &TimeAxis{"1990", "monthly"}}, has("bad-option", "P1M")},
		{"a bad order", east, Options{DateOrder: "ymd"}, has("bad-option", "dateOrder")},
	})
}

// Any box and block size give what plain loops over the whole array give.
func TestSelectionAgainstLoops(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pick := func(low, high int) int { return rapid.IntRange(low, high).Draw(t, "n") }
		f := tif{bands: pick(1, 3), rows: pick(1, 12), columns: pick(1, 12), tile: 4 * pick(0, 2), planar: pick(0, 1) == 1, compression: 1 + 4*pick(0, 1)}
		top, left, block := pick(0, f.rows-1), pick(0, f.columns-1), pick(1, 4)
		bottom, right := pick(top, f.rows-1), pick(left, f.columns-1)
		c, err := open(one("a.tif", f.bytes()), Options{Coarsen: block, BBox: []float64{10.5 + float64(left), 49.5 - float64(bottom), 10.5 + float64(right), 49.5 - float64(top)}})
		if err != nil || len(c.X) != (right-left)/block+1 || len(c.Y) != (bottom-top)/block+1 || c.Steps() != f.bands {
			t.Fatal(c, err)
		}
		for i, got := range c.Float32 {
			sum, n := 0.0, 0.0
			row, column := top+i%c.Cells()/len(c.X)*block, left+i%len(c.X)*block
			for r := row; r < row+block && r <= bottom; r++ {
				for k := column; k < column+block && k <= right; k++ {
					sum, n = sum+tifValue(i/c.Cells(), r, k), n+1
				}
			}
			if got != float32(sum/n) {
				t.Fatalf("value %d is %v, want %v", i, got, sum/n)
			}
		}
	})
}

func TestJoining(t *testing.T) {
	year := func(year string, changes ...ncVar) file {
		return file{year + ".nc", plainNC(append([]ncVar{{"time", "time", []float64{0, 1, 2}, attrs{"units": "days since " + year + "-1-1"}}}, changes...)...).bytes()}
	}
	grids := func(names ...string) (files []file) {
		for i, name := range names {
			files = append(files, file{name, fmt.Appendf(nil, "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n%d\n", i)})
		}
		return files
	}
	table := func(name, rows string) file { return file{name, []byte("station,lon,lat,date,v\n" + rows)} }
	scenes := []file{{"s_20010105.tif", tif{bands: 2, rows: 1, columns: 1}.bytes()}, {"s_20010110.tif", tif{bands: 2, rows: 1, columns: 1}.bytes()}}
	check(t, []example{
		{"by date", []file{year("2002"), year("2001")}, Options{}, has("2001-01-03 2002-01-01", "16 17 0 1")},
		{"the same file twice", []file{year("2001"), year("2001")}, Options{}, has(rampOf18)},
		{"one upside down", []file{year("2001"), year("2002", ncVar{"lat", "lat", []float32{10, 20}, nil})}, Options{}, has("16 17 3 4 5 0")},
		{"another grid", []file{year("2001"), year("2002", ncVar{"lat", "lat", []float32{30, 20}, nil})}, Options{}, has("bad-file", "2002.nc is on another grid")},
		{"other units", []file{year("2001"), year("2002", ncVar{"tas", "time lat lon", ramp[float32](18), attrs{"units": "degC"}})}, Options{}, has("bad-file", "degC")},
		{"another calendar", []file{year("2001"), year("2002", ncVar{"time", "time", ramp[int8](3), attrs{"units": "days since 2002-1-1", "calendar": "noleap"}})}, Options{}, has("bad-file", "noleap")},
		{"dates in names", grids("tas_2001-10.asc", "tas_2001-9.asc"), Options{}, has("name=tas;", "[2001-09-01 2001-10-01]", "values=[1 0]")},
		{"dates in folders", grids("d/2002/01.asc", "d/2001/01.asc"), Options{}, has("[2001-01-01 2002-01-01]", "values=[1 0]")},
		{"ambiguous names", grids("01-02-2001.asc", "01-03-2001.asc"), Options{}, has("ambiguous", "dateOrder")},
		{"numbers in names", grids("b10.asc", "b9.asc"), Options{}, has("time=[]", "values=[1 0]", "order of their names")},
		{"two variables", grids("ndvi_2001.asc", "evi_2001.asc", "ndvi_2002.asc"), Options{}, has("ambiguous", "evi, ndvi")},
		{"one of two variables", grids("ndvi_2001.asc", "evi_2001.asc", "ndvi_2002.asc"), Options{Variable: "ndvi"}, has("values=[0 2]")},
		{"scenes with bands", scenes, Options{}, has("ambiguous", "band", `"level"`)},
		{"a band of each scene", scenes, Options{Level: new(2.0)}, has("[2001-01-05 2001-01-10]", "values=[1219 1219]")},
		{"companions", append(grids("d/a_2001.asc"), file{"d/a_2001.prj", []byte(`GEOGCS["WGS 84"]`)}, file{"d/README", []byte("Hello\n")}), Options{}, has("EPSG:4326", "README")},
		{"one name far apart", []file{table("a.csv", "1,10,10,2001,1\n"), table("b.csv", "1,100,-50,2002,2\n")}, Options{}, has("x=[10 100]", "values=[1 NaN NaN 2]", "several positions")},
		{"a rounded position", []file{table("a.csv", "A,350.04,10,2001,1\n"), table("b.csv", "A,-10,10,2002,2\n")}, Options{}, has("x=[350.04]", "values=[1 2]", "differ a little")},
		{"numbers dealt out anew", []file{table("a.csv", "1,1,1,2001,1\n2,1.01,1,2001,2\n"), table("b.csv", "1,1.01,1,2002,3\n")}, Options{}, has("x=[1 1.01 1.01]", "several positions")},
		{"logs", []file{table("a.log", "A,1,1,2001,1\n"), table("b.log", "A,1,1,2002,2\n")}, Options{}, has("values=[1 2]")},
		{"a log beside a table", []file{table("a.csv", "A,1,1,2001,1\n"), table("b.log", "A,1,1,2002,2\n"), {"c.log", []byte("Done\n")}}, Options{}, has("values=[1 2]", "c.log")},
		{"a log in a folder", []file{table("d/a.csv", "A,1,1,2001,1\n"), table("d/b.log", "A,1,1,2002,2\n")}, Options{}, has("values=[1]", "b.log")},
		{"a document given by itself", []file{table("a.csv", "A,1,1,2001,1\n"), table("b.md", "A,1,1,2002,2\n")}, Options{}, has("values=[1]", "b.md")},
		{"clutter", append(grids("d/a.asc"), file{"d/map.svg", []byte("<svg/>")}, file{"d/map.gif", []byte("GIF89a\x01\x01")}, file{"d/_SUCCESS", nil}), Options{}, has("values=[0]")},
		{"a failed download in a folder", append(grids("d/2001.asc"), file{"d/2002.asc", nil}), Options{}, has("bad-file", "2002.asc is empty")},
		{"a gzipped grid's system", []file{{"a.asc.gz", gzipped([]byte(plainASC))}, {"a.prj", []byte(`GEOGCS["WGS 84"]`)}}, Options{}, has("EPSG:4326")},
		{"a file for each station", []file{table("a.csv", "A,1,1,2001,1\nA,1,1,2002,2\n"), table("b.csv", "B,2,2,2002,3\n")}, Options{}, has(`labels=["A" "B"]`, "values=[1 NaN 2 3]")},
	})
}

func TestRefusals(t *testing.T) {
	check(t, []example{
		{"nothing", nil, Options{}, has("bad-option")},
		{"empty", one("a.nc", ""), Options{}, has("bad-file", "empty")},
		{"a web page", one("a.nc", "\n<!DOCTYPE html>"), Options{}, has("bad-file", "web page")},
		{"an LFS pointer", one("a.nc", "version https://git-lfs.github.com/spec/v1\n"), Options{}, has("bad-file", "git lfs pull")},
		{"the start of GRIB", one("a.nc", "GRIB\x00\x00\x00\x02"), Options{}, has("bad-file", "truncated")},
		{"noise", one("a.nc", "\x01\x02\x03\x04\x05"), Options{}, has("unsupported", "NetCDF, GeoTIFF")},
		{"more than the file holds", one("a.npy", npyFile("<f4", "False", "999999, 99999, 99999", nil)), Options{}, has("bad-file", "truncated")},
	})
}

// hollow is a file of any size that is zeros after its start, and counts what is read.
type hollow struct {
	start []byte
	read  int
}

func (h *hollow) ReadAt(dst []byte, offset int64) (int, error) {
	clear(dst)
	copy(dst, h.start[min(offset, int64(len(h.start))):])
	h.read += len(dst)
	return len(dst), nil
}

func TestLargeFile(t *testing.T) {
	data := &hollow{start: npyFile("<f4", "False", "30, 20000, 40000", nil)}
	sources := []*Source{{File: field.File{Name: "huge.npy", Size: 1e11, Data: data}}}
	_, err := Open(context.Background(), sources, Options{})
	// 30 × 1250 × 2500 is within the limit, and 30 × 1334 × 2667 is not.
	if fault.CodeOf(err) != fault.TooLarge || !strings.Contains(err.Error(), `"coarsen": 16,`) || data.read > 1e4 {
		t.Fatal(err, data.read)
	}
	var box [4]float64
	_, suggestion, _ := strings.Cut(err.Error(), "such as ")
	if _, err := fmt.Sscanf(suggestion, "[%f, %f, %f, %f]", &box[0], &box[1], &box[2], &box[3]); err != nil {
		t.Fatal(err)
	}
	if size := 30 * (box[2] - box[0] + 1) * (box[3] - box[1] + 1); !(size <= cube.MaxValues) || !(size >= 0.9*cube.MaxValues) {
		t.Errorf("the suggested box has %v values", size)
	}
	c, err := Open(context.Background(), sources, Options{BBox: []float64{100, 100, 109, 109}})
	if err != nil || len(c.Float32) != 3000 || data.read > 3e4 {
		t.Errorf("a small box read %d bytes: %v", data.read, err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := Open(ctx, sources, Options{Coarsen: 16}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

// More values than one slab holds, stored with time as the fastest axis.
func TestSeveralSlabs(t *testing.T) {
	c := mustOpen(t, one("a.npy", npyFile("<i4", "True", "50, 200, 300", encode(binary.LittleEndian, ramp[int32](3e6)))), Options{Coarsen: 2})
	for i, got := range c.Float64 {
		step, row, column := float64(i/15000), float64(i/150%100), float64(i%150)
		if want := step + 50*(2*row+0.5) + 10000*(2*column+0.5); got != want {
			t.Fatalf("value %d is %v, want %v", i, got, want)
		}
	}
}

func TestInspect(t *testing.T) {
	sources, _ := sourcesOf(ncFile(ncVar{"depth", "two lat lon", ramp[int8](12), nil}, ncVar{"two", "two", []int8{5, 9}, attrs{"axis": "Z"}}))
	format, got, err := Inspect(context.Background(), sources, &Options{})
	box := [4]float64{1, 10, 3, 20}
	want := []Summary{
		{Name: "tas", Units: "K", CRS: cube.LonLat, Layout: cube.Grid, Shape: []int{3, 2, 3}, First: "2001-01-01", Last: "2001-03-01", StepDays: 28, BBox: box},
		{Name: "depth", CRS: cube.LonLat, Layout: cube.Grid, Shape: []int{1, 2, 3}, Levels: []float64{5, 9}, BBox: box, Secondary: true},
	}
	if err != nil || format != "NetCDF" || !reflect.DeepEqual(got, want) {
		t.Errorf("%s %+v %v", format, got, err)
	}
}

func TestNumPyAndESRI(t *testing.T) {
	little := func(data any) []byte { return encode(binary.LittleEndian, data) }
	check(t, []example{
		{"C order", one("a.npy", npyFile("<f4", "False", "3, 2, 3", little(ramp[float32](18)))), Options{}, has("x=[0 1 2] y=[1 0]", rampOf18)},
		{"Fortran order", one("a.npy", npyFile("<i2", "True", "2, 3", little(ramp[int16](6)))), Options{}, has("values=[0 2 4 1 3 5]")},
		{"half precision", one("a.npy", npyFile("<f2", "False", "1, 3", little([]uint16{0x3c00, 0xc100, 0x7e00}))), Options{}, has("values=[1 -2.5 NaN]")},
		{"infinity", one("a.npy", npyFile("<f8", "False", "1, 1", little(math.Inf(1)))), Options{}, has("values=[NaN]", "Infinite")},
		{"objects", one("a.npy", npyFile("|O", "False", "1, 1", nil)), Options{}, has("unsupported", "astype")},
		{"a corner", one("a.asc", plainASC), Options{}, has("x=[11 13 15] y=[43 41]", "values=[1.25 2.5 3.75 NaN 5.25 6.75]")},
		{"a centre", one("a.asc", strings.ReplaceAll(plainASC, "corner", "CENTER")), Options{}, has("x=[10 12 14] y=[42 40]")},
		{"decimal commas", one("a.asc", strings.ReplaceAll(plainASC, ".", ",")), Options{BBox: []float64{13, 0, 99, 41}}, has("values=[5.25 6.75]")},
		{"too many values", one("a.asc", plainASC+"7\n"), Options{}, has("bad-file", "more values")},
		{"a word", one("a.asc", strings.Replace(plainASC, "5.25", "five", 1)), Options{}, has("bad-file", `"five" in row 2`)},
	})
}
