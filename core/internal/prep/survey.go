package prep

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
)

// Survey is what a pass over a cube's values finds.
type Survey struct {
	// Maps lists the steps that hold any value.
	Maps []int
	// Present and Infinite count values; an infinite one is not present.
	Present, Infinite int
	// Lowest, Highest and Sum are over the values present.
	Lowest, Highest, Sum float64
}

// NewSurvey surveys c.
func NewSurvey(c *cube.Cube) Survey {
	s := Survey{Lowest: math.Inf(1), Highest: math.Inf(-1)}
	row := make([]float64, c.Cells())
	for t := range c.Steps() {
		cube.ReadStep(row, c, t)
		before := s.Present
		if s.add(row); s.Present > before {
			s.Maps = append(s.Maps, t)
		}
	}
	return s
}

func (s *Survey) add(row []float64) {
	for _, v := range row {
		if v-v != 0 {
			if !math.IsNaN(v) {
				s.Infinite++
			}
			continue
		}
		s.Present++
		s.Sum += v
		if v < s.Lowest {
			s.Lowest = v
		}
		if v > s.Highest {
			s.Highest = v
		}
	}
}
