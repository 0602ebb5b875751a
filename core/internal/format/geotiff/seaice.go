package geotiff

import (
	"math"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// fullIce is a concentration of 100 % in NSIDC's Sea Ice Index. Larger numbers are flags:
// 2510 for the pole, 2530 for the coast, 2540 for land and 2550 for no data.
const fullIce = 1000

// blankIceFlags makes those flags missing. Nothing in the files declares them, so they are
// known by their names, such as N_201001_concentration_v3.0.tif.
func blankIceFlags(file *field.File, f *field.Field) {
	words := strings.Split(file.Base(), "_")
	if len(words) != 4 || words[0] != "N" && words[0] != "S" || words[2] != "concentration" || !strings.HasPrefix(words[3], "v") {
		return
	}
	f.Notes.Add(note.IceFlags)
	read := f.Read
	f.Read = func(w field.Window, dst []float64) error {
		err := read(w, dst)
		for i, v := range dst {
			if v > fullIce {
				dst[i] = math.NaN()
			}
		}
		return err
	}
}
