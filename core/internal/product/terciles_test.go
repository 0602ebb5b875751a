package product

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestThirdsAreThoseOfTheSortedValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// Many tie, as dry days do, and zero has either sign.
		value := rapid.OneOf(rapid.Float64Range(-100, 100), rapid.SampledFrom([]float64{0, math.Copysign(0, -1), 1}))
		values := rapid.SliceOfN(value, 5, 200).Draw(t, "values")
		sorted, got := slices.Sorted(slices.Values(values)), thirdsOf(values)
		for k, limit := range []float64{got.lower, got.upper} {
			at, part := math.Modf(float64((k+1)*(len(sorted)-1)) / 3)
			if want := (1-part)*sorted[int(at)] + part*sorted[int(at)+1]; !(math.Abs(limit-want) <= 1e-9) {
				t.Fatalf("limit %d is %v, want %v", k+1, limit, want)
			}
		}
	})
}
