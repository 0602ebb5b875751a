// Package strip holds a cube as strips of whole rows, which may lie with different workers.
//
// Those workers run the same code, and all learn what each has found in its own strips. Findings
// are made strip by strip and combined in the strips' order, so the number of workers changes no bit.
package strip

import (
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
)

// Strip is some rows of a grid, or all of any cube.
type Strip struct {
	*cube.Cube
	// First is the cell of the whole that is its cell 0.
	First int
}

// Set is a cube in strips.
type Set struct {
	// Shape is the whole cube without its values.
	Shape *cube.Cube
	// Own holds this worker's strips: one or more, in order, and after those of the lower ranks.
	Own []Strip
	// Exchange is that of a team of peers, or nil if this worker holds every strip.
	Exchange func(own [][]float64) ([][][]float64, error)
}

// Whole returns c as one strip.
func Whole(c *cube.Cube) *Set {
	return &Set{Shape: cube.Like(c, nil, c.Time), Own: []Strip{{Cube: c}}}
}

// IsWhole reports whether there is only one strip.
func (s *Set) IsWhole() bool { return s.Own[0].Cells() == s.Shape.Cells() }

// Steps returns the number of time steps.
func (s *Set) Steps() int { return s.Own[0].Steps() }

// Map runs find on the index of each of Own, and returns the findings of every strip of the
// whole. All the workers must call it together. One that is left waiting is ended by its pool.
func (s *Set) Map(find func(i int) []float64) [][]float64 {
	own := make([][]float64, len(s.Own))
	for i := range own {
		own[i] = find(i)
	}
	if s.Exchange == nil {
		return own
	}
	all, err := s.Exchange(own)
	if err != nil {
		panic(err)
	}
	return slices.Concat(all...)
}

// Collect is Map with the findings joined.
func (s *Set) Collect(find func(i int) []float64) []float64 { return slices.Concat(s.Map(find)...) }

// Holds reports whether a cell of the whole is in the strip.
func (s Strip) Holds(cell int) bool { return cell >= s.First && cell < s.First+s.Cells() }

// Release lets go of the values, so that what is made next can take their memory. The cubes themselves are not changed.
func (s *Set) Release() {
	for i, own := range s.Own {
		s.Own[i].Cube = cube.Like(own.Cube, nil, own.Time)
	}
}
