package cube

import (
	"slices"
	"strconv"
	"strings"
)

// LonLat is the CRS of longitudes and latitudes in degrees.
const LonLat = "EPSG:4326"

// EPSG keeps most geographic systems in the codes 4000 to 4999, but has put
// projected ones there too. The codes are those of its dataset 10.076.
var (
	// projectedInBlock holds the first and last code of each such run.
	projectedInBlock = [][2]int{
		{4026, 4026}, {4037, 4038}, {4048, 4051}, {4056, 4071}, {4082, 4096}, {4217, 4217},
		{4390, 4462}, {4467, 4467}, {4471, 4471}, {4474, 4474}, {4484, 4489}, {4491, 4554},
		{4559, 4589}, {4647, 4656}, {4766, 4800}, {4812, 4812}, {4822, 4822}, {4826, 4880},
	}
	// geographicElsewhere are the usual ones outside it: NAD83(2011), JGD2011 and GDA2020.
	geographicElsewhere = []int{6318, 6668, 7844}
)

// IsGeographic reports whether crs, a code or WKT, is in longitude and latitude.
func IsGeographic(crs string) bool {
	crs = strings.ToUpper(strings.TrimSpace(crs))
	digits, isCode := strings.CutPrefix(crs, "EPSG:")
	if !isCode {
		return crs == "OGC:CRS84" || strings.HasPrefix(crs, "GEOG")
	}
	code, _ := strconv.Atoi(digits) // what is no number is in no list
	if code/1000 != 4 {
		return slices.Contains(geographicElsewhere, code)
	}
	return !slices.ContainsFunc(projectedInBlock, func(run [2]int) bool { return run[0] <= code && code <= run[1] })
}
