package format

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// atOneCell is a NetCDF file with these further dimensions and variables.
func atOneCell(name, dims string, vars ...ncVar) file {
	place := []ncVar{{"lat", "lat", []float32{0}, nil}, {"lon", "lon", []float32{0}, nil}}
	return file{name, nc{dims: dims + " lat=1 lon=1", vars: append(place, vars...)}.bytes()}
}

// library is a series as the IRI Data Library gives it. Its values count from 1.
func library(width float32, middles ...float64) []file {
	n := len(middles)
	return []file{atOneCell("a.nc", fmt.Sprint("T=", n),
		ncVar{"T", "T", middles, attrs{"units": "months since 2001-01-01", "pointwidth": []float32{width}}},
		ncVar{"pr", "T lat lon", field.Axis(1, 1, n), attrs{"units": "mm/day", "standard_name": "lwe_precipitation_rate"}})}
}

func bounded(stamps []float64, ends ...float64) []file {
	return []file{atOneCell("a.nc", fmt.Sprintf("time=%d two=2", len(stamps)),
		ncVar{"time", "time", stamps, attrs{"units": "days since 2001-01-01", "bounds": "b"}}, ncVar{"b", "time two", ends, nil},
		ncVar{"pr", "time lat lon", field.Axis(1, 1, len(stamps)), attrs{"cell_methods": "time: sum", "units": "mm/day"}})}
}

func cptIndex(tags string, rows ...string) []file {
	return one("a.tsv", "cpt:field=i, cpt:ncol=1, cpt:row=T, cpt:col=index"+tags+"\n\toni\n"+strings.Join(rows, "\n")+"\n")
}

func TestStatedPeriods(t *testing.T) {
	days := attrs{"units": "days since 2001-01-01"}
	pycpt := atOneCell("a.nc", "T=2", ncVar{"T", "T", []float64{211.5, 576.5}, days}, ncVar{"Ti", "T", []float64{151, 516}, days},
		ncVar{"Tf", "T", []float64{272, 637}, days}, ncVar{"S", "T", []float64{120, 485}, days}, ncVar{"pr", "T lat lon", []float64{1, 2}, nil})
	rewritten := atOneCell("a.nc", "T=2", ncVar{"T", "T", []float64{196, 561}, attrs{"units": "days since 2001-01-01", "pointwidth": []float32{1}}},
		ncVar{"pr", "T lat lon", []float64{1, 2}, nil})
	check(t, []example{
		{"CF", bounded([]float64{15, 45}, 0, 31, 31, 59), Options{}, has("sum bounds=[[2001-01-01 2001-02-01] [2001-02-01 2001-03-01]]")},
		{"ends on the last day", bounded([]float64{15, 45}, 0, 30, 31, 58), Options{}, has("bounds=[[2001-01-01 2001-02-01] [2001-02-01 2001-03-01]]")},
		{"dekads that end on theirs", bounded([]float64{0, 10}, 0, 9, 10, 19), Options{}, has("bounds=[[2001-01-01 2001-01-11] [2001-01-11 2001-01-21]]")},
		{"ends on the last second", bounded([]float64{0, 1}, 0, 0.99999, 1, 1.99999), Options{}, has("bounds=[[2001-01-01 2001-01-02] [2001-01-02 2001-01-03]]")},
		{"bounds that miss their dates", bounded([]float64{500, 600}, 0, 31, 31, 59), Options{}, has("bounds=[]")},
		{"replaced dates", bounded([]float64{15, 45}, 0, 31, 31, 59), Options{Time: &TimeAxis{"2001-01-20", "P1M"}}, has("bounds=[]")},
		{"cut", library(3, 10.5, 22.5), Options{From: "2002"}, has("bounds=[[2002-10-01 2003-01-01]]")},
		{"a width in units that were changed", []file{rewritten}, Options{}, has("bounds=[]")},
		{"PyCPT", []file{pycpt}, Options{}, has("bounds=[[2001-06-01 2001-10-01] [2002-06-01", "start in May")},
		{"CPT", cptIndex("", "2001-11/2002-01\t1", "2001-12/02\t2"), Options{}, has("bounds=[[2001-11-01 2002-02-01] [2001-12-01 2002-03-01]]")},
		{"CPT's days", cptIndex("", "2001-05-06/12\t1", "2001-05-27/06-02\t2"), Options{}, has("bounds=[[2001-05-06 2001-05-13] [2001-05-27 2001-06-03]]")},
	})
}

func TestSeasons(t *testing.T) {
	in := func(season, reduce string) Options { return Options{Season: season, Reduce: reduce} }
	months, running := library(1, field.Axis(0.5, 1, 37)...), library(3, field.Axis(1.5, 1, 24)...)
	gappy := library(1, slices.Delete(field.Axis(0.5, 1, 36), 22, 23)...)
	check(t, []example{
		{"whole seasons alone", months, in("Dec-Feb", ""), has("time=[2001-12-01 2002-12-01]", "values=[13 25]", "mean bounds=[[2001-12-01 2002-03-01] [")},
		{"initials", months, in("ond", "max"), has("values=[12 24 36]")},
		{"a rate adds up by the days of each month", months, in("January-February", "sum"), has("units=mm;", "values=[87 795 1503]")},
		{"a sum that kept the units of a rate", bounded([]float64{15, 45}, 0, 31, 31, 59), in("Jan-Feb", "sum"), has("values=[3]")},
		{"an absent month", gappy, in("Oct-Dec", ""), has("values=[11 NaN 34]", "no value is given: 2002-10-01.")},
		{"one of running seasons", running, in("Feb-Apr", ""), has("values=[2 14]")},
		{"two of them", running, in("Jan-Jun", ""), has("values=[2.5 14.5]")},
		{"a year of them", running, Options{Every: "year"}, has("values=[5.5 17.5]")},
		{"July alone", library(1, 6.5, 18.5), in("Jul", ""), has("values=[1 2]")},
		{"July is no summer", library(1, 6.5, 18.5), in("Jun-Aug", ""), has("bad-option", "no whole season Jun-Aug")},
		{"July's years", library(1, 6.5, 18.5), Options{Every: "year"}, has("values=[1 2]")},
		{"days of months", months, in("10-15/01-31", ""), has("bad-option", "whole steps")},
		{"an unfinished season of days", []file{daily("a.nc", 0, 365+30)}, in("Jan", ""), has("time=[2001-01-01]", "values=[16]")},
		{"a month that is mostly absent", []file{daily("a.nc", 0, 33), daily("b.nc", 59, 31)}, Options{Every: "month"}, has("values=[16 NaN 75]")},
		{"the summers of a record of summers", []file{daily("a.nc", 151, 92), daily("b.nc", 516, 92), daily("c.nc", 881, 92)}, Options{Every: "year"}, has("values=[197.5 562.5 927.5]")},
		{"composites that come half as often at first", []file{series("a.nc", "standard", "", slices.Concat(field.Axis(0, 16, 21), field.Axis(336, 8, 60))...)},
			Options{Every: "month", From: "2001-10", To: "2001-11"}, has("values=[289 313]")},
		{"no season", months, in("10-12", ""), has("bad-option", `"10-15/01-31"`)},
		{"no day", months, in("02-31/03-05", ""), has("bad-option", `"season"`)},
		{"both", months, Options{Season: "Jul", Every: "year"}, has("bad-option", "one of them")},
		{"no starts", months, Options{Issued: "Sep"}, has("bad-option", "leave it out")},
	})
}

// Whatever the steps, their bounds and the options, the result is a sound cube or an error with a code. A sum
// of ones holds no more than there are steps.
func TestAnyStepsCombine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		of := func(choices ...float64) float64 { return rapid.SampledFrom(choices).Draw(t, "number") }
		word := func(words string) string { return rapid.SampledFrom(strings.Split(words, " ")).Draw(t, "word") }
		gap, width, lead, n := of(0.25, 1, 7, 30, 91, 365), of(0, 0.5, 1, 1, 3), of(0, 0.5, 1), rapid.IntRange(1, 120).Draw(t, "steps")
		var stamps, ends []float64
		for at := of(0, 45, 273); len(stamps) < n; at += gap * of(1, 1, 1, 1, 1, 1, 1, 1, 2, 1.3) {
			stamps, ends = append(stamps, at), append(ends, at-lead*width*gap, at+(1-lead)*width*gap)
		}
		o := Options{Every: word("  day week dekad month year"), Reduce: word("mean sum max count dry-spell onset"), From: word("  2001-03")}
		if o.Every == "" {
			o.Season = word("Jan Oct-Dec Dec-Feb Jul-Jun 02-29/03-02 10-15/01-31")
		}
		c, err := open([]file{atOneCell("a.nc", fmt.Sprintf("time=%d two=2", n), ncVar{"time", "time", stamps, attrs{"units": "days since 2001-01-01", "bounds": "b"}},
			ncVar{"b", "time two", ends, nil}, ncVar{"pr", "time lat lon", field.Axis(1, 0, n), nil})}, o)
		if err != nil {
			if fault.CodeOf(err) != fault.BadOption {
				t.Fatal(err)
			}
			return
		}
		total := 0.0
		for _, v := range slices.DeleteFunc(slices.Clone(c.Float64), math.IsNaN) {
			total += v
		}
		if _, err := cube.Checked(c); err != nil || len(c.TimeBounds) != c.Steps() || o.Reduce == "sum" && !(total <= float64(n)) {
			t.Fatal(err, show(c), c.TimeBounds)
		}
	})
}

// Hourly rain of 1 in the first hours of each day, and then none, as it is and as ERA5-Land gives it.
func TestHourlyTotals(t *testing.T) {
	hours := func(running bool, from, n int) file {
		values := make([]float64, n)
		for i := range values {
			if hour := (from+i+23)%24 + 1; running {
				values[i] = float64(min(hour, 12))
			} else if hour <= 12 {
				values[i] = 1
			}
		}
		return atOneCell(fmt.Sprint(from, ".nc"), fmt.Sprint("time=", n), ncVar{"time", "time", field.Axis(float64(from), 1, n), attrs{"units": "hours since 2001-01-01"}},
			ncVar{"tp", "time lat lon", values, attrs{"units": "m", "GRIB_stepType": "accum"}})
	}
	daily := Options{Every: "day", Reduce: "sum"}
	monthly := atOneCell("a.nc", "time=12", ncVar{"time", "time", field.Axis(0, 1, 12), attrs{"units": "months since 2001-01-01"}},
		ncVar{"tp", "time lat lon", slices.Repeat([]float64{1}, 12), attrs{"units": "m", "GRIB_stepType": "avgad"}})
	check(t, []example{
		{"as they fall", []file{hours(false, 1, 72)}, daily, has("time=[2001-01-01 2001-01-02 2001-01-03]", "values=[12 12 12]")},
		{"running, in two files", []file{hours(true, 0, 48), hours(true, 48, 48)}, daily, has("time=[2000-12-31 ", "values=[12 12 12 12 NaN]", "running totals")},
		{"the wettest hour", []file{hours(true, 1, 72)}, Options{Every: "day", Reduce: "max"}, has("values=[1 1 1]")},
		{"monthly means of daily totals", []file{monthly}, Options{}, has("units=m/day")},
		{"their year", []file{monthly}, Options{Every: "year", Reduce: "sum"}, has("units=m;", "values=[365]")},
	})
}

// hindcast has the value 1000 × start + 10 × lead + member, each counted from 0, on axes in any order.
func hindcast(name, order string, start, lead ncVar, members int) file {
	sizes := map[string]int{start.name: len(start.data.([]float64)), lead.name: len(lead.data.([]float64)), "M": members}
	weights := map[string]float64{start.name: 1000, lead.name: 10, "M": 1}
	values, dims := []float64{0}, ""
	for dim := range strings.FieldsSeq(order) {
		var longer []float64
		for _, v := range values {
			longer = append(longer, field.Axis(v, weights[dim], sizes[dim])...)
		}
		values, dims = longer, fmt.Sprintf("%s %s=%d", dims, dim, sizes[dim])
	}
	return atOneCell(name, dims, start, lead, ncVar{"pr", order + " lat lon", values, nil})
}

func TestModelsFiles(t *testing.T) {
	starts := func(months ...float64) ncVar {
		return ncVar{"S", "S", months, attrs{"units": "months since 2001-01-01", "standard_name": "forecast_reference_time"}}
	}
	leads := func(width float32, middles ...float64) ncVar {
		return ncVar{"L", "L", middles, attrs{"units": "months", "pointwidth": []float32{width}}}
	}
	four, autumn := leads(1, 0.5, 1.5, 2.5, 3.5), Options{Season: "Oct-Dec"}
	iri, twice := hindcast("a.nc", "S M L", starts(8, 20), four, 3), []file{hindcast("a.nc", "S L", starts(7, 8, 19, 20, 31), four, 0)}
	copernicus := func(days ...float64) []file {
		return []file{hindcast("a.nc", "M forecastMonth time", ncVar{"time", "time", days, attrs{"units": "days since 2001-01-01", "standard_name": "forecast_reference_time"}},
			ncVar{"forecastMonth", "forecastMonth", []float64{1, 2, 3, 4}, nil}, 2)}
	}
	// Starts on 1 January of a plain year and a leap year. February ends after 59 days and after 60.
	cfgrib := hindcast("a.nc", "time step", ncVar{"time", "time", []float64{730, 1095}, attrs{"units": "days since 2001-01-01", "standard_name": "forecast_reference_time"}},
		ncVar{"step", "step", []float64{31, 59, 60}, attrs{"units": "days"}}, 0)
	days := hindcast("a.nc", "S L M", starts(0, 12), ncVar{"L", "L", field.Axis(0.5, 1, 60), attrs{"units": "days", "pointwidth": []float32{1}}}, 2)
	check(t, []example{
		{"a season", []file{iri}, autumn, has("time=[2001-10-01 2002-10-01]", "values=[21 1021]", "start in September", "up to 3")},
		{"every lead", []file{iri}, Options{To: "2001"}, has("time=[2001-09-01 2001-10-01 2001-11-01 2001-12-01]", "values=[1 11 21 31]")},
		{"one member", []file{iri}, Options{Season: "Oct-Dec", Level: new(2.0)}, has("values=[22 1022]")},
		{"a later forecast of more members", []file{iri, hindcast("b.nc", "L M S", starts(68), four, 5)}, autumn, has("2002-10-01 2006-10-01]", "values=[21 1021 22]")},
		{"another model", []file{iri, hindcast("b.nc", "S M L", starts(20), four, 3)}, autumn, has("bad-file", "duplicate step")},
		{"observations of the same months", append(library(3, 10.5, 22.5), hindcast("b.nc", "S L", starts(8, 20), leads(3, 2.5), 0)), Options{}, has("bad-file", "a.nc is not a model's", "guidance")},
		{"hindcasts without starts", append(library(3, 10.5), hindcast("b.nc", "S L", starts(20), leads(3, 2.5), 0)), Options{}, has("values=[1 0]")},
		{"a lead three months wide", []file{hindcast("a.nc", "S L", starts(8, 20), leads(3, 2.5), 0)}, Options{}, has("bounds=[[2001-10-01 2002-01-01] [2002-10-01")},
		{"one of several such", []file{hindcast("a.nc", "S L", starts(8), leads(3, 1.5, 2.5, 3.5), 0)}, autumn, has("values=[10]")},
		{"the latest start's month", twice, Options{Season: "Oct"}, has("values=[20 2020 4020]", "start in August", `"issued" chooses`)},
		{"another month", twice, Options{Season: "Oct", Issued: "9"}, has("values=[1010 3010]")},
		{"a lead by its level", twice, Options{Level: new(1.5)}, has("time=[2001-08-01 2001-09-01", "began")},
		{"leads of over a year", []file{hindcast("a.nc", "S L", starts(10, 22), leads(1, field.Axis(0.5, 1, 24)...), 0)}, autumn, has("time=[2002-10-01 2003-10-01]", "values=[120 1120]")},
		{"Copernicus", copernicus(243, 608), autumn, has("time=[2001-10-01 2002-10-01]", "values=[20.5 1020.5]")},
		{"members that start in the month before", copernicus(228, 236, 243), autumn, has("time=[2001-10-01]", "values=[1020.5]", "up to 6", "September")},
		{"cfgrib", []file{cfgrib}, Options{Season: "Feb"}, has("time=[2003-02-01 2004-02-01]", "values=[10 1020]")},
		{"each member's own count of days", []file{days}, Options{Season: "Feb", Reduce: "count", Threshold: new(571.0)}, has("values=[1.5 28]")},
		{"no run for the season", twice, autumn, has("bad-option", "start in August forecast Aug-Nov", `"issued" to one of Sep`)},
		{"a start after the season", []file{iri}, Options{Season: "Jun-Aug"}, has("bad-option", "cannot start after")},
		{"no such start", twice, Options{Issued: "May"}, has("bad-option", "one of Aug, Sep")},
		{"CPT's start after the end", cptIndex(", cpt:S=2001-11-01T00:00", "2001-06/09\t1"), Options{}, has("bad-file", "starts on 2001-11-01, after")},
		{"CPT's one start for all rows", cptIndex(", cpt:S=2001-05-01T00:00", "2001-06/09\t1", "2002-06/09\t2"), Options{}, has("values=[1 2]", "start in May")},
	})

	sources, _ := sourcesOf([]file{hindcast("a.nc", "S M L", starts(7, 8, 19), four, 3)})
	_, all, err := Inspect(context.Background(), sources, &Options{})
	if got := fmt.Sprint(all[0].Members, all[0].Issues); err != nil || got != "3 [{Aug Aug-Nov 4} {Sep Sep-Dec 4}]" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestMembersAndModels(t *testing.T) {
	time := ncVar{"time", "time", []float64{0, 31}, attrs{"units": "days since 2001-01-01"}}
	member := func(number float64, values ...float64) file {
		return atOneCell(fmt.Sprint(number, ".nc"), "time=2", time, ncVar{"realization", "", []float64{number}, nil}, ncVar{"pr", "time lat lon", values, nil})
	}
	apart := []file{member(1, 1, 2), member(2, 5, math.NaN())}
	models := []file{atOneCell("a.nc", "time=2 M=2 letters=4", time, ncVar{"M", "M letters", "CFS2GEM5", nil}, ncVar{"pr", "time M lat lon", ramp[float64](4), nil})}
	block := "cpt:field=pr, cpt:M=%d, cpt:S=2001-05-01T00:00, cpt:T=2001-06/09, cpt:nrow=1, cpt:ncol=1, cpt:row=Y, cpt:col=X\n\t10\n5\t%d\n"
	cpt := one("a.tsv", fmt.Sprintf(block+block, 1, 10, 2, 20))
	check(t, []example{
		{"a file each", apart, Options{}, has("values=[3 2]", "up to 2")},
		{"one of them", apart, Options{Level: new(2.0)}, has("values=[5 NaN]")},
		{"no such member", apart, Options{Level: new(3.0)}, has("bad-option", "one of 1, 2")},
		{"CPT's members", cpt, Options{}, has("name=pr;", "values=[15]")},
		{"one of CPT's", cpt, Options{Variable: "pr_M2"}, has("values=[20]")},
		{"models are not averaged", models, Options{}, has("ambiguous", "CFS2, GEM5")},
		{"a model as a level", models, Options{LevelName: "gem5"}, has("name=GEM5", "values=[1 3]")},
		{"a model as a variable", models, Options{Variable: "CFS2"}, has("name=CFS2", "values=[0 2]")},
		{"a model by its place", models, Options{Level: new(1.0)}, has("name=pr", "Opened GEM5")},
	})
}

func TestSeriesWithoutPositions(t *testing.T) {
	time := ncVar{"time", "time", []float64{0, 31}, attrs{"units": "days since 2001-01-01"}}
	unplaced := func(vars ...ncVar) []file {
		return one("a.nc", nc{dims: "time=2 region=2 letters=3", vars: vars}.bytes())
	}
	index := ncVar{"oni", "time", []float64{1, 2}, nil}
	beside := ncFile(ncVar{"oni", "time", []float64{1, 2, 3}, nil})
	check(t, []example{
		{"time alone", unplaced(time, index, ncVar{"month", "time", []int32{1, 2}, nil}), Options{}, has("name=oni", "points x=[0] y=[0]", "values=[1 2]")},
		{"years", unplaced(ncVar{"time", "time", []int32{1986, 1987}, nil}, index), Options{}, has("time=[1986-01-01 1987-01-01]")},
		{"districts", unplaced(time, ncVar{"names", "region letters", "AbeBo\x00", nil}, ncVar{"pr", "region time", ramp[float64](4), nil}), Options{}, has(`labels=["Abe" "Bo"]`, "values=[0 2 1 3]")},
		{"a map comes first", beside, Options{}, has("name=tas")},
		{"an index beside it", beside, Options{Variable: "oni"}, has("values=[1 2 3]")},
	})
}
