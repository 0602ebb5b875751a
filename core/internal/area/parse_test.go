package area

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
)

const triangle = `{"type":"Polygon","coordinates":[[[0,0,9],[ 1 , 0 ],[0,1e0],[0,0]]]}`

func collection(properties ...string) string {
	features := make([]string, len(properties))
	for i, p := range properties {
		features[i] = `{"type":"Feature","geometry":` + triangle + `,"properties":` + p + `}`
	}
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + `]}`
}

func TestNames(t *testing.T) {
	for text, want := range map[string]string{
		triangle: `["Area 1"]`,
		collection(`{"name":"A","id":1}`, `{"name":"A","id":2}`, `{"name":"A (2)"}`, `null`, `[]`):                     `["A" "A (2)" "A (2) (2)" "Area 4" "Area 5"]`,
		collection(`{"GID_2":"KEN.1.1","COUNTRY":"Kenya","NAME_1":"Baringo","NAME_2":"Mogotio","VARNAME_2":"NA"}`):     `["Mogotio"]`,
		collection(`{"NAME_1":"Baringo"}`, `{"NAME_1":"Baringo","NAME_2":"Mogotio"}`):                                  `["Baringo" "Mogotio"]`,
		collection(`{"ADM0_EN":"Mali","Cercle":"Kita"}`, `{"ADM0_EN":"Mali","Cercle":"Nara"}`):                         `["Kita" "Nara"]`,
		collection(`{"Shape_Area":2.5,"HYBAS_ID":1060000010,"fill":"#555555"}`):                                        `["1060000010"]`,
		collection(`{"District":" North\n end\u0000"}`):                                                                `["North end"]`,
		`{"type":"Feature","id":"KEN","properties":{"a":{"b":[null]}},"geometry":null}`:                                `["KEN"]`,
		`[{"name":"Niño 3","bbox":[-150,-5,-90,5]},{"bbox":[0,0,1,1]},` + collection(`{"name":"B"}`) + `]`:             `["Niño 3" "Area 2" "B"]`,
		collection(`{"CLAVE":"0101","DPTO":"Lima"}`, `{"CLAVE":"0102","DPTO":"Ica"}`):                                  `["Lima" "Ica"]`,
		collection(`{"ID":1,"NAME_1":"A"}`, `{"ID":2,"NAME_1":"A"}`, `{"ID":3,"NAME_1":"B"}`, `{"ID":4,"NAME_1":"B"}`): `["A" "A (2)" "B" "B (2)"]`,
		collection(`{"NAME_1":"P","NAME_2":"A"}`, `{"NAME_1":"Q","NAME_2":"A"}`, `{"NAME_1":"Q","NAME_2":"B"}`):        `["A (P)" "A (Q)" "B"]`,
		`null`: `[]`,
	} {
		areas, err := Parse([]byte(text))
		var names []string
		for _, a := range areas {
			names = append(names, a.Name)
		}
		if got := fmt.Sprintf("%q", names); err != nil || got != want {
			t.Errorf("%s: %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestACollectionOfGeometriesIsOneArea(t *testing.T) {
	areas, err := Parse([]byte(`{"type":"GeometryCollection","geometries":[{"type":"Point","coordinates":[1,1]},` + triangle +
		`,{"type":"MultiPolygon","coordinates":[[[[5,5],[6,5],[5,6]]],[]]}]}`))
	if got := fmt.Sprint(areas); err != nil || got != "[{Area 1 [[[[0 0] [1 0] [0 1] [0 0]]] [[[5 5] [6 5] [5 6]]]] <nil>}]" {
		t.Error(got, err)
	}
}

var refused = map[string]string{
	`{"type":"Feature","properties":{"name":"Nile"},"geometry":{"type":"LineString","coordinates":[[0,0],[1,1]]}}`: `"Nile" is a LineString`,
	`{"type":"Polygon","coordinates":[[0,0],[1,0],[0,1]]}`:                                                         "not those of a Polygon",
	`{"type":"Polygon","coordinates":[[[0,0],[1,null],[0,1]]]}`:                                                    "not those of a Polygon",
	`{"type":"Polygon","coordinates":[[[0,0],null,[0,1]]]}`:                                                        "not those of a Polygon",
	`{"type":"Polygon","coordinates":[[[0,0],[1],[0,1]]]}`:                                                         "not those of a Polygon",
	`{"type":"FeatureCollection","features":[]}`:                                                                   "holds no area",
	`{"type":"FeatureCollection","features":3}`:                                                                    `at "features"`,
	`{"type":"Topology"}`:                `"Topology"`,
	`[{"name":"A","bbox":[0,0,1]}]`:      "four numbers",
	`[{"name":"A","bbox":[0,0,1,null]}]`: "four numbers",
	`[null]`:                             "is null",
	`"districts.zip"`:                    "neither GeoJSON nor named boxes",
}

func TestParseRefusals(t *testing.T) {
	for text, want := range refused {
		if _, err := Parse([]byte(text)); fault.CodeOf(err) != fault.BadOption || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func FuzzAreas(f *testing.F) {
	for text := range refused {
		f.Add(text)
	}
	f.Add(collection(`{"name":"A"}`))
	f.Add(`[{"bbox":[170,-90,-170,90]},{"type":"MultiPolygon","coordinates":[[[[170,80],[-170,80],[0,85]],[[1,1],[2,1],[1,2]]]]}]`)
	cubes := []*cube.Cube{globe(), {X: steps(1e3, 1e3, 3), Y: steps(0, 1, 3)}, {Layout: cube.Points, X: steps(0, 1, 3), Y: steps(0, 1, 3)}}
	f.Fuzz(func(t *testing.T, text string) {
		areas, _ := Parse([]byte(text))
		for _, c := range cubes {
			weights, _, _ := Weigh(c, areas)
			sizes := CellAreas(c)
			for _, w := range weights {
				for i, cell := range w.Cells {
					if !(w.Shares[i] > 0 && w.Shares[i] <= sizes[cell]) {
						t.Fatalf("cell %d has %v of %v", cell, w.Shares[i], sizes[cell])
					}
				}
				if !cube.IsValue(w.X) || !cube.IsValue(w.Y) {
					t.Fatalf("the label is at %v, %v", w.X, w.Y)
				}
			}
		}
	})
}
