package format

import (
	"bytes"
	"encoding/json"
	"math"
	"strconv"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
)

// manifest is the JSON in a stored forecast that tells its layers apart, and holds
// what the format has no place for. docs/reference/exports.md describes it.
type manifest struct {
	*Contents
	// Name is the mean's in the file, and Layers are keyed by what follows it in theirs.
	Name   string             `json:"name"`
	Layers map[string]*record `json:"layers"`
}

// record is a cube as it was given. One that is a variable of the file has no cells or values here.
type record struct {
	Name         string           `json:"name,omitempty"`
	Units        string           `json:"units,omitempty"`
	StandardName string           `json:"standardName,omitempty"`
	LongName     string           `json:"longName,omitempty"`
	Notes        []string         `json:"notes,omitempty"`
	NoteCodes    []string         `json:"noteCodes,omitempty"`
	NoteValues   []map[string]any `json:"noteValues,omitempty"`
	Statistic    string           `json:"statistic,omitempty"`
	// These two follow from the rest. They are for readers that lack the engine.
	AmountUnits string   `json:"amountUnits,omitempty"`
	BoundedTime []string `json:"boundedTime,omitempty"`

	// Only the first cube of a group has these.
	CRS        string            `json:"crs,omitempty"`
	Calendar   calendar.Calendar `json:"calendar,omitempty"`
	Layout     cube.Layout       `json:"layout,omitempty"`
	X          []float64         `json:"x,omitempty"`
	Y          []float64         `json:"y,omitempty"`
	Labels     []string          `json:"labels,omitempty"`
	Time       []string          `json:"time,omitempty"`
	TimeBounds [][2]string       `json:"timeBounds,omitempty"`

	Values numbers `json:"values,omitempty"`
	Single bool    `json:"float32,omitempty"`
}

func recordOf(c *cube.Cube, first, inline bool) *record {
	r := &record{Name: c.Name, Units: c.Units, StandardName: c.StandardName, LongName: c.LongName, Notes: c.Notes, NoteCodes: c.NoteCodes, NoteValues: c.NoteValues}
	rate, _ := cube.RateOf(c)
	r.Statistic, r.AmountUnits, r.BoundedTime = c.Statistic, rate.Amount, c.BoundedTime
	if first {
		r.CRS, r.Calendar = c.CRS, c.Calendar
	}
	if first && inline {
		r.Layout, r.X, r.Y, r.Labels, r.Time, r.TimeBounds = c.Layout, c.X, c.Y, c.Labels, c.Time, c.TimeBounds
	}
	if inline {
		r.Values, r.Single = c.Float64, c.Float32 != nil
		for _, v := range c.Float32 {
			r.Values = append(r.Values, float64(v))
		}
	}
	return r
}

// cube returns the values of r on the cells of the first record of its group.
func (r *record) cube(first *record) (*cube.Cube, error) {
	c := &cube.Cube{Float64: r.Values, Layout: first.Layout, X: first.X, Y: first.Y, Labels: first.Labels, Time: first.Time, Calendar: first.Calendar, CRS: first.CRS}
	c.TimeBounds, c.BoundedTime = first.TimeBounds, first.Time
	if r.Single {
		c.Float64 = nil
		for _, v := range r.Values {
			c.Float32 = append(c.Float32, float32(v))
		}
	}
	return cube.Checked(c)
}

// numbers are an array in which null is NaN.
type numbers []float64

func (n numbers) MarshalJSON() ([]byte, error) {
	out := []byte{'['}
	for i, v := range n {
		if i > 0 {
			out = append(out, ',')
		}
		if cube.IsValue(v) {
			out = strconv.AppendFloat(out, v, 'g', -1, 64)
		} else {
			out = append(out, "null"...)
		}
	}
	return append(out, ']'), nil
}

func (n *numbers) UnmarshalJSON(text []byte) error {
	*n = numbers{}
	for _, item := range bytes.FieldsFunc(text, func(r rune) bool { return r <= ' ' || r == ',' || r == '[' || r == ']' }) {
		v, err := strconv.ParseFloat(string(item), 64)
		if string(item) == "null" {
			v = math.NaN()
		} else if err != nil {
			return err
		}
		*n = append(*n, v)
	}
	return nil
}

// Details is what a model chose, as a tree of the values that cross to JavaScript.
// JSON has no typed arrays and no NaN, so each of those is an object with one of the keys below.
type Details map[string]any

const (
	float64sKey = "$float64"
	numberKey   = "$number"
)

// MarshalJSON writes typed arrays and NaN as tagged objects.
func (d Details) MarshalJSON() ([]byte, error) { return json.Marshal(tagged(map[string]any(d))) }

// UnmarshalJSON reads them back. A whole number comes back as a float64.
func (d *Details) UnmarshalJSON(text []byte) error {
	var tree map[string]any
	err := json.Unmarshal(text, &tree)
	*d, _ = untagged(tree).(map[string]any)
	return err
}

func tagged(value any) any {
	switch v := value.(type) {
	case float64:
		if !cube.IsValue(v) {
			return map[string]any{numberKey: strconv.FormatFloat(v, 'g', -1, 64)}
		}
	case []float64:
		return map[string]any{float64sKey: numbers(v)}
	case [][]float64:
		return eachItem(v, tagged)
	case []any:
		return eachItem(v, tagged)
	case map[string]any:
		return eachMember(v, tagged)
	}
	return value
}

func untagged(value any) any {
	switch v := value.(type) {
	case []any:
		return eachItem(v, untagged)
	case map[string]any:
		if text, ok := v[numberKey].(string); ok && len(v) == 1 {
			number, _ := strconv.ParseFloat(text, 64)
			return number
		}
		items, ok := v[float64sKey].([]any)
		if !ok || len(v) > 1 {
			return eachMember(v, untagged)
		}
		values := make([]float64, len(items))
		for i, item := range items {
			if values[i], ok = item.(float64); !ok {
				values[i] = math.NaN()
			}
		}
		return values
	}
	return value
}

func eachItem[T any](items []T, change func(any) any) []any {
	changed := make([]any, len(items))
	for i, item := range items {
		changed[i] = change(item)
	}
	return changed
}

func eachMember(members map[string]any, change func(any) any) map[string]any {
	changed := make(map[string]any, len(members))
	for key, member := range members {
		changed[key] = change(member)
	}
	return changed
}
