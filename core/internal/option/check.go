package option

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
)

// InRange checks a numeric option, ends included.
func InRange[T int | float64](name string, value, low, high T) error {
	if value >= low && value <= high {
		return nil
	}
	return fault.Of(fault.OutOfRange, "option", name, "value", value, "low", low, "high", high)
}

// OneOf checks an option that is one of a few words.
func OneOf[T ~string](name string, value T, choices ...T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return fault.Of(fault.NoSuchChoice, "option", name, "value", value, "choices", strings.ReplaceAll(strings.Trim(fmt.Sprintf("%q", choices), "[]"), " ", ", "))
}

// CountOrAuto reads an option that is "auto", which gives 0, or a whole number from 1.
func CountOrAuto(name string, value any) (int, error) {
	if value == nil || value == "auto" {
		return 0, nil
	}
	if n, ok := WholeNumberIn(value, 1, math.MaxInt32); ok {
		return n, nil
	}
	return 0, fault.New(fault.BadOption, `%q is %v: give "auto" or a whole number from 1`, name, value)
}

// Positive checks an option that must be above zero.
func Positive(name string, value float64) error {
	if value > 0 {
		return nil
	}
	return fault.Of(fault.NotPositive, "option", name, "value", value)
}

// ValueOr reads an option that may be left out.
func ValueOr[T any](option *T, otherwise T) T {
	if option == nil {
		return otherwise
	}
	return *option
}

// WholeNumberIn returns a decoded JSON value if it is a whole number from low to high.
func WholeNumberIn(value any, low, high int) (int, bool) {
	v, ok := value.(float64)
	if !ok || v != math.Trunc(v) || v < float64(low) || v > float64(high) {
		return 0, false
	}
	return int(v), true
}

// ItemsOf reads an option that is one item or a list of them.
func ItemsOf(value any) []any {
	if items, isList := value.([]any); isList {
		return items
	}
	return []any{value}
}
