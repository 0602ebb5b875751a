package screen

import (
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/tile"
)

const (
	// mostClasses is more than any common legend has: CORINE has 44.
	mostClasses = 64
	// steadyClass is the least share of steps at which a cell keeps its class.
	steadyClass = 0.8
	// leastChanges is how many changes from step to step are evidence of anything.
	leastChanges = 10
	// unevenRises is how much a total's increments change from step to step at least, as a root
	// mean square over their mean. Growth is smoother.
	unevenRises = 0.5
)

const (
	classNames     terms = "class|classes|classification|category|categories|land cover|landcover|land use|landuse|lulc|lccs|type|flag|flags|mask"
	directionNames terms = "direction|dir|wdir|winddir|wd|mwd|azimuth|bearing|heading|aspect"
)

// Kinds returns a note if c, of which few is a Sample, holds something that cannot
// be forecast as a quantity: class codes, directions or a running total.
func Kinds(c *cube.Cube, few *tile.Tile) note.List {
	var records [][]float64
	for cell := range few.Cells() {
		records = append(records, series(nil, few, cell))
	}
	var notes note.List
	switch names := words(c); {
	case records == nil:
	case areDirections(records, directionNames.in(names), strings.ToLower(c.Units)):
		notes.Add(note.Directions)
	case areClasses(records, classNames.in(names)):
		notes.Add(note.Classes, "case", "seeming")
	case areTotals(records):
		notes.Add(note.RunningTotals, "case", "seeming")
	}
	return notes
}

// changes calls visit with each pair of consecutive values.
func changes(records [][]float64, visit func(from, to float64)) {
	for _, values := range records {
		for i := 1; i < len(values); i++ {
			visit(values[i-1], values[i])
		}
	}
}

// areDirections reports whether the values fill a circle of degrees, and are
// named as angles or cross its seam more often than they turn about.
func areDirections(records [][]float64, named bool, units string) bool {
	all := noSpan
	var crossings, turns int
	changes(records, func(from, to float64) {
		all.include(from)
		all.include(to)
		if jump := math.Abs(to - from); jump > 300 {
			crossings++
		} else if jump > 120 && jump < 240 {
			turns++
		}
	})
	if all.width() > 360 || all[upper] > 360 || all[lower] > 180 {
		return false
	}
	if named { // in degrees, or in radians
		return all.width() > 180 || all.width() > math.Pi && all.width() <= 2*math.Pi
	}
	return (units == "" || strings.HasPrefix(units, "deg") || units == "°") && all.width() > 340 && crossings >= leastChanges && crossings > 2*turns
}

// areClasses reports whether the values are a few whole numbers, and are named
// as classes or behave so: they seldom change, and then in no order.
func areClasses(records [][]float64, named bool) bool {
	var codes []float64
	for _, values := range records {
		for _, v := range values {
			if at, known := slices.BinarySearch(codes, v); !known {
				if v != math.Trunc(v) || len(codes) == mostClasses {
					return false
				}
				codes = slices.Insert(codes, at, v)
			}
		}
	}
	// Two codes are already the map of one class.
	if named || len(codes) < 3 {
		return len(codes) >= 3
	}
	var kept, moved, leaps float64
	changes(records, func(from, to float64) {
		i, _ := slices.BinarySearch(codes, from)
		j, _ := slices.BinarySearch(codes, to)
		switch {
		case i == 0: // dry spells, which say nothing of the other values
		case i == j:
			kept++
		case max(i-j, j-i) > 1:
			leaps++
			fallthrough
		default:
			moved++
		}
	})
	return moved >= leastChanges && kept >= steadyClass*(kept+moved) && leaps >= moved/3 && !areTotals(records)
}

// areTotals reports whether the values rise unevenly, and fall only seldom and most of the way to zero.
func areTotals(records [][]float64) bool {
	var rises, resets, falls, uneven int
	for _, values := range records {
		var n, sum, squares, last float64
		for i := 1; i < len(values); i++ {
			from, to := values[i-1], values[i]
			switch {
			case to >= from:
				rise := to - from
				n, sum, squares, last = n+1, sum+rise, squares+(rise-last)*(rise-last), rise
				if to > from {
					rises++
				}
			case to >= 0 && to < from/2:
				resets++
			default:
				falls++
			}
		}
		if n >= leastChanges && n*squares > unevenRises*unevenRises*sum*sum {
			uneven++
		}
	}
	// One fall in a hundred allows for corrections.
	return rises >= leastChanges && 100*falls <= rises && 4*resets <= rises && 2*uneven > len(records)
}
