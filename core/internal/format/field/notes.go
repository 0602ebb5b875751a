package field

import "github.com/rastercast/rastercast/core/internal/note"

// The notes that several readers give.
var (
	NoLineBreakNote = note.Note{Code: note.NoLineBreak, Text: "The last line has no line break: if the file was cut short, its last value is wrong."}
	SharedNamesNote = note.Note{Code: note.SharedNames, Text: "Some names occur at several positions: each position is a station of its own."}
)
