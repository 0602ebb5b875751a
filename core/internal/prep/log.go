package prep

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/fault"
)

const (
	// mostLogSD caps the bias adjustment at a factor of 90. Past it, the mean
	// would come from a far tail that no record can vouch for.
	mostLogSD = 3
	// mostExponent keeps a value and its square finite.
	mostExponent = 300
)

// Log is the transform log(value + Offset).
type Log struct{ Offset float64 }

// NewLog fits the transform to the values surveyed. Where there are zeros, the
// offset is a tenth of the mean, which keeps them from becoming outliers.
func NewLog(s Survey) (*Log, error) {
	switch {
	case s.Lowest < 0:
		return nil, fault.New(fault.BadOption, `transform "log" needs values of 0 or more, and the lowest is %g: use transform "none"`, s.Lowest)
	case s.Lowest > 0:
		return &Log{}, nil
	case s.Sum == 0:
		return &Log{Offset: 1}, nil
	default:
		return &Log{Offset: s.Sum / float64(s.Present) / 10}, nil
	}
}

// Undo maps a transformed value, or a quantile, back.
func (l *Log) Undo(v float64) float64 { return max(0, math.Exp(min(v, mostExponent))-l.Offset) }

// Moments returns the mean and standard deviation of a value whose transform is
// normal with those given. The mean lies above Undo(mean), which is the median.
func (l *Log) Moments(mean, sd float64) (float64, float64) {
	sd = min(sd, mostLogSD)
	adjusted := min(mean+sd*sd/2, mostExponent)
	return l.Undo(adjusted), math.Exp(adjusted) * math.Sqrt(math.Expm1(sd*sd))
}
