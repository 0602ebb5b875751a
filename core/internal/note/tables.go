package note

import "github.com/rastercast/rastercast/core/internal/message"

// The notes on reading tables, and dates that are written as text. docs/reference/tables.md lists them.
var (
	TextEncoding   = define("text-encoding", "The text is not UTF-8, so it was read as {encoding}: if the names are garbled, set \"encoding\", or save it as UTF-8.")
	RowsPassedOver = define("rows-passed-over", message.Cases(
		"below_block", "Words below the last row of a block were passed over.",
		"no_key", "The row on line {line} has numbers but no "+rowKey+", and was passed over.",
		"total", `The row "{row}" at the end was passed over.`,
		"summary", `Rows without a date, such as "{row}" on line {line}, were passed over.`,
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
	ShortYears      = define("short-years", "Years have two digits: they are taken to lie from {first} to {last}.")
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
			"date", "date", "year", "year", "year_month", "year, the month",
			"year_month_day", "year, the month, the day", "year_month_day_hour", "year, the month, the day, the hour")+".",
		"years", "The table has no header: each row was taken to be a year and its twelve months.",
		"role", `By its cells, "{column}" was taken to give the `+roleName+`; "columns" can say otherwise.`,
		"across", `The {count} columns from "{first}" to "{last}" were taken to be `+message.Select("role", "month", "months", "day", "days", "hour", "hours", "part", "parts of the year")+".",
		"month", `By its place among the months, "{column}" was taken to be month {month}.`,
	))
	ColumnsPassedOver = define("columns-passed-over", message.Cases(
		"numbers", `Some columns of numbers were passed over: {names}{more, plural, =0 {} other { and # more}}.`,
		"names", `The column "{column}" changes from "{name}" to "{other}", and was passed over. If it names places, say so with "columns".`,
	))
	DayAndMonth = define("day-and-month", message.Cases(
		"swapped", "The order of the rows shows that days and months had changed places, as a spreadsheet in another language does. They were put back.",
		"monthly", `The dates were read as the first days of months, not as the first twelve days of each January; "dateOrder" can say otherwise.`,
	))
	DatesOutOfOrder     = define("dates-out-of-order", "The dates are in order but for {count, plural, one {# place} other {# places}}, such as {date} on line {line}, after {previous}. They were sorted: check that they are right.")
	NoSuchDays          = define("no-such-days", "Values on days that do not exist, such as {value} on {date} (line {line}), were passed over: check that the cells are in their right columns.")
	LeapDayCounted      = define("leap-day-counted", "The days of common years skip 60 and end at 366, so day 61 was taken to be 1 March in every year.")
	PartsOfYears        = define("parts-of-years", "The steps are numbered in {parts} parts of each year, counted from 1 January, and are dated by their starts.")
	SplitYears          = define("split-years", "Each step is a season that lies in two years, such as {example}. Its months are not known, so it is dated by the start of the first year, and its period is both years.")
	YearInTitle         = define("year-in-title", "The year, {year}, was taken from the lines above the table or from its name.")
	Padding             = define("padding", "The table is filled up with missing values after {date}, so the record ends there.")
	FilledDown          = define("filled-down", `Empty cells under "{column}" were taken to repeat the cell above.`)
	Traces              = define("traces", `"{text}" was taken to mean a trace, and was read as 0.`)
	WordsAsGaps         = define("words-as-gaps", "Words among the numbers were taken to mean missing: {names}{more, plural, =0 {} other { and # more}}.")
	MarkedNumbers       = define("marked-numbers", `Numbers with a mark or a remark after them, such as "{text}", were read without it.`)
	HemisphereInHeading = define("hemisphere-in-heading", `The numbers under "{column}" were made negative, as it says south or west.`)
	StationsByName      = define("stations-by-name", "Each file, sheet or table was taken to be a station of its own: {names}{more, plural, =0 {} other { and # more}}.")
	FilesAsOneSeries    = define("files-as-one-series", "The tables name no station, so they were joined as one series.")
	LocalTimes          = define("local-times", "The times are local, as in the file: they were not converted to UTC.")
	DatesInScenes       = define("dates-in-scenes", `Dates were taken from the names of the images, under "{column}".`)
	StepsLacking        = define("steps-lacking", "The file lists {listed} dates and holds {steps}: it may have been cut short.")
	YearsRunOn          = define("years-run-on", "Each row was taken to start in {heading} of its year and to run on into the next. If the years are those in which the rows end, as the USA's water years are, the dates are a year late.")
	NamesJoined         = define("names-joined", `Names that differ only in their case, accents or stops were taken for one station, such as "{name}" and "{other}".`)
	PartsOfMonths       = define("parts-of-months", message.Cases(
		"halves", "The dates count 1 and 2 in each month: these were read as its halves, which start on days 1 and 16.",
		"dekads", "The dates count 1 to 3 in each month: these were read as dekads, which start on days 1, 11 and 21.",
		"pentads", "The dates count 1 to 6 in each month: these were read as pentads, which start on days 1, 6, 11, 16, 21 and 26.",
	))
)

// roleName is what a column was found to give.
var roleName = message.Words("role", "date", "year", "month", "day", "hour", "place", "variable")

// rowKey is what a row of data must have.
var rowKey = message.Words("key", "date", "position")
