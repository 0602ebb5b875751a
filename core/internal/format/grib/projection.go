package grib

// The formulas are those of Snyder (1987), Map Projections: A Working Manual, USGS
// Professional Paper 1395, for the ellipsoid. A sphere is one without flattening.

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/format/crs"
)

const radian = math.Pi / 180

// earth has its semi-axes in metres.
type earth struct{ major, minor float64 }

func sphere(radius float64) earth { return earth{radius, radius} }

var (
	standardSphere = sphere(6367470)
	ncepSphere     = sphere(6371200)
	iau1965        = earth{6378160, 6356775}
	wgs84          = earth{6378137, 6356752.314245179}
)

// earth1 reads the resolution flags of edition 1. NCEP lays out its grids on a sphere
// of its own, for which that edition has no code.
func earth1(flags, centre int) earth {
	const oblate = 0x40
	switch {
	case flags&oblate != 0:
		return iau1965
	case centre == ncep:
		return ncepSphere
	}
	return standardSphere
}

// earth2 reads code table 3.2. A shape that lacks its sizes is taken for the usual one.
func earth2(s section) earth {
	radius, major, minor := s.scaled(16), s.scaled(21), s.scaled(26)
	switch shape := s.octet(15); {
	case shape == 0:
		return standardSphere
	case shape == 1 && radius > 0:
		return sphere(radius)
	case shape == 2:
		return iau1965
	case shape == 3 && minor > 0 && major < 1e4:
		return earth{1000 * major, 1000 * minor}
	case (shape == 3 || shape == 7) && minor > 0:
		return earth{major, minor}
	case shape == 3, shape == 4, shape == 5, shape == 7, shape == 10:
		return wgs84
	case shape == 8:
		return ncepSphere
	case shape == 9:
		return earth{6377563.396, 6356256.909}
	}
	return sphere(6371229)
}

// projection is a conformal one, in degrees. Mercator's and the polar stereographic
// are the limits of Lambert's cone.
type projection struct {
	earth
	// method is CF's name.
	method string
	// centre and origin are the longitude and the latitude at which x and y are 0.
	centre, origin float64
	// parallels are true to scale.
	parallels []float64
	// cone is Snyder's n: the sine of the latitude of least scale.
	cone float64
}

// mercator centres the plane on the grid, so that its edge does not cut one that crosses the date line.
func (p projection) mercator(parallel float64, c corners) projection {
	p.method, p.parallels = "mercator", []float64{parallel}
	p.centre = math.Round(c.lon1 + math.Mod(c.lon2-c.lon1+720, 360)/2)
	return p
}

func (p projection) polar(parallel float64, flags int) projection {
	const southPole = 0x80
	if p.cone = 1; flags&southPole != 0 || parallel < 0 {
		p.cone = -1
	}
	p.method, p.origin, p.parallels = "polar_stereographic", 90*p.cone, []float64{p.cone * math.Abs(parallel)}
	return p
}

func (p projection) lambert(first, second, origin float64) projection {
	p.method, p.origin, p.parallels, p.cone = "lambert_conformal_conic", origin, []float64{first, second}, math.Sin(first*radian)
	if first != second {
		p.cone = math.Log(p.parallelRadius(first)/p.parallelRadius(second)) / (p.isometric(second) - p.isometric(first))
	}
	return p
}

func (e earth) eccentricity() float64 { return math.Sqrt(1 - e.minor*e.minor/(e.major*e.major)) }

// parallelRadius is the distance of a latitude from the axis.
func (e earth) parallelRadius(lat float64) float64 {
	s := e.eccentricity() * math.Sin(lat*radian)
	return e.major * math.Cos(lat*radian) / math.Sqrt(1-s*s)
}

// isometric returns the isometric latitude, which is -ln t in Snyder's terms.
func (e earth) isometric(lat float64) float64 {
	c := e.eccentricity()
	return math.Asinh(math.Tan(lat*radian)) - c*math.Atanh(c*math.Sin(lat*radian))
}

// forward returns the metres east and north of a place.
func (p projection) forward(lon, lat float64) (x, y float64) {
	east, scale := math.Remainder(lon-p.centre, 360)*radian, p.parallelRadius(p.parallels[0])
	if p.method == "mercator" {
		return scale * east, scale * p.isometric(lat)
	}
	fromApex := func(lat float64) float64 {
		return scale / p.cone * math.Exp(p.cone*(p.isometric(p.parallels[0])-p.isometric(lat)))
	}
	return fromApex(lat) * math.Sin(p.cone*east), fromApex(p.origin) - fromApex(lat)*math.Cos(p.cone*east)
}

func (p projection) wkt() string {
	system := crs.Projection{
		Method: p.method, Longitude: math.Round(math.Remainder(p.centre, 360)*1e6) / 1e6, Latitude: p.origin,
		Parallels: p.parallels, Radius: p.major, Minor: p.minor,
	}
	if p.method == "mercator" {
		// proj4js knows it only by its scale at the equator.
		system.Parallels, system.Scale = nil, p.parallelRadius(p.parallels[0])/p.major
	}
	return system.WKT()
}
