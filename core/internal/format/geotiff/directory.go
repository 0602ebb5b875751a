package geotiff

import (
	"math"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// The tags of TIFF, GeoTIFF and GDAL that are read or written.
const (
	tagSubfileType     = 254
	tagWidth           = 256
	tagHeight          = 257
	tagBitsPerSample   = 258
	tagCompression     = 259
	tagPhotometric     = 262
	tagStripOffsets    = 273
	tagSamplesPerPixel = 277
	tagRowsPerStrip    = 278
	tagStripSizes      = 279
	tagPlanar          = 284
	tagPageName        = 285
	tagPredictor       = 317
	tagTileWidth       = 322
	tagTileHeight      = 323
	tagTileOffsets     = 324
	tagTileSizes       = 325
	tagExtraSamples    = 338
	tagSampleFormat    = 339
	tagPixelScale      = 33550
	tagTiePoints       = 33922
	tagTransformation  = 34264
	tagGeoKeys         = 34735
	tagGeoDoubles      = 34736
	tagGeoText         = 34737
	tagMetadata        = 42112
	tagNoData          = 42113
)

// The codes of the types that exports use.
const (
	typeText   = 2
	typeShort  = 3
	typeLong   = 4
	typeDouble = 12
)

// The kind and the size of each type, by its code. '-' is of no use here.
const (
	typeKinds = "-uSuu-i-ii-ffu--uiu"
	typeSizes = "0112481124848400888"
)

const (
	maxPages = maxBands
	// maxTagBytes bounds what the tags of one file may hold in all.
	maxTagBytes = 64 << 20
)

// directory is the tags of one image.
type directory struct {
	numbers map[int][]float64
	texts   map[int]string
}

// integer returns a tag's first number, held between 0 and 2^31.
func (d *directory) integer(tag, otherwise int) int {
	if numbers := d.numbers[tag]; len(numbers) > 0 && numbers[0] >= 0 {
		return int(min(numbers[0], math.MaxInt32))
	}
	return otherwise
}

// container is a TIFF or BigTIFF file.
type container struct {
	*field.File
	// word is the type of offsets and counts.
	word     field.Type
	tagBytes int64
}

func (c *container) number(data []byte, size int) int64 {
	return int64(min(field.Type{Size: size, BigEndian: c.word.BigEndian}.Bits(data), 1<<56))
}

func readDirectories(file *field.File) (*container, []*directory, error) {
	c := &container{File: file, word: field.Type{Size: 4}}
	head, err := file.Bytes(0, 16)
	if err != nil {
		return nil, nil, err
	}
	if c.word.BigEndian = head[0] == 'M'; c.number(head[2:], 2) == 43 {
		c.word.Size = 8
	}
	var all []*directory
	seen := map[int]bool{}
	for offset := c.number(head[c.word.Size:], c.word.Size); offset != 0; {
		if seen[int(offset)] {
			return nil, nil, file.Damaged("its list of images does not end")
		}
		if len(all) == maxPages {
			return nil, nil, tooMany(file, maxPages, "pages")
		}
		seen[int(offset)] = true
		var d *directory
		if d, offset, err = c.readDirectory(offset); err != nil {
			return nil, nil, err
		}
		all = append(all, d)
	}
	return c, all, nil
}

// tooMany returns the error for a file that may be sound, but passes a limit.
func tooMany(file *field.File, limit int, what string) error {
	return file.Fault(fault.TooLarge, "has more than %d %s: split it into smaller files, or convert it to NetCDF", limit, what)
}

func (c *container) readDirectory(offset int64) (d *directory, next int64, err error) {
	word, countSize := c.word.Size, 2
	if word == 8 {
		countSize = 8
	}
	data, err := c.Bytes(offset, int64(countSize))
	if err != nil {
		return nil, 0, err
	}
	entrySize := 4 + 2*word
	if data, err = c.tagData(offset+int64(countSize), c.number(data, countSize)*int64(entrySize)+int64(word)); err != nil {
		return nil, 0, err
	}
	d = &directory{numbers: map[int][]float64{}, texts: map[int]string{}}
	for ; len(data) > word; data = data[entrySize:] {
		if err := c.readEntry(d, data); err != nil {
			return nil, 0, err
		}
	}
	return d, c.number(data, word), nil
}

func (c *container) tagData(offset, size int64) ([]byte, error) {
	if err := c.Holds(offset, size); err != nil {
		return nil, err
	}
	// Tags can share their bytes, but hardly add up to many times the file.
	if c.tagBytes += size; c.tagBytes > 16*c.Size {
		return nil, c.Damaged("its tags are too large")
	}
	if c.tagBytes > maxTagBytes {
		return nil, tooMany(c.File, maxTagBytes>>20, "MiB of tags")
	}
	return c.Bytes(offset, size)
}

func (c *container) readEntry(d *directory, entry []byte) (err error) {
	word := c.word.Size
	tag, code, count := int(c.number(entry, 2)), int(c.number(entry[2:], 2)), c.number(entry[4:], word)
	if code >= len(typeKinds) || typeKinds[code] == '-' {
		return nil
	}
	t := field.Type{Kind: typeKinds[code], Size: int(typeSizes[code] - '0'), BigEndian: c.word.BigEndian}
	data, size := entry[4+word:], count*int64(t.Size)
	if size > int64(word) {
		if data, err = c.tagData(c.number(data, word), size); err != nil {
			return err
		}
	}
	if t.Kind == 'S' {
		d.texts[tag] = strings.TrimRight(field.Text(data[:size]), "\x00")
		return nil
	}
	d.numbers[tag] = make([]float64, count)
	t.Decode(d.numbers[tag], data, t.Size)
	return nil
}
