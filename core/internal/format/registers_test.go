package format

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/table"
)

func lines(all ...string) []file { return one("a.csv", strings.Join(all, "\n")+"\n") }

// daysOf writes a row for each day from the first on.
func daysOf(first string, n int, row func(t time.Time) string) (text string) {
	start, _ := time.Parse(time.DateOnly, first)
	for k := range n {
		text += row(start.AddDate(0, 0, k)) + "\n"
	}
	return text
}

var (
	monthHeadings = strings.ReplaceAll(strings.TrimSpace(months), " ", ",")
	twelveValues  = counted(",%d.5", 1, 12)
)

func TestRolesFromCells(t *testing.T) {
	wholeYear := has("time=[2001-01-01 2001-02-01 ", "2001-12-01]", "values=[1.5 2.5 3.5 4.5 5.5 6.5 7.5 8.5 9.5 10.5 11.5 12.5]")
	year := func(headings string) []file {
		return lines("Station,Lat,Lon,Year,"+headings, "A,1,2,2001"+twelveValues)
	}
	changed := func(pairs ...string) []file { return year(strings.NewReplacer(pairs...).Replace(monthHeadings)) }
	check(t, []example{
		{"dates in the second column", lines("No;Tarih;Toplam", "1;13/01/2001;5", "2;14/01/2001;7", "3;15/01/2001;6"), Options{}, has("name=Toplam;", "time=[2001-01-13 ")},
		{"a year and a month", one("a.csv", "Tahun,Bulan,Hujan\n"+counted("2001,%[1]d,%[1]d.5\n", 1, 12)), Options{}, append(wholeYear, `"Bulan" was taken to give the month`)},
		{"millimetres", one("a.csv", "Year,Month,mm\n"+counted("2001,%[1]d,%[1]d.5\n", 1, 12)), Options{}, wholeYear},
		{"a misspelt month", changed("FEB", "Febrary"), Options{}, append(wholeYear, `"Febrary" was taken to be month 2`)},
		{"a misspelt last month", changed("DEC", "Disemba"), Options{}, wholeYear},
		{"June twice", changed("JUL", "JUN"), Options{}, wholeYear},
		{"a total is no month", changed("DEC", "Total"), Options{}, has("2001-11-01]", "chooses among a, Total")},
		{"twelve columns", year("a,b,c,d,e,f,g,h,i,j,k,l"), Options{}, append(wholeYear, "were taken to be months")},
		{"a number in a title", lines("Elevation,120", "Region,Year"+counted(",%d", 1, 12), "A,2001"+twelveValues, "B,2001"+twelveValues), Options{}, has("time=[2001-01-01 2001-02-01 ", "2001-12-01]")},
		{"Roman numerals", year("I,II,III,IV,V,VI,VII,VIII,IX,X,XI,XII"), Options{}, wholeYear},
		{"numbers of gauges are no days", one("a.csv", "Year,Month,Gauge,v\n"+counted("2001,1,%[1]d,%[1]d\n", 1, 5)+counted("2001,2,%[1]d,%[1]d\n", 1, 5)), Options{Variable: "v"}, has("bad-file", "duplicate", `"columns"`)},
		{"initials from October", year("O,N,D,J,F,M,A,M,J,J,A,S"), Options{}, has("time=[2001-10-01 ", "2002-09-01]")},
		{"months in names", year("rain_" + strings.ReplaceAll(monthHeadings, ",", ",rain_")), Options{}, append(wholeYear, "name=rain;")},
		{"one of those", year("rain_" + strings.ReplaceAll(monthHeadings, ",", ",rain_")), Options{Variable: "rain_FEB"}, has("values=[2.5]")},
		{"years across", lines("Mes,2001,2002", "Ene,1,4", "Feb,2,5", "Mar,3,6"), Options{}, has("2001-03-01 2002-01-01", "values=[1 2 3 4 5 6]")},
		{"years across days", lines("Day,2003,2004", "28-Feb,1,3", "29-Feb,,4", "1-Mar,2,5"), Options{}, has("2003-02-28 2003-03-01 2004-02-28 2004-02-29", "values=[1 2 3 4 5]")},
		{"days down", lines("Year,Day,Jan,Feb,Mar", "2001,30,1,,3", "2001,31,2,0,4"), Options{}, has("time=[2001-01-30 2001-01-31 2001-03-30 2001-03-31]", "values=[1 2 3 4]")},
		{"a value on no day", lines("Year,Day,Jan,Feb,Mar", "2001,30,1,7,3"), Options{}, has("values=[1 3]", "7 on 2001-2-30 (line 2)")},
		{"a block for each year", lines("Year: 2001", "Day,Jan,Feb,Mar", "1,1,2,3", "Total,1,2,3", "Year: 2002", "Day,Jan,Feb,Mar", "1,4,5,6"), Options{}, has("2001-03-01 2002-01-01", "values=[1 2 3 4 5 6]")},
		{"a block for each station", lines("Station: A", "Date,v", "2001-01,1", "2001-02,2", "Station: B", "Date,v", "2001-03,3"), Options{}, has(`labels=["A" "B"]`, "values=[1 NaN 2 NaN NaN 3]")},
		{"months backwards", lines("Year,Mar,Feb,Jan", "2001,3,2,1"), Options{}, has("time=[2001-01-01 2001-02-01 2001-03-01]", "values=[1 2 3]")},
		{"a spoilt day", lines("Year,Month,1,two"+counted(",%d", 3, 31), "2001,1"+counted(",%d", 1, 31)), Options{}, has("2001-01-31]", "values=[1 2 3 ", "taken to be days")},
		{"thirty-one stations are no days", lines("date"+counted(",S%d", 1, 31), "2001-02"+counted(",%d", 1, 31)), Options{}, has("ambiguous", "31 variables")},
		{"dekads", lines("Year,Month,Dekad,v", "2001,1,2,1", "2001,1,3,2", "2001,2,1,3"), Options{}, has("time=[2001-01-11 2001-01-21 2001-02-01]")},
		{"dekads of the year", lines("Year,Dekad,v", "2001,35,1", "2001,36,2"), Options{}, has("time=[2001-12-11 2001-12-21]")},
		{"a leap day in every year", lines("Year,DOY,v", "2001,59,1", "2001,61,2", "2001,366,3"), Options{}, has("time=[2001-02-28 2001-03-01 2001-12-31]")},
		{"a name typed once", lines("Station,Lat,Lon,Year,v", "A,1,2,2001,1", ",,,2002,2", "B,3,4,2001,3", ",,,2002,4"), Options{}, has(`labels=["A" "B"]`, "values=[1 3 2 4]")},
		{"a new name takes no old position", lines("Station,Lat,Lon,Year,v", "A,1,2,2001,1", ",,,2002,2", "B,,,2001,3", "C,3,4,2001,4"), Options{}, has("bad-file", "line 4")},
		{"variables under any heading", lines("what,date,v", "PRCP,2001,1", "TMAX,2001,2"), Options{Variable: "TMAX"}, has("values=[2]")},
		{"districts of one name", lines("region,where,date,v", "P,A,2001,1", "P,B,2001,2", "Q,A,2001,3"), Options{}, has(`labels=["A (P)" "B (P)" "A (Q)"]`)},
		{"all at 0, 0", lines("date,who,v,lat,lon", "2001,A,1,0,0", "2001,B,2,0,0"), Options{}, has(`crs=; points x=[0 1] y=[0 0] labels=["A" "B"]`)},
		{"GHCN's fixed width", one("a.dly", "ZZM00053105200102PRCP"+counted("%5d T7", 1, 27)+strings.Repeat("-9999   ", 4)+"\n"), Options{}, has("name=PRCP;", "2001-02-27]", "26 27]")},
		{"traces, marks and words", lines("date,v", "2001,T", "2002,3.5*", "2003,falla", "2004,falla", "2005,S/D", "2006,1"), Options{}, has("values=[0 3.5 NaN NaN NaN 1]", "trace", "3.5*", "missing: falla")},
		{"a translated export", one("a.csv", "\ufefffecha;estación;latitud;longitud;previsión\r\n2001-01-01;A;-1,5;2,25;1,234\r\n"), Options{}, has(`x=[2.25] y=[-1.5] labels=["A"]`, "values=[1.234]")},
	})
}

func TestCheckOfWhatWasRead(t *testing.T) {
	halfSwapped := daysOf("2001-01-01", 90, func(t time.Time) string {
		return fmt.Sprint(t.Format(map[bool]string{true: "2006-02-01", false: "02/01/2006"}[t.Day() <= 12]), ",", t.YearDay())
	})
	monthly := func(layout string, first, years int) []file {
		text := "date,v\n"
		for k := range 12 * years {
			text += time.Date(first, time.Month(k+1), 1, 0, 0, 0, 0, time.UTC).Format(layout) + ",1\n"
		}
		return one("a.csv", text)
	}
	padded := "\nA,1,2,2022" + twelveValues + "\nA,1,2,2023" + counted(",%d", 1, 8) + strings.Repeat(",-9999", 4)
	check(t, []example{
		{"half swapped", one("a.csv", "date,v\n"+halfSwapped), Options{}, has("2001-03-31]", "values=["+strings.TrimSpace(counted("%d ", 1, 90))+"]", "changed places")},
		{"months that became Januaries", monthly("2006-02-01", 2001, 2), Options{}, has("time=[2001-01-01 2001-02-01 ", "changed places")},
		{"the first of each month", monthly("02/01/2006", 2001, 2), Options{}, has("time=[2001-01-01 2001-02-01 ", "first days of months")},
		{"the 1940s", monthly("Jan-06", 1941, 80), Options{}, has("time=[1941-01-01 ", "2020-12-01]")},
		{"a whole century", monthly("Jan-06", 1921, 100), Options{}, has("time=[1921-01-01 ", "2020-12-01]")},
		{"a slip in a year", one("a.csv", "year,v\n"+counted("%d,1\n", 2001, 2006)+"1907,1\n"+counted("%d,1\n", 2008, 2012)), Options{}, has("1907-01-01 on line 8, after 2006-01-01")},
		{"south and west", lines("Latitude (°S),Longitude (°W),date,v", "12.5,62,2001,1"), Options{}, has("x=[-62] y=[-12.5]", "made negative")},
		{"south twice", lines("Lat (S),Lon (E),date,v", "-12.5,62,2001,1"), Options{}, has("x=[62] y=[-12.5]")},
		{"oeste", lines("Latitud,Longitud,fecha,v", "12°30' S,70°30' O,2001,1"), Options{}, has("x=[-70.5] y=[-12.5]")},
		{"Ost", lines("Breite,Länge (°O),Datum,v", "52.5,13.5,2001,1", "52.5,14.5° O,2001,1"), Options{}, has("x=[13.5 14.5]")},
		{"means below the years", lines("Year,Jan,Feb,Mar", "2001,1,2,3", "1981-2010,4,5,6"), Options{}, has("values=[1 2 3]", "passed over")},
		{"minutes", lines("lat,lon,date,v", `12° 30' S,45°03'36"W,2001,1`), Options{}, has("x=[-45.0", "y=[-12.5]")},
		{"a column beside dates", lines("lon,lat,height,2001,2002", "1,2,300,4,5"), Options{}, has("values=[4 5]", "passed over: height")},
		{"names in blocks", lines("date,who,v", "2001,A,1", "2002,A,2", "2003,A,3", "2004,A,3", "2005,A,3", "2006,B,4", "2007,B,5", "2008,B,6", "2009,B,7"), Options{}, has(`"who" changes from "A" to "B"`)},
		{"padding", lines("Station,Lat,Lon,Year," + monthHeadings + padded), Options{}, has("2023-08-01]", "7 8]", "after 2023-08-01")},
		{"padding that is named", lines("Station,Lat,Lon,Year," + monthHeadings + padded), Options{NoData: []float64{-9999}}, has("2023-08-01]")},
		{"padding in rows", lines("year,month,v", "2023,10,5", "2023,11,-9999", "2023,12,-9999"), Options{}, has("time=[2023-10-01]")},
		{"one station's padding", lines("Station,Lat,Lon,Year," + monthHeadings + padded + "\nB,3,4,2023" + twelveValues), Options{}, has("2023-12-01]")},
	})
}

func TestStationsInFiles(t *testing.T) {
	two := func(a, b, second string) []file {
		return []file{{a, []byte("date,v\n2001,1\n2002,2\n")}, {b, []byte("date,v\n" + second + ",3\n")}}
	}
	sheets := func(names ...string) (all []file) {
		for i, name := range names {
			all = append(all, file{"book/" + name + ".csv", fmt.Appendf(nil, "Year,Jan,Feb,Mar\n2001,%d,2,3\n", i)})
		}
		return all
	}
	check(t, []example{
		{"two names", two("rain_Alto.csv", "rain_Belo.csv", "2003"), Options{}, has(`labels=["Alto" "Belo"]`, "values=[1 NaN 2 NaN NaN 3]")},
		{"two pieces", two("alto_2001.csv", "alto_2003.csv", "2003"), Options{}, has("labels=[]", "values=[1 2 3]", "one series")},
		{"two numbers that disagree", two("43207.csv", "43208.csv", "2002"), Options{}, has(`labels=["43207" "43208"]`, "values=[1 NaN 2 3]")},
		{"quantities", sheets("LLUVIA", "TEMPERATURA"), Options{}, has("ambiguous", "LLUVIA, TEMPERATURA")},
		{"a sheet that is asked for", sheets("Caudal", "Nivel"), Options{Variable: "nivel"}, has("values=[1 2 3]")},
		{"both", sheets("Alto rain", "Alto tmax", "Belo rain"), Options{Variable: "rain"}, has(`labels=["Alto" "Belo"]`, "values=[0 2 2 2 3 3]")},
	})
}

func TestSeasonsInTables(t *testing.T) {
	for text, want := range map[string]string{
		"SEAS YR v\nDJF 2001 1\nJFM 2001 2\n":              "[2001-01-01 2001-02-01] [2000-12-01 2001-03-01]",
		"Year,OND\n2001,1\n2002,2\n":                       "[2001-11-01 2002-11-01] [2001-10-01 2002-01-01]",
		"Year,Season,v\n2001,Oct-Dec,1\n2002,Oct-Dec,2\n":  "[2001-10-01 2002-10-01] [2001-10-01 2002-01-01]",
		"When,v\nJJAS 2001,1\nJJAS 2002,2\n":               "[2001-06-01 2002-06-01] [2001-06-01 2001-10-01]",
		"Season,Nov-Apr\n2000/01,1\n2001/02,2\n":           "[2000-11-01 2001-11-01] [2000-11-01 2001-05-01]",
		"Season,DJF\n2000/01,1\n2001/02,2\n":               "[2001-01-01 2002-01-01] [2000-12-01 2001-03-01]",
		"Season,v\n2000/01,1\n2001/02,2\n":                 "[2000-01-01 2001-01-01] [2000-01-01 2002-01-01]",
		"time,v\n1991-12/1992-02,1\n1992-12/1993-02,2\n":   "[1991-12-01 1992-12-01] [1991-12-01 1992-03-01]",
		"Season,Nov,Dec,Jan\n2000/01,1,2,3\n2001/02,4,,\n": "[2000-11-01 2000-12-01 2001-01-01 2001-11-01] ",
	} {
		c := mustOpen(t, one("a.csv", text), Options{})
		got := fmt.Sprint(c.Time, " ")
		if c.TimeBounds != nil {
			got += fmt.Sprint(c.TimeBounds[0])
		}
		if got != want {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}

type roles = map[string]string

func TestUserHasTheLastWord(t *testing.T) {
	unknown := lines("Rain at two places", "Stasiun;Lintang;Bujur;Tahun;Bln;CH;Ket", "7;-6,5;106;01;3;10;1", "8;-7;110;01;3;20;2")
	named := roles{"Lintang": "y", "bujur": "x", "1": "place", "Tahun": "year", "Bln": "month", "Ket": "ignore"}
	want := has(`name=CH; units=; crs=EPSG:4326; points x=[106 110] y=[-6.5 -7] labels=["7" "8"]`, "time=[2001-03-01]", "values=[10 20]")
	check(t, []example{
		{"unaided", unknown, Options{}, has("bad-file", `"columns"`, `"header"`)},
		{"columns", unknown, Options{Columns: named}, want},
		{"and the header", unknown, Options{Columns: named, Header: new(2)}, want},
		{"no header", lines("2001,5,6", "2002,7,8"), Options{Header: new(0), Columns: roles{"1": "year", "2": "ignore"}}, has("values=[6 8]")},
		{"a header of numbers", lines("2001,5,6", "2002,7,8", "2003,9,1"), Options{Header: new(1), Variable: "6"}, has("values=[8 1]")},
		{"a heading overruled", lines("date,lat,lon,day", "2001,1,2,3"), Options{Columns: roles{"lat": "x", "lon": "y", "day": "value"}}, has("name=day;", "x=[1] y=[2]")},
		{"a flag that tells rows apart", lines("date,kind,v", "2001,1,5", "2001,2,6"), Options{Columns: roles{"kind": "variable"}, Variable: "2_v"}, has("values=[6]")},
		{"no such column", unknown, Options{Columns: roles{"Year": "year"}}, has("bad-option", `"Year"`, "Stasiun, Lintang")},
		{"no such role", unknown, Options{Columns: roles{"1": "station"}}, has("bad-option", "place")},
		{"a role twice", unknown, Options{Columns: roles{"1": "year", "4": "year"}}, has("bad-option", "two columns")},
		{"a header past the end", unknown, Options{Header: new(9)}, has("bad-file", `"header"`)},
		{"an encoding", lines("name,date,v", "\xce\xec\xf1\xea,2001,1"), Options{Encoding: "cp1251"}, has(`labels=["Омск"]`)},
		{"no such encoding", unknown, Options{Encoding: "klingon"}, has("bad-option", "klingon")},
	})
}

// The roles that a preview shows, given back, must open the table as before.
func TestPreviewsRoundTrip(t *testing.T) {
	for _, s := range services {
		files := one("a.txt", s.bytes())
		sources, _ := sourcesOf(files)
		previews, err := Preview(context.Background(), sources, &Options{}, 2)
		if err != nil || previews[0].Err != nil {
			t.Fatal(s.name, err, previews)
		}
		p := previews[0]
		o := Options{Variable: s.variable, Header: &p.Header, Columns: roles{}}
		for i, c := range p.Columns {
			o.Columns[fmt.Sprint(i+1)] = c.Role
		}
		got, err := open(files, o)
		if want := mustOpen(t, files, Options{Variable: s.variable}); err != nil || show(got) != show(want) {
			t.Errorf("%s: %v, with %v", s.name, err, p.Columns[:min(len(p.Columns), 12)])
		}
	}
}

// FuzzPreview gives any text any header and any roles. It must be shown, and open soundly or give a coded error.
func FuzzPreview(f *testing.F) {
	for _, text := range []string{plainCSV, powerPoint, openMeteo, pslIndex, cdtDekads, engineTable, "Tahun;Bln;Tgl;CH\n01;3;1;10\n01;3;2;20\n"} {
		f.Add(text, int8(-1), []byte{})
		f.Add(text, int8(1), []byte{7, 8, 9})
	}
	f.Fuzz(func(t *testing.T, text string, header int8, chosen []byte) {
		o := Options{DateOrder: "dmy", Columns: roles{}}
		if header >= 0 {
			o.Header = new(int(header))
		}
		for i, k := range chosen[:min(len(chosen), 8)] {
			if k %= 16; int(k) < len(table.Roles) {
				o.Columns[fmt.Sprint(i+1)] = table.Roles[k]
			}
		}
		sources, err := sourcesOf(one("a.csv", text))
		if err != nil {
			return
		}
		if _, err := Preview(context.Background(), sources, &o, 5); err != nil && fault.CodeOf(err) == fault.Internal {
			t.Fatal(err)
		}
		c, err := Open(context.Background(), sources, o)
		if err == nil {
			if _, err := cube.Checked(c); err != nil {
				t.Fatal(err)
			}
		} else if fault.CodeOf(err) == fault.Internal {
			t.Fatal(err)
		}
	})
}
