package crs

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// wktMethods gives PROJ's name for each method of WKT 1, ESRI's WKT and WKT 2, in letters alone.
var wktMethods = [...][2]string{
	{"tmerc", "transversemercator gausskruger"},
	{"lcc", "lambertconformalconic lambertconformalconicsp lambertconicconformalsp"},
	{"aea", "albers albersconicequalarea albersequalarea"},
	{"laea", "lambertazimuthalequalarea"},
	{"aeqd", "azimuthalequidistant"},
	{"ortho", "orthographic"},
	{"cea", "cylindricalequalarea lambertcylindricalequalarea"},
	{"merc", "mercator mercatorsp mercatorvarianta mercatorvariantb"},
	{"webmerc", "mercatorauxiliarysphere popularvisualisationpseudomercator"},
	{"sinu", "sinusoidal"},
	{"stere", "stereographic"},
	{"polar", "polarstereographic polarstereographicvarianta polarstereographicvariantb stereographicnorthpole stereographicsouthpole"},
	{"eqc", "equirectangular equidistantcylindrical platecarree"},
	{"moll", "mollweide"},
	{"robin", "robinson"},
	{"sterea", "obliquestereographic doublestereographic"},
}

// wktParameters gives the term for a parameter by a word in its name. The first that fits counts.
var wktParameters = [...][2]string{
	{"x_0", "easting"}, {"y_0", "northing"}, {"k", "scale"}, {"lat_2", "parallel_2 2nd"}, {"lat_1", "parallel"},
	{"lon_0", "longitude meridian"}, {"lat_0", "latitude"},
}

// termsOfWKT returns nil unless it understands the whole of a projected system.
func termsOfWKT(wkt string) Terms {
	wkt = strings.ToLower(wkt)
	method := slices.Concat(nodes(wkt, "projection"), nodes(wkt, "method"))
	ellipsoid := slices.Concat(nodes(wkt, "spheroid"), nodes(wkt, "ellipsoid"))
	all, meridian := nodes(wkt, "unit"), nodes(wkt, "primem")
	// Angles in grads and meridians other than Greenwich are left to those who read the WKT.
	if len(method) != 1 || len(ellipsoid) == 0 || len(all) == 0 || strings.Contains(wkt, `"grad`) || len(meridian) > 0 && meridian[0].numbers[0] != 0 {
		return nil
	}
	t, unit := Terms{"a": number(ellipsoid[0].numbers[0])}, all[len(all)-1].numbers[0]
	letters := strings.Map(func(r rune) rune {
		if r < 'a' || r > 'z' {
			return -1
		}
		return r
	}, method[0].name)
	for _, m := range wktMethods {
		if slices.Contains(strings.Fields(m[1]), letters) {
			t["proj"] = m[0]
		}
	}
	if t["proj"] == "" || !(unit > 0) {
		return nil
	}
	if rf := ellipsoid[0].numbers[1]; rf > 0 {
		t["rf"] = number(rf)
	}
	t.setUnit(unit)
	for _, n := range nodes(wkt, "parameter") {
		t.setParameter(n, unit)
	}
	t.settle(strings.Contains(wkt, "pseudo-mercator"))
	return t
}

func (t Terms) setUnit(metres float64) {
	for _, u := range units {
		if math.Abs(metres/u.metres-1) < 1e-9 {
			t["units"] = u.proj
			return
		}
	}
	t["to_meter"] = number(metres)
}

func (t Terms) setParameter(n node, unit float64) {
	for _, p := range wktParameters {
		if slices.ContainsFunc(strings.Fields(p[1]), func(word string) bool { return strings.Contains(n.name, word) }) {
			if p[0] == "x_0" || p[0] == "y_0" {
				n.numbers[0] *= cmp.Or(n.unit, unit)
			}
			t[p[0]] = number(n.numbers[0])
			return
		}
	}
}

// settle turns the parameters that WKT shares among methods into each one's own.
func (t Terms) settle(pseudoMercator bool) {
	switch t["proj"] {
	case "lcc":
		t["lat_1"] = cmp.Or(t["lat_1"], t["lat_0"])
	case "webmerc", "merc", "cea", "eqc":
		if t["proj"] == "webmerc" || pseudoMercator {
			t["proj"], t["nadgrids"] = "merc", "@null"
			delete(t, "rf")
		}
		if t["lat_1"] != "" {
			t["lat_ts"] = t["lat_1"]
		}
		delete(t, "lat_1")
	case "polar":
		latitude := t.Number("lat_1", t.Number("lat_0", 90))
		if t["proj"], t["lat_0"] = "stere", number(math.Copysign(90, latitude)); math.Abs(latitude) != 90 {
			t["lat_ts"] = number(latitude)
		}
		delete(t, "lat_1")
	}
}

// node is the start of one in WKT: its name, its first numbers, and the length unit that follows them, or 0.
type node struct {
	name    string
	numbers [2]float64
	unit    float64
}

// nodes returns those of lower-case WKT whose keyword ends in keyword.
func nodes(wkt, keyword string) (found []node) {
	for _, text := range strings.Split(wkt, keyword+`["`)[1:] {
		name, rest, _ := strings.Cut(text, `"`)
		rest, _, _ = strings.Cut(rest, "]")
		n, items := node{name: name}, strings.Split(rest, ",")[1:]
		value := func(i int) float64 {
			v, _ := strconv.ParseFloat(strings.TrimSpace(items[i]), 64)
			return v
		}
		for i := range min(len(items), len(n.numbers)) {
			n.numbers[i] = value(i)
		}
		if len(items) > 2 && strings.Contains(items[1], "lengthunit[") {
			n.unit = value(2)
		}
		found = append(found, n)
	}
	return found
}
