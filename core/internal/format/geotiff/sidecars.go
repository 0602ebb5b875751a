package geotiff

import (
	"maps"

	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/sidecar"
)

// applySidecars gives the first page what the files beside it say. As in GDAL, they
// overrule the file's own tags.
func (s *stack) applySidecars(file *field.File) {
	aux := sidecar.Beside(file, len(s.bands))
	maps.Copy(s.items, aux.Whole)
	for i, items := range aux.Bands {
		if s.bands[i].items == nil {
			s.bands[i].items = sidecar.Items{}
		}
		maps.Copy(s.bands[i].items, items)
	}
	s.notes.Extend(aux.Notes...)
	if mask := file.Sibling(".msk"); mask != nil && !s.applyMask(mask) {
		s.notes.Extend(sidecar.Unfit(mask, file))
	}
}

// applyMask reads GDAL's mask file: a TIFF with one band for all, or one for each.
func (s *stack) applyMask(file *field.File) bool {
	c, directories, err := readDirectories(file)
	if err != nil || len(directories) == 0 {
		return false
	}
	m := s.bands[0].image
	mask, err := newImage(c, directories[0])
	if err != nil || mask.width != m.width || mask.height != m.height || mask.bands != 1 && mask.bands != m.bands {
		return false
	}
	if m.mask, m.maskBand = mask, 0; mask.bands > 1 {
		m.maskBand = ownBand
	}
	return true
}
