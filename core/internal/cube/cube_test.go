package cube

import (
	"math"
	"slices"
	"testing"
)

// The kinds of the codes are from projinfo EPSG:4547, and so on.
func TestIsGeographic(t *testing.T) {
	for want, names := range map[bool][]string{
		true: {
			"EPSG:4326", " epsg:4269", "EPSG:4148", "EPSG:4171", "EPSG:4618", "EPSG:4490", "EPSG:4979",
			"EPSG:6318", "EPSG:6668", "EPSG:7844", "OGC:CRS84", `GEOGCRS["WGS 84"]`,
		},
		false: {"", "EPSG:", "EPSG:4326x", "EPSG:32633", "EPSG:4087", "EPSG:4547", "EPSG:4647", "EPSG:4839", `PROJCS["UTM",GEOGCS["WGS 84"]]`},
	} {
		for _, crs := range names {
			if IsGeographic(crs) != want {
				t.Errorf("IsGeographic(%q) is not %v", crs, want)
			}
		}
	}
}

func TestMagnitudeSkipsWhatIsNotFinite(t *testing.T) {
	if got := Magnitude(&Cube{Float32: []float32{1, -3, float32(math.Inf(1))}}); got != 3 || CheckMagnitude(got) != nil {
		t.Errorf("got %v, want 3 and no error", got)
	}
	if got := Magnitude(&Cube{Float64: []float64{math.NaN(), -math.MaxFloat64, 2}}); got != math.MaxFloat64 || CheckMagnitude(got) == nil {
		t.Errorf("got %v, want the fill value's size and an error", got)
	}
}

func TestCellsWithDataAndCellsThatVary(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	c := &Cube{X: []float64{0, 1, 2, 3}, Y: []float64{0}, Float64: []float64{
		nan, inf, 2, nan,
		inf, 5, 2, 0,
		nan, 5, 2, 1,
	}}
	if with, vary := CellsWithData(c), CellsThatVary(c); !slices.Equal(with, []int{1, 2, 3}) || !slices.Equal(vary, []int{3}) {
		t.Errorf("%v have data and %v vary", with, vary)
	}
}
