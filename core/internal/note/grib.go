package note

import "github.com/rastercast/rastercast/core/internal/message"

// The notes on GRIB files, listed in docs/reference/grib.md.
var (
	PeriodDates = define("period-dates", message.Cases(
		"start", "Each value stands for a month or more, and is dated by its start.",
		"end", "Each value stands for a period that ends at its date.",
	))
	RunningTotals = define("running-totals", message.Cases(
		"seeming", "The values look like a running total: they never fall, unless to start again. The forecast does not know that. Forecast the differences between steps instead, and add them up.",
		"declared", "Each period takes in the one before, until the count starts again: the values are running totals or means, and were left so. \"every\" or \"season\" takes them apart.",
		"differenced", "The file has running totals or means. Each step was taken from the next before they were combined.",
	))
	LatestForecast  = define("latest-forecast", "Several forecasts reach the same date: each step is from the one that started last.")
	ShortestPeriod  = define("shortest-period", "Several periods end on the same date: each step is the shortest of them.")
	UnnamedQuantity = define("unnamed-parameter", "The name and the units of {variable} are not known here: `grib_ls -p name,units` may tell them.")
	BytesPassedOver = define("bytes-passed-over", "Some bytes of the file belong to no GRIB message and were passed over: if it is damaged, steps may be lost.")
)
