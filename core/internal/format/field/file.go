package field

import (
	"errors"
	"io"
	"path"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
)

// File is a named run of bytes that is read in slices.
type File struct {
	Name string
	Size int64
	Data io.ReaderAt
	// Decompress returns the first size bytes of a "zlib" or "zstd" stream, or
	// fewer if it ends before. The host supplies it, which keeps the wasm small.
	Decompress func(codec string, data []byte, size int) ([]byte, error)
	// Recode returns text as UTF-8, and the name of its encoding. Without a label it finds that out.
	// The name is "" if the label is unknown. The host supplies it too.
	Recode func(data []byte, label string) (text, encoding string, err error)
	// Months, if not nil, gives the month of each word, or 0, in the language that knows most of them.
	Months func(words []string) []int
	// Sidecar returns the text of the file beside this one that has the given
	// extension, or "". Package format sets it before a reader sees the file.
	Sidecar func(extension string) string
	// Sibling is as Sidecar, but gives the file itself, or nil.
	Sibling func(extension string) *File
}

// Base returns the name without its folders.
func (f *File) Base() string {
	return path.Base(strings.ReplaceAll(f.Name, `\`, "/"))
}

// Holds returns an error unless the file has size bytes at offset.
func (f *File) Holds(offset, size int64) error {
	if offset < 0 || size < 0 || offset > f.Size || size > f.Size-offset {
		return f.Truncated()
	}
	return nil
}

// Bytes returns size bytes from offset. It allocates only what the file holds.
func (f *File) Bytes(offset, size int64) ([]byte, error) {
	if err := f.Holds(offset, size); err != nil {
		return nil, err
	}
	data := make([]byte, size)
	return data, f.ReadFull(data, offset)
}

// ReadFull fills dst from offset.
func (f *File) ReadFull(dst []byte, offset int64) error {
	if len(dst) == 0 {
		return nil
	}
	n, err := f.Data.ReadAt(dst, offset)
	switch {
	case n == len(dst):
		return nil
	case err == nil || errors.Is(err, io.EOF):
		return f.Truncated()
	case fault.CodeOf(err) == fault.Internal:
		return f.Fail(fault.FileUnreadable, "detail", err)
	}
	return err
}

// Fail returns an error as fault.Of does, with the file's name as the value "file".
func (f *File) Fail(kind *fault.Kind, pairs ...any) error {
	return fault.Of(kind, append(pairs, "file", f.Title())...)
}

// Within says that an error arose in this file, as fault.Within does.
func (f *File) Within(cause error, place *fault.Kind) error {
	return fault.Within(cause, place, "file", f.Title())
}

// Fault returns an error whose message is the file's name and then the rest. All such share one ID,
// so it is for what is rare and technical. An error that an option can cure needs a kind, and Fail.
func (f *File) Fault(code fault.Code, rest string, args ...any) error {
	return f.Within(fault.New(code, rest, args...), fault.FileProblem)
}

// Title stands for the file in a message.
func (f *File) Title() string {
	if f.Name == "" {
		return "the source"
	}
	return f.Base()
}

// Truncated returns the error for a file that ends before its contents do.
func (f *File) Truncated() error {
	return f.Fail(fault.FileTruncated, "bytes", f.Size)
}

// Damaged returns the error for a file that breaks the rules of its format.
func (f *File) Damaged(cause string) error {
	return f.Fail(fault.FileDamaged, "detail", cause)
}

// CheckShape refuses a shape that is empty or whose axes are too long to hold.
func (f *File) CheckShape(shape [3]int) error {
	switch {
	case min(shape[Step], shape[Row], shape[Column]) < 1:
		return f.Fault(fault.BadFile, "holds no values (its shape is %v): check the program that wrote it", shape)
	case shape[Step] > MaxSteps || max(shape[Row], shape[Column]) > MaxAxis:
		return f.Fail(fault.AxisTooLong, "steps", shape[Step], "rows", shape[Row], "columns", shape[Column], "mostSteps", MaxSteps, "mostCells", MaxAxis)
	}
	return nil
}

// ErrNoData is in the chain of an error about text that is not data at all, as
// opposed to data with a fault in it.
var ErrNoData = errors.New("no data")

// NoData marks err with ErrNoData, leaving its message as it is.
func NoData(err error) error { return noData{err} }

type noData struct{ error }

func (e noData) Unwrap() []error { return []error{e.error, ErrNoData} }
