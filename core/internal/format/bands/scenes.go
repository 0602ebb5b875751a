package bands

import (
	"slices"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/note"
)

// Earth Engine names a band for its scene and then for itself. A scene's name holds its tile and
// its time, so those of one variable differ in more than their dates, and a day may have several.

// sceneEnds are the shapes of the words with which scenes' names end: 9 is a digit, A a capital
// and X either. They are Sentinel-2's tile, Landsat's path, row and day, and Sentinel-1's
// orbit, data take and checksum.
var sceneEnds = []string{"_T99AAA_", "_999999_99999999_", "_999999_XXXXXX_XXXX_"}

// afterScene returns what follows the name of a scene, or "".
func afterScene(name string) string {
	for _, shape := range sceneEnds {
		for i := 0; i+len(shape) < len(name); i++ {
			if hasShape(name[i:], shape) {
				return name[i+len(shape):]
			}
		}
	}
	return ""
}

// IsScene reports whether a name holds that of a satellite's scene.
func IsScene(name string) bool { return afterScene(name+"_ ") != "" }

// TilesNote is for a variable in which scenes were merged.
var TilesNote = note.New(note.TilesMerged)

func hasShape(text, shape string) bool {
	for i := range len(shape) {
		digit, capital := text[i] >= '0' && text[i] <= '9', text[i] >= 'A' && text[i] <= 'Z'
		switch want := shape[i]; {
		case want == '9' && digit, want == 'A' && capital, want == 'X' && (digit || capital), want == text[i]:
		default:
			return false
		}
	}
	return true
}

// mosaics returns the variables of a stack of scenes, or nil if it is not one. Where a day has
// several scenes, its bands are all dated by the day, and so make one step.
func mosaics(names []string, named dates.Named) []Group {
	if slices.ContainsFunc(names, func(name string) bool { return afterScene(name) == "" }) {
		return nil
	}
	all := All(len(names))
	all.Series = named.Series
	groups := all.by(func(band int) string { return afterScene(names[band]) })
	merged := false
	for i := range groups {
		g := &groups[i]
		days, seen := slices.Clone(g.Dates), map[calendar.Date]bool{}
		for k := range days {
			days[k].Second = 0
			seen[days[k]] = true
		}
		if len(seen) < len(days) {
			g.Dates, g.Mosaic, merged = days, true, true
			g.Notes.Extend(TilesNote)
		}
	}
	// Names that differ only by date and band keep all their words.
	if !merged && len(groups) == len(named.Groups()) {
		return nil
	}
	return groups
}
