package field

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"

	"github.com/rastercast/rastercast/core/internal/cube"
)

// The versions of the layout of exported files. A reader must go on opening every
// earlier one. A forecast in version 1 has no manifest, and is no longer written. Version 3
// differs from 2 only in how NetCDF holds the points that come with a grid.
const (
	CubeVersion     = "1"
	ForecastVersion = "3"
)

// The attributes, tags or columns that an export adds.
const (
	VersionKey = "rastercast_format"
	// NameKey and CRSKey keep a name and a CRS as they were, even if the format does not allow them.
	NameKey     = "rastercast_name"
	CRSKey      = "rastercast_crs"
	ManifestKey = "rastercast_forecast"
	// PeriodKey has the steps' periods in the formats that lack time bounds, each as PeriodText writes it.
	PeriodKey = "rastercast_period"
	// StatisticKey has the first layer's Statistic, for which CF's methods have too few words.
	StatisticKey = "rastercast_statistic"
	// CoordinatesKey stands in for "coordinates" where CDO must not see them.
	CoordinatesKey = "rastercast_coordinates"
)

// Product is what an export holds.
type Product struct {
	// Layers lie on the same cells and dates. The first is the cube itself, or
	// a forecast's mean.
	Layers []Layer
	// Groups are further sets of layers, each on cells and dates of its own.
	Groups  [][]Layer
	Version string
	Notes   []string
	// Projection is the PROJ string of the first layer's CRS, or empty.
	Projection string

	// The rest is empty unless this is a forecast. Options and Manifest are JSON.
	Model, Options, Manifest, ReferenceTime string
	// Each value is the mean, or the Total, of Span steps.
	Span  int
	Total bool
}

// Layer is one variable of an export, under its name in the file.
type Layer struct {
	*cube.Cube
	// Suffix is what follows the first layer's name in this one's: "_sd", "_lower_80".
	Suffix string
}

// Settings returns the names and values that say how a forecast was made. Some may be empty.
func (p *Product) Settings() [][2]string {
	return [][2]string{{"model", p.Model}, {"options", p.Options}, {"forecast_reference_time", p.ReferenceTime}, {"span", p.SpanText()}}
}

// PeriodText writes time bounds as one of ISO 8601's intervals.
func PeriodText(bounds [2]string) string { return bounds[0] + "/" + bounds[1] }

// SpanText says what each value stands for, unless that is one step.
func (p *Product) SpanText() string {
	if p.Span < 2 {
		return ""
	}
	kind := "mean"
	if p.Total {
		kind = "sum"
	}
	return kind + " of " + strconv.Itoa(p.Span) + " steps from the date"
}

// Size returns the bytes of all layers' values.
func (p *Product) Size() int {
	size := 0
	for _, layer := range slices.Concat(p.Layers, slices.Concat(p.Groups...)) {
		size += layer.Steps() * layer.Cells() * layer.ValueSize()
	}
	return size
}

// ValueSize returns the bytes of one value: 4 or 8.
func (l Layer) ValueSize() int {
	if l.Float32 != nil {
		return 4
	}
	return 8
}

// AppendValue appends the bytes of value i.
func (l Layer) AppendValue(out []byte, i int, bigEndian bool) []byte {
	switch {
	case l.Float32 != nil && bigEndian:
		return binary.BigEndian.AppendUint32(out, math.Float32bits(l.Float32[i]))
	case l.Float32 != nil:
		return binary.LittleEndian.AppendUint32(out, math.Float32bits(l.Float32[i]))
	case bigEndian:
		return binary.BigEndian.AppendUint64(out, math.Float64bits(l.Float64[i]))
	}
	return binary.LittleEndian.AppendUint64(out, math.Float64bits(l.Float64[i]))
}
