package area

import (
	"iter"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
)

// flat is the share of its bounding box under which a ring is a line and its
// size is rounding error.
const flat = 1e-9

// ring is a closed line whose longitudes run on without a jump.
type ring struct {
	points                   [][2]float64
	west, south, east, north float64
	size                     float64
}

// shape is an area that has been checked and laid flat.
type shape struct {
	surface
	// parts holds each part's outline, then its holes.
	parts [][]ring
	size  float64
	// shortWay and longWay say how edges of over 180° were taken.
	shortWay, longWay bool
}

func shapeOf(a Area, s surface) (*shape, error) {
	sh := &shape{surface: s}
	polygons := a.Polygons
	if a.Box != nil {
		west, south, east, north := a.Box[0], a.Box[1], a.Box[2], a.Box[3]
		if south > north || west > east && !s.sphere {
			return nil, fault.Of(fault.AreaBadBox, "name", a.Name, "box", *a.Box)
		}
		if west > east {
			east += 360 * (math.Floor((west-east)/360) + 1)
		}
		if s.sphere {
			east = min(east, west+360)
		}
		polygons = [][][][2]float64{{{{west, south}, {east, south}, {east, north}, {west, north}}}}
	}
	for _, part := range polygons {
		var rings []ring
		for i, points := range part {
			if err := s.check(a.Name, points); err != nil {
				return nil, err
			}
			if s.sphere && a.Box == nil {
				points = sh.unwrap(points)
			}
			if r, ok := s.ringOf(points); ok {
				rings = append(rings, r)
			} else if i == 0 {
				break
			}
		}
		// On the sphere either of two rings round a pole may come first, as in world-atlas's Antarctica.
		if s.sphere && len(rings) > 1 && rings[1].east-rings[1].west > 359 && rings[1].size > rings[0].size {
			rings[0], rings[1] = rings[1], rings[0]
		}
		if rings != nil {
			sh.parts = append(sh.parts, rings)
			sh.size += rings[0].size
			for _, hole := range rings[1:] {
				sh.size -= hole.size
			}
		}
	}
	if len(polygons) > 0 && len(sh.parts) == 0 {
		return nil, fault.Of(fault.AreaEmpty, "name", a.Name)
	}
	return sh, nil
}

func (s surface) check(name string, points [][2]float64) error {
	for _, p := range points {
		switch {
		case !cube.IsValue(p[0]) || !cube.IsValue(p[1]):
			return fault.New(fault.BadOption, "the area %q has a corner at %v: give finite numbers", name, p)
		case s.sphere && !inDegrees(p[0], p[1]):
			return fault.Of(fault.AreaNotInDegrees, "name", name, "x", p[0], "y", p[1])
		}
	}
	return nil
}

// ringOf measures a ring, and reports whether it encloses anything.
func (s surface) ringOf(points [][2]float64) (ring, bool) {
	if len(points) < 3 {
		return ring{}, false
	}
	first := points[0]
	r := ring{points: points, west: first[0], east: first[0], south: first[1], north: first[1]}
	// The triangles' sizes are summed without their signs, so that a bow tie is no line.
	var triangles float64
	for p, q := range r.edges() {
		r.west, r.east, r.south, r.north = min(r.west, p[0]), max(r.east, p[0]), min(r.south, p[1]), max(r.north, p[1])
		r.size += (q[0] - p[0]) * s.under(first[1], p[1], q[1])
		triangles += math.Abs((p[0]-first[0])*(q[1]-first[1]) - (q[0]-first[0])*(p[1]-first[1]))
	}
	r.size = math.Abs(r.size)
	return r, triangles > flat*(r.east-r.west)*(r.north-r.south)
}

// edges yields the two ends of each edge, the closing one included.
func (r ring) edges() iter.Seq2[[2]float64, [2]float64] {
	return func(yield func(p, q [2]float64) bool) {
		for i, p := range r.points {
			if !yield(p, r.points[(i+1)%len(r.points)]) {
				return
			}
		}
	}
}

// unwrap returns a ring with its jumps across the date line taken out. One that
// then goes round the Earth is closed through the nearer pole.
func (sh *shape) unwrap(given [][2]float64) [][2]float64 {
	points := slices.Compact(slices.Clone(given))
	if n := len(points); n > 1 && points[0] == points[n-1] {
		points = points[:n-1]
	}
	n := len(points)
	unwrapped, straddling := make([][2]float64, n, n+3), straddles(points)
	var shift, latitudes float64
	for i, p := range points {
		unwrapped[i], latitudes = [2]float64{p[0] + shift, p[1]}, latitudes+p[1]
		from, to := p[0], points[(i+1)%n][0]
		switch width := math.Abs(to - from); {
		case width <= 180:
		case width >= 359 && !straddling && (points[(i+n-1)%n][0] == from || points[(i+2)%n][0] == to):
			// It leaves the map's side to span the whole map, as a belt or Antarctica does.
		case nearSeam(from, to):
			shift -= math.Copysign(360, to-from)
			sh.shortWay = sh.shortWay || width < 359
		default:
			sh.longWay = true
		}
	}
	if shift != 0 {
		first, pole := points[0], math.Copysign(90, latitudes)
		unwrapped = append(unwrapped, [2]float64{first[0] + shift, first[1]}, [2]float64{first[0] + shift, pole}, [2]float64{first[0], pole})
	}
	return unwrapped
}

// straddles reports whether a ring crosses the seam as often one way as the other,
// and is more than a rectangle from one side of the map to the other.
func straddles(points [][2]float64) bool {
	turns, meridians := 0.0, make([]float64, 0, 3)
	for p, q := range (ring{points: points}).edges() {
		if math.Abs(q[0]-p[0]) > 180 && nearSeam(p[0], q[0]) {
			turns += math.Copysign(1, q[0]-p[0])
		}
		if len(meridians) < 3 && !slices.Contains(meridians, p[0]) {
			meridians = append(meridians, p[0])
		}
	}
	return turns == 0 && len(meridians) == 3
}

// nearSeam reports whether two longitudes lie on either side of the seam of their
// convention, ±180 or 0 and 360, and within a quarter turn of it. RFC 7946 would
// join them the long way, but whoever writes 160 and -150 means the Pacific.
func nearSeam(a, b float64) bool {
	west, east := min(a, b), max(a, b)
	if east > 180 {
		return west >= 0 && west <= 90 && east >= 270 && east <= 360
	}
	return west >= -180 && west <= -90 && east >= 90
}

// besideLatitudes reports whether any part reaches the latitudes of c.
func (sh *shape) besideLatitudes(c *cube.Cube) bool {
	south, north := slices.Min(c.Y), slices.Max(c.Y)
	return slices.ContainsFunc(sh.parts, func(part []ring) bool { return part[0].south <= north && part[0].north >= south })
}

// label returns the middle of the widest stretch of the largest part, half-way up
// it, with its longitude in the convention of c. Unlike a centroid, it lies inside.
func (sh *shape) label(c *cube.Cube) (x, y float64) {
	if len(sh.parts) == 0 {
		return c.Position(0)
	}
	part := slices.MaxFunc(sh.parts, func(a, b []ring) int { return int(math.Copysign(1, a[0].size-b[0].size)) })
	x, y = (part[0].west+part[0].east)/2, (part[0].south+part[0].north)/2
	var crossings []float64
	for _, r := range part {
		for p, q := range r.edges() {
			if (p[1] > y) != (q[1] > y) {
				crossings = append(crossings, crossing(p, q, y))
			}
		}
	}
	slices.Sort(crossings)
	for i, widest := 1, 0.0; i < len(crossings); i += 2 {
		if width := crossings[i] - crossings[i-1]; width > widest {
			x, widest = crossings[i]-width/2, width
		}
	}
	if sh.sphere {
		x = nearest(x, (slices.Min(c.X)+slices.Max(c.X))/2)
	}
	return x, y
}

// crossing returns the x at which the line through p and q reaches y.
func crossing(p, q [2]float64, y float64) float64 {
	return p[0] + (q[0]-p[0])*(y-p[1])/(q[1]-p[1])
}
