package bridge

import (
	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/note"
)

// object is a JavaScript object.
type object = map[string]any

// cubeOf reads and checks a cube. JavaScript has already made typed arrays of
// values, x and y, and checked the other fields' types.
func cubeOf(data any) (*cube.Cube, error) {
	fields, _ := data.(object)
	text := func(name string) string {
		s, _ := fields[name].(string)
		return s
	}
	c := cube.Cube{
		Layout: cube.Layout(text("layout")), Calendar: calendar.Calendar(text("calendar")),
		CRS: text("crs"), Name: text("name"), Units: text("units"), StandardName: text("standardName"), LongName: text("longName"),
		Statistic: text("statistic"), BoundedTime: textsOf(fields["boundedTime"]),
		Time: textsOf(fields["time"]), Labels: textsOf(fields["labels"]),
		Notes: textsOf(fields["notes"]), NoteCodes: textsOf(fields["noteCodes"]), NoteValues: objectsOf(fields["noteValues"]),
	}
	for _, item := range (hostValue{fields["timeBounds"]}).items() {
		var pair [2]string
		copy(pair[:], textsOf(item))
		c.TimeBounds = append(c.TimeBounds, pair)
	}
	c.Float32, _ = fields["values"].([]float32)
	c.Float64, _ = fields["values"].([]float64)
	c.X, _ = fields["x"].([]float64)
	c.Y, _ = fields["y"].([]float64)
	return cube.Checked(&c)
}

func textsOf(data any) []string {
	items, ok := data.([]any)
	if !ok {
		return nil
	}
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i], _ = item.(string)
	}
	return texts
}

func objectsOf(data any) (objects []object) {
	items, _ := data.([]any)
	for _, item := range items {
		fields, _ := item.(object)
		objects = append(objects, fields)
	}
	return objects
}

// cubeObject is the inverse of cubeOf. A nil cube becomes null.
func cubeObject(c *cube.Cube) any {
	if c == nil {
		return nil
	}
	fields := object{
		"values": c.Float64, "layout": string(c.Layout), "x": c.X, "y": c.Y, "time": nil,
		"calendar": string(c.Calendar), "crs": c.CRS, "name": c.Name, "units": c.Units,
	}
	withNotes(fields, note.Zip(c.Notes, c.NoteCodes, c.NoteValues))
	if c.Float32 != nil {
		fields["values"] = c.Float32
	}
	if c.Time != nil {
		fields["time"] = c.Time
	}
	if c.TimeBounds != nil {
		pairs := make([]any, len(c.TimeBounds))
		for i := range pairs {
			pairs[i] = c.TimeBounds[i][:]
		}
		fields["timeBounds"] = pairs
	}
	if c.BoundedTime != nil {
		fields["boundedTime"] = c.BoundedTime
	}
	rate, _ := cube.RateOf(c)
	for name, text := range map[string]string{"standardName": c.StandardName, "longName": c.LongName, "statistic": c.Statistic, "amountUnits": rate.Amount} {
		if text != "" {
			fields[name] = text
		}
	}
	if c.Labels != nil {
		fields["labels"] = c.Labels
	}
	return fields
}

// withNotes adds "notes", "noteCodes" and "noteValues" to a result, and returns it.
func withNotes(result object, notes note.List) object {
	result["notes"], result["noteCodes"], result["noteValues"] = notes.Split()
	return result
}
