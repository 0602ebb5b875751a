package screen

import (
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/note"
)

// Facts describe the values of a record, all cells pooled. Without values, all but Count are NaN.
type Facts struct {
	Count    int
	Min, Max float64
	// SD and Skewness are those of the population; the skewness of a constant is 0.
	Mean, SD, Skewness float64
	// AtMin and AtMax are the shares of the values that equal Min and Max.
	AtMin, AtMax float64

	quantity quantity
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
)

const (
	signedNames     terms = "temp|temperature|sst|tmax|tmin|anom*"
	proportionNames terms = "fraction|percent|percentage|relative humidity|cloud cover|albedo"
	amountNames     terms = "rain|rainfall|precip*|prcp|ppt|pr|tp|snow|snowfall|swe|sunshine|runoff|discharge|streamflow|speed|concentration"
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
	}
	return unnamed
}

// Describe returns the facts of the first steps of c, leaving out the places that Outliers gave.
func Describe(c *cube.Cube, steps int, dropped []int) Facts {
	f := Facts{Min: math.Inf(1), Max: math.Inf(-1), quantity: quantityOf(c)}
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
			if v <= f.Min {
				if v < f.Min {
					f.Min, f.AtMin = v, 0
				}
				f.AtMin++
			}
			if v >= f.Max {
				if v > f.Max {
					f.Max, f.AtMax = v, 0
				}
				f.AtMax++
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
	f.AtMin, f.AtMax = f.AtMin/n, f.AtMax/n
	if f.SD != 0 {
		f.Skewness = (cubes/n - 3*mean*squares/n + 2*mean*mean*mean) / (f.SD * f.SD * f.SD)
	}
	if f.Count == 0 {
		f.Min, f.Max = math.NaN(), math.NaN()
	}
	return f
}

// How near a record must come to a limit, in its standard deviations. A limit that is
// missed by more would seldom cut an interval, so little depends on these.
const (
	// nearLimit holds for any field. An unbounded one seldom stops that close by chance.
	nearLimit = 0.05
	// nearSkewed holds where the values crowd towards the limit, with a skewness over crowded.
	nearSkewed = 0.5
	crowded    = 0.5
	// nearNamed holds where the name or the units say that there is a limit.
	nearNamed = 3
	// roundOff is how far values may pass a limit, as those unpacked from integers do.
	roundOff = 1e-3
	// heaped is the share of values on a limit that shows it to be one, whatever the name says.
	heaped = 0.01
)

// Limits returns the bounds that the record reaches or nears and never passes:
// 0 below, and 1 or 100 above. A side without one is infinite. Min and Max can
// lie beyond them by round-off.
func (f Facts) Limits() (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if !(f.SD > 0) {
		return lower, upper
	}
	if f.stopsAt(f.Min, f.AtMin, f.Skewness, f.quantity == amount || f.quantity == proportion) {
		lower = 0
	}
	for _, limit := range []float64{100, 1} {
		// An index such as NDVI runs from -1 to 1; a percentage is not negative.
		if f.Min < -1 || f.Min > limit {
			continue
		}
		// The highest value of a long upper tail lands near a round number only by chance.
		open := f.quantity == amount || f.quantity != proportion && f.Skewness > 2*crowded
		reached := math.Abs(limit-f.Max) <= roundOff*f.SD && f.AtMax*float64(f.Count) > 2.5
		if (reached || !open) && f.stopsAt(limit-f.Max, f.AtMax, -f.Skewness, f.quantity == proportion) {
			upper = limit
		}
	}
	return lower, upper
}

// stopsAt reports whether a limit holds that the extreme value, a share of all, misses by room.
// skewness is positive if the long tail points away from it.
func (f Facts) stopsAt(room, share, skewness float64, named bool) bool {
	room /= f.SD
	switch {
	case room < -roundOff:
		return false
	case f.quantity == signed:
		return room <= roundOff && share >= heaped && share*float64(f.Count) > 2.5
	case named:
		return room <= nearNamed
	case skewness > crowded:
		return room <= nearSkewed
	}
	return room <= nearLimit
}

// Notes returns the note on the Limits, if there are any.
func (f Facts) Notes() note.List {
	const cure = `Set "bounds" to choose other limits, or none.`
	var notes note.List
	switch lower, upper := f.Limits(); {
	case cube.IsValue(lower) && cube.IsValue(upper):
		notes.Add(note.Bounds, "The record stays between %g and %g, so the forecast does too. %s", lower, upper, cure)
	case cube.IsValue(lower):
		notes.Add(note.Bounds, "The record never goes below %g, so neither does the forecast. %s", lower, cure)
	case cube.IsValue(upper):
		notes.Add(note.Bounds, "The record never goes above %g, so neither does the forecast. %s", upper, cure)
	}
	return notes
}
