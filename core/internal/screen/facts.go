package screen

import (
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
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

// Describe returns the facts of the first steps of c, leaving out the places that Outliers gave.
func Describe(c *cube.Cube, steps int, dropped []int) Facts {
	f := Facts{Min: math.Inf(1), Max: math.Inf(-1), nextMin: math.Inf(1), nextMax: math.Inf(-1), quantity: quantityOf(c)}
	row := make([]float64, c.Cells())
	// The powers are summed about the first value, which keeps them exact far from zero.
	var origin, sum, squares, cubes float64
	for step := range steps {
		cube.ReadStep(row, c, step)
		for ; len(dropped) > 0 && dropped[0] < (step+1)*len(row); dropped = dropped[1:] {
			row[dropped[0]-step*len(row)] = math.NaN()
		}
		for _, v := range row {
			if !cube.IsValue(v) {
				continue
			}
			if f.Count == 0 {
				origin = v
			}
			if v < f.nextMin || v > f.nextMax {
				f.noteExtreme(v)
			}
			if v < 0 && f.quantity == amount {
				f.negative++
			}
			d := v - origin
			f.Count++
			sum += d
			squares += d * d
			cubes += d * d * d
		}
	}
	n := float64(f.Count)
	mean := sum / n
	f.Mean, f.SD = origin+mean, math.Sqrt(max(squares/n-mean*mean, 0))
	f.AtMin, f.AtMax, f.negative = f.AtMin/n, f.AtMax/n, f.negative/n
	if f.SD != 0 {
		f.Skewness = (cubes/n - 3*mean*squares/n + 2*mean*mean*mean) / (f.SD * f.SD * f.SD)
	}
	if f.Count == 0 {
		f.Min, f.Max = math.NaN(), math.NaN()
	}
	return f
}

func (f *Facts) noteExtreme(v float64) {
	switch {
	case v == f.Min:
		f.AtMin++
	case v < f.Min:
		f.Min, f.nextMin, f.AtMin = v, f.Min, 1
	case v < f.nextMin:
		f.nextMin = v
	}
	switch {
	case v == f.Max:
		f.AtMax++
	case v > f.Max:
		f.Max, f.nextMax, f.AtMax = v, f.Max, 1
	case v > f.nextMax:
		f.nextMax = v
	}
}
