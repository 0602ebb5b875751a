package format

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

type file struct {
	name string
	data []byte
}

func one[T string | []byte](name string, data T) []file { return []file{{name, []byte(data)}} }

func sourcesOf(files []file) ([]*Source, error) {
	var sources []*Source
	for _, f := range files {
		s, err := Native(field.File{Name: f.name, Size: int64(len(f.data)), Data: bytes.NewReader(f.data)})
		if err != nil {
			return nil, err
		}
		s.Packed = strings.Contains(f.name, "/")
		sources = append(sources, s)
	}
	return sources, nil
}

func open(files []file, o Options) (*cube.Cube, error) {
	sources, err := sourcesOf(files)
	if err != nil {
		return nil, err
	}
	return Open(context.Background(), sources, o)
}

func mustOpen(t *testing.T, files []file, o Options) *cube.Cube {
	t.Helper()
	c, err := open(files, o)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// show prints a cube, its notes apart, in the form that tests expect parts of.
func show(c *cube.Cube) string {
	values := fmt.Sprint("float64 values=", c.Float64)
	if c.Float32 != nil {
		values = fmt.Sprint("float32 values=", c.Float32)
	}
	return fmt.Sprintf("name=%s; units=%s; crs=%s; %s x=%v y=%v labels=%q %s time=%v %s",
		c.Name, c.Units, c.CRS, c.Layout, c.X, c.Y, c.Labels, c.Calendar, c.Time, values)
}

// example is files and what opening them gives: parts of the cube as show prints it
// and of its notes or, after a fault code, parts of the error.
type example struct {
	about   string
	files   []file
	options Options
	want    []string
}

func has(parts ...string) []string { return parts }

func check(t *testing.T, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.about, func(t *testing.T) {
			c, err := open(e.files, e.options)
			got := fmt.Sprintf("%s: %v", fault.CodeOf(err), err)
			if err == nil {
				got = fmt.Sprintf("%s %s bounds=%v ", show(c), c.Statistic, c.TimeBounds) + strings.Join(c.Notes, " ")
			}
			if err != nil && e.want[0] != string(fault.CodeOf(err)) {
				t.Fatalf("got %s\nwant %q", got, e.want)
			}
			for _, part := range e.want {
				if !strings.Contains(got, part) {
					t.Errorf("got %s\nwant %s", got, part)
				}
			}
		})
	}
}
