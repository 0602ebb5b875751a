// Package units decides which units are those of a rate, and what such a rate adds up to.
package units

import (
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
)

// Rate is a quantity per unit of time, such as mm/day, whose sum over time is an amount.
type Rate struct {
	// Amount is the units of that sum: "mm" for "mm/day".
	Amount string
	per    timeUnit
}

// timeUnit has a length in seconds or, if that varies, a number per year.
type timeUnit struct {
	names            string
	seconds, perYear float64
}

var timeUnits = []timeUnit{
	{"s sec second seconds", 1, 0}, {"min minute", 60, 0}, {"h hr hour", 3600, 0}, {"d day days", calendar.Day, 0}, {"week wk", 7 * calendar.Day, 0},
	{"pentad", 0, 72}, {"dekad", 0, 36}, {"month mon mo months", 0, 12}, {"year yr y a", 0, 1},
}

// The units with which an amount starts.
const (
	lengths = "mm millimeter millimeters millimetre millimetres cm m meter meters metre metres in inch inches"
	others  = "kg g mg t gc kgc mol mmol umol µmol j kj mj wh kwh l m3 m^3 m**3 m³ km3 ft3"
)

// water are parts of the names of what falls, runs off or evaporates.
const water = "precip rain prcp prec prate tprat tpara snowfall runoff evap melt"

// RateOf reports whether units are those of a rate: a depth, a mass, a volume or an energy per unit of
// time. A length per second or per hour is a speed, unless it is in millimetres or inches, or the names of
// the quantity tell of water. W m-2 is no rate here: it has no unit of time, and people average it.
func RateOf(units string, names ...string) (Rate, bool) {
	for _, per := range timeUnits {
		for name := range strings.FieldsSeq(per.names) {
			amount, found := cutPer(units, name)
			if !found {
				continue
			}
			first := strings.ToLower(amount[:strings.IndexAny(amount+" ", " ./*(")])
			isLength := has(lengths, first) && !has(others, strings.ToLower(amount))
			isSpeed := per.seconds > 0 && per.seconds <= 3600 && !strings.HasPrefix(first, "in") && !strings.HasPrefix(first, "mm") && !strings.HasPrefix(first, "milli")
			if isLength && (!isSpeed || namesWater(names)) || !isLength && isAmount(amount, first) {
				return Rate{amount, per}, true
			}
		}
	}
	return Rate{}, false
}

// IsDepth reports whether units are a length alone, as an amount of rain has.
func IsDepth(units string) bool { return has(lengths, strings.ToLower(strings.TrimSpace(units))) }

// isAmount also allows for units that run together, as "kgm-2" does.
func isAmount(amount, first string) bool {
	return has(others, first) || has(others, strings.ToLower(amount)) || strings.HasPrefix(first, "kgm")
}

func has(list, word string) bool { return slices.Contains(strings.Fields(list), word) }

func namesWater(names []string) bool {
	all := strings.ToLower(strings.Join(names, " "))
	return slices.ContainsFunc(strings.Fields(water), func(part string) bool { return strings.Contains(all, part) }) ||
		slices.ContainsFunc(names, func(name string) bool { return has("tp pr", strings.ToLower(name)) })
}

// cutPer takes "per name" off the end of units, however it is spelt.
func cutPer(units, name string) (amount string, found bool) {
	if units = strings.TrimSpace(units); !strings.Contains(strings.ToLower(units), strings.ToLower(name)) {
		return "", false
	}
	cut := func(suffix string) bool {
		at := len(units) - len(suffix)
		if found = at > 0 && strings.EqualFold(units[at:], suffix); found {
			amount = strings.TrimRight(units[:at], " .*")
		}
		return found
	}
	for _, power := range []string{"-1", "^-1", "**-1", "^{-1}", "⁻¹"} {
		if cut(" "+name+power) || cut("."+name+power) || cut("*"+name+power) {
			return amount, true
		}
	}
	return amount, cut("/"+name) || cut("/ "+name) || cut(" per "+name)
}

// Length returns how many of the rate's units of time p lasts: what to multiply the rate by for its amount.
// A month counts as one however long it is, and so does a dekad or a pentad.
func (r Rate) Length(c calendar.Calendar, p calendar.Period) float64 {
	seconds := float64(c.Length(p))
	if r.per.seconds > 0 {
		return seconds / r.per.seconds
	}
	if months := p.Months(); months > 0 {
		return float64(months) * r.per.perYear / 12
	}
	mean := seconds / (c.YearDays() * calendar.Day) * r.per.perYear
	// The shortest pentad has three days.
	if r.per.perYear > 12 && mean > 0.5 {
		return math.Round(mean)
	}
	if r.per.perYear == 12 && p.From.MonthStart(0) == c.Later(p.To, -1).MonthStart(0) {
		return seconds / calendar.Day / float64(c.MonthDays(p.From.Year, p.From.Month))
	}
	return mean
}

// AmountName returns the CF standard name of what a rate of that name adds up to, or "" if CF has none
// that is known here. The name of an amount stays as it is.
func AmountName(standardName string) string {
	switch standardName {
	case "precipitation_flux", "convective_precipitation_flux", "rainfall_flux", "snowfall_flux", "runoff_flux", "surface_runoff_flux", "subsurface_runoff_flux":
		return strings.TrimSuffix(standardName, "flux") + "amount"
	case "lwe_precipitation_rate", "lwe_convective_precipitation_rate", "lwe_snowfall_rate":
		return "lwe_thickness_of_" + strings.TrimSuffix(strings.TrimPrefix(standardName, "lwe_"), "rate") + "amount"
	case "rainfall_rate":
		return "thickness_of_rainfall_amount"
	}
	if strings.HasSuffix(standardName, "_amount") {
		return standardName
	}
	return ""
}

// spellings evens out how the same units are written.
var spellings = strings.NewReplacer(" ", "", "_", "", ".", "", "*", "", "^", "", "degrees", "", "degree", "", "deg", "", "°", "", "celsius", "c", "kelvin", "k",
	"millimeters", "mm", "millimetres", "mm", "millimeter", "mm", "millimetre", "mm")

// Same reports whether a and b are two ways to write the same units.
func Same(a, b string) bool {
	rateA, isRate := RateOf(a)
	if rateB, _ := RateOf(b); isRate && rateA.per == rateB.per {
		a, b = rateA.Amount, rateB.Amount
	}
	return spellings.Replace(strings.ToLower(a)) == spellings.Replace(strings.ToLower(b))
}
