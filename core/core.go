// Package core forecasts raster time series. It is the engine of the rastercast
// JavaScript package, and builds natively too.
//
// [Open] reads a [Cube], [Forecast] continues it, [Backtest] measures how well
// that would have worked in the past, and [Export] writes a file. Failures are
// of type [*Error].
package core

//go:generate go run ./internal/publish

import (
	"cmp"
	"context"

	"github.com/rastercast/rastercast/core/internal/analysis"
	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/request"
)

// Error is a failure. Its Code is "bad-file", "unsupported", "ambiguous",
// "bad-option", "too-short", "too-large" or "internal", and its Message names
// the cause and the cure. One that people meet in opening files or asking questions
// also has an ID and Values, from which it can be said in other words.
type Error = fault.Error

// Layout is "grid", where cell = row*len(X) + column, or "points", where cell i lies at (X[i], Y[i]).
type Layout = cube.Layout

// Calendar is "standard", "proleptic_gregorian", "julian", "noleap", "all_leap" or "360_day".
type Calendar = calendar.Calendar

// Cells returns the number of cells in one step.
func (c *Cube) Cells() int { return (*cube.Cube)(c).Cells() }

// Steps returns the number of time steps.
func (c *Cube) Steps() int { return (*cube.Cube)(c).Steps() }

// At returns the value of a cell at a step.
func (c *Cube) At(step, cell int) float64 { return (*cube.Cube)(c).At(step, cell) }

// Position returns the centre of a cell.
func (c *Cube) Position(cell int) (x, y float64) { return (*cube.Cube)(c).Position(cell) }

// Forecast continues c, which it does not change.
func Forecast(ctx context.Context, c *Cube, o ForecastOptions) (*ForecastResult, error) {
	result, err := forecast.Run(ctx, (*cube.Cube)(c), twin[request.Options](o))
	return twin[*ForecastResult](result), err
}

// Fit is a fitted forecast, which answers one question after another. It is safe for concurrent use.
type Fit struct {
	fit     *forecast.Fit
	cube    *cube.Cube
	options request.Options
}

// NewFit fits c once, for questions that reach up to o.Horizon steps ahead. It keeps c, which must not change.
func NewFit(ctx context.Context, c *Cube, o ForecastOptions) (*Fit, error) {
	fit, err := forecast.NewFit(ctx, (*cube.Cube)(c), twin[request.Options](o))
	if err != nil {
		return nil, err
	}
	return &Fit{fit, (*cube.Cube)(c), twin[request.Options](o)}, nil
}

// Forecast gives the same bits as [Forecast], without fitting again. Of question it reads Horizon, Intervals, Span,
// Total, Amount, Start, Terciles, NormalFrom, NormalTo, Thresholds, Quantiles, Areas, Drought and Past. The rest are the fit's.
func (f *Fit) Forecast(ctx context.Context, question ForecastOptions) (*ForecastResult, error) {
	result, err := f.fit.Ask(ctx, f.cube, f.options.Asking(twin[request.Options](question)))
	return twin[*ForecastResult](result), err
}

// Verify scores those steps of a forecast that observed now covers, as [Backtest] does at that origin.
// The areas are scored too if f.Options has them, which one from [OpenForecast] does not.
func Verify(ctx context.Context, f *ForecastResult, observed *Cube) (*Verification, error) {
	result, err := forecast.Verify(ctx, twin[*outlook.Result](f), (*cube.Cube)(observed))
	return twin[*Verification](result), err
}

// SPI returns the Standardized Precipitation Index of the span that ends at each step of c.
func SPI(ctx context.Context, c *Cube, o SPIOptions) (*Cube, error) {
	checked, err := cube.Checked((*cube.Cube)(c))
	if err != nil {
		return nil, err
	}
	o.Span = cmp.Or(o.Span, analysis.DefaultSPISpan)
	index, err := analysis.SPI(ctx, checked, analysis.SPIOptions(o))
	return (*Cube)(index), err
}

// Backtest scores the forecasts that [Forecast] makes from c cut short at each
// origin, so everything is refitted there and nothing sees its future.
func Backtest(ctx context.Context, c *Cube, o BacktestOptions) (*BacktestResult, error) {
	result, err := forecast.Backtest(ctx, (*cube.Cube)(c), twin[forecast.BacktestOptions](o))
	return twin[*BacktestResult](result), err
}
