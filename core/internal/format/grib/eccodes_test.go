package grib_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"flag"
	"hash/crc32"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/format"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

var corpus = flag.String("corpus", "testdata", "a folder that testdata/make.py has filled")

func fixture(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join(*corpus, name))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func fileOf(data []byte) field.File {
	return field.File{Name: "file", Size: int64(len(data)), Data: bytes.NewReader(data)}
}

func open(data []byte, o format.Options) (*cube.Cube, error) {
	return format.Open(context.Background(), []*format.Source{{File: fileOf(data)}}, o)
}

// decoded is what ecCodes reads from a file.
type decoded struct {
	File string
	// Shape is rows and columns, and Corners the x and y of the north-west and south-east cells.
	Shape   [2]int
	Corners [4]float64
	// CRC is that of the values as float32, with 1e20 for those that are missing.
	CRC uint32
}

func byEcCodes(tb testing.TB) (all []decoded) {
	tb.Helper()
	if err := json.Unmarshal(fixture(tb, "expected.json"), &all); err != nil || len(all) == 0 {
		tb.Fatal(len(all), err)
	}
	return all
}

func TestAgainstEcCodes(t *testing.T) {
	for _, want := range byEcCodes(t) {
		c, err := open(fixture(t, want.File), format.Options{})
		if err != nil {
			t.Errorf("%s: %v", want.File, err)
			continue
		}
		var singles []byte
		for _, v := range c.Float64 {
			if math.IsNaN(v) {
				v = 1e20
			}
			singles = binary.LittleEndian.AppendUint32(singles, math.Float32bits(float32(v)))
		}
		got := decoded{want.File, [2]int{len(c.Y), len(c.X)}, [4]float64{c.X[0], c.Y[0], c.X[len(c.X)-1], c.Y[len(c.Y)-1]}, crc32.ChecksumIEEE(singles)}
		near := slices.EqualFunc(got.Corners[:], want.Corners[:], func(a, b float64) bool { return math.Abs(a-b) < 1e-5+1e-8*math.Abs(b) })
		if !near || got.Shape != want.Shape || got.CRC != want.CRC {
			t.Errorf("got %+v\nwant %+v", got, want)
		}
	}
}

// A box is unpacked from the middle of a map, by other code than the whole.
func TestBoxesArePartsOfTheWhole(t *testing.T) {
	all := byEcCodes(t)
	rapid.Check(t, func(r *rapid.T) {
		for _, each := range all {
			data := fixture(t, each.File)
			whole, err := open(data, format.Options{})
			if err != nil {
				r.Fatal(err)
			}
			span := func(n int) (int, int) {
				first := rapid.IntRange(0, n-1).Draw(r, "first")
				return first, rapid.IntRange(first, n-1).Draw(r, "last")
			}
			left, right := span(len(whole.X))
			top, bottom := span(len(whole.Y))
			var want []float64
			for row := top; row <= bottom; row++ {
				want = append(want, whole.Float64[row*len(whole.X):][left:right+1]...)
			}
			part, err := open(data, format.Options{BBox: []float64{whole.X[left], whole.Y[bottom], whole.X[right], whole.Y[top]}})
			if err != nil || slices.Compare(part.Float64, want) != 0 {
				r.Fatalf("%s: %+v, %v", each.File, part, err)
			}
		}
	})
}
