package screen

import (
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/note"
)

const (
	// steadyClass is the least share of steps at which a cell keeps its class.
	steadyClass = 0.8
	// leastChanges is how many changes from step to step are evidence of anything.
	leastChanges = 10
	// unevenRises is how much a total's increments change from step to step at least, as a root
	// mean square over their mean. Growth is smoother.
	unevenRises = 0.5
	// Classes, or values on a lattice, number at most mostLevels, past which no chance would show a lattice.
	// Unless they are whole numbers, each must also occur leastTies times on average.
	mostLevels, leastTies = 500, 4
)

// Kinds returns a note if the record holds something that cannot be forecast as a quantity: class codes, directions or a running total.
func (s *Survey) Kinds() (notes note.List) {
	switch c := s.set.Shape; {
	case s.sample == nil:
	case s.areDirections(directionNames.in(c), strings.ToLower(c.Units)):
		notes.Add(note.Directions)
	case areClasses(s.sample, classNames.in(c)):
		notes.Add(note.Classes, "case", "seeming")
	case areTotals(s.sample):
		notes.Add(note.RunningTotals, "case", "seeming")
	}
	return notes
}

// Lattice returns the gap between the values that the record takes, as 1 is for
// counts, and one of those values. The gap is 0 if they take any value.
func (s *Survey) Lattice() (step, origin float64) {
	values, count := distinct(s.sample)
	if len(values) < 2 {
		return 0, 0
	}
	step, origin = math.Inf(1), values[0]
	for i, v := range values[1:] {
		step = min(step, v-values[i])
	}
	if count < leastTies*len(values) && (step != 1 || origin != math.Round(origin)) {
		return 0, 0
	}
	for _, v := range values[1:] {
		// Each value refines the gap, which single precision has blurred.
		steps := math.Round((v - origin) / step)
		if math.Abs((v-origin)/step-steps) > 0.01 {
			return 0, 0
		}
		step = (v - origin) / steps
	}
	return step, origin
}

// distinct returns the different values, ascending, and the number of all. It gives none if there are more than mostLevels.
func distinct(records [][]float64) (different []float64, count int) {
	for _, values := range records {
		for _, v := range values {
			if at, known := slices.BinarySearch(different, v); !known {
				if len(different) == mostLevels {
					return nil, 0
				}
				different = slices.Insert(different, at, v)
			}
		}
		count += len(values)
	}
	return different, count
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
func (s *Survey) areDirections(named bool, units string) bool {
	switch width := s.Max - s.Min; {
	case width > 360 || s.Max > 360 || s.Min < -180:
		return false
	case named: // in degrees, or in radians
		return width > 180 || width > math.Pi && width <= 2*math.Pi
	case width <= 340, units != "" && units != "°" && !strings.HasPrefix(units, "deg"):
		return false
	}
	var crossings, turns int
	changes(s.sample, func(from, to float64) {
		if jump := math.Abs(to - from); jump > 300 {
			crossings++
		} else if jump > 120 && jump < 240 {
			turns++
		}
	})
	return crossings >= leastChanges && crossings > 2*turns
}

// areClasses reports whether the values are a few whole numbers, and are named
// as classes or behave so: they seldom change, and then in no order.
func areClasses(records [][]float64, named bool) bool {
	// Two codes are already the map of one class.
	codes, _ := distinct(records)
	if len(codes) < 3 || slices.ContainsFunc(codes, func(v float64) bool { return v != math.Trunc(v) }) {
		return false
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
	return named || moved >= leastChanges && kept >= steadyClass*(kept+moved) && leaps >= moved/3 && !areTotals(records)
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
