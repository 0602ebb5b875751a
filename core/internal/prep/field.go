// Package prep turns a cube into the matrix that models take, and their results
// back: evenly spaced steps, transform, mask, season, scale and gaps. Whatever a
// step learns, it learns from the training steps alone.
package prep

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
)

// Field is a cube seen on an even time axis, and perhaps through a logarithm.
type Field struct {
	Cube *cube.Cube
	// Log is nil for no transform.
	Log *Log
	// NoInfinity may be set when the cube is known to hold none, to save looking.
	NoInfinity bool

	source []int // the cube's step in each slot, or -1
}

// NewField puts step i of c in slot slots[i]; nil slots leave the steps as they are.
func NewField(c *cube.Cube, slots []int) *Field {
	f := &Field{Cube: c}
	for step := range c.Steps() {
		for slots != nil && len(f.source) < slots[step] {
			f.source = append(f.source, -1)
		}
		f.source = append(f.source, step)
	}
	return f
}

// Steps returns the number of slots.
func (f *Field) Steps() int { return len(f.source) }

// Read overwrites dst, one entry per cell, with slot t. Absent and infinite values are NaN.
func (f *Field) Read(dst []float64, t int) {
	if f.source[t] < 0 {
		Fill(dst, math.NaN())
		return
	}
	cube.ReadStep(dst, f.Cube, f.source[t])
	if f.NoInfinity && f.Log == nil {
		return
	}
	for i, v := range dst {
		if v-v != 0 {
			dst[i] = math.NaN()
		} else if f.Log != nil {
			dst[i] = math.Log(v + f.Log.Offset)
		}
	}
}

// Survey is what a pass over a cube's values finds.
type Survey struct {
	// Maps counts the steps that hold any value, and Last is the last of them.
	Maps, Last int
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
			s.Maps, s.Last = s.Maps+1, t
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

// Fill sets every entry of dst to value, and returns dst.
func Fill(dst []float64, value float64) []float64 {
	for i := range dst {
		dst[i] = value
	}
	return dst
}
