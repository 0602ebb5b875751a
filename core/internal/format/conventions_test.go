package format

import (
	"slices"
	"testing"
)

func asFile(f nc) []file { return one("a.nc", f.bytes()) }

func TestTimeConventions(t *testing.T) {
	stamped := func(method string, stamps []float64, bounds ...float64) []file {
		return asFile(plainNC(ncVar{"time", "time", stamps, attrs{"units": "days since 2001-01-01", "bounds": "edges"}},
			ncVar{"edges", "time two", bounds, nil}, ncVar{"tas", "time lat lon", ramp[float32](18), attrs{"cell_methods": method}}))
	}
	ends := []float64{31, 59, 90}
	timed := func(values any, a attrs) []file { return asFile(plainNC(ncVar{"time", "time", values, a})) }
	leads := func(valid ...float64) []file {
		return asFile(plainNC(ncVar{"valid_time", "time two", valid, attrs{"units": "hours since 2001-01-01"}},
			ncVar{"tas", "time two lat lon", ramp[float32](36), attrs{"coordinates": "valid_time"}}))
	}
	hourly := stamped("time: sum", []float64{0.75, 1, 1.25}, 0.5, 0.75, 0.75, 1, 1, 1.25)
	apart := leads(1, 2, 3, 4, 5, 6)
	unbounded := asFile(nc{dims: "time=12 lat=1 lon=1", vars: []ncVar{
		{"time", "time", ramp[int8](12), attrs{"units": "months since 2001-02-01", "bounds": "edges"}},
		{"tas", "time lat lon", ramp[int8](12), attrs{"cell_methods": "time: mean"}},
	}})
	check(t, []example{
		{"stamped at the end", stamped("time: mean", ends, 0, 31, 31, 59, 59, 90), Options{}, has("time=[2001-01-16T12:00:00 2001-02-15T00:00:00 2001-03-16T12:00:00]", "by the middle")},
		{"and cut", stamped("time: mean", ends, 0, 31, 31, 59, 59, 90), Options{From: "2001-03"}, has("values=[12 13 14 15 16 17]")},
		{"bounds that stop a day short", stamped("time: mean", ends, 0, 30, 31, 58, 59, 89), Options{}, has("time=[2001-01-16")},
		{"bounds that run backwards", stamped("time: mean", ends, 31, 0, 59, 31, 90, 59), Options{}, has("time=[2001-01-16")},
		{"days since 4713 BC, as cftime has them", timed([]float64{2451910.5, 2451911.5, 2451912.5}, attrs{"units": "days since -4713-01-01 12:00"}), Options{}, has("time=[2001-01-01 ")},
		{"Julian days by name", timed([]float64{2451910.5, 2451911.5, 2451912.5}, attrs{"long_name": "Julian date"}), Options{}, has("time=[2001-01-01 ")},
		{"YYYYMMDDHH", timed([]int32{2001010106, 2001010112, 2001010200}, attrs{"units": "YYYYMMDDHH"}), Options{}, has("time=[2001-01-01T06:00:00 2001-01-01T12:00:00 2001-01-02T00")},
		{"instants", stamped("time: point", ends, 0, 31, 31, 59, 59, 90), Options{}, has("time=[2001-02-01 ")},
		{"stamped at the start", stamped("time: mean", []float64{0, 31, 59}, 0, 31, 31, 59, 59, 90), Options{}, has("time=[2001-01-01 ")},
		{"on the last day", stamped("time: mean", []float64{30, 58, 89}, 0, 30, 31, 58, 59, 89), Options{}, has("time=[2001-01-31 ")},
		{"running totals", stamped("time: sum", ends, 0, 31, 0, 59, 0, 90), Options{}, has("time=[2001-02-01 ")},
		{"hourly totals", hourly, Options{}, has("time=[2001-01-01T18:00:00 2001-01-02T00:00:00 ")},
		{"hourly totals by the day", hourly, Options{Every: "day", Reduce: "max"}, has("values=[6 7 8 9 10 11 NaN ")},
		{"YYYYMMDD", timed([]int32{19940101, 19940201, 19940301}, attrs{"units": "1"}), Options{}, has("time=[1994-01-01 1994-02-01 ")},
		{"bounds left behind", unbounded, Options{}, has("time=[2001-02-01 ", "a month late")},
		{"YYYYDDD", timed([]int32{2001001, 2001017, 2001033}, attrs{"units": "yyyyddd"}), Options{}, has("time=[2001-01-01 2001-01-17 2001-02-02]")},
		{"YYYYMM", timed([]int32{199411, 199412, 199501}, nil), Options{}, has("time=[1994-11-01 1994-12-01 1995-01-01]")},
		{"Units", timed(ends, attrs{"Units": "days since 2001-01-01"}), Options{}, has("time=[2001-02-01 ")},
		{"climatology", timed(ends, attrs{"units": "days since 2001-01-01", "climatology": "b"}), Options{}, has("a climatology")},
		{"starts by leads", apart, Options{From: "2001-01-01T02", To: "2001-01-01T03"}, has("time=[2001-01-01T02:00:00 2001-01-01T03:00:00]", "values=[6 7 8 9 10 11 12 13 ")},
		{"one of the leads", apart, Options{Level: new(1.0)}, has("time=[2001-01-01 2001-02-01 ", "values=[6 7 8 9 10 11 18 ")},
		{"leads before the starts", asFile(plainNC(ncVar{"two", "two", []int8{6, 12}, attrs{"long_name": "step"}}, ncVar{"tas", "two time lat lon", ramp[float32](36), nil})),
			Options{Level: new(12.0)}, has("time=[2001-01-01 2001-02-01 ", "values=[18 19 ")},
		{"leads that overlap", leads(1, 2, 2, 3, 3, 4), Options{}, has("ambiguous", `"level"`)},
	})
}

// conventionFixtures seed the fuzzer with bounds, flags, leads, gathering and a projection.
func conventionFixtures() [][]byte {
	days := attrs{"units": "days since 2001-01-01", "bounds": "edges"}
	return [][]byte{
		plainNC(ncVar{"time", "time", []float32{1, 2, 3}, days}, ncVar{"edges", "time two", []int8{0, 1, 1, 2, 2, 3}, nil},
			ncVar{"tas", "time lat lon", ramp[int8](18), attrs{"flag_values": []int8{-2}}}).bytes(),
		plainNC(ncVar{"valid_time", "time two", ramp[int8](6), days}, ncVar{"tas", "time two lat lon", ramp[int8](36), nil}).bytes(),
		plainNC(ncVar{"two", "two", []int8{5, 1}, attrs{"compress": "lat lon"}}, ncVar{"tas", "time two", ramp[int8](6), nil}).bytes(),
		nc{dims: "y=1 x=2", attrs: attrs{"time_coverage_start": "2001-01-01", "proj4": "+proj=utm +zone=3"}, vars: []ncVar{
			{"x", "x", []int8{1, 2}, nil}, {"y", "y", []int8{1}, nil}, {"v", "y x", ramp[int8](2), nil},
		}}.bytes(),
		nc{dims: "station=2 obs=2", vars: []ncVar{
			{"lat", "station", []int8{1, 2}, nil}, {"lon", "station", []int8{3, 4}, nil},
			{"time", "station obs", []int8{0, 1, 0, 1}, days}, {"tas", "station obs", ramp[int8](4), nil},
		}}.bytes(),
	}
}

func TestTimeCoverage(t *testing.T) {
	scene := func(name, start, end string) file {
		f := plainNC(ncVar{"tas", "lat lon", ramp[float32](6), nil}, ncVar{"palette", "two time", ramp[int8](6), nil})
		f.dims, f.vars = "rgb=3 lat=2 lon=3 two=2", slices.Delete(f.vars, 2, 3)
		f.vars[3].dims, f.attrs = "two rgb", attrs{"time_coverage_start": start, "time_coverage_end": end}
		return file{name, f.bytes()}
	}
	both := func(a, b string) []file {
		return []file{scene(a, "2007-12-31T23:40:01Z", "2008-02-01T02:00:00Z"), scene(b, "2008-02-01T00:20:00Z", "2008-03-01T01:00:00Z")}
	}
	check(t, []example{
		{"names without dates", both("z.nc", "a.nc"), Options{}, has("name=tas", "time=[2008-01-01 2008-02-01]", "says it covers")},
		{"names with the day of processing", both("a_20200505.nc", "b_20200505.nc"), Options{}, has("time=[2008-01-01 2008-02-01]")},
		{"names with dates", both("a_20080115.nc", "a_20080215.nc"), Options{}, has("time=[2008-01-15 2008-02-15]")},
	})
}

func TestFlags(t *testing.T) {
	flagged := func(a attrs, first ...int8) []file {
		return asFile(plainNC(ncVar{"tas", "time lat lon", append(first, ramp[int8](18-len(first))...), a}))
	}
	check(t, []example{
		{"sea ice", flagged(attrs{"_Unsigned": "true", "scale_factor": 0.5, "flag_values": []int8{-5, -2}}, -2, 100), Options{}, has("values=[NaN 50 0", "flags 251, 254")},
		{"sea ice that was unpacked", asFile(plainNC(ncVar{"tas", "time lat lon", append([]float32{2.54, 2.51, 0.5}, make([]float32, 15)...),
			attrs{"standard_name": "sea_ice_area_fraction", "flag_values": []int8{-5, -2}}})), Options{}, has("values=[NaN NaN 0.5 0")},
		{"unpacked from 250ths", asFile(plainNC(ncVar{"tas", "time lat lon", append([]float32{1.016, 1, 0.254}, make([]float32, 15)...),
			attrs{"long_name": "Sea Ice Concentration", "units": "Fraction (0 - 1)", "flag_values": []int16{254}}})), Options{}, has("values=[NaN 1 0.254 0")},
		{"without units", flagged(attrs{"flag_values": []int8{120}}, 120), Options{}, has("values=[NaN 0")},
		{"a flag among the measurements", flagged(attrs{"units": "%", "flag_values": []int8{0, 120}}, 120), Options{}, has("values=[NaN 0")},
		{"classes", flagged(attrs{"flag_values": []int8{10, 120}}, 120), Options{}, has("values=[120 0", "classes")},
	})
}

func TestCompressedLayouts(t *testing.T) {
	gathered := func(cells ...int32) []file {
		return asFile(plainNC(ncVar{"two", "two", cells, attrs{"compress": "lat lon"}}, ncVar{"tas", "time two", ramp[float32](6), nil}))
	}
	stations := func(changes ...ncVar) []file {
		return asFile(nc{dims: "station=2 obs=2", vars: append(changes,
			ncVar{"lat", "station", []float32{1, 2}, nil}, ncVar{"lon", "station", []float32{3, 4}, nil})})
	}
	own := func(days ...float64) []file {
		return stations(ncVar{"time", "station obs", days, attrs{"units": "days since 2001-01-01"}}, ncVar{"tas", "station obs", ramp[float32](4), nil})
	}
	ragged := stations(ncVar{"size", "station", []int32{1, 1}, attrs{"sample_dimension": "obs"}}, ncVar{"tas", "obs", ramp[float32](2), nil})
	check(t, []example{
		{"gathered", gathered(5, 1), Options{}, has("x=[1 2 3] y=[20 10]", "values=[NaN 1 NaN NaN NaN 0 NaN 3 ")},
		{"gathered and cut", gathered(1, 5), Options{BBox: []float64{3, 10, 3, 10}}, has("values=[1 3 5]")},
		{"gathered from outside", gathered(1, 6), Options{}, has("bad-file", "gathered")},
		{"times that stations share", own(0, 1, 0, 1), Options{}, has("time=[2001-01-01 2001-01-02]", "values=[0 2 1 3]")},
		{"times of their own", own(0, 1, 5, 6), Options{}, has("unsupported", "own times")},
		{"ragged", ragged, Options{}, has("unsupported", "ragged")},
	})
}

func TestFilesOfOneLevelEach(t *testing.T) {
	at := func(name string, level float32, first int) file {
		f := plainNC(ncVar{"plev", "plev", []float32{level}, nil}, ncVar{"tas", "time plev lat lon", ramp[float32](19)[first:][:18], nil})
		f.dims += " plev=1"
		return file{name, f.bytes()}
	}
	files := []file{at("a.nc", 850, 0), at("b.nc", 500, 1)}
	check(t, []example{
		{"not chosen", files, Options{}, has("ambiguous", "(500, 850)")},
		{"chosen", files, Options{Level: new(500.0)}, has("values=[1 2 ")},
		{"not there", files, Options{Level: new(700.0)}, has("bad-option", "500, 850")},
	})
}

// The parameters are those that `gdalsrsinfo -o wkt1` gives for the same systems.
func TestSystemsAreKeptOrNoted(t *testing.T) {
	mapped := func(mapping, own attrs) []file {
		return asFile(nc{dims: "y=1 x=2", vars: []ncVar{
			{"x", "x", []float32{1, 2}, nil}, {"y", "y", []float32{1}, nil}, {"map", "", []int32{0}, mapping}, {"v", "y x", ramp[float32](2), own},
		}})
	}
	named := attrs{"grid_mapping": "map"}
	keyed := func(keys ...uint16) []file {
		tags := map[uint16]any{34735: append([]uint16{1, 1, 0, 9, 1024, 0, 1, 1}, keys...), 34736: []float64{30}}
		return one("a.tif", tif{bands: 1, rows: 1, columns: 1, tags: tags}.bytes())
	}
	check(t, []example{
		{"Mercator", mapped(attrs{"grid_mapping_name": "mercator", "standard_parallel": 20.0}, named), Options{}, has(`"Mercator_2SP"],PARAMETER["standard_parallel_1",20],PARAMETER["central_meridian",0]`)},
		{"a PROJ string", mapped(nil, attrs{"proj4": "+proj=tmerc +x_0=3048 +units=ft"}), Options{}, has(`"false_easting",10000]`, `"unknown",0.3048]`)},
		{"a code", mapped(attrs{"EPSG": int32(3035)}, named), Options{}, has("crs=EPSG:3035")},
		{"an unknown mapping", mapped(attrs{"grid_mapping_name": "geostationary"}, named), Options{}, has("crs=;", "(geostationary)")},
		{"an unknown PROJ string", mapped(nil, attrs{"proj4": "+proj=igh"}), Options{}, has("crs=;", "(+proj=igh)")},
		{"a zone on its own datum", keyed(3074, 0, 1, 16133), Options{}, has(`"central_meridian",15]`, `"false_northing",10000000]`)},
		{"equal area", keyed(3075, 0, 1, 28, 3078, 34736, 1, 0), Options{}, has(`"Cylindrical_Equal_Area"],PARAMETER["standard_parallel_1",30]`)},
		{"an unknown method", keyed(3075, 0, 1, 22), Options{}, has("crs=;", "number 22")},
	})
}
