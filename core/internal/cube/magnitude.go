package cube

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/fault"
)

// MaxMagnitude bounds values and coordinates, so that sums of their squares stay finite.
const MaxMagnitude = 1e100

// CheckMagnitude refuses a cube whose finite values reach the given size, if that is over MaxMagnitude.
func CheckMagnitude(largest float64) error {
	if largest > MaxMagnitude {
		return fault.Of(fault.ValueTooLarge, "value", largest)
	}
	return nil
}

// Magnitude returns the size of c's largest finite value, or 0 if it has none.
func Magnitude(c *Cube) float64 {
	return max(largestFinite(c.Float32), largestFinite(c.Float64))
}

func largestFinite[T float32 | float64](values []T) float64 {
	largest := 0.0
	for _, v := range values {
		if size := math.Abs(float64(v)); size > largest && size <= math.MaxFloat64 {
			largest = size
		}
	}
	return largest
}
