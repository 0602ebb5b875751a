package screen

import (
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/tile"
)

// Facts describe the values of a record, all cells pooled. Without values, all but Count are NaN.
type Facts struct {
	Count    int
	Min, Max float64
	// SD and Skewness are those of the population; the skewness of a constant is 0.
	Mean, SD, Skewness float64
	// AtMin and AtMax are the shares of the values that equal Min and Max.
	AtMin, AtMax float64

	// nextMin and nextMax are the values nearest those, and negative is the share below zero.
	nextMin, nextMax, negative float64
	quantity                   quantity
}

// quantity is what the names and units of a field say of its limits.
type quantity int

const (
	unnamed quantity = iota
	// signed is a temperature or an anomaly, to which 0 and 100 are values like any other.
	signed
	// amount cannot be negative.
	amount
	// proportion is a fraction or a percentage.
	proportion
	// index is a normalised difference, which may be negative and is at most 1.
	index
)

const (
	signedNames     terms = "temp|temperature|sst|tmax|tmin|anom*"
	proportionNames terms = "fraction|percent|percentage|relative humidity|cloud cover|albedo"
	amountNames     terms = "rain|rainfall|precip*|prcp|ppt|pr|tp|snow|snowfall|swe|sunshine|runoff|discharge|streamflow|speed|concentration|thickness|depth|storage|volume|biomass"
	indexNames      terms = "ndvi|ndwi|ndsi"
)

// isTemperature reports whether units in lower case name a scale, alone or after a word for degrees.
func isTemperature(units string) bool {
	for _, degrees := range []string{"°", "degrees", "degree", "deg"} {
		if scale, found := strings.CutPrefix(units, degrees); found {
			units = strings.TrimLeft(scale, " _")
			break
		}
	}
	return slices.Contains([]string{"c", "f", "k", "celsius", "fahrenheit", "kelvin"}, units)
}

func quantityOf(c *cube.Cube) quantity {
	names, units := words(c), strings.ToLower(strings.TrimSpace(c.Units))
	switch {
	case isTemperature(units) || signedNames.in(names):
		return signed
	case amountNames.in(names) && units != "%" && !proportionNames.in(names):
		return amount
	case units == "%" || units == "percent" || proportionNames.in(names):
		return proportion
	case indexNames.in(names):
		return index
	}
	return unnamed
}

// Describe returns the facts of c. It leaves out the values that are dropped.
func Describe(c *tile.Set, dropped tile.Places) Facts {
	all, kind := noSums, quantityOf(c.Shape)
	for _, found := range c.Map(func(i int) []float64 {
		s := noSums
		s.read(c.Own[i].Core(), dropped, kind == amount)
		var found []float64
		for _, field := range s.fields() {
			found = append(found, *field)
		}
		return found
	}) {
		var s sums
		for i, field := range s.fields() {
			*field = found[i]
		}
		all.join(s)
	}
	n, low, high := all.count, all.peaks[lower], all.peaks[upper]
	mean := all.sum / n
	f := Facts{
		Count: int(n), Min: -low.size, Max: high.size, nextMin: -low.next, nextMax: high.next, AtMin: low.count / n, AtMax: high.count / n,
		Mean: all.origin + mean, SD: math.Sqrt(max(all.squares/n-mean*mean, 0)), negative: all.negative / n, quantity: kind,
	}
	if f.SD != 0 {
		f.Skewness = (all.cubes/n - 3*mean*all.squares/n + 2*mean*mean*mean) / (f.SD * f.SD * f.SD)
	}
	if f.Count == 0 {
		f.Min, f.Max = math.NaN(), math.NaN()
	}
	return f
}
