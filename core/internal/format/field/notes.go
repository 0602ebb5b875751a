package field

// The notes that several readers give.
const (
	NoLineBreakNote = "The last line has no line break: if the file was cut short, its last value is wrong."
	SharedNamesNote = "Some names occur at several positions: each position is a station of its own."
)
