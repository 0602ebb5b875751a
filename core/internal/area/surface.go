package area

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
)

const radiansPerDegree = math.Pi / 180

// surface measures sizes on the unit sphere, in degrees, or on a plane.
type surface struct{ sphere bool }

// surfaceOf takes a cube with no CRS as geographic if its coordinates could be.
func surfaceOf(c *cube.Cube) surface {
	if c.CRS != "" {
		return surface{cube.IsGeographic(c.CRS)}
	}
	return surface{inDegrees(slices.Min(c.X), slices.Min(c.Y)) && inDegrees(slices.Max(c.X), slices.Max(c.Y))}
}

// inDegrees allows for longitudes that run on past either convention's end, and
// for a pole that was rounded outwards.
func inDegrees(x, y float64) bool { return math.Abs(x) <= 720 && math.Abs(y) <= 90.001 }

// under returns the size, per unit of x, of what lies between the level base and
// an edge that runs straight from y0 to y1. It is the integrand of Green's theorem.
func (s surface) under(base, y0, y1 float64) float64 {
	if !s.sphere {
		return (y0+y1)/2 - base
	}
	meanSine := math.Sin((y0 + y1) / 2 * radiansPerDegree)
	if half := (y1 - y0) / 2 * radiansPerDegree; half != 0 {
		meanSine *= math.Sin(half) / half
	}
	return (meanSine - math.Sin(base*radiansPerDegree)) * radiansPerDegree
}

// turns returns the shifts of x that bring some of west to east between low and
// high: whole turns on the sphere, and only 0 on a plane.
func (s surface) turns(west, east, low, high float64) (shifts []float64) {
	if !s.sphere {
		if west <= high && east >= low {
			return []float64{0}
		}
		return nil
	}
	for shift := 360 * math.Ceil((low-east)/360); west+shift <= high; shift += 360 {
		shifts = append(shifts, shift)
	}
	return shifts
}

// nearest returns the longitude x, turned to lie within 180° of another.
func nearest(x, to float64) float64 { return x - 360*math.Round((x-to)/360) }
