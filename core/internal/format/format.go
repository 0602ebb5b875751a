// Package format turns files into cubes and cubes into files.
//
// A format's reader only describes the fields of a file. Everything after that
// is shared: choosing the variable and the level, dating and ordering the steps,
// cutting, coarsening and orienting the cells, the size limit, and the reading.
package format

import (
	"path"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/cf"
	"github.com/rastercast/rastercast/core/internal/format/cpt"
	"github.com/rastercast/rastercast/core/internal/format/esri"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/geotiff"
	"github.com/rastercast/rastercast/core/internal/format/grib"
	"github.com/rastercast/rastercast/core/internal/format/netcdf"
	"github.com/rastercast/rastercast/core/internal/format/npy"
	"github.com/rastercast/rastercast/core/internal/format/table"
)

type reader struct {
	name   string
	detect func(head []byte) bool
	open   func(*field.File, field.Hints) ([]*field.Field, error)
}

// readers are tried in order on the start of a file.
var readers = []reader{
	{"NetCDF", netcdf.Detect, netcdf.Open},
	{"GeoTIFF", geotiff.Detect, geotiff.Open},
	{"NumPy", npy.Detect, npy.Open},
	{"GRIB", grib.Detect, grib.Open},
	{"ESRI ASCII", esri.Detect, esri.Open},
	{"CPT", cpt.Detect, cpt.Open},
	{"CSV", table.Detect, table.Open},
}

// refusals are the files that arrive by mistake or that need converting, by how
// they start.
var refusals = []struct {
	start string
	kind  *fault.Kind
}{
	{"\x89HDF", fault.NeedsJavaScript},
	{"\x0e\x03\x13\x01", fault.HDF4},
	{"\xd0\xcf\x11\xe0", fault.OldWorkbook},
	{"PK\x03\x04", fault.UnknownArchive},
	{"\x1f\x8b", fault.UnknownArchive},
	{"BZh", fault.UnknownArchive},
	{"\xfd7zXZ", fault.UnknownArchive},
	{"7z\xbc\xaf", fault.UnknownArchive},
	{"Rar!", fault.UnknownArchive},
	{"\x28\xb5\x2f\xfd", fault.UnknownArchive},
	{"\x89PNG", fault.Picture},
	{"\xff\xd8\xff", fault.Picture},
	{"%PDF", fault.Picture},
	{"PAR1", fault.Parquet},
	{"version https://git-lfs", fault.LFSPointer},
	{"<", fault.WebPage},
}

// Source is a file to open.
type Source struct {
	field.File
	// Dataset stands in for the bytes of a format that the host reads.
	Dataset *cf.Dataset
	// Format names a format that the host has converted from: "xlsx".
	Format string
	// Packed says that the file came in an archive, a folder or a workbook, where
	// text that is not data may be passed over.
	Packed bool
	// open, if not nil, reads the source by a header that came with it.
	open func(field.Hints) ([]*field.Field, error)
}

// headSize is how much of a file decides its format.
const headSize = 4096

// fields returns the name of the source's format, and what it holds.
func (s *Source) fields(hints field.Hints) (string, []*field.Field, error) {
	if s.Dataset != nil {
		fields, err := cf.Fields(&s.File, s.Dataset)
		return s.Dataset.Format, fields, err
	}
	if s.open != nil {
		fields, err := s.open(hints)
		return s.Format, fields, err
	}
	if s.Size == 0 {
		err := s.Fail(fault.FileEmpty)
		if path.Ext(s.Base()) == "" {
			err = field.NoData(err) // A marker, such as _SUCCESS, rather than a failed download.
		}
		return "", nil, err
	}
	head, err := s.Bytes(0, min(s.Size, headSize))
	if err != nil {
		return "", nil, err
	}
	if err := s.refusal(head); err != nil {
		return "", nil, err
	}
	for _, reader := range readers {
		if reader.detect(head) {
			fields, err := reader.open(&s.File, hints)
			if s.Format != "" {
				return s.Format, fields, err
			}
			return reader.name, fields, err
		}
	}
	return "", nil, s.Fail(fault.UnknownFormat)
}

func (s *Source) refusal(head []byte) error {
	start := strings.TrimLeft(strings.TrimPrefix(string(head), "\ufeff"), " \t\r\n")
	for _, r := range refusals {
		if strings.HasPrefix(start, r.start) {
			return fault.Of(r.kind, "file", s.Title())
		}
	}
	if len(head) > 262 && string(head[257:262]) == "ustar" {
		return s.Fail(fault.UnknownArchive)
	}
	return nil
}

// stem returns the file's name without folders and extension.
func (s *Source) stem() string {
	base := strings.TrimSuffix(s.Base(), ".gz")
	if extension := path.Ext(base); strings.Trim(extension, ".0123456789") != "" {
		return strings.TrimSuffix(base, extension)
	}
	return base
}
