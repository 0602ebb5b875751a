package field

import "github.com/rastercast/rastercast/core/internal/note"

// The notes that several readers give.
var (
	NoLineBreakNote = note.New(note.NoLineBreak)
	SharedNamesNote = note.New(note.SharedNames)
)
