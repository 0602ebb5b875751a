//go:build !js

package format

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"io"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// maxInflated is the most that a gzipped file may hold.
const maxInflated = 1 << 30

// Native returns a source that Go's own libraries decompress, gunzipped if need be.
func Native(file field.File) (*Source, error) {
	s := &Source{File: file}
	s.Decompress = func(codec string, data []byte, size int) ([]byte, error) {
		if codec != "zlib" {
			return nil, s.Fault(fault.Unsupported, "uses %s, which only the JavaScript package reads: convert it with `gdal_translate -co COMPRESS=DEFLATE`", codec)
		}
		r, err := zlib.NewReader(bytes.NewReader(data))
		if err == nil {
			data, err = io.ReadAll(io.LimitReader(r, int64(size)+1))
		}
		if err != nil {
			return nil, s.Damaged("a block does not decompress")
		}
		return data[:min(size, len(data))], nil
	}
	s.Recode = recode
	if magic, err := s.Bytes(0, 2); err == nil && string(magic) == "\x1f\x8b" {
		return s, s.gunzip()
	}
	return s, nil
}

// recode takes text without a label for Windows-1252, in which any bytes give the right numbers.
func recode(data []byte, label string) (text, name string, err error) {
	if label == "" {
		return field.Text(data), "windows-1252", nil
	}
	encoding, unknown := htmlindex.Get(label)
	if unknown != nil {
		return "", "", nil //nolint:nilerr // No name says so.
	}
	name, _ = htmlindex.Name(encoding)
	plain, err := encoding.NewDecoder().Bytes(data)
	return string(plain), name, err
}

// gunzip measures the contents before it makes room for them.
func (s *Source) gunzip() error {
	inflate := func(to io.Writer) (int64, error) {
		r, err := gzip.NewReader(io.NewSectionReader(s.Data, 0, s.Size))
		if err != nil {
			return 0, err
		}
		return io.Copy(to, io.LimitReader(r, maxInflated+1))
	}
	size, err := inflate(io.Discard)
	if size > maxInflated {
		return s.Fail(fault.GzipTooLarge)
	}
	var plain bytes.Buffer
	if err == nil {
		plain.Grow(int(size) + bytes.MinRead)
		_, err = inflate(&plain)
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return s.Truncated()
	case err != nil:
		return s.Damaged(err.Error())
	}
	s.Data, s.Size = bytes.NewReader(plain.Bytes()), size
	return nil
}
