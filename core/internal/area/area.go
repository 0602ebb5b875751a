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
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
)

const (
	// mostlyOnMap is the share of an area below which a note says that the map
	// misses some of it. It changes no weight.
	mostlyOnMap = 0.9
	// namesInNote is how many areas a note names before it counts the rest.
	namesInNote = 5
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
		return nil, nil, fault.New(fault.BadOption, "the areas seem to be in degrees, and the map is projected: give them in the map's own coordinates")
	}
	var cells interface {
		cover(*shape) ([]int, []float64)
	}
	g := gridOf(c, s)
	if cells = g; g == nil {
		cells = stationsOf(c, s)
	}

	weights := make([]Weights, len(areas))
	var off, partly, short, long []string
	for i, a := range areas {
		sh, err := shapeOf(a, s)
		if err != nil {
			return nil, nil, err
		}
		w := &weights[i]
		w.Name = a.Name
		w.Cells, w.Shares = cells.cover(sh)
		w.X, w.Y = sh.label(c)
		switch onMap := sum(w.Shares) / sh.size; {
		case len(w.Cells) == 0:
			off = append(off, a.Name)
		case g == nil || !(onMap < mostlyOnMap):
		case s.sphere && onMap < 0.01:
			partly = append(partly, a.Name+" (under 1 %)")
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
	about := func(names []string, code note.Code, format string) {
		if len(names) > 0 {
			notes.Add(code, format, listed(names))
		}
	}
	switch {
	case c.CRS != "" || len(areas) == 0:
	case s.sphere:
		notes.Add(note.AreaUnknownCRS, "The map names no coordinate system, so its x and y were taken as the areas' longitude and latitude.")
	default:
		notes.Add(note.AreaUnknownCRS, "The map names no coordinate system and is not in degrees, so the areas were taken to be in its own x and y.")
	}
	if g != nil {
		about(off, note.AreaOffMap, "Off the map, and so without a forecast: %s.")
	} else {
		about(off, note.AreaOffMap, "With no station inside, and so without a forecast: %s.")
	}
	about(partly, note.AreaPartlyOffMap, "The map covers only a part of %s, and the mean is over that part.")
	about(short, note.AreaLongEdge, "An edge of %s jumps more than 180° of longitude, and was taken the short way round the Earth. For the long way, add a corner along it.")
	about(long, note.AreaLongEdge, "An edge of %s spans more than 180° of longitude, and was taken as written. To cross the date line, let the longitudes run on past 180.")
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

func listed(names []string) string {
	if len(names) > namesInNote {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:namesInNote], ", "), len(names)-namesInNote)
	}
	return strings.Join(names, ", ")
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}
