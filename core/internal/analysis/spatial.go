package analysis

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/sequence"
	"github.com/rastercast/rastercast/core/internal/space"
)

// maxSpatialValues bounds the working copy of a cube, and a result.
const maxSpatialValues = 25_000_000

// observed is the part of a cube that a spatial method can use.
type observed struct {
	cube  *cube.Cube
	sites *space.Sites
	// z is a steps × sites copy of the values, with NaN for gaps.
	z *mat.Dense
}

// cellRule says which cells a method can use.
type cellRule struct {
	cells func(*cube.Cube) []int
	// key names the rule in an error.
	key string
}

var (
	cellsWithData = cellRule{cube.CellsWithData, "data"}
	cellsThatVary = cellRule{cube.CellsThatVary, "vary"}
)

// observedOf copies the usable part of c, which must have the given numbers of steps and cells.
func observedOf(method string, c *cube.Cube, rule cellRule, leastSteps, leastCells int) (*observed, error) {
	if c.Steps() < leastSteps {
		return nil, fault.Of(fault.TooFewSteps, "method", method, "needed", leastSteps, "steps", c.Steps())
	}
	if err := cmp.Or(checkPlaces(c), cube.CheckMagnitude(cube.Magnitude(c))); err != nil {
		return nil, err
	}
	cells := rule.cells(c)
	switch {
	case len(cells) < leastCells:
		return nil, fault.Of(fault.TooFewCells, "method", method, "needed", leastCells, "rule", rule.key, "cells", len(cells))
	case len(cells)*c.Steps() > maxSpatialValues:
		return nil, fault.Of(fault.FieldTooLarge, "method", method, "limit", maxSpatialValues, "count", len(cells)*c.Steps())
	}
	o := &observed{cube: c, sites: space.Of(c, cells), z: mat.NewDense(c.Steps(), len(cells), nil)}
	if leastCells > 1 && o.sites.Diameter() == 0 {
		return nil, fault.Of(fault.OnePlace, "method", method)
	}
	step := make([]float64, c.Cells())
	for t := range c.Steps() {
		cube.ReadStep(step, c, t)
		row := o.z.RawRowView(t)
		for i, cell := range cells {
			if row[i] = step[cell]; !cube.IsValue(row[i]) {
				row[i] = math.NaN()
			}
		}
	}
	return o, nil
}

// checkPlaces refuses coordinates between which distances would be wrong or overflow.
func checkPlaces(c *cube.Cube) error { return cmp.Or(checkLatitudes(c), checkExtent(c)) }

func checkLatitudes(c *cube.Cube) error {
	if i := slices.IndexFunc(c.Y, func(y float64) bool { return math.Abs(y) > 90.001 }); i >= 0 && cube.IsGeographic(c.CRS) {
		return fault.Of(fault.NotALatitude, "y", c.Y[i])
	}
	return nil
}

func checkExtent(c *cube.Cube) error {
	if size := max(sequence.Magnitude(c.X), sequence.Magnitude(c.Y)); size > cube.MaxMagnitude {
		return fault.New(fault.BadOption, "a coordinate is of size %v, too large to measure distances with: rescale x and y", size)
	}
	return nil
}

// distanceUnit names the unit of the distances between sites, if it is known.
func distanceUnit(sites *space.Sites) string {
	if sites.Geographic {
		return "km"
	}
	return ""
}

// boxOf bounds the sites. Longitudes are taken from -180 or from 0 if that makes
// the box narrower, as it does across the date line or Greenwich.
func boxOf(sites *space.Sites) (west, east, south, north float64) {
	west, east = slices.Min(sites.X), slices.Max(sites.X)
	for _, from := range []float64{-180, 0} {
		low, high := math.Inf(1), math.Inf(-1)
		for _, x := range sites.X {
			x -= 360 * math.Floor((x-from)/360)
			low, high = min(low, x), max(high, x)
		}
		if sites.Geographic && high-low < east-west-1e-6 {
			west, east = low, high
		}
	}
	return west, east, slices.Min(sites.Y), slices.Max(sites.Y)
}

func evenAxis(from, to float64, n int) []float64 {
	axis := make([]float64, n)
	for i := range axis {
		axis[i] = from + (to-from)*float64(i)/float64(max(n-1, 1))
	}
	return axis
}
