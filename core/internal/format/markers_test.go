package format

import (
	"slices"
	"strings"
	"testing"
)

// holding is plainNC with other values. Those left out are 1, 2 and 3 in turn.
func holding(values ...float32) []file {
	for len(values) < 18 {
		values = append(values, float32(1+len(values)%3))
	}
	return one("a.nc", plainNC(ncVar{"tas", "time lat lon", values, nil}).bytes())
}

func TestUndeclaredMarkers(t *testing.T) {
	packed := func(scale float32, first int16) []file {
		values := ramp[int16](18)
		values[0] = first
		return one("a.nc", plainNC(ncVar{"tas", "time lat lon", values, attrs{"scale_factor": scale}}).bytes())
	}
	constant := func(v float32) []file { return holding(slices.Repeat([]float32{v}, 18)...) }
	late := append(one("1.asc", strings.Replace(plainASC, "1.25", "-999", 1)), one("2.asc", strings.Replace(plainASC, "1.25", "-900", 1))...)
	table := one("a.csv", strings.Replace(plainCSV, "1.5,1.5", "1.5,-9999", 1))
	check(t, []example{
		{"far below", holding(-9999), Options{}, has("values=[NaN 2 3", "-9999 was taken")},
		{"far above", holding(9999.9), Options{}, has("values=[NaN 2 3", "9999.9 was taken")},
		{"MODIS's", holding(-3000), Options{}, has("values=[NaN 2 3")},
		{"HadISST's", holding(-1000), Options{}, has("values=[NaN 2 3")},
		{"HadISST's is no stored number", packed(0.5, -1000), Options{}, has("values=[-500 ")},
		{"a depth among depths", holding(-3000, -2500), Options{}, has("values=[-3000 -2500")},
		{"two kinds", holding(-99.9, 1e20), Options{}, has("values=[NaN NaN 3", "-99.9 was", "1e+20 was")},
		{"before coarsening", holding(-9999), Options{Coarsen: 2}, has("values=[1.6666666 3 ")},
		{"near the data", holding(-999, -800), Options{}, has("values=[-999 -800 3")},
		{"near data that come later", late, Options{}, has("values=[-999 2.5", " -900 2.5")},
		{"unusual", holding(-1234), Options{}, has("values=[-1234 2")},
		{"huge data", holding(1e20, 1e18), Options{}, has("values=[1e+20 1e+18")},
		{"all sea", constant(-9999), Options{}, has("Every value is missing")},
		{"a steady pressure", constant(999), Options{}, has("values=[999 999")},
		{"scaled", packed(0.5, -9999), Options{}, has("values=[NaN 0.5")},
		{"scaled to fit", packed(0.5078125, 32767), Options{}, has("values=[16639.492 ")},
		{"none", holding(-9999), Options{NoData: []float64{}}, has("values=[-9999 2")},
		{"none in a table", table, Options{NoData: []float64{}}, has("values=[-9999 2.5")},
		{"listed", holding(-9999, -0.1), Options{NoData: []float64{-0.1, 3}}, has("values=[-9999 NaN NaN 1")},
		{"listed as stored", packed(0.5, 77), Options{NoData: []float64{77}}, has("values=[NaN 0.5")},
	})
}

func TestExportsKeepValuesThatLookLikeMarkers(t *testing.T) {
	c := mustOpen(t, holding(-9999), Options{NoData: []float64{}})
	for _, format := range []string{"netcdf", "geotiff", "csv"} {
		check(t, []example{{format, one("out", exported(format, c)), Options{}, has("values=[-9999 2")}})
	}
}
