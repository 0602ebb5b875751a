package core

import (
	"bytes"
	"context"
	"io"

	"github.com/rastercast/rastercast/core/internal/format"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// Source is a file to open. Only the parts that are needed are read.
type Source struct {
	// Name serves in messages, and gives the date of a file that has none inside.
	Name string
	Data io.ReaderAt
	Size int64
}

// Bytes returns a source that is held in memory.
func Bytes(name string, data []byte) Source {
	return Source{Name: name, Data: bytes.NewReader(data), Size: int64(len(data))}
}

// OpenOptions choose the variable, level, region and dates to read.
type OpenOptions = format.Options

// TimeAxis dates a source that has no dates, or replaces those that it has.
type TimeAxis = format.TimeAxis

// Open reads one variable from sources, joined along time, with x ascending and y
// descending. It reads classic NetCDF, GeoTIFF, ESRI ASCII, .npy and CSV, told
// apart by content and gzipped or not. NetCDF-4, Zarr, xlsx, zip and Zstandard
// need the JavaScript package.
func Open(ctx context.Context, options OpenOptions, sources ...Source) (*Cube, error) {
	files := make([]*format.Source, len(sources))
	for i, s := range sources {
		var err error
		if files[i], err = format.Native(field.File{Name: s.Name, Data: s.Data, Size: s.Size}); err != nil {
			return nil, err
		}
	}
	return format.Open(ctx, files, options)
}
