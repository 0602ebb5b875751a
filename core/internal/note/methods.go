package note

// The notes of the methods on one series, and of regions. docs/series.md lists them.
const (
	CellsGrouped     Code = "cells-grouped"
	ConstantSeries   Code = "constant-series"
	ExactFit         Code = "exact-fit"
	GapsInterpolated Code = "gaps-interpolated"
	GapsSkipped      Code = "gaps-skipped"
	GroupTrimmed     Code = "group-trimmed"
	NoDrift          Code = "no-drift"
	NoSeasonalPart   Code = "no-seasonal-part"
	PeriodRounded    Code = "period-rounded"
	ShortWindow      Code = "short-window"
	TooManyWeights   Code = "too-many-weights"
	WindowWidened    Code = "window-widened"
)

// The notes of the other methods on a cube. docs/spatial.md lists them.
const (
	AnomaliesFromMean   Code = "anomalies-from-mean"
	AnomaliesFromSeason Code = "anomalies-from-season"
	DeformationFolded   Code = "deformation-folded"
	GapsFilled          Code = "gaps-filled"
	Kriged              Code = "kriged"
	NotStationary       Code = "not-stationary"
)
