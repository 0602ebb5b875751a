// Package cf finds the fields in a set of named arrays by the CF conventions and
// the habits of files that bend them. NetCDF classic, NetCDF-4 and Zarr all come
// through here.
package cf

import (
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/field"
)

// Attribute is text or numbers.
type Attribute struct {
	Text    string
	Numbers []float64
	Type    field.Type
}

// Attributes are looked up by name.
type Attributes map[string]Attribute

// Text returns an attribute's text, trimmed, or "".
func (a Attributes) Text(name string) string {
	return strings.Trim(a[name].Text, " \t\r\n\x00")
}

// Numbers returns an attribute's numbers, even if they were written as text.
func (a Attributes) Numbers(name string) []float64 {
	if v, err := strconv.ParseFloat(strings.TrimSuffix(a.Text(name), "f"), 64); err == nil {
		return []float64{v}
	}
	return a[name].Numbers
}

// Number returns the first number of the first of the attributes that has one.
func (a Attributes) Number(otherwise float64, names ...string) float64 {
	for _, name := range names {
		if numbers := a.Numbers(name); len(numbers) > 0 {
			return numbers[0]
		}
	}
	return otherwise
}

// foldCase lets "Units" stand for "units", as it does in GRACE's files.
func (a Attributes) foldCase() {
	for name := range a {
		if _, ok := a[strings.ToLower(name)]; !ok && foldable.Has(strings.ToLower(name)) {
			a[strings.ToLower(name)] = a[name]
		}
	}
}

// foldable leaves out the attributes of packing: HDF's "Scale_Factor" need not mean what CF's does.
const foldable field.Words = " units calendar long_name standard_name missing_value bounds epsg epsg_code time_coverage_start time_coverage_end "

// Variable is a stored array.
type Variable struct {
	// Name starts with the variable's groups: "forecast/tas".
	Name string
	// Dims names each axis, with the groups of the dimension; "" is unnamed.
	Dims  []string
	Shape []int
	// Chunks is nil unless the array is stored in blocks.
	Chunks     []int
	Type       field.Type
	Attributes Attributes
	// Read fills dst with stored numbers, in row-major order.
	Read func(start, count []int, dst []float64) error
	// Texts reads a variable of kind 'S', whose Shape leaves out the characters.
	Texts func() ([]string, error)
	// Absent, if not nil, says what Read has had to make up for chunks that are not there, or "".
	Absent func() string
	// release, if not nil, drops what Read keeps between calls.
	release func()
}

// Dataset is the variables of a file.
type Dataset struct {
	// Format is the name of the container: "NetCDF-4".
	Format     string
	Variables  []*Variable
	Attributes Attributes
	// DefaultFill says that unwritten values hold NetCDF's default fill value.
	DefaultFill bool
}

func (v *Variable) base() string { return path.Base(v.Name) }

func (v *Variable) lower(attribute string) string {
	return strings.ToLower(v.Attributes.Text(attribute))
}

// size returns the number of values, or more than field.MaxAxis if it is too large.
func (v *Variable) size() int {
	size := 1
	for _, n := range v.Shape {
		size = min(size*min(n, field.MaxAxis+1), field.MaxAxis+1)
	}
	return size
}

// axesIn returns where each of v's axes lies among those of data, and whether each has
// one of its own there.
func (v *Variable) axesIn(data *Variable) ([]int, bool) {
	axes := make([]int, len(v.Dims))
	for i, dim := range v.Dims {
		axes[i] = slices.Index(data.Dims, dim)
		if dim == "" || axes[i] < 0 || slices.Contains(axes[:i], axes[i]) || v.Shape[i] != data.Shape[axes[i]] {
			return nil, false
		}
	}
	return axes, true
}

// decoder holds what the variables of one dataset share.
type decoder struct {
	*Dataset
	file   *field.File
	byName map[string]*Variable
	// placed are the variables whose attributes or names make them coordinates.
	placed []*Variable
	// ofRuns are those that give a forecast's starts, leads or members.
	ofRuns []*Variable
	// ragged names the dimensions along which the series of all stations follow one another.
	ragged []string
	loaded map[*Variable][]float64
	times  map[*Variable]*timeAxis
}

// find resolves a name in the group of from, then in the groups above it.
func (d *decoder) find(from *Variable, name string) *Variable {
	for group := path.Dir(from.Name); ; group = path.Dir(group) {
		if v := d.byName[strings.TrimPrefix(path.Join(group, name), "/")]; v != nil {
			return v
		}
		if group == "." || group == "/" {
			return nil
		}
	}
}

// named returns the variables that an attribute of v lists.
func (d *decoder) named(v *Variable, attribute string) []*Variable {
	var found []*Variable
	for _, name := range strings.Fields(v.Attributes.Text(attribute)) {
		if other := d.find(v, strings.TrimSuffix(name, ":")); other != nil && other != v {
			found = append(found, other)
		}
	}
	return found
}

// load returns all of a coordinate's values, unpacked. Callers must not change them.
func (d *decoder) load(v *Variable) ([]float64, error) {
	if values, ok := d.loaded[v]; ok {
		return values, nil
	}
	if err := d.file.CheckShape([3]int{1, 1, v.size()}); err != nil {
		return nil, err
	}
	values := make([]float64, v.size())
	if err := v.Read(make([]int, len(v.Shape)), v.Shape, values); err != nil {
		return nil, err
	}
	p := packingOf(v, d.DefaultFill)
	// A coordinate's valid range is often left over from another longitude
	// convention, and a fill value of 0 is Zarr's default.
	p.dropRange()
	p.missing = slices.DeleteFunc(p.missing, func(fill float64) bool { return fill == 0 })
	p.unpack(values)
	d.loaded[v] = values
	return values, nil
}
