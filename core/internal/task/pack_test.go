package task

import (
	"math"
	"reflect"
	"testing"
)

func TestPackedValuesComeBackAndAddUp(t *testing.T) {
	type pair struct {
		Count int
		Range [2]float64
	}
	type finding struct {
		Pairs      []pair
		Sums, None []float64
	}
	given := finding{Pairs: []pair{{3, [2]float64{math.Inf(-1), math.Copysign(0, -1)}}, {-1, [2]float64{0.5, 2}}}, Sums: []float64{1, 2}}
	var got finding
	AddPacked(&got, Pack(&given))
	if !reflect.DeepEqual(got, given) || !math.Signbit(got.Pairs[0].Range[1]) {
		t.Errorf("unpacked %v, want %v", got, given)
	}
	AddPacked(&got, Pack(&given))
	if want := (finding{Pairs: []pair{{6, [2]float64{math.Inf(-1), 0}}, {-2, [2]float64{1, 4}}}, Sums: []float64{2, 4}}); !reflect.DeepEqual(got, want) {
		t.Errorf("the sum is %v, want %v", got, want)
	}
}
