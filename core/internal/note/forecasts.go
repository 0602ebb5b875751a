package note

import "github.com/rastercast/rastercast/core/internal/message"

// What a forecast or a backtest says of its record and of itself. docs/reference/forecasts.md lists them.
var (
	Skill         = define("skill", tested)
	NoSkill       = define("no-skill", "{begun, select, yes {The forecast of the steps still to come} other {This forecast}} is no better than the usual. "+tested)
	ConstantField = define("constant", "No cell varies, so the forecast repeats the data.")
	OptionIgnored = define("option-ignored", message.Cases(
		"variant", `"{model}" has one form only, so variant "published" changes nothing.`,
		"period", `Variant "published" removes no season, as the paper does not, so "period" was ignored.`,
	))
	BeyondBounds = define("beyond-bounds", `The record runs from {min, number, ::@###} to {max, number, ::@###}, beyond the "bounds" that were given, and the forecast is cut off at those. Check their units.`)
	TotalOfRates = define("total-of-rates", "A total adds up the values of {steps} steps, which are in {units}. Ask for total \"amount\" to get what they add up to over time.")
	NoRate       = define("no-rate", "The values{named, select, yes {, in {units},} other {}} are not known to be a rate, so the amount is their plain sum.")
	SeasonBegun  = define("season-begun", "The record holds {steps} of the first span's {of} steps. What has come counts as certain. A value that is missing counts as unknown, and widens the range.")

	DroughtRough = define("drought-rough", "The drought index rests on {years} years, and {sound} are advised: take its extreme values as rough.")
	OneSeason    = define("one-forecast", "These scores are for "+message.Cases("season", "one season", "whole", "one forecast", "part", "{steps} of the {of} steps of one forecast")+". Nearby places share their weather, so one forecast proves little, good or bad. A backtest over many years says how well the method does.")
	NoReferences = define("no-references", "The observations do not go back far enough to make {usual, select, yes {the persistence forecast, so the skill against it is missing. The usual value that was saved with the forecast stands for climatology} other {the simple forecasts that skill is measured against, so those scores are missing}}.")

	IrregularDates = define("irregular-dates", "The dates follow no regular pattern. The season comes from the true dates, and the forecast's steps are "+message.Select("unit", "days", "{gap, number, ::.0} days", "hours", "{gap, number, ::.0} hours", "minutes", "{gap, number, ::@##} minutes")+" apart.")
	SkippedSteps   = define("skipped-steps", "The dates skip {steps, plural, one {# step} other {# steps}}; absent steps were treated as gaps.")
	EmptyEnd       = define("empty-end", "The record ends with {steps, plural, one {# step} other {# steps}} of no data, so the forecast starts from before the gap.")
	SeasonOnly     = define("season-only", "The record keeps to the same part of each year, and so does the forecast: the rest was never observed.")
	BrokenSpans    = define("broken-spans", "There is no forecast for {count, plural, one {# span} other {# spans}} that would run past the end of the part of the year that the record keeps to.")
	CycleFound     = define("cycle-found", "The data show a cycle of {period, number, ::@###} steps, which was taken as a season.")
	UnderAYear     = define("under-a-year", "The record is shorter than a year, so the forecast knows nothing of the seasons.")

	Transformed  = define("transform", "The forecast was made on the "+message.Select("transform", "sqrt", "square root", "log", "logarithm")+` of the values, which suits them better. Transform "none" turns that off.`)
	LogOffset    = define("log-offset", "The data hold zeros, or values near them, so {offset, number, ::@##} was added before taking logarithms.")
	ShortCells   = define("short-cells", "The record is short or broken in {count, plural, one {# cell} other {# cells}} of {of}. There the season and the spread come partly from the nearest fuller records.")
	StaleCells   = define("stale-cells", "The record stopped long ago in {count, plural, one {# cell} other {# cells}} of {of}. There the forecast rests on the past and on other cells, and is less sure.")
	UnseenSeason = define("unseen-season", "A time of year that is forecast was never observed in {count, plural, one {# cell} other {# cells}} of {of}. There the forecast follows other cells with a wide interval, or is left empty.")
	LevelJump    = define("level-jump", "The level jumped lately in {count, plural, one {# cell} other {# cells}} of {of}, the first of them at "+message.When("date")+", as with a new sensor. The intervals there reach both the old level and the new.")

	Uncalibrated = define("uncalibrated", "The standard errors follow the published formula: they are not calibrated, and leave out what the components miss.")
	Untested     = define("untested", "The record is too short to test the model on, so the intervals are those of a random walk, within what the record has shown.")
	LittleTested = define("little-tested", "The intervals rest on only {steps, plural, one {# step} other {# steps}} of testing: take them as rough.")
	Extrapolated = define("extrapolated", "Leads past {leads} could not be tested on this record, so their intervals are extrapolated.")

	NormalPeriod = define("normal-period", message.Cases(
		"under_a_year", `The record is shorter than a year, so "normal" means `+message.When("from")+" to "+message.When("to")+", whatever the season.",
		"short", "The normal period, "+message.When("from")+" to "+message.When("to")+", is under {years} years long, so the limits of its thirds are rough.",
		"cut", "The normal period, {askedFrom} to {askedTo}, reaches outside the record, so "+message.When("from")+" to "+message.When("to")+" was used.",
	))
	NoTerciles      = define("no-terciles", "There are no tercile chances for {percent, number, ::@##} % of the values: most past years there were the same, as in a dry season, or too few were observed.")
	NoDroughtIndex  = define("no-drought-index", "There is no drought index for {percent, number, ::@##} % of the values: it hardly ever rained there in that season, or too few years were observed.")
	AreaWithoutData = define("area-no-data", "The cells of these areas hold no data, so they have no forecast: {names}{more, plural, =0 {} other {, and # more}}.")
)

// tested is the verdict of validation.
var tested = "Tested on the last {steps, plural, one {# step} other {# steps}}, this {blend, select, yes {blend} other {model}}'s error" + toCome + " was " +
	message.Select("outcome", "smaller", "{percent} % smaller than", "larger", "{percent} % larger than", "same", "about the same as") +
	" that of the best simple baseline, " +
	message.Select("baseline", "persistence", "persistence", "damped_persistence", "damped persistence", "recent_mean", "recent mean",
		"climatology", "climatology", "seasonal_naive", "seasonal naive") + "." + pooled

// What a tested error covers: nothing that is known of a season under way, and more than the season that was asked for.
const (
	toCome = "{begun, select, yes { for the steps still to come} other {}}"
	pooled = " That pools all seasons and the whole map: one season or place may differ."
)
