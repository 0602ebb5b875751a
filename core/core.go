// Package core forecasts raster time series. It is the engine of the rastercast
// JavaScript package, and builds natively too.
//
// [Open] reads a [Cube], [Forecast] continues it, and [Backtest] measures how
// well that would have worked in the past. Failures are of type [*Error].
package core

import (
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// Cube is a field through time: values at [step*cells + cell] in Float32 or
// Float64, the cells' centres in X and Y, and one ISO date per step in Time.
type Cube = cube.Cube

// Error is a failure. Its Code is "bad-file", "unsupported", "ambiguous",
// "bad-option", "too-short", "too-large" or "internal", and its Message names
// the cause and the cure.
type Error = fault.Error

// Scores sum up a model's forecasts in a backtest.
type Scores = verify.Scores
