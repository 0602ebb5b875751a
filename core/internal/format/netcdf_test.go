package format

import (
	"math"
	"testing"
)

const rampOf18 = "values=[0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17]"

func ncFile(changes ...ncVar) []file { return one("a.nc", plainNC(changes...).bytes()) }

func TestNetCDFVersionsAndRecords(t *testing.T) {
	for _, version := range []byte{1, 2, 5} {
		padded, lone := plainNC(ncVar{"tas", "time lat lon", ramp[int8](18), nil}), plainNC()
		padded.version, padded.dims = version, "*time=3 lat=2 lon=3"
		lone.version, lone.dims, lone.vars = version, padded.dims, append(lone.vars[:2], padded.vars[3])
		streamed := padded.bytes()
		copy(streamed[4:], padded.count(-1))
		check(t, []example{
			{"padded records", one("a.nc", padded.bytes()), Options{}, has(rampOf18, "2001-03-01")},
			{"a lone record variable", one("a.nc", lone.bytes()), Options{}, has(rampOf18, "time=[]")},
			{"no count of records", one("a.nc", streamed), Options{}, has(rampOf18)},
			{"gzip", one("a.nc.gz", gzipped(padded.bytes())), Options{}, has(rampOf18)},
		})
	}
}

func TestPacking(t *testing.T) {
	packed := func(data any, a attrs) []file {
		return one("a.nc", nc{dims: "y=1 x=3", vars: []ncVar{{"v", "y x", data, a}}}.bytes())
	}
	check(t, []example{
		{"scale and offset", packed([]int16{1, 2, -5}, attrs{"scale_factor": 0.5, "add_offset": 10.0, "_FillValue": int16(-5)}), Options{}, has("float64 values=[10.5 11 NaN]")},
		{"a float32 scale", packed([]int16{1, 2, 3}, attrs{"scale_factor": float32(0.5)}), Options{}, has("float32 values=[0.5 1 1.5]")},
		{"unsigned", packed([]int8{1, -2, -1}, attrs{"_Unsigned": "true", "_FillValue": int8(-1)}), Options{}, has("[1 254 NaN]")},
		{"several missing values", packed([]float32{1, 2, 3}, attrs{"missing_value": []float32{1, 3}}), Options{}, has("[NaN 2 NaN]")},
		{"a double marker on floats", packed([]float32{1, 1e20, 3}, attrs{"missing_value": 1e20}), Options{}, has("[1 NaN 3]")},
		{"a float marker on doubles", packed([]float64{1, 1e20, 3}, attrs{"missing_value": float32(1e20)}), Options{}, has("[1 NaN 3]")},
		{"a marker as text", packed([]float32{1, -99.9, 3}, attrs{"missing_value": "-99.9"}), Options{}, has("[1 NaN 3]")},
		{"the default fill", packed([]int16{1, -32767, 3}, nil), Options{}, has("[1 NaN 3]")},
		{"no default fill for bytes", packed([]int8{1, -127, 3}, nil), Options{}, has("[1 -127 3]")},
		{"a packed range", packed([]int16{1, 2, 3}, attrs{"scale_factor": 10.0, "valid_range": []int16{2, 3}}), Options{}, has("[NaN 20 30]")},
		{"a range that leaves nothing", packed([]int16{1, 2, 3}, attrs{"valid_range": []int16{7, 9}}), Options{}, has("[NaN NaN NaN]", "Every value is missing")},
		{"an unpacked range", packed([]int16{1, 2, 3}, attrs{"scale_factor": 10.0, "valid_range": []float32{10, 20}}), Options{}, has("[10 20 NaN]")},
	})
}

// The dates are those of cftime.num2date, except for months and years, which it refuses.
func TestTimeAxes(t *testing.T) {
	axis := func(values any, units, calendar string) []file {
		return ncFile(ncVar{"time", "time", values, attrs{"units": units, "calendar": calendar + "\x00"}})
	}
	given := Options{Time: &TimeAxis{"2000-01-31", "P1M"}}
	check(t, []example{
		{"year one", axis([]float64{17531688, 17531712, 17531736}, "hours since 1-1-1 00:00:0.0", ""), Options{}, has("standard time=[2001-01-01 2001-01-02 2001-01-03]")},
		{"360 days", axis([]int32{59, 60, 360}, "days since 2000-01-01", "360_day"), Options{}, has("360_day time=[2000-02-30 2000-03-01 2001-01-01]")},
		{"no leap", axis([]int32{58, 59, 365}, "days since 2000-01-01", "365_day"), Options{}, has("noleap time=[2000-02-28 2000-03-01 2001-01-01]")},
		{"a zone", axis([]int32{0, 1, 2}, "hours since 2000-01-01 00:00:00 -06:00", ""), Options{}, has("[2000-01-01T06:00:00 2000-01-01T07")},
		{"float32 hours", axis([]float32{20000, 20000.041667, 20000.083333}, "days since 1950-01-01", ""), Options{}, has("2004-10-04T01:00:00 2004-10-04T02:00:00")},
		{"months", axis([]float32{0.5, 1.5, 12.5}, "months since 1960-01-01", "360"), Options{}, has("[1960-01-16 1960-02-16 1961-01-16]")},
		{"years", axis([]int32{0, 1, 2}, "years since 1999-07-01", ""), Options{}, has("[1999-07-01 2000-07-01 2001-07-01]")},
		{"CDO's absolute axis", axis([]float64{20010101, 20010101.5, 20010102}, "day as %Y%m%d.%f", ""), Options{}, has("2001-01-01T12:00:00 2001-01-02T")},
		{"plain years", axis([]int32{1990, 1991, 1992}, "year", ""), Options{}, has("[1990-01-01 1991-01-01 1992-01-01]", "no epoch")},
		{"no epoch", axis([]int32{1, 2, 3}, "days", ""), Options{}, has("time=[]", "no dates")},
		{"backwards", axis([]int32{2, 1, 0}, "days since 2000-1-1", ""), Options{}, has("[2000-01-01 2000-01-02", "values=[12 13")},
		{"a repeat", axis([]int32{0, 1, 1}, "days since 2000-1-1", ""), Options{}, has("bad-file", "duplicate", "2000-01-02")},
		{"bad units", axis([]int32{0, 1, 2}, "days since the start", ""), Options{}, has("bad-file", "the start", `"time"`)},
		{"bad units replaced", axis([]int32{0, 1, 2}, "days since the start", ""), given, has("[2000-01-31 2000-02-29 2000-03-31]")},
		{"an unknown calendar", axis([]int32{0, 1, 2}, "days since 2000-1-1", "mars"), Options{}, has("unsupported", "mars")},
		{"an unwritten time", axis([]float64{0, 1, 9.969209968386869e36}, "days since 2000-1-1", ""), Options{}, has("bad-file", "step 3")},
	})
}

func TestVariablesAndAxes(t *testing.T) {
	rain, mask := ncVar{"pr", "time lat lon", ramp[int16](18), nil}, ncVar{"mask", "lat lon", ramp[int8](6), nil}
	levels := ncFile(ncVar{"two", "two", []float32{0.995, 500}, attrs{"positive": "down"}}, ncVar{"tas", "time two lat lon", ramp[float32](36), nil})
	versions := nc{dims: "time=2 expver=2 y=1 x=1", vars: []ncVar{
		{"expver", "expver", []int32{1, 5}, nil}, {"t2m", "time expver y x", []int16{7, -32767, -32767, 8}, nil},
	}}
	stations := nc{dims: "station=2 time=2 n=4", vars: []ncVar{
		{"lon", "station", []float32{5, 1}, nil}, {"lat", "station", []float32{2, 3}, nil}, {"id", "station n", "ab\x00\x00Köl", nil},
		{"rain", "station time", ramp[float32](4), nil},
	}}
	lost := nc{dims: stations.dims, vars: append([]ncVar{{"lon", "station", []float64{math.Inf(1), 1}, nil}}, stations.vars[1:]...)}
	projected := nc{dims: "y=1 x=1", vars: []ncVar{
		{"y", "y", []float32{2}, nil}, {"x", "x", []float32{1}, attrs{"units": "km"}}, {"v", "y x", []float32{0}, attrs{"grid_mapping": "m"}},
		{"m", "", []int32{0}, attrs{"grid_mapping_name": "lambert_conformal_conic", "standard_parallel": []float64{25, 60}}},
	}}
	scene := ncFile(ncVar{"time", "", []float64{3}, attrs{"units": "days since 2001-01-01"}}, ncVar{"tas", "two lat lon", ramp[float32](12), nil})
	starts := ncFile(ncVar{"time", "time", ramp[int8](3), attrs{"units": "days since 2001-01-01", "standard_name": "forecast_reference_time"}})
	// pr has no values, as its records were never written.
	halfWritten := plainNC(ncVar{"pr", "record lat lon", []int8{}, nil})
	halfWritten.dims += " *record=0"
	check(t, []example{
		{"a scalar time beside another axis", scene, Options{Level: new(1.0)}, has("time=[2001-01-04]", "values=[6 7 8 9 10 11]")},
		{"the starts of forecasts", starts, Options{}, has("2001-01-03]", "forecasts began")},
		{"beside a broken variable", one("a.nc", halfWritten.bytes()), Options{}, has(rampOf18, "pr was passed over")},
		{"a broken variable", one("a.nc", halfWritten.bytes()), Options{Variable: "pr"}, has("bad-file", "holds no values")},
		{"a variable broken in one file", append(one("b.nc", halfWritten.bytes()), ncFile(rain)...), Options{Variable: "pr"}, has("bad-file", "b.nc holds no values")},
		{"plain", ncFile(), Options{}, has("name=tas; units=K; crs=EPSG:4326; grid x=[1 2 3] y=[20 10]", rampOf18)},
		{"several", ncFile(rain, mask), Options{}, has("ambiguous", `a.nc holds 2 variables (tas, pr): choose one with "variable"`)},
		{"chosen", ncFile(rain), Options{Variable: "PR"}, has("name=pr")},
		{"absent", ncFile(rain), Options{Variable: "sst"}, has("bad-option", "tas, pr")},
		{"a mask and bounds beside the data", ncFile(mask, ncVar{"time_bnds", "time two", ramp[float32](6), nil}), Options{}, has("name=tas")},
		{"axes in another order", ncFile(ncVar{"tas", "lon time lat", ramp[float32](18), nil}), Options{}, has("values=[0 6 12 1 7 13 2 8 14")},
		{"south first", ncFile(ncVar{"lat", "lat", []float32{10, 20}, nil}), Options{}, has("y=[20 10]", "values=[3 4 5 0 1 2 9")},
		{"a line cut from a grid", ncFile(ncVar{"lat", "", []float32{5}, nil}, ncVar{"tas", "time lon", ramp[float32](9), nil}), Options{}, has("x=[1 2 3] y=[5]", "7 8]")},
		{"two further axes", one("a.nc", nc{dims: "time=1 band=2 level=2 y=1 x=1", vars: []ncVar{{"z", "time band level y x", ramp[int8](4), nil}}}.bytes()), Options{}, has("unsupported", "ncks -d level,0")},
		{"no level", levels, Options{}, has("ambiguous", "0.995, 500", `"level"`)},
		{"a float32 level", levels, Options{Level: new(0.995)}, has("values=[0 1 2 3 4 5 12")},
		{"the second level", levels, Options{Level: new(500.0)}, has("values=[6 7 8 9 10 11 18")},
		{"an absent level", levels, Options{Level: new(1.0)}, has("bad-option", "0.995, 500")},
		{"a level where there are none", ncFile(), Options{Level: new(1.0)}, has("bad-option", "no levels")},
		{"expver merged", one("a.nc", versions.bytes()), Options{}, has("values=[7 8]", "merged")},
		{"expver chosen", one("a.nc", versions.bytes()), Options{Level: new(1.0)}, has("values=[7 NaN]")},
		{"stations", one("a.nc", stations.bytes()), Options{}, has(`points x=[5 1] y=[2 3] labels=["ab" "Köl"]`, "values=[0 2 1 3]")},
		{"stations in a box", one("a.nc", stations.bytes()), Options{BBox: []float64{0, 0, 2, 9}}, has(`labels=["Köl"]`, "values=[2 3]")},
		{"stations coarsened", one("a.nc", stations.bytes()), Options{Coarsen: 2}, has("bad-option", "stations")},
		{"a station at infinity", one("a.nc", lost.bytes()), Options{}, has("points x=[1] y=[3]")},
		{"curvilinear", one("a.nc", curvilinear().bytes()), Options{}, has("points x=[179 -179 178 -178] y=[1 2 3 4]", "curvilinear")},
		{"curvilinear, coarsened", one("a.nc", curvilinear().bytes()), Options{Coarsen: 2}, has("points x=[180] y=[2.5]", "values=[1.5]")},
		{"a grid mapping", one("a.nc", projected.bytes()), Options{}, has("Lambert_Conformal_Conic_2SP", `"standard_parallel_2",60]`, ",1000]]")},
	})
}
