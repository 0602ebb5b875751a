// Package space measures distances between cells, finds their neighbours, builds
// the sparse weight matrices of the spatial models, and gives a field's means
// and covariogram.
package space

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

// EarthRadius is the Earth's mean radius in kilometres.
const EarthRadius = 6371.0088

const radiansPerDegree = math.Pi / 180

// Sites are places on a plane or on the Earth.
type Sites struct {
	// X and Y are the coordinates as given. They must not be changed.
	X, Y []float64
	// Geographic says that they are degrees of longitude and latitude.
	Geographic bool

	points  []Point
	lattice *lattice // nil unless the sites are cells of a grid
}

// Point is a site in Euclidean space: on the plane z = 0, or on the unit
// sphere. A chord grows with its arc, so one search tree serves both.
type Point [3]float64

// OnSphere returns the point at a longitude and a latitude in radians.
func OnSphere(longitude, latitude float64) Point {
	sinLon, cosLon := math.Sincos(longitude)
	sinLat, cosLat := math.Sincos(latitude)
	return Point{cosLat * cosLon, cosLat * sinLon, sinLat}
}

// SquaredDistance returns the square of the straight distance from p to q.
func (p *Point) SquaredDistance(q *Point) float64 {
	a, b, c := p[0]-q[0], p[1]-q[1], p[2]-q[2]
	return a*a + b*b + c*c
}

// New returns the sites at (x[i], y[i]).
func New(x, y []float64, geographic bool) *Sites {
	s := &Sites{X: x, Y: y, Geographic: geographic, points: make([]Point, len(x))}
	for i := range x {
		s.points[i] = Point{x[i], y[i]}
		if geographic {
			s.points[i] = OnSphere(math.Mod(x[i], 360)*radiansPerDegree, y[i]*radiansPerDegree)
		}
	}
	return s
}

// Of returns the given cells of c, in that order, or all of them if cells is nil.
// It reads c's layout, coordinates and CRS, not its values.
func Of(c *cube.Cube, cells []int) *Sites {
	if cells == nil {
		cells = sequence.Indices(c.Cells())
	}
	x, y := make([]float64, len(cells)), make([]float64, len(cells))
	for i, cell := range cells {
		x[i], y[i] = c.Position(cell)
	}
	s := New(x, y, cube.IsGeographic(c.CRS))
	if c.Layout != cube.Points {
		s.lattice = &lattice{columns: len(c.X), rows: len(c.Y), cells: cells, wraps: s.Geographic && CirclesTheEarth(c.X)}
	}
	return s
}

// Len returns the number of sites.
func (s *Sites) Len() int { return len(s.points) }

// OnGrid reports whether the sites are cells of a grid.
func (s *Sites) OnGrid() bool { return s.lattice != nil }

// Distance returns the distance between sites i and j: along the great circle,
// in kilometres, if they are geographic, and in a straight line otherwise.
func (s *Sites) Distance(i, j int) float64 { return s.DistanceTo(i, s, j) }

// DistanceTo returns the distance from site i of s to site j of other.
func (s *Sites) DistanceTo(i int, other *Sites, j int) float64 {
	chord := math.Sqrt(s.points[i].SquaredDistance(&other.points[j]))
	if s.Geographic {
		return 2 * EarthRadius * math.Asin(min(chord/2, 1))
	}
	return chord
}

// Subset returns the given sites as scattered points.
func (s *Sites) Subset(sites []int) *Sites {
	x, y := make([]float64, len(sites)), make([]float64, len(sites))
	for k, i := range sites {
		x[k], y[k] = s.X[i], s.Y[i]
	}
	return New(x, y, s.Geographic)
}

// Diameter returns the distance between two sites that lie far apart: at least
// half the greatest, and equal to it on a rectangular grid in the plane.
func (s *Sites) Diameter() float64 {
	end := s.farthest(0)
	return s.Distance(end, s.farthest(end))
}

func (s *Sites) farthest(from int) int {
	best, greatest := from, 0.0
	for i := range s.points {
		if d := s.points[i].SquaredDistance(&s.points[from]); d > greatest {
			best, greatest = i, d
		}
	}
	return best
}

// Spread returns the indices of k sites that cover the rest evenly, each the farthest
// from those before it; fewer if there are not k distinct places. This is
// farthest-point sampling (Gonzalez 1985).
func (s *Sites) Spread(k int) []int {
	gap := slices.Repeat([]float64{math.Inf(1)}, s.Len())
	chosen := make([]int, 0, k)
	for next := 0; len(chosen) < k && gap[next] > 0; {
		chosen = append(chosen, next)
		last := &s.points[next]
		next = 0
		for i := range gap {
			gap[i] = min(gap[i], s.points[i].SquaredDistance(last))
			if gap[i] > gap[next] {
				next = i
			}
		}
	}
	return chosen
}

// Flatten returns the coordinates of other in a plane that suits s. Geographic
// sites become kilometres east and north of the centre of s, by the azimuthal
// equidistant projection; others keep their coordinates.
func (s *Sites) Flatten(other *Sites) (x, y []float64) {
	if !s.Geographic {
		return other.X, other.Y
	}
	var sum Point
	for _, p := range s.points {
		sum = Point{sum[0] + p[0], sum[1] + p[1], sum[2] + p[2]}
	}
	sinLon, cosLon := math.Sincos(math.Atan2(sum[1], sum[0]))
	sinLat, cosLat := math.Sincos(math.Atan2(sum[2], math.Hypot(sum[0], sum[1])))
	x, y = make([]float64, other.Len()), make([]float64, other.Len())
	for i, p := range other.points {
		outward := cosLon*p[0] + sinLon*p[1]
		east, north, up := cosLon*p[1]-sinLon*p[0], cosLat*p[2]-sinLat*outward, cosLat*outward+sinLat*p[2]
		if across := math.Hypot(east, north); across > 0 {
			scale := EarthRadius * math.Atan2(across, up) / across
			x[i], y[i] = scale*east, scale*north
		}
	}
	return x, y
}
