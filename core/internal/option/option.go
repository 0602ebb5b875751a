// Package option checks options, and holds the defaults that several methods share.
package option

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/fault"
)

const (
	// DefaultHorizon is the number of steps ahead when none is asked for.
	DefaultHorizon = 6
	// MaxHorizon is the most.
	MaxHorizon = 10_000
)

// CheckHorizon refuses a horizon that is not a whole number of steps within the limit.
func CheckHorizon[T int | float64](horizon T) error {
	switch {
	case horizon < 1 || float64(horizon) != math.Floor(float64(horizon)):
		return fault.New(fault.BadOption, `"horizon" is %v: give a whole number of steps from 1`, horizon)
	case horizon > MaxHorizon:
		return fault.Of(fault.HorizonTooFar, "limit", MaxHorizon)
	}
	return nil
}
