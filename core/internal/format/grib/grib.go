// Package grib reads GRIB, editions 1 and 2: FM 92 of the WMO's Manual on Codes (WMO-No. 306).
//
// A file is a run of messages, each a map with a header, in no order and with no
// table of contents. So the headers are indexed first and sorted into variables;
// a map is unpacked only when its step is read.
package grib

import (
	"slices"

	"github.com/rastercast/rastercast/core/internal/format/field"
)

// The ways out for what is not read. testdata/refusals.py tries each command.
const (
	repackCure       = "repack it with `grib_set -r -s packingType=grid_simple in.grib out.grib`"
	reducedCure      = "convert it with `cdo -f nc setgridtype,regular in.grib out.nc`"
	rotatedCure      = "convert it with `cdo -f nc setgridtype,curvilinear in.grib out.nc`"
	unstructuredCure = "convert it with `cdo -f nc setgrid,grid.nc in.grib out.nc`, where grid.nc is its producer's file of the grid"
	spectralCure     = "convert it with `cdo -f nc sp2gp in.grib out.nc`"
	copyCure         = "convert it with `cdo -f nc copy in.grib out.nc`"
	splitCure        = "split it with `grib_copy in.grib '[shortName]_[md5GridSection].grib'`"
	producerCure     = "ask its producer for a regular grid"
)

// Detect reports whether a message starts in head. A bulletin's heading may come before it.
func Detect(head []byte) bool { return start(head) >= 0 }

// Open returns a field for each parameter, type of level, statistic and grid.
func Open(file *field.File, _ field.Hints) ([]*field.Field, error) {
	x, err := readIndex(file)
	if err != nil {
		return nil, err
	}
	variables, err := x.variables()
	if err != nil {
		return nil, err
	}
	var fields []*field.Field
	for _, v := range variables {
		f := v.field(file, x.grids[v.grid])
		f.Notes.Extend(x.notes...)
		fields = append(fields, f)
	}
	fields = append(fields, x.unread...)
	if !slices.ContainsFunc(fields, func(f *field.Field) bool { return f.Read != nil }) {
		return nil, fields[0].Err
	}
	return fields, nil
}
