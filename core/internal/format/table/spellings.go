package table

import (
	"strings"

	"github.com/rastercast/rastercast/core/internal/note"
)

// skeleton is what the spellings of one name share: its letters and digits in lower case and at
// their usual width, less the Latin ones that bear an accent, whether as one character or as two.
func skeleton(name string) string {
	const fullWidth = '！' - '!'
	var kept []rune
	for _, r := range strings.ToLower(name) {
		if r >= '！' && r <= '～' {
			r -= fullWidth
		}
		switch {
		case r >= 0x300 && r < 0x370: // A combining accent
			if n := len(kept); n > 0 {
				kept[n-1] = '?'
			}
		case r >= 'à' && r < 0x250 || r >= 0x1e00 && r < 0x1f00:
			kept = append(kept, '?')
		case r != '.' && r != ' ':
			kept = append(kept, r)
		}
	}
	return string(kept)
}

// joinSpellings gives one label to names that are alike, unless any two such share a position and a date.
func (t *table) joinSpellings(positions []int32) {
	var skeletons, joined dictionary
	for _, name := range t.labels.texts {
		skeletons.add(skeleton(name))
	}
	if len(skeletons.texts) == len(t.labels.texts) || t.has(roleVersion) || t.isAcross(rolePlace) {
		return
	}
	spelled, first := map[[3]int32]int32{}, map[[2]int32]int32{}
	for row, label := range t.labels.ids {
		station := [2]int32{skeletons.ids[label], positions[row]}
		visit := [3]int32{station[0], station[1], t.times.ids[row]}
		if other, seen := spelled[visit]; seen && other != label {
			return
		}
		if _, seen := first[station]; !seen {
			first[station] = label
		}
		spelled[visit] = label
		joined.add(t.labels.texts[first[station]])
	}
	for row, label := range t.labels.ids {
		if name := t.labels.texts[label]; name != joined.texts[joined.ids[row]] {
			t.notes.Add(note.NamesJoined, "name", joined.texts[joined.ids[row]], "other", name)
			break
		}
	}
	t.labels = joined
}
