// Package area reads districts and boxes, and finds how much of each cell of a
// cube lies inside them.
//
// Areas are in the cube's own coordinates. On a geographic cube they are degrees,
// an edge is straight in longitude and latitude as in RFC 7946, and sizes are
// those on the sphere. On a projected cube sizes are those in the map's plane.
package area

import (
	"fmt"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/message"
	"github.com/rastercast/rastercast/core/internal/note"
)

const (
	// mostlyOnMap is the share of an area below which a note says that the map
	// misses some of it. It changes no weight.
	mostlyOnMap = 0.9
	// namesInNote is how many areas a note names before it counts the rest.
	namesInNote = 5
	// mostCovered bounds the cells of all the areas together, each of which takes 16 bytes and is read at every step.
	mostCovered = 10_000_000
	// metricExtent is a coordinate that only a map in metres or feet reaches: in
	// kilometres, the equator's half is shorter.
	metricExtent = 25_000
)

// Area is a named region: polygons, or else a box.
type Area struct {
	Name string
	// Polygons is indexed by part, ring and vertex. A part's first ring is its
	// outline and the others are holes. Rings may wind either way, and need not be closed.
	Polygons [][][][2]float64
	// Box is west, south, east and north. West above east crosses the date line.
	Box *[4]float64
}

// Weights are the cells that an area touches, in ascending order.
type Weights struct {
	Name string
	// X and Y are a point inside the area, for its label.
	X, Y  float64
	Cells []int
	// Shares holds how much of each cell lies inside, in the unit of [CellAreas].
	Shares []float64
}

// Weigh returns the weights of each area on the cells of c, whose values it does
// not read. Stations count equally, those on the border included. An area off the
// map, or with no station inside, has no cells, and a note says so.
func Weigh(c *cube.Cube, areas []Area) ([]Weights, note.List, error) {
	s := surfaceOf(c)
	if !s.sphere && c.CRS != "" && inMetres(c) && !slices.ContainsFunc(areas, beyondDegrees) && slices.ContainsFunc(areas, hasShape) {
		return nil, nil, fault.Of(fault.AreasInDegrees)
	}
	var cells interface {
		cover(*shape) ([]int, []float64)
	}
	g := gridOf(c, s)
	if cells = g; g == nil {
		cells = stationsOf(c, s)
	}

	weights, covered := make([]Weights, len(areas)), 0
	var off, partly, short, long []string
	for i, a := range areas {
		sh, err := shapeOf(a, s)
		if err != nil {
			return nil, nil, err
		}
		w := &weights[i]
		w.Name = a.Name
		w.Cells, w.Shares = cells.cover(sh)
		if covered += len(w.Cells); covered > mostCovered {
			return nil, nil, fault.Of(fault.AreasTooLarge, "areas", i+1, "limit", mostCovered)
		}
		w.X, w.Y = sh.label(c)
		switch onMap := sum(w.Shares) / sh.size; {
		case len(w.Cells) == 0:
			off = append(off, a.Name)
		case g == nil || !(onMap < mostlyOnMap):
		case s.sphere && onMap < 0.01:
			partly = append(partly, a.Name+" (< 1 %)")
		case s.sphere:
			partly = append(partly, fmt.Sprintf("%s (%.0f %%)", a.Name, 100*onMap))
		default:
			partly = append(partly, a.Name) // What projected it may have cut off its far parts.
		}
		switch {
		case len(w.Cells) == 0 && !sh.besideLatitudes(c): // Either way round, it misses the map.
		case sh.shortWay:
			short = append(short, a.Name)
		case sh.longWay:
			long = append(long, a.Name)
		}
	}

	var notes note.List
	switch {
	case c.CRS != "" || len(areas) == 0:
	case s.sphere:
		notes.Add(note.AreaUnknownCRS, "case", "degrees")
	default:
		notes.Add(note.AreaUnknownCRS, "case", "own")
	}
	if names, more := message.Few(off, namesInNote); off != nil {
		notes.Add(note.AreaOffMap, "grid", g != nil, "names", names, "more", more)
	}
	if names, more := message.Few(partly, namesInNote); partly != nil {
		notes.Add(note.AreaPartlyOffMap, "names", names, "more", more)
	}
	if names, more := message.Few(short, namesInNote); short != nil {
		notes.Add(note.AreaLongEdge, "case", "short_way", "names", names, "more", more)
	}
	if names, more := message.Few(long, namesInNote); long != nil {
		notes.Add(note.AreaLongEdge, "case", "as_written", "names", names, "more", more)
	}
	return weights, notes, nil
}

// CellAreas returns the size of each cell of c: in steradians if c is geographic,
// else in the square of its coordinates' unit. Stations have 1 each.
func CellAreas(c *cube.Cube) []float64 {
	sizes := slices.Repeat([]float64{1}, c.Cells())
	if g := gridOf(c, surfaceOf(c)); g != nil {
		for row := range g.y.index {
			for column := range g.x.index {
				sizes[g.cell(column, row)] = g.size(column, row)
			}
		}
	}
	return sizes
}

func inMetres(c *cube.Cube) bool {
	far := func(v float64) bool { return math.Abs(v) > metricExtent }
	return slices.ContainsFunc(c.X, far) || slices.ContainsFunc(c.Y, far)
}

func hasShape(a Area) bool { return a.Box != nil || len(a.Polygons) > 0 }

func beyondDegrees(a Area) bool {
	beyond := func(p [2]float64) bool { return !inDegrees(p[0], p[1]) }
	if b := a.Box; b != nil {
		return !inDegrees(b[0], b[1]) || !inDegrees(b[2], b[3])
	}
	return slices.ContainsFunc(a.Polygons, func(part [][][2]float64) bool {
		return len(part) > 0 && slices.ContainsFunc(part[0], beyond)
	})
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}
