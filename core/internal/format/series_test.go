package format

import (
	"slices"
	"strings"
	"testing"
)

// Made-up numbers in the layouts of these producers.
const (
	powerPoint = "-BEGIN HEADER-\nDaily values\nDates (month/day/year): 01/03/2020 through 01/04/2020 in LST\nLocation: Latitude  -11.25   Longitude 30.25 \n" +
		"Parameter(s): \nT2M     Temperature at 2 Meters (C) \nThe value for missing data: -999 \n-END HEADER-\nYEAR,MO,DY,T2M\n2020,1,3,19.5\n2020,1,4,-999.0\n"
	openMeteo = "location_id,latitude,longitude,elevation,utc_offset_seconds,timezone\n0,10.5,30.5,410.0,3600,Europe/Rome\n1,12.5,31.5,9.0,3600,Europe/Rome\n\n" +
		"location_id,time,rain (mm)\n0,2020-01-03T06:00,1\n1,2020-01-03T06:00,2\n\nlocation_id,time,rain_sum (mm)\n0,2020-01-03,3\n0,2020-01-04,5\n1,2020-01-03,4\n1,2020-01-04,6\n"
	engineTable = "system:index,NDVI,.geo\n" +
		`2020_01_03_9,1,"{""type"":""Point"",""coordinates"":[30.5,11.5]}"` + "\n" + `2020_01_03_10,2,"{""type"":""Polygon"",""coordinates"":[[[1,2],[3,2],[3,6],[1,2]]]}"` + "\n" +
		`2020_01_19_9,3,"{""type"":""Point"",""coordinates"":[30.5,11.5]}"` + "\n" + `2020_01_19_10,4,"{""type"":""Polygon"",""coordinates"":[[[1,2],[3,2],[3,6],[1,2]]]}"` + "\n"
	weeklySST = "        Nino3      Nino4\n Week   SST SSTA   SST SSTA\n 02SEP1981  24.8-0.1  28.3-0.3\n 09SEP1981  24.7 0.2  28.4-0.4\n 16SEP1981  24.6-0.2  28.5-0.5\n"
	cdtDekads = "ID,A,B\nLON,38,39\nLAT,9,8\nDEKADAL/ELEV,2000,100\n1981011,1,2\n1981012,3,4\n1981013,5,6\n1981021,7,8\n"
	twoYears  = " 2001 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1.0 1.1 1.2\n 2002 -0.1 -0.2 -0.3 -0.4 -0.5 -0.6 -0.7 -0.8 -0.9 -1.0 -9.90 -9.90\n"
	pslIndex  = " 2001 2002\n" + twoYears + "  -9.9\n An index\n 1991 to 2020 is its base\n https://example.org/\n"
	months    = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC\n"
)

func TestOnePlace(t *testing.T) {
	csv := func(lines ...string) []file { return one("a.csv", strings.Join(lines, "\n")+"\n") }
	days := has("crs=; points x=[0] y=[0]", "time=[2020-01-03 2020-01-04 2020-01-05]", "values=[1.5 2.5 3.5]", "0, 0")
	stats := file{"d/stats.csv", []byte("Date,tas\n2001-01-13,4\n")}
	check(t, []example{
		{"POWER", one("a.csv", powerPoint), Options{}, has("name=T2M; units=C; crs=EPSG:4326; points x=[30.25] y=[-11.25]", "time=[2020-01-03 2020-01-04]", "values=[19.5 NaN]")},
		{"POWER's months", csv("Location: latitude 1.5 longitude 2.5", "PARAMETER,YEAR,"+strings.ReplaceAll(months, " ", ",")[:47]+",ANN", "A,2001,1,2,3,4,5,6,7,8,9,10,11,12,78", "B,2001,0,0,0,0,0,0,0,0,0,0,0,0,0"),
			Options{Variable: "A"}, has("x=[2.5] y=[1.5]", "values=[1 2 3 4 5 6 7 8 9 10 11 12]")},
		{"a position on two lines", csv("Latitude:,45.5 S", "Longitude:,8.5", "Elevation:,250", "date,a", "2020-01-03,1"), Options{}, has("name=a;", "x=[8.5] y=[-45.5]", "values=[1]")},
		{"degrees and minutes", csv("Latitude 45 30 N Longitude 8 15 E", "date,a", "2020-01-03,1"), Options{}, has("x=[8.25] y=[45.5]")},
		{"Open-Meteo", one("a.csv", openMeteo), Options{Variable: "rain_sum"}, has("units=mm;", "x=[30.5 31.5] y=[10.5 12.5]", "time=[2020-01-03 2020-01-04]", "values=[3 4 5 6]", "local")},
		{"Open-Meteo's hours", one("a.csv", openMeteo), Options{Variable: "rain"}, has("time=[2020-01-03T06:00:00]", "values=[1 2]")},
		{"a place that is not listed", one("a.csv", openMeteo+"7,2020-01-03,1\n"), Options{}, has("bad-file", "line 14")},
		{"dates and values", csv("An index", "Date,v", "2020-01-03,1.5", "2020-01-04,2.5", "2020-01-05,3.5", "Source: none,"), Options{}, days},
		{"dates under any heading", csv("ds;y", "2020-01-03;1,5", "2020-01-04;2,5", "2020-01-05;3,5"), Options{}, days},
		{"Earth Engine's chart", csv("system:time_start,NDVI", `"Jan 3, 2020",1.5`, `"Jan 4, 2020",2.5`, `"Jan 5, 2020",3.5`), Options{}, days},
		{"a chart's thousands", csv("system:time_start,NDVI", `"Jan 3, 2020",812`, `"Jan 4, 2020","2,345"`), Options{}, has("values=[812 2345]")},
		{"a chart in Spanish", csv("system:time_start,LST", `3 ene 2020,"23,117"`, `4 ene 2020,"24,345"`), Options{}, has("ambiguous", "23,117")},
		{"a chart of two tiles", csv("system:time_start,NDVI", `"Jan 3, 2020",1`, `"Jan 3, 2020",2`, `"Jan 4, 2020",3`), Options{}, has("values=[1 3]", "first counts")},
		{"districts by dates", csv("code,ADM1_NAME,2001-01,2001-02,2001-03,2001-04", "k,A,1,2,3,4", "k,B,5,6,7,8"), Options{}, has(`labels=["A" "B"]`, "2001-04-01]", "values=[1 5 2 6 3 7 4 8]")},
		{"districts by American dates", csv("name,1/13/2001,1/14/2001,1/15/2001,1/16/2001", "A,1,2,3,4"), Options{}, has("time=[2001-01-13 ")},
		{"a column that never changes", csv("year,area,v", "2001,7,1", "2002,7,2", "2003,7,1", "2004,7,1", "2005,7,1", "2006,7,1"), Options{}, has("name=v;")},
		{"no column changes", csv("year,a,b", "2001,7,0", "2002,7,0", "2003,7,0", "2004,7,0", "2005,7,0", "2006,7,0"), Options{}, has("ambiguous", "a, b")},
		{"years from November", csv("Year,Nov,Dec,Jan", "2001,1,2,3", "2002,4,5,6"), Options{}, has("time=[2001-11-01 2001-12-01 2002-01-01 2002-11-01 ", "values=[1 2 3 4 5 6]", "run on")},
		{"months by the alphabet", csv("Year,Dec,Feb,Jan", "2001,3,2,1"), Options{}, has("time=[2001-01-01 2001-02-01 2001-12-01]", "values=[1 2 3]")},
		{"a storm is no marker", csv("date,rain", "2001,3", "2002,99.9"), Options{}, has("values=[3 99.9]")},
		{"no header", csv("2020-01-03 1,5", "2020-01-04 2,5", "2020-01-05 3,5"), Options{}, days},
		{"no header, and a last separator", csv("2020-01-03,1.5,", "2020-01-04,2.5,", "2020-01-05,3.5,"), Options{}, days},
		{"no header to years, months and days", csv("2020 1 3 1.5", "2020 1 4 2.5", "2020 1 5 3.5"), Options{}, append(days, "the year, the month, the day")},
		{"empty cells", csv("date,Index", "2001-01,", "2001-02,１．５", "2001-03,"), Options{}, has("name=Index;", "values=[NaN 1.5 NaN]")},
		{"no header to several values", csv("2001-01,1,2,3", "2001-02,1,2,4", "2001-03,1,2,5"), Options{}, has("ambiguous", "column 2, column 3, column 4")},
		{"a marker in the heading", csv("Date, NINA34 missing value -9.99 https://example.org/", "2001-01-01, -9.99", "2001-02-01, -8"), Options{}, has("name=NINA34;", "values=[NaN -8]")},
		{"headings that repeat", csv("YR MON NINO3 ANOM NINO4 ANOM", "1982 1 25 0.1 28 0.2"), Options{Variable: "NINO4_ANOM"}, has("time=[1982-01-01]", "values=[0.2]")},
		{"columns that touch", csv("yyyy mm NAO PT", "1950 1 -0.71-99.90", "1950 2 1.25-0.5"), Options{Variable: "PT"}, has("values=[NaN -0.5]")},
		{"seasons", csv(" SEAS YR ANOM", " NDJ 1950 1", " DJF 1951 2"), Options{}, has("time=[1950-12-01 1951-01-01]", "middle month")},
		{"stations without positions", csv("name,date,v", "A,2001-01,1", "B,2001-01,2"), Options{}, has(`crs=; points x=[0 1] y=[0 0] labels=["A" "B"]`)},
		{"places under any heading", csv("date,v,where", "2001-01,1,A", "2001-01,2,B"), Options{}, has(`labels=["A" "B"]`, `"where" was taken to give the place`)},
		{"districts", csv("ADM0_NAME,ADM1_NAME,ADM1_CODE,date,v", "Z,A,7,2001-01,1", "Z,B,8,2001-01,2"), Options{}, has("name=v;", `labels=["A" "B"]`, "values=[1 2]")},
		{"a bad first date", csv("date,v", "soon,2.5", "2001-02,1", "2001-03,3"), Options{}, has("values=[1 3]", "line 2 has numbers but no date")},
		{"no-break spaces", csv("date,v", "Jan\u00a03\u00a02020,1.5", "4\u202fJan 2020,2.5", "5 Jan\u00a02020,3.5"), Options{}, days},
		{"groups of columns", one("a.for", weeklySST), Options{Variable: "Nino4_SSTA"}, has("time=[1981-09-02 ", "values=[-0.3 -0.4 -0.5]")},
		{"headings that nothing tells apart", csv("date,a,a,a", "2001-01,1,2,3"), Options{Variable: "a_3"}, has("values=[2]")},
		{"no header to weeks", csv("20080701,20080707,0.1", "20080708,20080714,0.2", "20080715,20080721,0.3"), Options{}, has("time=[2008-07-01 2008-07-08 ", "values=[0.1 0.2 0.3]")},
		{"Open-Meteo's Unix times", csv("latitude,longitude,utc_offset_seconds", "1,2,3600", "", "time,v", "1577833200,1"), Options{}, has("time=[2019-12-31T23:00:00]", "evening before")},
		{"JSON", csv(`{"latitude":1,"longitude":2,"daily":{"time":["2020-01-03"],"v":[1]}}`), Options{}, has("bad-file", "format=csv")},
		{"CDT's dekads", one("a.csv", cdtDekads), Options{}, has(`x=[38 39] y=[9 8] labels=["A" "B"]`, "time=[1981-01-01 1981-01-11 1981-01-21 1981-02-01]", "dekads")},
		{"days of the year are no dekads", csv("date,v", "2001033,1", "2001041,2"), Options{}, has("time=[2001-02-02 2001-02-10]")},
		{"a bad date", csv("date,v", "2001-01,1", "soon,2", "2001-03,3"), Options{}, has("bad-file", "line 3", "soon")},
		{"statistics beside the data", []file{{"d/a.csv", []byte(plainCSV)}, stats}, Options{}, has("grid", "stats.csv")},
	})
}

func TestEarthEngine(t *testing.T) {
	want := has("x=[30.5 2] y=[11.5 4]", "time=[2020-01-03 2020-01-19]", "values=[1 2 3 4]")
	changed := func(pairs ...string) []file { return one("a.csv", strings.NewReplacer(pairs...).Replace(engineTable)) }
	check(t, []example{
		{"MODIS", changed(), Options{}, slices.Concat(want, has("bounding box", "system:index"))},
		{"Landsat", changed("2020_01_", "LC08_190012_202001", "_9,", "_0000000000000000000a,"), Options{}, want},
		{"a long outline", changed("[3,2],", strings.Repeat("[3,2],", 5000)), Options{}, want},
		{"sampleRegions", changed("2020_01_", "202001", "_9,", "_11_0,", "_10,", "_12_0,"), Options{}, want},
		{"sampleRegions of MODIS", changed("_9,", "_11_0,", "_10,", "_12_0,"), Options{}, want},
		{"the feature first", changed("2020_01_03_9", "9_2020_01_03", "2020_01_03_10", "10_2020_01_03", "2020_01_19_9", "9_2020_01_19", "2020_01_19_10", "10_2020_01_19"), Options{}, want},
		{"two scenes of a day", one("a.csv", "system:index,v,lon,lat\nLC08_190012_20200103_0,1,1,2\nLC08_190013_20200103_0,2,1,2\n"), Options{}, has("values=[1]", "first counts")},
		{"two fields of a scene", one("a.csv", "system:index,date,v\nLC08_190012_20200103_0,2020-01-03,1\nLC08_190012_20200103_1,2020-01-03,2\n"), Options{}, has("bad-file", "duplicate")},
		{"images alone", changed("_9,", ",", "_10,", ","), Options{}, want},
		{"WKT", one("a.csv", "date,v,geometry\n2001-01,1,POINT (1 2)\n2001-01,2,\"LINESTRING (179 0, -177 1)\"\n"), Options{}, has("x=[1 181] y=[2 0.5]")},
		{"no geometry", changed("[30.5,11.5]", "[]", "[[[1,2],[3,2],[3,6],[1,2]]]", "[]"), Options{}, has(`labels=["9" "10"]`, "values=[1 2 3 4]")},
		{"getRegion", one("a.csv", "id,longitude,latitude,time,v\nA,1,2,-86400000000,1\nA,2,2,-86400000000,2\nB,1,2,1578009600000,3\nB,2,2,1578009600000,4\n"),
			Options{}, has("grid x=[1 2] y=[2]", "time=[1967-04-07 2020-01-03]")},
		{"AppEEARS's samples", one("a.csv", "ID,Latitude,Longitude,Date,M_Line_Y_250m,M_NDVI,M_VI_Quality\na,1,2,2020-01-03,12,0.5,2116\n"), Options{}, has("name=M_NDVI;")},
		{"spellings of one name", one("a.csv", "station,lon,lat,date,v\nSt. José,1,2,2001,1\nST JOSE\u0301,1,2,2002,2\nＳt José,1,2,2003,3\n"), Options{}, has(`labels=["St. José"]`, "values=[1 2 3]", "one station")},
		{"names that are alike on one date", one("a.csv", "station,lon,lat,date,v\nA,1,2,2001,1\na,1,2,2001,2\n"), Options{}, has(`labels=["A" "a"]`)},
		{"names that only look alike", one("a.csv", "station,lon,lat,date,v\nSan José,1,2,2001,1\nSan\u00a0José,1,2,2002,2\nSan  Jo\u200bsé,1,2,2003,3\n"), Options{}, has(`labels=["San José"]`, "values=[1 2 3]")},
	})
}

func TestYearsByMonths(t *testing.T) {
	const values = "values=[0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1 1.1 1.2 -0.1 -0.2 -0.3 -0.4 -0.5 -0.6 -0.7 -0.8 -0.9 -1"
	want := has("time=[2001-01-01 2001-02-01", "2002-10-01]", values+"]", "filled up")
	index := func(text string, pairs ...string) []file {
		return one("soi.data", strings.NewReplacer(pairs...).Replace(text))
	}
	sections := "PRESSURE\n ANOMALY\n\nYEAR " + months + strings.ReplaceAll(twoYears, "0.", "3.") + "\nPRESSURE\n STANDARDIZED  DATA\nYEAR " + months + twoYears
	check(t, []example{
		{"PSL", index(pslIndex), Options{}, append(want, "name=soi;")},
		{"PSL's marker is declared", index(pslIndex, "-9.90", "-1.5", "-9.9\n", "-1.5\n"), Options{}, want},
		{"columns that touch", index("YEAR "+months+twoYears, " -9.90", "-999.9", " -", "-"), Options{}, want},
		{"a marker above the data", index("PDO:\nYear "+months+twoYears, "-9.90", "99.99"), Options{}, want},
		{"no header", index(twoYears), Options{}, append(want, "twelve months")},
		{"an annual mean", index(twoYears, "\n", " 0.5\n"), Options{}, want},
		{"a short last year", index(months+twoYears, " -9.90", ""), Options{}, has("2002-10-01]", values+"]")},
		{"GISTEMP", index("Means\nYear "+months[:47]+" J-D DJF\n"+strings.ReplaceAll(twoYears, "\n", " .5 ***\n"), " 200", "200", " ", ",", "-9.90", "***"), Options{}, want},
		{"seasons", index("Year DJF JFM FMA MAM AMJ MJJ JJA JAS ASO SON OND NDJ\n" + twoYears), Options{}, append(want, "middle month")},
		{"a header that repeats", index("Year "+months+twoYears, " 2002", "Year "+months+"2002"), Options{}, want},
		{"months from July", index("Year "+months[24:47]+" "+months[:23]+"\n,-,-\n"+twoYears, "\n ", "\n", " ", ","), Options{}, has("time=[2001-07-01 ")},
		{"two tables", index(sections), Options{}, has("ambiguous", "anomaly, standardized data")},
		{"the second table", index(sections), Options{Variable: "standardized data"}, want},
		{"twelve other columns", index("year a b c d e f g h i j k l\n" + twoYears), Options{Variable: "b"}, has("time=[2001-01-01 2002-01-01]", "values=[0.2 -0.2]")},
		{"a short year among others", index(months+twoYears, " 0.1", ""), Options{}, has("bad-file", "line 2", "12 cells and the header has 13")},
		{"a word", index(pslIndex, "-0.3", "x"), Options{}, has("bad-file", "line 3", `"x"`)},
		{"cut short", index(" 2001 2003\n" + twoYears), Options{}, has("bad-file", "truncated")},
	})
}

func FuzzSeries(f *testing.F) {
	fuzz(f, []byte("name,2001,2002,2003,2004\nÉ.,1,2,3,4\né,1,,3,4\n"), []byte("Year,Nov,Dec,Jan\n2001,1,2,3\n"),
		[]byte("system:index,a,b,lon,lat\nLC08_190012_20200103_0_0,1,1,1,2\nLC08_190013_20200103_0_0,2,1,1,2\n"),
		[]byte(powerPoint), []byte(openMeteo), []byte(engineTable), []byte(pslIndex), []byte("YEAR "+months+twoYears),
		[]byte(weeklySST), []byte(cdtDekads), []byte("ADM1_NAME,date,v\nA,2001,1\nB,2001,2\n"), []byte("x,y,a2001_01-dk1,a2001_01-dk2\n1,1,1,1\n"),
		[]byte("2020 1 3 1.5\n2020 1 4 2.5\n2020 1 5 3.5\n"), []byte("SEAS YR A A\nNDJ 1950 1 2\n"), []byte("t,v,wkt\n1,1,POINT (1 2)\n"))
}
