package cube

import "github.com/rastercast/rastercast/core/internal/units"

// RateOf reports whether the values of c are a rate. A sum is not, though some programs leave it a rate's units.
func RateOf(c *Cube) (units.Rate, bool) {
	if c.Statistic == "sum" {
		return units.Rate{}, false
	}
	return units.RateOf(c.Units, c.Name, c.StandardName, c.LongName)
}
