package format

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"
)

func TestTableSpellings(t *testing.T) {
	changed := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plainCSV) }
	const wide = "\n1.5,20.5,1.5,5.5\n2.5,20.5,2.5,6.5\n1.5,10.5,3.5,7.5\n2.5,10.5,4.5,8.5\n"
	var examples []example
	for about, text := range map[string]string{
		"plain":                  plainCSV,
		"a byte-order mark":      "\ufeff" + changed("\n", "\r\n"),
		"old Mac line ends":      changed("\n", "\r"),
		"UTF-16":                 string(encode(binary.LittleEndian, utf16.Encode([]rune("\ufeff"+plainCSV)))),
		"UTF-16 without a mark":  string(encode(binary.BigEndian, utf16.Encode([]rune(plainCSV)))),
		"UTF-32":                 string(encode(binary.LittleEndian, []rune("\ufeff"+plainCSV))),
		"Windows-1252":           changed("lon", "L\xe4nge (\xb0E)", "lat", "Breite", "time", "Datum"),
		"semicolons":             "sep=;\n" + changed(",", ";", ".", ","),
		"quoted decimal commas":  `"` + strings.TrimSuffix(changed(",", `","`, ".", ",", "\n", "\"\n\""), `"`),
		"tabs and capitals":      strings.ToUpper(changed(",", "\t")),
		"aligned":                changed(",", "   ", "\n", " \n  "),
		"a header in a comment":  "# " + changed(",", " "),
		"titles and empty rows":  "Rain by \"lat, lon\nand time\n\n" + changed("\n", "\n,,,\n\n") + "Source: a survey\n",
		"a total":                plainCSV + "Total,124,16,40\n",
		"a repeated header":      plainCSV + plainCSV,
		"units":                  changed("tas\n", "tas\nUTC,degrees_north,degrees_east,K\n", "-13", "-13T00:00:00Z"),
		"day first":              changed("2001-01-13", "13/1/2001", "2001-02-13", "13.02.2001"),
		"month first":            changed("2001-01-13", "1/13/01", "2001-02-13", "2/13/01"),
		"names of months":        changed("2001-01-13", "13-Jan-2001", "2001-02-13", `"February 13th, 2001"`),
		"a spreadsheet's days":   changed("2001-01-13", "36904", "2001-02-13", "36935"),
		"CF units":               changed("time", "time (days since 2001-01-13)", "2001-01-13", "0", "2001-02-13", "31"),
		"year, month and day":    changed("time", "Year,Month,Day", "-", ","),
		"a date and a time":      changed("time", "date,time", "-13", "-13,12:00 AM"),
		"an unnamed date column": changed("time", ""),
		"compass letters":        changed("0.5,", "0.5°N,"),
		"other columns":          changed("tas\n", "tas,elevation,remark\n", "\n", ",7,ok\n"),
		"wide":                   "lon,lat,2001-01-13,2001-02-13" + wide,
		"wide, with a prefix":    "x,y,tas_2001_01_13,tas_2001_02_13" + wide,
		"places across":          "lon,1.5,2.5,1.5,2.5\nlat,20.5,20.5,10.5,10.5\n2001-01-13,1.5,2.5,3.5,4.5\n2001-02-13,5.5,6.5,7.5,8.5\n",
	} {
		want := has("grid x=[1.5 2.5] y=[20.5 10.5]", "time=[2001-01-13 2001-02-13]", "values=[1.5 2.5 3.5 4.5 5.5 6.5 7.5 8.5]")
		examples = append(examples, example{about, one("a.csv", text), Options{}, want})
	}
	check(t, examples)
}

func TestTableMeanings(t *testing.T) {
	csv := func(lines ...string) []file { return one("a.csv", strings.Join(lines, "\n")+"\n") }
	const head = "time,lat,lon,v"
	doubtful := csv(head, "01/02/2001,0,0,1", "01/03/2001,0,0,2")
	depths := csv("time,depth,lat,lon,v", "2001,0,0,0,1", "2001,10,0,0,2")
	check(t, []example{
		{"ambiguous dates", doubtful, Options{}, has("ambiguous", "line 2", "01/02/2001", "dateOrder")},
		{"day first", doubtful, Options{DateOrder: "dmy"}, has("[2001-02-01 2001-03-01]")},
		{"month first", doubtful, Options{DateOrder: "mdy"}, has("[2001-01-02 2001-01-03]")},
		{"both orders", csv(head, "13/02/2001,0,0,1", "02/14/2001,0,0,2"), Options{}, has("bad-file", "line 3", "dateOrder")},
		{"no such day", csv(head, "2001-02-27,0,0,1", "2001-02-30,0,0,2"), Options{}, has("bad-file", "line 3", "2001-02-30")},
		{"steps", csv(head, "10,0,0,1", "9,0,0,2"), Options{}, has("time=[]", "values=[2 1]")},
		{"missing values", csv(head, "2001,0,0,NA", "2002,0,0,", "2003,0,0,-9999", "2004,0,0,4"), Options{}, has("values=[NaN NaN NaN 4]", "-9999")},
		{"a marker among its like", csv(head, "2001,0,0,-999", "2002,0,0,-870"), Options{}, has("values=[-999 -870]")},
		{"thousands", csv(head, `2001,0,0,"1,234"`, `2002,0,0,"1 000.5"`, "2003,0,0,−2"), Options{}, has("values=[1234 1000.5 -2]")},
		{"thousands with dots", csv("time;lat;lon;v", "2001;0,5;0;1.234"), Options{}, has("values=[1234]")},
		{"thousands or decimals", csv(head, `2001,0,0,"1,234"`), Options{}, has("ambiguous", "1,234")},
		{"unquoted decimal commas", csv(head, "2001,0,0,1,5"), Options{}, has("bad-file", "line 2", "5 cells")},
		{"a word among numbers", csv(head, "2001,0,0,1", "2002,0,0,about 2"), Options{}, has("bad-file", "line 3", "about 2")},
		{"a row without a position", csv(head, "2001,0,0,1", "2002,,,2", "2003,0,0,3"), Options{}, has("bad-file", "line 3")},
		{"swapped positions", csv(head, "2001,120,10,1"), Options{}, has("bad-file", "120", "lat")},
		{"a duplicate", csv(head, "2001,0,0,1", "2001,0,0,2"), Options{}, has("bad-file", "line 3", "duplicate")},
		{"half a position", csv("time,lat,v", "2001,0,1"), Options{}, has("bad-file", `"lon" and "lat"`)},
		{"no rows", csv(head), Options{}, has("bad-file", "no rows")},
		{"a bad heading", csv("lon,lat,2001-01,2001-13,2001-03", "0,0,1,2,3"), Options{}, has("bad-file", "2001-13")},
		{"a column without rows", csv("x,y,v", "0,0,1", "1,0,2", "3,0,3", "0,1,4", "1,1,5"), Options{}, has("grid x=[0 1 2 3]", "values=[4 5 NaN NaN 1 2 NaN 3]")},
		{"scattered places", csv("x,y,v", "0,7,1", "1,3,2", "5,4,3"), Options{}, has("crs=; points x=[0 1 5] y=[7 3 4]")},
		{"stations", csv("Station,lon,lat,2001,2002", "007,1,1,1,2", `"B, b",2,1,3,4`), Options{}, has(`labels=["007" "B, b"]`, "values=[1 3 2 4]")},
		{"R's row names", csv(head, `"1",2001,0,0,5`, `"2",2002,0,0,6`), Options{}, has("values=[5 6]")},
		{"a column for each month", csv("year,lat,lon,Jan,Feb,Mar", "2001,0,0,1,2,3", "2002,0,0,4,5,6"), Options{}, has("2001-03-01 2002-01-01", "values=[1 2 3 4 5 6]")},
		{"two columns", csv(head+",rain (mm)", "2001,0,0,1,2"), Options{Variable: "rain"}, has("units=mm;", "values=[2]")},
		{"a column of variables", csv("time,lat,lon,variable,value", "2001,0,0,a,1", "2001,0,0,b,2"), Options{Variable: "b"}, has("values=[2]")},
		{"depths", depths, Options{}, has("ambiguous", "0, 10")},
		{"two markers", csv(head, "2001,0,0,1", "2002,0,0,-999", "2003,0,0,-9999", "2004,0,0,-999.9"), Options{}, has("values=[1 NaN NaN NaN]", "-999 was", "-9999 was")},
		{"fill values", csv(head, "2001,0,0,1", "2002,0,0,-3.4028235e+38", "2003,0,0,9.96921e+36", "2004,0,0,-9999"), Options{}, has("values=[1 NaN NaN NaN]", "9.96921e+36 was")},
		{"huge values", csv(head, "2001,0,0,0", "2002,0,0,1e30", "2003,0,0,2e30", "2004,0,0,3e30", "2005,0,0,4e30"), Options{}, has("values=[0 1e+30 2e+30 3e+30 4e+30]")},
		{"mixed units", csv(head+",units", "2001,0,0,10,degC", "2002,0,0,,NA", "2003,0,0,50,degF"), Options{}, has("values=[10 NaN 50]", "from degC to degF on line 4")},
		{"units for each variable", csv(head+",variable,units", "2001,0,0,1,a,K", "2001,0,0,2,b,mm"), Options{Variable: "b_v"}, has("units=mm;", "values=[2]")},
		{"a marker for a longitude", csv(head, "2001,0,-9999,1"), Options{}, has("bad-file", "-9999", "lon")},
		{"absent steps", csv("step,lat,lon,v", "1,0,0,1", "2,0,0,2", "7,0,0,3"), Options{}, has("values=[1 2 3]", "unevenly spaced")},
		{"a short row", csv(head+",w", "2001,0,0,1,2", "2002,0,0,3"), Options{Variable: "w"}, has("values=[2 NaN]", "line 3")},
		{"a word among places across", csv("lon,1,2", "lat,3,5", "2001-01,1,2", "2001-02,1,oops"), Options{}, has("bad-file", "line 4", "column 3")},
		{"digits in names", csv("lon,lat,no2_2001,o3_2001,no2_2002,o3_2002", "1,1,1,100,2,200"), Options{Variable: "o3"}, has("[2001-01-01 2002-01-01]", "values=[100 200]")},
		{"one depth", depths, Options{Level: new(10.0)}, has("values=[2]")},
	})
}

func TestTableTimes(t *testing.T) {
	times := func(head string, rows ...string) []file {
		return one("a.csv", head+",lat,lon,v\n"+strings.Join(rows, ",0,0,1\n")+",0,0,1\n")
	}
	clocks := func(column string, cells ...string) []file {
		for i, cell := range cells {
			cells[i] = "2001-01-02," + cell
		}
		return times("date,"+column, cells...)
	}
	at := func(clocks ...string) []string {
		return has("time=[2001-01-02T" + strings.Join(clocks, " 2001-01-02T") + "]")
	}
	check(t, []example{
		{"short years", times("year,month,day", "15,01,01", "15,01,02"), Options{}, has("[2015-01-01 2015-01-02]", "two digits")},
		{"short years and months", times("year,month", "99,12", "0,1"), Options{}, has("[1999-12-01 2000-01-01]")},
		{"short years and days", times("year,doy", "15,32"), Options{}, has("[2015-02-01]")},
		{"short years before 1950", times("year,month", "49,12", "50,1"), Options{}, has("[1949-12-01 1950-01-01]")},
		{"years that count", times("year", "1", "2"), Options{}, has("time=[]")},
		{"YYMMDD", times("date", "970101", "970201"), Options{}, has("ambiguous", "970101", "YYMMDD")},
		{"YYMMDD or an early year", times("date", "150101", "150201"), Options{}, has("[1501-01-01 1502-01-01]", "YYMMDD")},
		{"a far YYYYMM", times("date", "245012", "245101"), Options{}, has("[2450-12-01 2451-01-01]")},
		{"the middles of years", times("time", "2001.5", "2002.5"), Options{}, has("[2001-07-01 2002-07-01]", "decimal years")},
		{"months after a dot", times("time", "2001.4", "2001.5"), Options{}, has("[2001-04-01 2001-05-01]")},
		{"decimal hours", clocks("hour", "0", "0.5", `"1,25"`, "1.33"), Options{}, append(at("00:00:00", "00:30:00", "01:15:00", "01:20:00"), "decimal hours")},
		{"half hours", clocks("hour", "0.50", "1.00"), Options{}, at("00:30:00", "01:00:00")},
		{"minutes after a dot", clocks("time", "6.00", "6.30"), Options{}, at("06:00:00", "06:30:00")},
		{"parts of a day", clocks("time", "0.25", "0.5"), Options{}, at("06:00:00", "12:00:00")},
		{"hhmm", clocks("time", "0", "15", "100"), Options{}, at("00:00:00", "00:15:00", "01:00:00")},
		{"hhmmss", clocks("time", "1500", "10000"), Options{}, at("00:15:00", "01:00:00")},
		{"hours past the day", clocks("hour", "12", "36"), Options{}, has("bad-file", "line 3")},
		{"days of the year and hours", times("year,doy,hour", "2001,2,0", "2001,2,6"), Options{}, at("00:00:00", "06:00:00")},
		{"a part of a day of the year", times("year,doy", "2001,1.5"), Options{}, has("bad-file", "1.5")},
		{"a time and an hour", times("time,hour", "2001-01-02,0", "2001-01-02,6"), Options{}, at("00:00:00", "06:00:00")},
		{"the hour twice", times("date,hour", "2001-01-02,0", "2001-01-02 06:00,6"), Options{}, at("00:00:00", "06:00:00")},
		{"an hour that describes the day", times("time,hour", "2001-01-02,14", "2001-01-03,15"), Options{}, has("[2001-01-02 2001-01-03]")},
	})
}
