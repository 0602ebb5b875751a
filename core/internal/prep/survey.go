package prep

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/strip"
)

// Survey is what a pass over a cube's values finds.
type Survey struct {
	// Maps lists the steps that hold any value.
	Maps []int
	// Infinite counts the values that are, and Largest is the greatest size of any other.
	Infinite int
	Largest  float64
}

// NewSurvey surveys a cube.
func NewSurvey(c *strip.Set) (s Survey) {
	steps := c.Steps()
	// A strip gives the number of values in each step, then that of the infinite ones, and then the largest size.
	parts := c.Map(func(i int) []float64 {
		found, row := make([]float64, steps+2), make([]float64, c.Own[i].Cells())
		for t := range steps {
			cube.ReadStep(row, c.Own[i].Cube, t)
			present, infinite, largest := surveyRow(row)
			found[t], found[steps], found[steps+1] = float64(present), found[steps]+float64(infinite), max(found[steps+1], largest)
		}
		return found
	})
	for t := range steps {
		if slices.ContainsFunc(parts, func(found []float64) bool { return found[t] > 0 }) {
			s.Maps = append(s.Maps, t)
		}
	}
	for _, found := range parts {
		s.Infinite, s.Largest = s.Infinite+int(found[steps]), max(s.Largest, found[steps+1])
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
