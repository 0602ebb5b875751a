package grib

import "strconv"

// surface is a type of level. Its name is ecCodes' typeOfLevel.
type surface struct {
	name, units string
}

var (
	ground      = surface{name: "surface"}
	isobaric    = surface{"isobaricInhPa", "hPa"}
	aboveGround = surface{"heightAboveGround", "m"}
)

// surfaces has the codes of edition 1's table 3 and edition 2's table 4.5, or -1.
// A value in the file is divided by 10^power to be in the surface's units.
var surfaces = [...]struct {
	surface
	code1, layer1, power1, code2, power2 int
}{
	{ground, 1, -1, 0, 1, 0},
	{surface{name: "cloudBase"}, 2, -1, 0, 2, 0},
	{surface{name: "cloudTop"}, 3, -1, 0, 3, 0},
	{surface{name: "isothermZero"}, 4, -1, 0, 4, 0},
	{surface{name: "maxWind"}, 6, -1, 0, 6, 0},
	{surface{name: "tropopause"}, 7, -1, 0, 7, 0},
	{surface{name: "nominalTop"}, 8, -1, 0, 8, 0},
	{surface{name: "atmosphere"}, -1, -1, 0, 10, 0},
	{isobaric, 100, -1, 0, 100, 2},
	{surface{name: "meanSea"}, 102, -1, 0, 101, 0},
	{surface{"heightAboveSea", "m"}, 103, -1, 0, 102, 0},
	{aboveGround, 105, -1, 0, 103, 0},
	{surface{name: "sigma"}, 107, -1, 4, 104, 0},
	{surface{name: "hybrid"}, 109, 110, 0, 105, 0},
	{surface{"depthBelowLand", "m"}, 111, 112, 2, 106, 0},
	{surface{"theta", "K"}, 113, -1, 0, 107, 0},
	{surface{"pressureFromGround", "hPa"}, 115, 116, 0, 108, 2},
	{surface{name: "potentialVorticity"}, 117, -1, 9, 109, 0},
	{surface{name: "soilLayer"}, -1, -1, 0, 151, 0},
	{surface{"depthBelowSea", "m"}, 160, -1, 0, 160, 0},
	{surface{name: "atmosphereSingleLayer"}, 200, -1, 0, 200, 0},
	{surface{name: "lowCloudLayer"}, 214, -1, 0, 214, 0},
	{surface{name: "middleCloudLayer"}, 224, -1, 0, 224, 0},
	{surface{name: "highCloudLayer"}, 234, -1, 0, 234, 0},
}

func unnamedSurface(code int) surface { return surface{name: "level" + strconv.Itoa(code)} }

func (s surface) layer() surface { return surface{s.name + "Layer", s.units} }

// surface1 reads the level of a product definition in edition 1.
func surface1(s section) (_ surface, level, bottom float64) {
	code := s.octet(10)
	for _, known := range surfaces {
		switch code {
		case known.code1:
			return known.surface, unscale(float64(s.unsigned(11, 2)), known.power1), 0
		case known.layer1:
			return known.layer(), unscale(float64(s.octet(11)), known.power1), unscale(float64(s.octet(12)), known.power1)
		}
	}
	switch code {
	case 101, 104, 106, 108, 114, 120, 121, 128, 141: // the other layers
		return unnamedSurface(code), float64(s.octet(11)), float64(s.octet(12))
	}
	return unnamedSurface(code), float64(s.unsigned(11, 2)), 0
}

// surface2 reads the two surfaces that start at an octet in edition 2.
func surface2(s section, at int) (_ surface, level, bottom float64) {
	code, found, power := s.octet(at), unnamedSurface(s.octet(at)), 0
	for _, known := range surfaces {
		if known.code2 == code {
			found, power = known.surface, known.power2
		}
	}
	if level = unscale(s.scaled(at+1), power); s.missing(at+6, 1) {
		return found, level, 0
	}
	if s.octet(at+6) == code && found.units != "" {
		found = found.layer()
	}
	return found, level, unscale(s.scaled(at+7), power)
}
