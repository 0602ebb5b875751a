package note

// The notes on GRIB files, listed in docs/grib.md.
const (
	PeriodDates     Code = "period-dates"
	RunningTotals   Code = "running-totals"
	LatestForecast  Code = "latest-forecast"
	ShortestPeriod  Code = "shortest-period"
	UnnamedQuantity Code = "unnamed-parameter"
	BytesPassedOver Code = "bytes-passed-over"
)
