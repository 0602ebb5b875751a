package note

// The notes on opening files of any format. docs/formats.md lists them.
const (
	FilePassedOver     Code = "file-passed-over"
	VariableChosen     Code = "variable-chosen"
	VariablePassedOver Code = "variable-passed-over"
	PagesPassedOver    Code = "pages-passed-over"
	NoCoordinates      Code = "no-coordinates"
	GridAsPoints       Code = "grid-as-points"
	StationMoved       Code = "station-moved"
	SharedNames        Code = "shared-names"
	NoDates            Code = "no-dates"
	StartDates         Code = "start-dates"
	DatesFromNames     Code = "dates-from-names"
	JoinedByName       Code = "joined-by-name"
	DatesReplaced      Code = "dates-replaced"
	LevelsMerged       Code = "levels-merged"
	Coarsened          Code = "coarsened"
	MissingMarker      Code = "missing-marker"
	InfiniteValues     Code = "infinite-values"
	AllMissing         Code = "all-missing"
	StepsCombined      Code = "steps-combined"
	PartialPeriods     Code = "partial-periods"
	StepsStraddle      Code = "steps-straddle"
	NoLineBreak        Code = "no-line-break"
)
