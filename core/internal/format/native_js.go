package format

import (
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// Native returns a source that cannot be decompressed. In WebAssembly that is the
// host's work, and merely importing Go's decompressors would add 50 kB.
func Native(file field.File) (*Source, error) {
	file.Decompress = func(codec string, _ []byte, _ int) ([]byte, error) {
		return nil, file.Fault(fault.Unsupported, "is compressed with %s: open it through the JavaScript package", codec)
	}
	file.Recode = func(data []byte, label string) (text, name string, err error) {
		if label != "" {
			return "", "", file.Fault(fault.Unsupported, "is in %s: open it through the JavaScript package", label)
		}
		return field.Text(data), "windows-1252", nil
	}
	return &Source{File: file}, nil
}
