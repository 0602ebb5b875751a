package note

// What a forecast finds in the values of its record. It also uses Classes and RunningTotals.
const (
	// Outliers means that isolated wild values were taken as missing.
	Outliers Code = "outliers"
	// Bounds means that the forecast keeps to limits that the record suggested.
	Bounds Code = "bounds"
	// Directions means that the values are angles, which wrap at 360.
	Directions Code = "directions"
)
