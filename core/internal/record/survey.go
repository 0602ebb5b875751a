package record

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/tile"
)

// survey is what a pass over a cube's values finds.
type survey struct {
	// maps lists the steps that hold any value.
	maps []int
	// infinite counts the values that are, and largest is the greatest size of any other.
	infinite int
	largest  float64
}

func newSurvey(c *tile.Set) (s survey) {
	steps := c.Steps()
	// A tile gives the number of values in each step, then that of the infinite ones, and then the largest size.
	parts := c.Map(func(i int) []float64 {
		core := c.Own[i].Core()
		found, row := make([]float64, steps+2), make([]float64, core.Cells())
		for t := range steps {
			core.Read(row, t)
			present, infinite, largest := surveyRow(row)
			found[t], found[steps], found[steps+1] = float64(present), found[steps]+float64(infinite), max(found[steps+1], largest)
		}
		return found
	})
	for t := range steps {
		if slices.ContainsFunc(parts, func(found []float64) bool { return found[t] > 0 }) {
			s.maps = append(s.maps, t)
		}
	}
	for _, found := range parts {
		s.infinite, s.largest = s.infinite+int(found[steps]), max(s.largest, found[steps+1])
	}
	return s
}

func surveyRow(row []float64) (present, infinite int, largest float64) {
	for _, v := range row {
		if v-v != 0 {
			if !math.IsNaN(v) {
				infinite++
			}
			continue
		}
		if present++; math.Abs(v) > largest {
			largest = math.Abs(v)
		}
	}
	return present, infinite, largest
}
