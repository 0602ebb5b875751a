package note

import "github.com/rastercast/rastercast/core/internal/message"

// The notes on reading tables, and dates that are written as text. docs/tables.md lists them.
var (
	TextEncoding   = define("text-encoding", "The text is not UTF-8, so it was read as {encoding}: check the names, and save it as UTF-8 if they are garbled.")
	RowsPassedOver = define("rows-passed-over", message.Cases(
		"below_block", "Words below the last row of a block were passed over.",
		"no_key", "The row on line {line} has numbers but no "+rowKey+", and was passed over.",
		"total", `The row "{row}" at the end was passed over.`,
		"footer", "The rows after the last one with a "+rowKey+" were passed over.",
	))
	ShortRows         = define("short-rows", "Rows with fewer cells than the header, the first on line {line}, were taken to lack their last ones.")
	UnitsChange       = define("units-change", "The units change from {from} to {to} on line {line}, and nothing was converted: if they really differ, convert the values to one.")
	UnevenStepNumbers = define("uneven-step-numbers", "The numbers of the steps are unevenly spaced, but the steps were taken to follow each other: add empty rows for any that are absent.")
	ClockFractions    = define("clock-fractions", message.Cases(
		"hours", "Times of day were read as decimal hours: 0.5 is 00:30.",
		"days", "Times of day were read as parts of a day: 0.5 is 12:00.",
	))
	SixDigitDates   = define("six-digit-dates", "Dates of six digits were read as YYYYMM. If they are YYMMDD, write the years in full.")
	ShortYears      = define("short-years", "Years have two digits: they are taken to lie from 1950 to 2049.")
	CalendarGuessed = define("calendar-guessed", "February has 30 days here, so the calendar is taken to be 360_day.")
	TimesInUTC      = define("times-in-utc", message.Cases(
		"converted", "Times were converted to UTC.",
		"local_days", "The times are in UTC but the file's days are local, so a day may be dated the evening before.",
	))
	NumbersAsDates = define("numbers-as-dates", message.Cases(
		"no_epoch", "The time axis has no epoch: its numbers were read as {units}.",
		"plain", "The times are plain numbers: they were read as "+message.Select("meaning",
			"years", "decimal years", "spreadsheet", "a spreadsheet's day numbers", "julian", "Julian days", "unix", "Unix times", "unix_ms", "Unix times in milliseconds")+".",
	))
	NumberInName    = define("number-in-name", `The number in "{text}" was read as part of a date.`)
	PeriodStarts    = define("period-starts", "Each step is a period, such as {example}, and is dated by its start.")
	SeasonMiddles   = define("season-middles", "Seasons such as DJF are dated by their middle month, as NOAA does: each value includes the month after its date.")
	NoPosition      = define("no-position", `The file gives no "lon" and "lat": its series was put at 0, 0, or its stations in a row from there.`)
	PositionInTitle = define("position-in-title", "The position, longitude {longitude} and latitude {latitude}, was taken from the lines above the table.")
	ShapeMiddles    = define("shape-middles", "Each shape was put at the middle of its bounding box.")
	ColumnsGuessed  = define("columns-guessed", message.Cases(
		"dates", "The table has no header: its rows were taken to start with the "+message.Select("start",
			"date", "date", "date_end_date", "date, the end date", "year", "year", "year_month", "year, the month",
			"year_month_day", "year, the month, the day", "year_month_day_hour", "year, the month, the day, the hour")+".",
		"years", "The table has no header: each row was taken to be a year and its twelve months.",
	))
	LocalTimes    = define("local-times", "The times are local, as in the file: they were not converted to UTC.")
	DatesInScenes = define("dates-in-scenes", `Dates were taken from the names of the images, under "{column}".`)
	StepsLacking  = define("steps-lacking", "The file lists {listed} dates and holds {steps}: it may have been cut short.")
	YearsRunOn    = define("years-run-on", "Each row was taken to start in {heading} of its year and to run on into the next. If the years are those in which the rows end, as the USA's water years are, the dates are a year late.")
	NamesJoined   = define("names-joined", `Names that differ only in their case, accents or stops were taken for one station, such as "{name}" and "{other}".`)
	PartsOfMonths = define("parts-of-months", message.Cases(
		"halves", "The dates count 1 and 2 in each month: these were read as its halves, which start on days 1 and 16.",
		"dekads", "The dates count 1 to 3 in each month: these were read as dekads, which start on days 1, 11 and 21.",
		"pentads", "The dates count 1 to 6 in each month: these were read as pentads, which start on days 1, 6, 11, 16, 21 and 26.",
	))
)

// rowKey is what a row of data must have.
var rowKey = message.Words("key", "date", "position")
