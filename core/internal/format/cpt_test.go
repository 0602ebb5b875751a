package format

import (
	"strings"
	"testing"
)

const (
	cptStart = "xmlns:cpt=http://iri.columbia.edu/CPT/v10/\ncpt:nfields=1\n"
	cptGrid  = cptStart + "cpt:field=prcp, cpt:T=1991-12/1992-02, cpt:nrow=2, cpt:ncol=2, cpt:row=Y, cpt:col=X, cpt:units=mm, cpt:missing=-1.\n" +
		"\t30.5\t31.5\n10.5\t3.5\t-1.0\n11.5\t1.5\t2.5\ncpt:T=1992-12/1993-02\n\t30.5\t31.5\n10.5\t7.5\t8.5\n11.5\t5.5\t6.5\n"
	cptStations = cptStart + "cpt:field=tmax, cpt:nrow=2, cpt:ncol=2, cpt:row=T, cpt:col=station, cpt:missing=-99\n" +
		"\tAddis Ababa\tGode\ncpt:X\t38.75\t43.5\ncpt:Y\t9\t5.9\ncpt:elev\t\t\n1991-06/09\t1\t-99\n1992-06/09\t\t4\n"
	cptIndices = cptStart + "cpt:field=ENSO, cpt:nrow=2, cpt:ncol=2, cpt:col=index, cpt:row=T\n  NINO3 NINO4\n1991-01 1 2\n1991-02 3 4E-01\n"
	cptOldGrid = "01 Aug 1968  0.0  2.5\n  88.75  1  2\n  86.25  3  4\n01 Aug 1969  0.0  2.5\n  88.75  5  6\n  86.25  7  -999\n"
)

func TestCPT(t *testing.T) {
	changed := func(text string, pairs ...string) []file {
		return one("a.tsv", strings.NewReplacer(pairs...).Replace(text))
	}
	grid := has("name=prcp; units=mm; crs=EPSG:4326; grid x=[30.5 31.5] y=[11.5 10.5]", "time=[1991-12-01 1992-12-01]", "values=[1.5 2.5 3.5 NaN 5.5 6.5 7.5 8.5]", "dated by its start")
	second := strings.NewReplacer("prcp", "t2m", "mm", "K", "-1.\n", "8.5\n").Replace(cptGrid[len(cptStart):])
	members := changed(cptGrid, "prcp,", "prcp, cpt:M=1,", "cpt:T=1992-12/1993-02", "cpt:M=2")
	check(t, []example{
		{"a grid", changed(cptGrid), Options{}, grid},
		{"spaces", changed(cptGrid, "\t", "   ", "\n", " \r\n"), Options{}, grid},
		{"saved with commas", changed(cptGrid, "\t", ","), Options{}, grid},
		{"saved with semicolons", changed(cptGrid, "\t", ";", ".5", ",5"), Options{}, grid},
		{"a short end to the season", changed(cptGrid, "/1992-", "/", "/1993-", "/"), Options{}, grid},
		{"a box", changed(cptGrid), Options{BBox: []float64{31, 10, 32, 11}, From: "1992"}, has("values=[8.5]")},
		{"two fields", changed(cptGrid + second), Options{}, has("ambiguous", "prcp, t2m")},
		{"the second field", changed(cptGrid + second), Options{Variable: "t2m"}, has("units=K;", "values=[1.5 2.5 3.5 -1 5.5 6.5 7.5 NaN]")},
		{"two domains", changed(cptGrid + strings.ReplaceAll(cptGrid, "30.5", "20.5")), Options{Variable: "prcp_2"}, has("x=[20.5 31.5]")},
		{"members", members, Options{Variable: "prcp_M2"}, has("time=[1991-12-01]", "values=[5.5 6.5 7.5 8.5]")},
		{"stations", changed(cptStations), Options{}, has(`points x=[38.75 43.5] y=[9 5.9] labels=["Addis Ababa" "Gode"]`, "time=[1991-06-01 1992-06-01]", "values=[1 NaN NaN 4]")},
		{"stations with names", changed(cptStations, "cpt:elev", "cpt:Name\tA b\tC\ncpt:elev"), Options{}, has(`labels=["A b" "C"]`)},
		{"indices", changed(cptIndices), Options{Variable: "NINO4"}, has("crs=; points x=[0]", "time=[1991-01-01 1991-02-01]", "values=[2 0.4]")},
		{"an old grid", changed(cptOldGrid), Options{}, has("x=[0 2.5] y=[88.75 86.25]", "time=[1968-08-01 1969-08-01]", "values=[1 2 3 4 5 6 7 NaN]")},
		{"old stations", changed("STN A B\nLAT 9 5\nLON 38 43\n1991-06/09 1 2\n1992-06/09 3 -999\n"), Options{}, has(`labels=["A" "B"]`, "time=[1991-06-01 1992-06-01]", "values=[1 2 3 NaN]")},
		{"old indices", changed("NAME SOI NAO\n1991 1 2\n1992 3 4\n1993 5 6\n"), Options{Variable: "NAO"}, has("time=[1991-01-01 1992-01-01 1993-01-01]", "values=[2 4 6]")},
		{"a series is no old grid", changed("01 Aug 1968 1 2\n02 Aug 1968 3 4\n"), Options{}, has("bad-file", `"columns"`)},

		{"cut after a row", changed(cptGrid, "11.5\t5.5\t6.5\n", ""), Options{}, has("bad-file", "truncated")},
		{"cut after a block", changed(cptGrid, "nfields=1\n", "nfields=1\ncpt:T\t1991-12/02\t1992-12/02\t1993-12/02\n"), Options{}, has("lists 3 dates and holds 2")},
		{"a row too few", changed(cptGrid, "11.5\t1.5\t2.5\n", ""), Options{}, has("bad-file", "line 3", "cpt:nrow")},
		{"a value too few", changed(cptGrid, "\t2.5", ""), Options{}, has("bad-file", "line 6", "1 values")},
		{"a block without its tags", changed(cptGrid, "cpt:field=prcp, cpt:T=1991", "x"), Options{}, has("bad-file", "line 4", "tags")},
		{"a word", changed(cptGrid, "2.5", "oops"), Options{}, has("bad-file", "line 6", "oops")},
		{"no latitudes", changed(cptStations, "cpt:Y\t9\t5.9\n", ""), Options{}, has("bad-file", "cpt:Y")},
		{"one date twice", changed(cptGrid, "1992-12/1993-02", "1991-12/1992-02"), Options{}, has("bad-file", "1991-12")},
	})
}

func FuzzCPT(f *testing.F) {
	fuzz(f, []byte(cptGrid), []byte(cptStations), []byte(cptIndices), []byte(cptOldGrid), []byte(cptGrid+cptStations))
}
