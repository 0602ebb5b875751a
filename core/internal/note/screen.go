package note

import (
	"strings"

	"github.com/rastercast/rastercast/core/internal/message"
)

// What a forecast finds in the values of its record. It also uses Classes and RunningTotals.
var (
	Outliers = define("outliers", "{predictor, plural, =0 {} other {In "+message.Predictor+": }}"+
		"{count, plural, one {One value lies far from all the others, and was taken as missing: "+outlier("1")+`. If it is real, set "outliers" to "keep".}`+
		" other {# values lie far from all the others, and were taken as missing: "+outlier("1")+"; "+outlier("2")+
		"{count, plural, =2 {} other {; "+outlier("3")+"}}{more, plural, =0 {} other {; and # more}}"+`. If they are real, set "outliers" to "keep".}}`)
	Bounds = define("bounds", message.Cases(
		"amount", "The record dips to {min, number, ::@##}, but such an amount cannot be negative, so the forecast is not. "+boundsCure,
		"both", "The record stays between {lower, number, ::@######} and {upper, number, ::@######}, so the forecast does too. "+boundsCure,
		"lower", "The record never goes below {lower, number, ::@######}, so neither does the forecast. "+boundsCure,
		"upper", "The record never goes above {upper, number, ::@######}, so neither does the forecast. "+boundsCure,
	))
	Directions = define("directions", "The values look like directions, in which 359° is next to 0°, and the forecast takes them as plain numbers. Forecast the eastward and northward components instead, and take the direction from those.")
)

const boundsCure = `Set "bounds" to choose other limits, or none.`

// outlier tells of the nth value that the note shows.
func outlier(n string) string {
	return strings.ReplaceAll("{valueN, number, ::@#####} {dated, select, yes {on} other {in step}} {dateN} at "+message.Select("place",
		"label", "{labelN}",
		"degrees", "longitude {xN, number, ::@#####}, latitude {yN, number, ::@#####}",
		"xy", "x {xN, number, ::@#######}, y {yN, number, ::@#######}",
	), "N", n)
}
