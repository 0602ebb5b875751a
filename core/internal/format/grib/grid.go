package grib

import (
	"fmt"
	"math"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// The flags of a scanning mode.
const (
	westward    = 0x80
	northward   = 0x40
	byColumns   = 0x20
	alternating = 0x10
	staggered   = 0x0e
)

// The types of grid in edition 1.
const lonLat1, mercator1, lambert1, gaussian1, polar1, rotated1, harmonics1 = 0, 1, 3, 4, 5, 10, 50

// maxSide and maxCells are well beyond the largest grids in use, radar mosaics of 14,000 × 7,000.
const maxSide, maxCells = 1<<16 - 2, 1 << 28

// grid is the cells of a map. Columns and rows run as in the file, from its first point.
type grid struct {
	key           string
	columns, rows int
	scanning      int
	x, y          []float64
	crs           string
	// refusal says what the grid is and how to convert it, if it is not read.
	refusal string
	// projection is the template of a projected grid that is not read, or 0.
	projection int64
	// damage says what is wrong with it, if anything is.
	damage string
}

func refused(what, cure string) *grid {
	return &grid{refusal: what + ", which is not read here: " + cure}
}

// reduced refuses a grid whose rows differ in length. CDO knows only the Gaussian ones.
func reduced(gaussian bool) *grid {
	if gaussian {
		return refused("a reduced Gaussian GRIB grid", reducedCure)
	}
	return refused("a reduced longitude-latitude GRIB grid", producerCure)
}

func newGrid(columns, rows int64, scanning int) *grid {
	if min(columns, rows) < 1 || max(columns, rows) > maxSide || columns*rows > maxCells {
		return &grid{damage: "a GRIB grid has an impossible size"}
	}
	return &grid{columns: int(columns), rows: int(rows), scanning: scanning}
}

// corners are the first and the last point of a grid, in degrees.
type corners struct{ lat1, lon1, lat2, lon2 float64 }

// grid1 reads the grid description section of edition 1.
func grid1(s section, centre int) *grid {
	degrees := func(at int) float64 { return float64(s.signed(at, 3)) / 1e3 }
	metres := func(at int) float64 { return float64(s.unsigned(at, 3)) }
	g := newGrid(s.unsigned(7, 2), s.unsigned(9, 2), s.octet(28)&^(alternating|staggered))
	c := corners{degrees(11), degrees(14), degrees(18), degrees(21)}
	p := projection{earth: earth1(s.octet(17), centre), centre: degrees(18)}
	switch kind := s.octet(6); {
	case s == nil:
		return refused("a GRIB grid that is given only by its number", "ask its producer for files that describe their grid")
	case kind == harmonics1:
		return refused("GRIB's spherical harmonics", spectralCure)
	case (kind == lonLat1 || kind == gaussian1) && s.missing(7, 2):
		return reduced(kind == gaussian1)
	case kind == lonLat1:
		return g.lonLat(c)
	case kind == gaussian1:
		return g.gaussian(c, s.unsigned(26, 2))
	case kind == mercator1:
		return g.projected(p.mercator(degrees(24), c), c, metres(29), metres(32))
	case kind == lambert1:
		return g.projected(p.lambert(degrees(29), degrees(32), degrees(29)), c, metres(21), metres(24))
	case kind == polar1:
		return g.projected(p.polar(60, s.octet(27)), c, metres(21), metres(24))
	case kind == rotated1:
		return refused("a rotated GRIB grid", rotatedCure)
	default:
		return refused(fmt.Sprintf("a GRIB grid of type %d", kind), producerCure)
	}
}

// grid2 reads the grid definition section of edition 2.
func grid2(s section) *grid {
	const lonLat, mercator, polar, lambert, gaussian, harmonics = 0, 10, 20, 30, 40, 50
	const rotated, transverseMercator, albers, unstructured, azimuthal = 1, 12, 31, 101, 140
	degrees := func(at int) float64 { return float64(s.signed(at, 4)) / 1e6 }
	metres := func(at int) float64 { return float64(s.unsigned(at, 4)) / 1e3 }
	sized := func(atScanning, octets int) *grid {
		g := newGrid(s.unsigned(31, 4), s.unsigned(35, 4), s.octet(atScanning))
		if len(s) < octets || int64(g.columns)*int64(g.rows) != s.unsigned(7, 4) {
			g.damage = "a GRIB grid has not as many points as it says"
		}
		if g.scanning&staggered != 0 {
			return refused("a staggered GRIB grid", producerCure)
		}
		return g
	}
	c := corners{degrees(39), degrees(43), degrees(52), degrees(56)}
	p := projection{earth: earth2(s), centre: degrees(52)}
	switch template := s.unsigned(13, 2); template {
	case lonLat, gaussian:
		if s.missing(31, 4) {
			return reduced(template == gaussian)
		}
		unit := 1.0 // in millionths of a degree
		if angle := s.unsigned(39, 4); angle != 0 && !s.missing(39, 4) && !s.missing(43, 4) {
			unit = 1e6 * float64(angle) / float64(s.unsigned(43, 4))
		}
		c = corners{unit * degrees(47), unit * degrees(51), unit * degrees(56), unit * degrees(60)}
		if template == gaussian {
			return sized(72, 72).gaussian(c, s.unsigned(68, 4))
		}
		return sized(72, 72).lonLat(c)
	case mercator:
		if s.unsigned(61, 4) != 0 && !s.missing(61, 4) {
			return refused("a turned Mercator GRIB grid", producerCure)
		}
		return sized(60, 72).projected(p.mercator(degrees(48), c), c, metres(65), metres(69))
	case polar:
		return sized(65, 65).projected(p.polar(degrees(48), s.octet(64)), c, metres(56), metres(60))
	case lambert:
		return sized(65, 73).projected(p.lambert(degrees(66), degrees(70), degrees(48)), c, metres(56), metres(60))
	case harmonics:
		return refused("GRIB's spherical harmonics", spectralCure)
	case rotated:
		return refused("a rotated GRIB grid", rotatedCure)
	case unstructured:
		return refused("an unstructured GRIB grid", unstructuredCure)
	case transverseMercator, albers, azimuthal:
		return &grid{projection: template}
	default:
		return refused(fmt.Sprintf("a GRIB grid of template 3.%d", template), producerCure)
	}
}

func (g *grid) sound() bool { return g.refusal+g.damage == "" && g.projection == 0 }

// lonLat spaces the cells evenly between the corners, since the stated increments are rounded.
func (g *grid) lonLat(c corners) *grid {
	if !(max(math.Abs(c.lat1), math.Abs(c.lat2)) <= 90.001 && max(math.Abs(c.lon1), math.Abs(c.lon2)) <= 720) || g.rows > 1 && c.lat1 == c.lat2 {
		g.damage = "a GRIB grid has impossible corners"
	}
	if !g.sound() {
		return g
	}
	west, east := c.lon1, c.lon2
	if g.scanning&westward != 0 {
		west, east = east, west
	}
	for east <= west && g.columns > 1 {
		if west >= 180 {
			west -= 360
		} else {
			east += 360
		}
	}
	// Edition 1 rounds to a thousandth of a degree, or cuts there, what is meant to close the circle.
	if whole := 360 - 360/float64(g.columns); math.Abs(east-west-whole) < 1.5e-3 {
		east = west + whole
	}
	if g.scanning&westward != 0 {
		west, east = east, west
	}
	g.x, g.y, g.crs = between(west, east, g.columns), between(c.lat1, c.lat2, g.rows), cube.LonLat
	return g
}

// between returns n evenly spaced degrees, rounded so that a tenth stays a tenth.
func between(first, last float64, n int) []float64 {
	axis := field.Axis(first, (last-first)/float64(max(n-1, 1)), n)
	for i, v := range axis {
		axis[i] = math.Round(v*1e9) / 1e9
	}
	return axis
}

// gaussian places the rows on the latitudes of a grid with n of them in each hemisphere.
func (g *grid) gaussian(c corners, n int64) *grid {
	const finest = 8000 // a kilometre or so
	if g.lonLat(c); !g.sound() {
		return g
	}
	all := 2 * int(min(n, finest))
	// The roots lie within a fiftieth of a row of these evenly spaced estimates.
	rowAt := func(lat float64) int { return int(math.Round((90-lat)/180*(float64(all)+0.5) - 0.75)) }
	first, last := rowAt(c.lat1), rowAt(c.lat2)
	if n > finest || min(first, last) < 0 || max(first, last) >= all || max(first-last, last-first) != g.rows-1 {
		g.damage = "the rows of a Gaussian GRIB grid do not lie between its corners"
		return g
	}
	for i := range g.y {
		if row := first + i; first <= last {
			g.y[i] = gaussianLatitude(all, row)
		} else {
			g.y[i] = gaussianLatitude(all, first-i)
		}
	}
	return g
}

// gaussianLatitude finds a root of the Legendre polynomial of degree n. Rows count from 0 in the north.
func gaussianLatitude(n, row int) float64 {
	// The first two terms of the asymptotic series are good to a millionth of a degree
	// this many rows from a pole. Nearer, Newton's method improves them.
	const nearPole = 16
	half := float64(n) + 0.5
	angle := math.Pi * (float64(row) + 0.75) / half
	x := math.Cos(angle + 1/(8*half*half*math.Tan(angle)))
	for step := 1.0; min(row, n-1-row) < nearPole && math.Abs(step) > 1e-14; x -= step {
		p, before := x, 1.0
		for k := 2.0; k <= float64(n); k++ {
			p, before = ((2*k-1)*x*p-(k-1)*before)/k, p
		}
		step = p * (x*x - 1) / (float64(n) * (x*p - before))
	}
	return math.Asin(x) / radian
}

// projected spaces the cells from where the first point falls on the plane.
func (g *grid) projected(p projection, c corners, dx, dy float64) *grid {
	x, y := p.forward(c.lon1, c.lat1)
	if !(math.Abs(x)+math.Abs(y) < 1e9 && min(dx, dy) > 0 && p.major > 0) {
		g.damage = "a GRIB grid has an impossible projection"
	}
	if !g.sound() {
		return g
	}
	if g.scanning&westward != 0 {
		dx = -dx
	}
	if g.scanning&northward == 0 {
		dy = -dy
	}
	g.x, g.y, g.crs = field.Axis(x, dx, g.columns), field.Axis(y, dy, g.rows), p.wkt()
	return g
}
