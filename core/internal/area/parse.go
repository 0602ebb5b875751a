package area

import (
	"bytes"
	"encoding/json"
	"errors"
	"strconv"

	"github.com/rastercast/rastercast/core/internal/fault"
)

const expected = "give GeoJSON polygons, or a list of { name, bbox }"

// node is any object of GeoJSON, or a named box.
type node struct {
	Type        string          `json:"type"`
	Features    []*node         `json:"features"`
	Geometry    *node           `json:"geometry"`
	Geometries  []*node         `json:"geometries"`
	Coordinates json.RawMessage `json:"coordinates"`
	// Properties is an object, though some writers give an empty list for none.
	Properties any        `json:"properties"`
	ID         any        `json:"id"`
	Name       any        `json:"name"`
	Box        []*float64 `json:"bbox"`
}

// Parse reads the option "areas": GeoJSON, or a list of named boxes or of features.
// Each feature is one area, and no two get the same name. A feature without a
// geometry has no polygons. JSON's null is no areas.
func Parse(text []byte) ([]Area, error) {
	items, err := itemsOf(bytes.TrimSpace(text))
	if err != nil || items == nil {
		return nil, err
	}
	areas := make([]Area, len(items))
	for i, name := range namesOf(items) {
		areas[i].Name = name
		if err := areas[i].read(items[i]); err != nil {
			return nil, err
		}
	}
	return areas, nil
}

// itemsOf returns one node per area.
func itemsOf(text []byte) ([]*node, error) {
	if len(text) == 0 || string(text) == "null" {
		return nil, nil
	}
	if text[0] == '{' {
		text = append(append([]byte{'['}, text...), ']')
	}
	var given, items []*node
	if err := json.Unmarshal(text, &given); err != nil {
		if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
			return nil, fault.New(fault.BadOption, `"areas" has the wrong kind of value (%s) at %q: %s`, wrong.Value, wrong.Field, expected)
		}
		return nil, fault.New(fault.BadOption, `"areas" is neither GeoJSON nor named boxes: %s`, expected)
	}
	for _, n := range given {
		if n != nil && n.Type == "FeatureCollection" {
			items = append(items, n.Features...)
		} else {
			items = append(items, n)
		}
	}
	for i, n := range items {
		if n == nil {
			return nil, fault.New(fault.BadOption, `item %d of "areas" is null: %s`, i, expected)
		}
	}
	if len(items) == 0 {
		return nil, fault.Of(fault.NoAreas)
	}
	return items, nil
}

func (a *Area) read(n *node) error {
	if n.Type != "" {
		other, err := a.readGeometry(n)
		if err == nil && other != "" && a.Polygons == nil {
			return fault.Of(fault.AreaNotPolygon, "name", a.Name, "type", other)
		}
		return err
	}
	a.Box = new([4]float64)
	for i := range a.Box {
		if len(n.Box) != len(a.Box) || n.Box[i] == nil {
			return fault.New(fault.BadOption, `the area %q has no GeoJSON "type", and no "bbox" of four numbers: give [west, south, east, north]`, a.Name)
		}
		a.Box[i] = *n.Box[i]
	}
	return nil
}

// readGeometry adds the polygons in n, and returns the type of any line or point beside them.
func (a *Area) readGeometry(n *node) (other string, err error) {
	if n == nil {
		return "", nil
	}
	var parts [][][]position
	switch n.Type {
	case "Feature":
		return a.readGeometry(n.Geometry)
	case "GeometryCollection":
		for _, member := range n.Geometries {
			kind, err := a.readGeometry(member)
			if err != nil {
				return "", err
			}
			other = max(other, kind)
		}
		return other, nil
	case "Point", "MultiPoint", "LineString", "MultiLineString":
		return n.Type, nil
	case "Polygon":
		parts = make([][][]position, 1)
		err = json.Unmarshal(n.Coordinates, &parts[0])
	case "MultiPolygon":
		err = json.Unmarshal(n.Coordinates, &parts)
	default:
		return "", fault.New(fault.BadOption, "the area %q has the type %q, which is not GeoJSON's: %s", a.Name, n.Type, expected)
	}
	if err != nil {
		return "", fault.Of(fault.AreaBadCoordinates, "name", a.Name, "type", n.Type)
	}
	for _, part := range parts {
		rings := make([][][2]float64, len(part))
		for i, positions := range part {
			rings[i] = make([][2]float64, len(positions))
			for j, p := range positions {
				rings[i][j] = p
			}
		}
		if len(rings) > 0 {
			a.Polygons = append(a.Polygons, rings)
		}
	}
	return "", nil
}

// position is a vertex without its height. Left to itself, encoding/json would
// read a null or a missing number as 0.
type position [2]float64

func (p *position) UnmarshalJSON(text []byte) (err error) {
	rest, isList := bytes.CutPrefix(text, []byte("["))
	if !isList {
		return strconv.ErrSyntax
	}
	rest = rest[:len(rest)-1]
	for i := 0; i < len(p) && err == nil; i++ {
		var number []byte
		number, rest, _ = bytes.Cut(rest, []byte(","))
		p[i], err = strconv.ParseFloat(string(bytes.TrimSpace(number)), 64)
	}
	return err
}
