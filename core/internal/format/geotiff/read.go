// Package geotiff reads and writes GeoTIFF, BigTIFF and cloud-optimised GeoTIFF,
// with GDAL's tags for band names, scaling and missing values. Bands are steps.
package geotiff

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/sidecar"
	"github.com/rastercast/rastercast/core/internal/note"
)

// Detect reports whether head starts a TIFF file.
func Detect(head []byte) bool {
	return len(head) >= 4 && field.Words(" II*\x00 MM\x00* II+\x00 MM\x00+ ").Has(string(head[:4]))
}

// The bits of tagSubfileType.
const (
	isOverview = 1
	isMask     = 4
)

// maxBands is TIFF's own limit on the bands of an image.
const maxBands = math.MaxUint16

// band is one step.
type band struct {
	*image
	index                 int
	items                 sidecar.Items
	noData, scale, offset float64
}

// Open returns the variables of a file. Pages of one size are stacked like bands,
// but in an export each is a variable.
func Open(file *field.File, hints field.Hints) ([]*field.Field, error) {
	c, directories, err := readDirectories(file)
	if err != nil {
		return nil, err
	}
	var stacks []*stack
	for _, d := range directories {
		kind := d.integer(tagSubfileType, 0)
		if kind&isOverview != 0 {
			continue
		}
		m, err := newImage(c, d)
		if err != nil {
			return nil, err
		}
		if kind&isMask != 0 {
			if n := len(stacks); n > 0 {
				stacks[n-1].maskBy(m)
			}
		} else if stacks, err = addImage(stacks, m); err != nil {
			return nil, err
		}
	}
	var fields []*field.Field
	for i, s := range stacks {
		if i == 0 {
			s.applySidecars(file)
		}
		found, err := s.fields(hints)
		if err != nil {
			return nil, err
		}
		for _, f := range found {
			if f.Secondary = f.Secondary || i > 0; !hints.KeepMarkers && f.Read != nil {
				blankIceFlags(file, f)
			}
		}
		fields = append(fields, found...)
	}
	if fields == nil {
		return nil, file.Damaged("it holds no image, or is cut short")
	}
	return fields, nil
}

// stack is the bands of the pages that go together.
type stack struct {
	bands []band
	items sidecar.Items
	// partial says that pages of another size were passed over.
	partial bool
	notes   note.List
}

// maxStacks bounds the variables of an export.
const maxStacks = 256

// isThumbnailOf reports whether the stack is one page that is smaller than m, and
// no better placed on the map.
func (s *stack) isThumbnailOf(m *image) bool {
	first := s.bands[0].image
	return first == s.bands[len(s.bands)-1].image && first.width < m.width && first.height < m.height &&
		(first.numbers[tagGeoKeys] == nil || m.numbers[tagGeoKeys] != nil)
}

func addImage(stacks []*stack, m *image) ([]*stack, error) {
	if m.bands > maxBands {
		return nil, m.file.Damaged("it has too many bands")
	}
	whole, byBand := readMetadata(m.texts[tagMetadata], m.bands)
	if stacks == nil || whole[field.VersionKey] != "" {
		stacks = append(stacks, &stack{items: whole})
	}
	s := stacks[len(stacks)-1]
	if s.bands != nil && (m.width != s.bands[0].width || m.height != s.bands[0].height) {
		// One of them is a thumbnail, or an overview that is not marked as one.
		if s.partial = true; !s.isThumbnailOf(m) {
			return stacks, nil
		}
		s.bands, s.items = nil, whole
	}
	if len(s.bands)+m.bands > maxBands {
		return nil, tooMany(m.file, maxBands, "bands in all its pages")
	}
	if len(stacks) > maxStacks {
		return nil, tooMany(m.file, maxStacks, "variables")
	}
	noData, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(m.texts[tagNoData]), ",", ".", 1), 64)
	if err != nil {
		noData = math.NaN()
	}
	// A last band that is opacity is the others' mask, not a step. But GDAL marks any fourth
	// band of bytes so, and one that has a date is meant as data.
	extra := m.numbers[tagExtraSamples]
	if m.bands > 1 && len(extra) > 0 && extra[len(extra)-1] > 0 && !strings.ContainsAny(byBand[m.bands-1].Label(), "0123456789") {
		byBand = byBand[:m.bands-1]
		m.mask, m.maskBand = m, m.bands-1
		s.notes.Add(note.AlphaBand)
	}
	for i, own := range byBand {
		// An export names a page for its variable, which may look like a date.
		if own == nil && m.texts[tagPageName] != "" && whole[field.VersionKey] == "" {
			own = sidecar.Items{"description": m.texts[tagPageName]}
		}
		s.bands = append(s.bands, band{image: m, index: i, items: own, noData: noData})
	}
	return stacks, nil
}

// maskBy makes the zeros of a mask missing in the page before it.
func (s *stack) maskBy(mask *image) {
	if m := s.bands[len(s.bands)-1].image; m.width == mask.width && m.height == mask.height {
		m.mask, m.maskBand = mask, 0
	}
}

func (s *stack) fields(hints field.Hints) ([]*field.Field, error) {
	for i := range s.bands {
		b := &s.bands[i]
		b.noData, b.scale, b.offset = b.items.Number(sidecar.NoData, b.noData), b.items.Number("scale", 1), b.items.Number("offset", 0)
	}
	first := s.bands[0]
	base := field.Field{Notes: s.notes, Shape: [3]int{0, first.height, first.width}, Chunk: [3]int{first.interleaved, first.blockHeight, first.blockWidth}}
	if first.codec.ratio == 1 {
		base.Chunk[field.Row] = 1
	}
	if err := first.place(&base, s.items); err != nil {
		return nil, err
	}
	if s.partial {
		base.Notes.Add(note.PagesPassedOver, "height", first.height, "width", first.width)
	}
	if system := s.items["rastercast_crs"]; system != "" {
		base.CRS = system
	}
	groups, err := s.groups(hints)
	if err != nil {
		base.DatesErr = first.file.Within(err, fault.InBandNames)
	}
	var fields []*field.Field
	for _, g := range groups {
		f := base
		bands := make([]band, len(g.Members))
		f.Single = true
		for i, member := range g.Members {
			b := s.bands[member]
			bands[i], f.Single = b, f.Single && b.sample.Single() && b.scale == 1 && b.offset == 0
		}
		f.Name = cmp.Or(s.items[field.NameKey], first.items["netcdf_varname"], g.Name)
		f.Units = cmp.Or(bands[0].items.Units(), s.items["units"])
		f.StandardName = cmp.Or(bands[0].items["standard_name"], s.items["standard_name"])
		f.LongName = cmp.Or(bands[0].items["long_name"], s.items["long_name"])
		f.Scale, f.Offset, f.Exact = bands[0].scale, bands[0].offset, s.items[field.VersionKey] != ""
		f.Mosaic, f.Secondary = g.Mosaic, len(groups) > 1 && g.IsQuality()
		if s.items[field.VersionKey] != "" {
			f.Setting = func(name string) string { return s.items[name] }
		}
		f.Shape[field.Step], f.Dates, f.Calendar, f.Notes = len(bands), g.Dates, g.Calendar, slices.Concat(g.Notes, base.Notes)
		f.Read = func(w field.Window, dst []float64) error {
			return readBands(bands[w.Start[field.Step]:][:w.Count[field.Step]], w, dst)
		}
		f.Release = func() { bands[len(bands)-1].held = nil }
		fields = append(fields, &f)
	}
	return fields, nil
}

// readBands reads each image's share of the bands in one pass over its blocks.
func readBands(bands []band, w field.Window, dst []float64) error {
	cells := len(dst) / len(bands)
	for len(bands) > 0 {
		m := bands[0].image
		var indices []int
		for len(indices) < len(bands) && bands[len(indices)].image == m {
			indices = append(indices, bands[len(indices)].index)
		}
		// As in GDAL, a block left out of an image without a no-data value is zeros.
		absent := math.NaN()
		if m.texts[tagNoData] == "" {
			absent = 0
		}
		if err := m.read(indices, w, absent, dst); err != nil {
			return err
		}
		if err := m.applyMask(indices, w, dst[:cells*len(indices)]); err != nil {
			return err
		}
		for _, b := range bands[:len(indices)] {
			b.unpack(dst[:cells])
			dst = dst[cells:]
		}
		if bands = bands[len(indices):]; len(bands) > 0 {
			m.held = nil
		}
	}
	return nil
}

func (b *band) unpack(values []float64) {
	noData := b.sample.Round(b.noData)
	// The lowest float32 is a common marker, and is often written with too few digits.
	lowest := b.noData < -3.39e38 && b.sample.Size == 4
	for i, v := range values {
		switch {
		case v == noData || lowest && v < -3.39e38:
			values[i] = math.NaN()
		case b.scale != 1 || b.offset != 0:
			values[i] = float64(v*b.scale) + b.offset
		}
	}
}
