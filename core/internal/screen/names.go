package screen

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rastercast/rastercast/core/internal/cube"
)

// terms are words and phrases with "|" between them. One that ends in "*" is the start of a word.
// Package regexp would add about 100 kB to the gzipped wasm.
type terms string

const (
	signedNames     terms = "temp|temperature|sst|tmax|tmin|anom*"
	proportionNames terms = "fraction|percent|percentage|relative humidity|cloud cover|albedo"
	amountNames     terms = "rain|rainfall|precip*|prcp|ppt|pr|tp|snow|snowfall|swe|sunshine|runoff|discharge|streamflow|speed|concentration|thickness|depth|storage|volume|biomass"
	indexNames      terms = "ndvi|ndwi|ndsi"
	classNames      terms = "class|classes|classification|category|categories|land cover|landcover|land use|landuse|lulc|lccs|type|flag|flags|mask"
	directionNames  terms = "direction|dir|wdir|winddir|wd|mwd|azimuth|bearing|heading|aspect"
)

// in reports whether any of t is among the words of c's names.
func (t terms) in(c *cube.Cube) bool {
	words := strings.FieldsFunc(strings.ToLower(c.Name+" "+c.StandardName+" "+c.LongName), func(r rune) bool { return !unicode.IsLetter(r) })
	names := " " + strings.Join(words, " ") + " "
	return slices.ContainsFunc(strings.Split(string(t), "|"), func(term string) bool {
		return strings.Contains(names, " "+strings.TrimSuffix(term+" ", "* "))
	})
}

// quantity is what the names and units of a field say of its limits.
type quantity struct {
	// signed is a temperature or an anomaly, to which 0 and 100 are values like any other.
	signed bool
	// A floored one cannot be negative, and a capped one cannot pass 1 or 100. A proportion is both, and an amount only floored.
	floored, capped bool
}

func quantityOf(c *cube.Cube) quantity {
	units := strings.ToLower(strings.TrimSpace(c.Units))
	switch {
	case isTemperature(units) || signedNames.in(c):
		return quantity{signed: true}
	case units == "%" || proportionNames.in(c) || units == "percent":
		return quantity{floored: true, capped: true}
	case amountNames.in(c):
		return quantity{floored: true}
	}
	return quantity{capped: indexNames.in(c)}
}

// isTemperature reports whether units in lower case name a scale, alone or after a word for degrees.
func isTemperature(units string) bool {
	for _, degrees := range []string{"°", "degrees", "degree", "deg"} {
		units = strings.TrimLeft(strings.TrimPrefix(units, degrees), " _")
	}
	return slices.Contains([]string{"c", "f", "k", "celsius", "fahrenheit", "kelvin"}, units)
}
