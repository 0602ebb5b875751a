package note

import "github.com/rastercast/rastercast/core/internal/message"

// counted is the steps that are compared with threshold.
var counted = message.Words("steps", "steps", "hours", "days", "months")

const threshold = "{threshold} {units}"

// The notes on opening files of any format. docs/reference/formats.md lists them.
var (
	FilePassedOver = define("file-passed-over", message.Cases(
		"no_data", "{file} holds no table of data and was passed over.",
		"no_positions", "{file} has no positions and was passed over.",
		"no_variable", "Files without {variable}, such as {file}, were left out.",
		"extensions", "Some files were passed over for their extensions: {names}.",
	))
	VariableChosen     = define("variable-chosen", `Opened {variable}; "variable" chooses among {names}.`)
	VariablePassedOver = define("variable-passed-over", "{variable} was passed over, as {detail}.")
	PagesPassedOver    = define("pages-passed-over", "Pages that are not of {height} × {width} pixels were passed over.")
	NoCoordinates      = define("no-coordinates", "The file has no coordinates: cells are numbered, with the first row on top.")
	GridAsPoints       = define("grid-as-points", message.Cases(
		"curvilinear", "The grid is curvilinear, so its cells are given as points.",
		"rotated", "The image is rotated, so its pixels are given as points.",
	))
	StationMoved   = define("station-moved", "Some stations' positions differ a little from file to file: the first was kept.")
	SharedNames    = define("shared-names", "Some names occur at several positions: each position is a station of its own.")
	NoDates        = define("no-dates", "The time axis has no epoch, so the steps have no dates.")
	StartDates     = define("start-dates", "The dates are those at which the forecasts began, not those at which they are valid.")
	DatesFromNames = define("dates-from-names", "Dates were taken from the names of the files.")
	JoinedByName   = define("joined-by-name", "The files have no dates of their own, so they were joined in the order of their names.")
	DatesReplaced  = define("dates-replaced", `The source's own dates were replaced by those of "time".`)
	LevelsMerged   = define("levels-merged", `The values of {axis} {levels} were merged; "level" chooses one.`)
	Coarsened      = define("coarsened", "Each cell is the mean of the values in a block of {size} × {size} cells, or of fewer at the edges.")
	MissingMarker  = define("missing-marker", `The value {value} was taken to mean missing; "nodata": "none" keeps it.`)
	InfiniteValues = define("infinite-values", message.Cases(
		"counted", "Infinite values were treated as missing ({count}).",
		"read", "Infinite values were made missing.",
	))
	AllMissing    = define("all-missing", "Every value is missing: check the region and the dates, and the file's fill value and valid range.")
	StepsCombined = define("steps-combined", message.Cases(
		"steps", "Each step is the "+message.Select("reduce", "mean", "mean", "sum", "sum", "min", "minimum", "max", "maximum")+" of a "+message.Every+", and is dated by its start.",
		"units", "Summing has turned {from} into {to}.",
	))
	PartialPeriods = define("partial-periods", message.Cases(
		"steps", "Where a "+message.Every+" lacks some of its steps, {sum, select, yes {no value is given} other {only those that are there count}}: {dates}{more, plural, =0 {} other { and # more}}.",
		"most", "Where a "+message.Every+" lacks most of its steps, no value is given: {dates}{more, plural, =0 {} other { and # more}}.",
		"cells", "Where a cell lacks a value at {all, select, yes {some} other {most}} steps of a "+message.Every+", no value is given.",
	))
	StepsCounted = define("steps-counted", message.Cases(
		"count", "Each value is the number of "+counted+" at or above "+threshold+" in a "+message.Every+", and is dated by its start.",
		"dry_spell", "Each value is the longest run of "+counted+" under "+threshold+" in a "+message.Every+", and is dated by its start.",
		"onset", "Each value is the days from the start of a "+message.Every+" to its onset: the first day of "+threshold+" or more that starts "+
			"{days, plural, one {# day} other {# days}} with {total} or more in all, and is not followed within {within, plural, one {# day} other {# days}} by {dry, plural, one {# dry day} other {# dry days}} in a row.",
	))
	NoOnset         = define("no-onset", "In {count} of {of} cases no onset came within the "+message.Every+". Its length was given instead.")
	ModelRuns       = define("model-runs", "These are a model's forecasts that start in "+message.Issued+`, for {first} to {last}. Each is dated by the time that it forecasts.{others, plural, =0 {} other { "issued" chooses another month.}}`)
	MembersAveraged = define("members-averaged", "Each value is the mean of an ensemble's members, of which there are up to {count}.")
	LevelChosen     = define("level-chosen", "Opened {name}, on the axis {axis}.")
	UnitsPerDay     = define("units-per-day", "These are monthly means of daily totals, so their units are {to}, and not {from} as the file has it.")
	StepsStraddle   = define("steps-straddle", "Steps lie across the ends of "+message.Every+"s, and each counts whole in that of its date: some sums hold more steps than others.")
	UnknownCRS      = define("unknown-crs", message.Cases(
		"named", "The coordinate system ({name}) is not one that is understood here, so x and y are as the file has them, with no CRS.",
		"geotiff", "The coordinate system (GeoTIFF's projection number {number}) is not one that is understood here, so x and y are as the file has them, with no CRS.",
	))
	SidecarPassedOver = define("sidecar-passed-over", message.Cases(
		"unread", "Some sidecars were passed over, so nothing in them was applied: {names}.",
		"unfit", "{sidecar} is damaged or does not fit {file}, so nothing in it was applied.",
	))
	AlphaBand        = define("alpha-band", "The last band is marked as opacity, so it masks the others and is no step.")
	TilesMerged      = define("tiles-merged", "Scenes of the same day were merged into one step: where they overlap, the first counts.")
	NoBounds         = define("no-bounds", `The means run from February to January and their time bounds are not in the file: if each is stamped at its end, as in CESM, the dates are a month late, and "time" sets them right.`)
	DatedByBounds    = define("dated-by-bounds", "The file stamps each step at the end of the time that it covers, so it was dated by the middle instead.")
	DatedByCoverage  = define("dated-by-coverage", "Each file was dated by the start of the time that it says it covers.")
	DatedByValidTime = define("dated-by-valid-time", "The leads of each start follow one another, dated by the times at which they are valid.")
	Climatology      = define("climatology", "This is a climatology: each step stands for many years, so the years of its dates mean nothing.")
	FlagValues       = define("flag-values", "The flags {flags} are no measurements, so they were made missing.")
	Classes          = define("classes", message.Cases(
		"seeming", "The values look like the codes of classes, and a forecast between two codes means nothing. Forecast a map that is 1 in one class and 0 elsewhere instead: that gives the chance of the class.",
		"declared", "The values are the codes of classes or flags, not quantities: a mean or a forecast of them means nothing.",
	))
	AbsentChunks = define("absent-chunks", "Some chunks are not in the store, which gives no fill value: they were taken to be "+message.Words("fill", "zeros", "missing")+". If the copy is incomplete, make it again.")
	NoLineBreak  = define("no-line-break", "The last line has no line break: if the file was cut short, its last value is wrong.")
)
