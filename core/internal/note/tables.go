package note

// The notes on reading tables, and dates that are written as text. docs/tables.md lists them.
const (
	TextEncoding      Code = "text-encoding"
	RowsPassedOver    Code = "rows-passed-over"
	ShortRows         Code = "short-rows"
	UnitsChange       Code = "units-change"
	UnevenStepNumbers Code = "uneven-step-numbers"
	ClockFractions    Code = "clock-fractions"
	SixDigitDates     Code = "six-digit-dates"
	ShortYears        Code = "short-years"
	CalendarGuessed   Code = "calendar-guessed"
	TimesInUTC        Code = "times-in-utc"
	NumbersAsDates    Code = "numbers-as-dates"
	NumberInName      Code = "number-in-name"
	PeriodStarts      Code = "period-starts"
	SeasonMiddles     Code = "season-middles"
	NoPosition        Code = "no-position"
	PositionInTitle   Code = "position-in-title"
	ShapeMiddles      Code = "shape-middles"
	ColumnsGuessed    Code = "columns-guessed"
	LocalTimes        Code = "local-times"
	DatesInScenes     Code = "dates-in-scenes"
	StepsLacking      Code = "steps-lacking"
	YearsRunOn        Code = "years-run-on"
	NamesJoined       Code = "names-joined"
	PartsOfMonths     Code = "parts-of-months"
)
