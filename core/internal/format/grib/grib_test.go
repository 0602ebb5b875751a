package grib_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"runtime/metrics"
	"slices"
	"strings"
	"testing"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/grib"
)

func outcome(data []byte, o format.Options) string {
	c, err := open(data, o)
	if err != nil {
		return fmt.Sprintf("%s: %v", fault.CodeOf(err), err)
	}
	return fmt.Sprint(c.Name, " in ", c.Units, " ", c.Time, c.Float64, c.NoteCodes)
}

func TestPeriods(t *testing.T) {
	type options = format.Options
	sums := func(every string) options { return options{Every: every, Reduce: "sum"} }
	for _, c := range []struct {
		file string
		options
		want string
	}{
		{"maximum", options{Variable: "t2m"}, "t2m_max in K [2001-03-02] [305]"},
		{"deviation", options{}, "t2m_sd in K [2001-03-01] [2]"},
		{"nested", options{}, "2 variables (t2m_mean_max, t2m_mean_min)"},
		{"days", sums("dekad"), "[2001-02-21] [196]"},
		{"buckets", sums("day"), "[2001-03-01] [24]"},
		{"rates", options{Every: "day", Reduce: "max"}, "[2001-03-01] [3]"},
		{"rates", sums("day"), "prate in kg m-2 [2001-03-01] [172800]"},
		{"moda", options{}, "tp in m/day [2001-01-01 2001-02-01]"},
		{"moda", options{Season: "Jan-Feb", Reduce: "sum"}, "tp in m [2001-01-01] [59]"},
		{"lagged", options{Season: "Apr-May"}, "[2001-04-01] [26] [steps-combined model-runs members-averaged]"},
		{"lagged", options{Issued: "Feb"}, "one of Mar"},
	} {
		if got := outcome(fixture(t, c.file+".grib"), c.options); !strings.Contains(got, c.want) {
			t.Errorf("%s, %+v:\n got %s\nwant %s", c.file, c.options, got, c.want)
		}
	}
}

func TestDownloads(t *testing.T) {
	const all = -1
	for _, c := range []struct {
		file, variable string
		level          float64
		want           string
	}{
		{"era5", "", all, "ambiguous: file holds 3 variables (t2m, tp, t)"},
		{"era5", "2t", all, "t2m in K [2001-03-01T07:00:00 2001-03-01T08:00:00] [287 287.5 288 288.5] []"},
		{"era5", "tp", all, "tp in m [2001-03-01T07:00:00 2001-03-01T08:00:00] [1 1.5 2 2.5] [period-dates]"},
		{"era5", "t", all, "2 values of isobaricInhPa (500, 850)"},
		{"era5", "t", 850, "t in K [2001-03-01] [850 850.5] []"},
		{"land", "", all, "[1 1.5 2 2.5] [period-dates running-totals]"},
		{"seasonal", "", all, "[2001-04-01 2001-05-01] [410.5 411 420.5 421] [model-runs members-averaged period-dates]"},
		{"seasonal", "", 1, "[2001-03-01 2001-04-01 2001-05-01] [311 311.5 411 411.5 421 421.5] [latest-forecast period-dates]"},
		{"gfs", "", all, "5 variables (tp, t2m, t_heightAboveGround, t_isobaricInhPa, t_surface)"},
		{"gfs", "APCP", all, "tp in kg m-2 [2001-03-01T06:00:00 2001-03-01T09:00:00] [6 6.5 3 3.5] [shortest-period period-dates]"},
		{"gfs", "t_isobaricInhPa", 850, "[2001-03-01T06:00:00] [850 850.5]"},
		{"monthly", "", all, "prate in kg m-2 s-1 [2001-01-01 2001-02-01] [31 31.5 28 28.5] [period-dates]"},
		{"ndfd", "", all, "[2001-03-01T12:00:00]"},
		{"alternating", "", all, "[0 1 2 5 4 3 6 7 8]"},
		{"pair", "", all, "[2001-03-01T01:00:00 2001-03-01T02:00:00] [1 9 2 9]"},
		{"members", "", all, "2 variables (t_850, t_500)"},
		{"members", "t_500", 2, "[502 502.5]"},
		{"jpeg", "", all, "unsupported: file is GRIB with JPEG 2000 packing, which is not read here: repack it with `grib_set"},
		{"rotated", "", all, "on a rotated GRIB grid, which is not read here: convert it with `cdo"},
	} {
		o := format.Options{Variable: c.variable}
		if c.level != all {
			o.Level = &c.level
		}
		if got := outcome(fixture(t, c.file+".grib"), o); !strings.Contains(got, c.want) {
			t.Errorf("%s, %q, %v:\n got %s\nwant %s", c.file, c.variable, c.level, got, c.want)
		}
	}
}

func TestWhatLiesBetweenMessages(t *testing.T) {
	months := fixture(t, "monthly.grib")
	first, second := months[:len(months)/2], months[len(months)/2:]
	for about, c := range map[string]struct {
		parts [][]byte
		want  string
	}{
		"bulletin headings": {[][]byte{[]byte("HTXA85 KWBC\r\r\n"), first, []byte("GRIB data\r\n"), second}, "28.5] [period-dates]"},
		"padding":           {[][]byte{first, make([]byte, 9999), second, make([]byte, 50)}, "28.5] [period-dates]"},
		"other bytes":       {[][]byte{first, bytes.Repeat([]byte("x"), 999), second}, "28.5] [period-dates bytes-passed-over]"},
		"a repeat":          {[][]byte{second, first, second}, "[31 31.5 28 28.5]"},
		"a lost byte":       {[][]byte{first[:len(first)-5], first[len(first)-4:], second}, "bad-file: file is damaged"},
		"a clash":           {[][]byte{fixture(t, "decimal1.grib"), fixture(t, "constant1.grib")}, "bad-file: file has duplicate GRIB messages"},
	} {
		if got := outcome(slices.Concat(c.parts...), format.Options{}); !strings.Contains(got, c.want) {
			t.Errorf("%s:\n got %s\nwant %s", about, got, c.want)
		}
	}
}

func TestCutFilesAreRefused(t *testing.T) {
	for _, name := range []string{"greenwich1.grib", "greenwich2.grib"} {
		one := fixture(t, name)
		two := slices.Concat(one, one)
		for size := len(one) + 1; size < len(two); size++ {
			if got := outcome(two[:size], format.Options{}); !strings.Contains(got, "truncated") {
				t.Fatalf("%s cut to %d bytes: %s", name, size, got)
			}
		}
	}
}

type counter struct {
	io.ReaderAt
	bytes int
}

func (c *counter) ReadAt(dst []byte, at int64) (int, error) {
	c.bytes += len(dst)
	return c.ReaderAt.ReadAt(dst, at)
}

// large returns a message of edition 1 with 2200 × 2000 values of 16 bits, all 0 but the
// last: too long for its 23 bits of length, and so marked in ECMWF's way.
func large(t *testing.T) []byte {
	t.Helper()
	const product, definition, values = 8, 8 + 52, 8 + 52 + 32
	m := slices.Concat(fixture(t, "constant1.grib")[:values+11], make([]byte, 2*2200*2000+1))
	m[len(m)-2] = 7
	m = append(m, "7777"...)
	copy(m[definition+6:], []byte{2200 >> 8, 2200 & 255, 2000 >> 8, 2000 & 255})
	units := (len(m) - 4 + 119) / 120
	copy(m[product-4:], []byte{0x80 | byte(units>>16), byte(units >> 8), byte(units)})
	copy(m[values:], []byte{0, 0, byte(120*units - len(m) + 4), 8, 0, 0, 0, 0, 0, 0, 16})
	return m
}

func TestABoxOfALargeMessageReadsLittle(t *testing.T) {
	file := fileOf(large(t))
	read := &counter{ReaderAt: file.Data}
	file.Data = read
	c, err := format.Open(context.Background(), []*format.Source{{File: file}}, format.Options{BBox: []float64{30.9995, 10.75, 31, 10.7501}})
	if err != nil || !slices.Equal(c.Float64, []float64{0, 7}) || read.bytes > 30_000 {
		t.Fatalf("%+v, %v, after %d bytes", c, err, read.bytes)
	}
}

// FuzzGRIB fails on a panic, an error without a code, an unsound cube or an allocation over 256 MiB.
func FuzzGRIB(f *testing.F) {
	for _, each := range byEcCodes(f) {
		f.Add(fixture(f, each.File))
	}
	for _, name := range strings.Fields("era5 land seasonal gfs monthly members ndfd alternating pair jpeg rotated buckets lagged moda nested") {
		f.Add(fixture(f, name+".grib"))
	}
	allocated := func() uint64 {
		sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		before := allocated()
		if err := openSome(data); err != nil && fault.CodeOf(err) == fault.Internal {
			t.Fatal(err)
		}
		if size := allocated() - before; size > 256<<20 {
			t.Fatalf("%d bytes made it allocate %d", len(data), size)
		}
	})
}

// openSome opens the last variable whole and in part.
func openSome(data []byte) error {
	if !grib.Detect(data) {
		return nil
	}
	file := fileOf(data)
	fields, err := grib.Open(&file, field.Hints{})
	if err != nil {
		return err
	}
	f := fields[len(fields)-1]
	// A constant field may rightly describe a large cube in a few bytes.
	if f.Read == nil || f.Shape[0]*f.Shape[1]*f.Shape[2] > 1e5 {
		return f.Err
	}
	o := format.Options{Variable: f.Name, Level: &f.Levels[0]}
	if _, err := open(data, format.Options{Variable: f.Name, Season: "Mar-Apr", Reduce: "sum"}); err != nil && fault.CodeOf(err) == fault.Internal {
		return err
	}
	for range 2 {
		c, err := open(data, o)
		if err != nil {
			return err
		}
		if _, err := cube.Checked(c); err != nil {
			return fault.New(fault.Internal, "the cube is not sound: %v", err)
		}
		o.BBox = []float64{c.X[len(c.X)/2], c.Y[len(c.Y)-1], c.X[len(c.X)-1], c.Y[len(c.Y)/2]}
	}
	return nil
}
