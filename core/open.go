package core

import (
	"bytes"
	"context"
	"io"

	"github.com/rastercast/rastercast/core/internal/format"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// Source is a file to open. Only the parts that are needed are read.
type Source struct {
	// Name serves in messages, and gives the date of a file that has none inside.
	Name string
	Data io.ReaderAt
	Size int64
}

// Bytes returns a source that is held in memory.
func Bytes(name string, data []byte) Source {
	return Source{Name: name, Data: bytes.NewReader(data), Size: int64(len(data))}
}

func (s Source) internal() (*format.Source, error) {
	return format.Native(field.File{Name: s.Name, Data: s.Data, Size: s.Size})
}

// OpenOptions choose what to read. The zero value reads all of a file's one variable.
type OpenOptions struct {
	// Variable is needed only when several fit.
	Variable string `json:"variable"`
	// Level is a coordinate on a vertical or other further axis, or an ensemble's member. Without it, members are averaged.
	Level *float64 `json:"level"`
	// BBox is west, south, east and north, inclusive. Longitudes may follow
	// either convention and cross the date line.
	BBox []float64 `json:"bbox"`
	// From and To are inclusive ISO prefixes: "1997", "1997-04", "1997-04-15".
	From string `json:"from"`
	To   string `json:"to"`
	// Coarsen averages blocks of this many cells on a side; 0 is as 1.
	Coarsen int `json:"coarsen"`
	// Time dates a source that has no dates, or replaces those that it has.
	Time *TimeAxis `json:"time"`
	// DateOrder is "dmy" or "mdy", for dates such as 01/02/2001.
	DateOrder string `json:"dateOrder"`
	// NoData lists values that mean missing though the file does not say so. If it is
	// nil, usual markers such as -9999 are taken so, with a note, when they lie far
	// from the data. An empty list that is not nil keeps every value.
	NoData []float64 `json:"nodata"`
	// Every combines the steps of each "day", "week", "dekad", "month" or "year" while
	// reading. A combined step is dated by its period's start.
	Every string `json:"every"`
	// Reduce is how Every or Season combines them: "mean" (when empty), "sum", "min" or "max". Or "count", the
	// steps at or above Threshold; "dry-spell", the longest run under it; or "onset", the days from the
	// period's start to the onset. A sum and those three are missing for a period that lacks steps.
	Reduce string `json:"reduce"`
	// Season gives one step a year, over "Oct-Dec", "Dec-Feb", "Jul" or "10-15/01-31". In a file of a
	// model's starts and leads, it takes the leads in that season.
	Season string `json:"season"`
	// Issued is the month of the starts to read from a model's file, such as "Sep". When empty, it is that of the latest start.
	Issued string `json:"issued"`
	// Threshold is in the file's units, and 1 when nil.
	Threshold *float64 `json:"threshold"`
	// Onset changes the rule that finds one.
	Onset *Onset `json:"onset"`
	// LevelName chooses on an axis of names, such as models', in place of Level.
	LevelName string `json:"-"`
	// Encoding is a table's, by a label of the WHATWG's Encoding Standard, such as "windows-1251".
	// Without it, text that is not Unicode is read as Windows-1252.
	Encoding string `json:"encoding"`
	// Header is the row of a table's header, from 1, or 0 if it has none. If it is nil, the row is found.
	Header *int `json:"header"`
	// Columns says what a table's columns hold, by number from 1 or by heading: "date", "year", "month",
	// "day", "hour", "x", "y", "place", "variable", "value" or "ignore". The others are found as usual.
	Columns map[string]string `json:"columns"`
}

// Onset is the first day at or above the threshold from which Days days bring Total or more, if the
// Within days after those hold no run of Dry days under the threshold. Those that are nil are 3, 20, 21 and 10.
type Onset struct {
	Days   *int     `json:"days"`
	Total  *float64 `json:"total"`
	Within *int     `json:"within"`
	Dry    *int     `json:"dry"`
}

// TimeAxis is evenly spaced dates.
type TimeAxis struct {
	// Start is an ISO date or a prefix of one.
	Start string `json:"start"`
	// Step is an ISO duration: "P1M", "P16D", "PT6H".
	Step string `json:"step"`
}

// internal spells the fields out, as no conversion reaches through the pointer to TimeAxis.
// A test fails if one is left behind.
func (o OpenOptions) internal() format.Options {
	return format.Options{
		Variable: o.Variable, Level: o.Level, BBox: o.BBox, From: o.From, To: o.To, Coarsen: o.Coarsen,
		Time: (*format.TimeAxis)(o.Time), DateOrder: o.DateOrder, NoData: o.NoData, Every: o.Every, Reduce: o.Reduce,
		Season: o.Season, Issued: o.Issued, Threshold: o.Threshold, Onset: (*format.Onset)(o.Onset), LevelName: o.LevelName,
		Encoding: o.Encoding, Header: o.Header, Columns: o.Columns,
	}
}

// Open reads one variable from sources, joined along time, with x ascending and y
// descending. It reads classic NetCDF, GRIB, GeoTIFF, ESRI ASCII, ENVI, .bil, R's .grd,
// GrADS, .npy, CSV and CPT's tables, told apart by content and gzipped or not.
// NetCDF-4, Zarr, xlsx, zip and Zstandard
// need the JavaScript package.
func Open(ctx context.Context, options OpenOptions, sources ...Source) (*Cube, error) {
	files := make([]*format.Source, len(sources))
	for i, s := range sources {
		var err error
		if files[i], err = s.internal(); err != nil {
			return nil, err
		}
	}
	c, err := format.Open(ctx, files, options.internal())
	return (*Cube)(c), err
}
