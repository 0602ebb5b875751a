package note

import "github.com/rastercast/rastercast/core/internal/message"

// What a model says of its own fit. docs/reference/models.md lists them.
var (
	FewerComponents = define("fewer-components", "The data hold only {count} independent components, not the {asked} asked for.")
	FewerLevels     = define("fewer-levels", "The coefficients have {levels} wavelet levels, not {asked}: that is the most for {steps} steps.")
	NoSeason        = define("no-season", message.Cases(
		"seasonal_naive", `No whole seasonal cycle was found, so "seasonal-naive" repeats the last map: give "period" if there is one.`,
		"stl_arima", `The record holds no season twice over, so "stl-arima" is plain ARIMA: give "period" if there is a shorter one.`,
	))
	OptimisticFit      = define("optimistic-fit", "The published wavelet bands draw on later observations, so the in-sample fit is optimistic and says nothing of the forecast's skill.")
	UnstableRecurrence = define("unstable-recurrence", "In {count} of {of} series the SSA recurrence was near to vertical or exploded, so fewer components forecast them.")
)
