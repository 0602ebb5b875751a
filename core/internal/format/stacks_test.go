package format

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
)

// twoBands holds -700 and -699, then 1219 and 1220.
var twoBands = tif{bands: 2, rows: 1, columns: 2}.bytes()

func beside(extension, text string) []file {
	return []file{{"a.tif", twoBands}, {"a.tif" + extension, []byte(text)}}
}

const (
	somePAM = `<PAMDataset>
  <SRS dataAxisToSRSAxisMapping="1,2">PROJCS[&quot;x&quot;,AUTHORITY[&quot;EPSG&quot;,&quot;3035&quot;]]</SRS>
  <GeoTransform> 1.0e+02, 10, 0, 500, 0, -10</GeoTransform>
  <PAMRasterBand band="1"><Description>2001-01-01</Description><NoDataValue le_hex_equiv="0">-7.0E+02</NoDataValue><UnitType>mm</UnitType></PAMRasterBand>
  <PAMRasterBand band="2"><Scale>0.5</Scale><Offset>1</Offset><Metadata><MDI key="DATE_TIME">2001-02-00</MDI></Metadata></PAMRasterBand>
</PAMDataset>`
	someTerra = `{"time": ["2001-1-1 6:0:0", "2001-1-2 6:0:0"], "timestep": "seconds", "unit": ["mm", "mm"]}`
)

// mask hides the pixels at which its values are 0.
func mask(values ...int16) string {
	data := tif{bands: len(values) / 2, rows: 1, columns: 2, planar: true}.bytes()
	copy(data[16:], encode(binary.LittleEndian, values))
	return string(data)
}

func TestSidecars(t *testing.T) {
	terra := func(step, times string) []file {
		return beside(".aux.json", `{"timestep":"`+step+`","time":[`+times+`]}`)
	}
	check(t, []example{
		{"GDAL's", beside(".aux.xml", somePAM), Options{}, has("units=mm; crs=EPSG:3035; grid x=[105 115] y=[495]", "time=[2001-01-01 2001-02-01]", "values=[NaN -699 610.5 611]")},
		{"GDAL's, cut short", beside(".aux.xml", somePAM[:300]), Options{}, has("values=[-700", "a.tif.aux.xml is damaged")},
		{"GDAL's, beside a .bil", append(paired(".hdr", plainBIL, twelve), file{"a.bil.aux.xml", []byte(somePAM)}), Options{}, has("units=mm; crs=EPSG:3035", rawMonths, "values=[0 1 2 6 7 8 2.5 3 3.5 ")},
		{"GDAL's, beside a text grid", []file{{"a.asc", []byte(plainASC)}, {"a.asc.aux.xml", []byte(strings.Replace(somePAM, `band="2"`, `band="1"`, 1))}}, Options{}, has("values=[1.625 2.25 ")},
		{"terra's", beside(".aux.json", someTerra), Options{}, has("units=mm", "time=[2001-01-01T06:00:00 2001-01-02T06:00:00]")},
		{"terra's month 13", terra("days", `"2000-13-1","2001-2-1"`), Options{}, has("time=[2001-01-01 2001-02-01]")},
		{"terra's zones", terra("seconds", `"2001-01-01 21:00:00zAfrica/Nairobi","2001-01-01 22:00:00zAfrica/Nairobi"`), Options{}, has("name=a;", "time=[2001-01-01T21:00:00 ")},
		{"terra's, beside a .grd", append(paired(".grd", plainGRD, twelve), file{"a.grd.aux.json", []byte(someTerra)}), Options{}, has("units=mm", "time=[2001-01-01T06:00:00 ")},
		{"terra's years", terra("years", `"2001-0-0","2002-0-0"`), Options{}, has("time=[2001-01-01 2002-01-01]")},
		{"terra's early months", terra("yearmonths", `"978307200","980985600"`), Options{}, has("time=[2001-01-01 2001-02-01]")},
		{"terra's plain numbers", terra("raw", `"2001","2002"`), Options{}, has("time=[]")},
		{"terra's, of another file", terra("days", `"2001-1-1"`), Options{}, has("time=[]", "does not fit a.tif")},
		{"a mask", beside(".msk", mask(255, 0)), Options{}, has("values=[-700 NaN 1219 NaN]")},
		{"a mask for each band", beside(".msk", mask(255, 0, 0, 255)), Options{}, has("values=[-700 NaN NaN 1220]")},
		{"one that is not read", beside(".xml", "<metadata/>"), Options{}, has("passed over, so nothing in them was applied: a.tif.xml")},
	})
	if c := mustOpen(t, beside(".aux.xml", somePAM), Options{}); c.Notes != nil {
		t.Errorf("a sidecar that was applied gave %q", c.Notes)
	}
}

// FuzzSidecars gives the same bytes to each parser of sidecars, and to that of PROJ strings.
func FuzzSidecars(f *testing.F) {
	for _, seed := range []string{somePAM, someTerra, mask(1, 0), mask(1, 0, 0, 1), "<PAMDataset><SRS>+proj=lcc +lat_1=5 +k=2 +units=km</SRS></PAMDataset>"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, xml := string(data), file{"a.aux.xml", data}
		for _, files := range [][]file{
			beside(".aux.xml", text), beside(".aux.json", text), beside(".msk", text),
			append(paired(".hdr", plainENVI, twelve), xml), append(one("a.asc", plainASC), xml),
		} {
			before := allocated()
			c, err := open(files, Options{})
			if err == nil {
				if _, err := cube.Checked(c); err != nil {
					t.Fatalf("%s: the cube is not sound: %v", files[len(files)-1].name, err)
				}
			} else if fault.CodeOf(err) == fault.Internal {
				t.Fatal(err)
			}
			if size := allocated() - before; size > maxAllocation {
				t.Fatalf("%d bytes made it allocate %d", len(data), size)
			}
		}
	})
}

func TestStacksOfScenes(t *testing.T) {
	// The bands hold -700, 1219, 1138 and 1057.
	stack := func(tags map[uint16]any, names ...string) []file {
		tags[42112] = bandNames(names...)
		return one("export.tif", tif{bands: len(names), rows: 1, columns: 1, tags: tags}.bytes())
	}
	named := func(names ...string) []file { return stack(map[uint16]any{42113: "-700\x00"}, names...) }
	alpha := func(names ...string) []file { return stack(map[uint16]any{338: []uint16{2}}, names...) }
	layers := func(names ...string) (files []file) {
		for _, name := range names {
			for _, day := range []string{"003", "019"} {
				files = append(files, file{"MOD13Q1.061__250m_16_days_" + name + "_doy2020" + day + "000000_aid0001.tif", tif{bands: 1, rows: 1, columns: 1}.bytes()})
			}
		}
		return files
	}
	var scenes []file
	for _, name := range []string{"20200103_20200823_02_T1_SR_B4", "20200103_20200823_02_T1_SR_B5", "20200119_20200824_02_T1_SR_B4", "20200119_20200824_02_T1_SR_B5"} {
		scenes = append(scenes, file{"LC08_L2SP_044034_" + name + ".TIF", tif{bands: 1, rows: 1, columns: 1}.bytes()})
	}
	singles := func(names ...string) (files []file) {
		for _, name := range names {
			files = append(files, file{name + ".tif", tif{bands: 1, rows: 1, columns: 1}.bytes()})
		}
		return files
	}
	var halves []string
	for i := range 24 {
		halves = append(halves, fmt.Sprintf("ndvi_2001%02d%02d", i/2+1, i%2+1))
	}
	counted := named("0_NDVI", "0_EVI", "1_NDVI", "1_EVI")
	check(t, []example{
		{"two bands a scene", counted, Options{}, has("ambiguous", "NDVI, EVI")},
		{"one of them", counted, Options{Variable: "EVI"}, has("values=[1219 1057]")},
		{"a band and its quality", named("0_SummaryQA", "0_NDVI", "1_SummaryQA", "1_NDVI"), Options{}, has("name=NDVI", "values=[1219 1057]")},
		{"counted after the name", named("tmin_1", "tmin_2", "tmax_1", "tmax_2"), Options{Variable: "tmax"}, has("values=[1138 1057]")},
		{"a count before each month", named("0_2018_01", "1_2018_02", "2_2018_03"), Options{}, has("time=[2018-01-01 2018-02-01 2018-03-01]")},
		{"a count before each dated band", named("0_A_20180105", "0_B_20180105", "1_A_20180110", "1_B_20180110"), Options{Variable: "B"}, has("values=[1219 1057]")},
		{"layers that share no date", []file{layers("NDVI")[0], layers("EVI")[1]}, Options{}, has("ambiguous", "EVI", "NDVI")},
		{"two ground stations", singles("LE70230282020003EDC00_B3", "LE70230282020003EDC00_B4", "LE70230282020019SG100_B3", "LE70230282020019SG100_B4"),
			Options{Variable: "B4"}, has("time=[2020-01-03 2020-01-19]")},
		{"halves of months", singles(halves...), Options{}, has("time=[2001-01-01 2001-01-16 2001-02-01 ", "halves")},
		{"the first days of a few months", singles(halves[:6]...), Options{}, has("time=[2001-01-01 2001-01-02 ")},
		{"two tiles a day", named("20200103T103321_20200103T103710_T32TLR_B4", "20200103T103321_20200103T103755_T32TMR_B4",
			"20200108T103321_20200108T103710_T32TLR_B4", "20200108T103321_20200108T103710_T32TMR_B4"),
			Options{}, has("name=B4", "time=[2020-01-03 2020-01-08]", "values=[1219 1138]", "first counts")},
		{"two paths and two bands", named("LC08_044034_20200103_SR_B4", "LC08_044034_20200103_SR_B5", "LC08_043034_20200112_SR_B4", "LC08_043034_20200112_SR_B5"),
			Options{Variable: "SR_B5"}, has("time=[2020-01-03 2020-01-12]", "values=[1219 1057]")},
		{"a dated band marked as opacity", alpha("2001-01", "2001-02"), Options{}, has("values=[-700 1219]")},
		{"true opacity", alpha("grey", ""), Options{}, has("values=[-700]", "opacity")},
		{"a layer and its quality", layers("NDVI", "pixel_reliability"), Options{}, has("NDVI_aid0001;", "time=[2020-01-03 2020-01-19]")},
		{"files with days of processing", scenes, Options{Variable: "SR_B5"}, has("time=[2020-01-03 2020-01-19]")},
		{"a layer by its own name", layers("NDVI", "EVI"), Options{Variable: "EVI"}, has("days_EVI_aid0001;")},
	})
}
