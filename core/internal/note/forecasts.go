package note

// What a forecast or a backtest says of its record and of itself. docs/forecasts.md lists them.
const (
	// Skill and NoSkill say how the model did on the past: better than the usual for the season, or not.
	Skill   Code = "skill"
	NoSkill Code = "no-skill"
	// ConstantField means that no cell varies.
	ConstantField Code = "constant"
	// OptionIgnored means that an option has no effect on this model.
	OptionIgnored Code = "option-ignored"
	// BeyondBounds means that the record passes the bounds that were given.
	BeyondBounds Code = "beyond-bounds"
	// TotalOfRates means that the steps of a total are in units per time.
	TotalOfRates Code = "total-of-rates"

	// IrregularDates means that the dates follow no pattern.
	IrregularDates Code = "irregular-dates"
	// SkippedSteps means that the dates skip some steps, and EmptyEnd that the last maps hold no value.
	SkippedSteps Code = "skipped-steps"
	EmptyEnd     Code = "empty-end"
	// SeasonOnly means that the record keeps to a part of the year, and so does the forecast.
	SeasonOnly Code = "season-only"
	// BrokenSpans means that some spans would run past that part, and are NaN.
	BrokenSpans Code = "broken-spans"
	// CycleFound means that a season was found in the values, and UnderAYear that the record is too short for one.
	CycleFound Code = "cycle-found"
	UnderAYear Code = "under-a-year"

	// Transformed says which transform validation chose, and LogOffset what was added before the logarithm.
	Transformed Code = "transform"
	LogOffset   Code = "log-offset"
	// ShortCells means that some cells borrow their season from others, and StaleCells that some stopped long ago.
	ShortCells Code = "short-cells"
	StaleCells Code = "stale-cells"
	// UnseenSeason means that some cells were never observed at the time of year that is forecast.
	UnseenSeason Code = "unseen-season"
	// LevelJump means that the level broke lately.
	LevelJump Code = "level-jump"

	// Uncalibrated, Untested, LittleTested and Extrapolated say that the intervals rest on a
	// formula, on no validation, on a little, or on that of shorter leads.
	Uncalibrated Code = "uncalibrated"
	Untested     Code = "untested"
	LittleTested Code = "little-tested"
	Extrapolated Code = "extrapolated"

	// NormalPeriod means that the normal period is short, cut to the record, or blind to the seasons.
	NormalPeriod Code = "normal-period"
	// ChancesShrunk means that tercile chances were moved toward a third, and NoTerciles that some places have none.
	ChancesShrunk Code = "chances-shrunk"
	NoTerciles    Code = "no-terciles"
	// AreaWithoutData means that an area's cells hold no value.
	AreaWithoutData Code = "area-no-data"
)
