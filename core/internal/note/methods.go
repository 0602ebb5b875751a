package note

import "github.com/rastercast/rastercast/core/internal/message"

// The notes of the methods on one series, and of regions. docs/reference/series.md lists them.
var (
	CellsGrouped     = define("cells-grouped", "The {cells} cells were averaged into {groups} groups of neighbours before clustering.")
	ConstantSeries   = define("constant-series", "The series is constant, so it has no autocorrelation.")
	ExactFit         = define("exact-fit", "The series follows {model}"+message.Select("constant", "none", "", "mean", " with mean", "drift", " with drift")+" exactly, so its standard errors are zero.")
	GapsInterpolated = define("gaps-interpolated", message.Cases(
		"lines", "Gaps were filled by straight lines.",
		"arima", "The gaps were filled by interpolation, because the seasonal model is too large to skip them or a season is never observed. The standard errors are a little too small.",
		"time", "Gaps were filled by interpolation in time.",
	))
	GapsSkipped  = define("gaps-skipped", "The series has gaps: correlations use the pairs that are observed, and the KPSS test closes the gaps up.")
	GroupTrimmed = define("group-trimmed", message.Cases(
		"last_value", trimmedCause+", so the forecast holds the signal's last value.",
		"fewer", trimmedCause+", so the forecast uses only its first {count} of {of} components.",
	))
	NoDrift        = define("no-drift", "A drift needs one difference and the search took {differences}, so the model has none.")
	NoSeasonalPart = define("no-seasonal-part", "The series holds less than two cycles of {period} steps, so the model has no seasonal part.")
	PeriodRounded  = define("period-rounded", "The period {given} was rounded to {period}.")
	ShortWindow    = define("short-window", `A window of {window} is too short to hold the season, and forecast the held-back steps poorly: try "window": "log-high".`)
	TooManyWeights = define("too-many-weights", `The net has as many weights as samples or more, so it can fit noise and has no AIC: use fewer "hidden" units or "lags".`)
	WindowWidened  = define("window-widened", message.Cases(
		"odd", "The seasonal window must be odd, so {from} was widened to {to}.",
		"exact", "The series obeys a recurrence exactly, so the window was widened from {from} to {to} to hold it.",
		"group", "The window was widened from {from} to {to} to hold the group.",
	))
)

// The notes of the other methods on a cube. docs/reference/spatial.md lists them.
var (
	AnomaliesFromMean = define("anomalies-from-mean", message.Cases(
		"undated", "Each cell's mean was subtracted.",
		"short", "The record is too short for a mean of each "+message.CyclePart+", so each cell's mean over {from} to {to} was subtracted.",
	))
	AnomaliesFromSeason = define("anomalies-from-season", "Anomalies from the mean of each "+message.CyclePart+", {from} to {to}.")
	DeformationFolded   = define("deformation-folded", "The deformation folds over itself, so some distant places are taken as near: compare the stationary covariance.")
	GapsFilled          = define("gaps-filled", message.Cases(
		"uncounted", "Gaps were filled from earlier steps and from the rest of their maps.",
		"counted", "Gaps ({percent, number, ::@#} % of the values) were filled from earlier steps and from the rest of their maps.",
		"few", "Gaps (under 0.01 % of the values) were filled from earlier steps and from the rest of their maps.",
	))
	Kriged        = define("kriged", "Kriged. Leaving out {cells} cells in turn gave an RMSE of {rmse, number, ::@##}.")
	NotStationary = define("not-stationary", `The process is not stationary on these {stations} stations, and grows to {size, number, ::@#}: use more stations, or place them otherwise with "seed" or "x" and "y".`)
)

// trimmedCause says why SSA cannot forecast with a whole group.
const trimmedCause = "{vertical, select, yes {The group's verticality coefficient, {verticality, number, ::.0000}, is too near 1 for a recurrence}" +
	" other {The group's recurrence explodes}}"
