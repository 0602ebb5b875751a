package cf

import (
	"math"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/marker"
	"github.com/rastercast/rastercast/core/internal/note"
)

// mostCodes is the most flags that are taken for markers on the strength of their size alone.
// A legend such as CORINE's, which starts at 111, has many more.
const mostCodes = 12

// readFlags tells the two uses of flag_values apart. CF's is a legend of classes. Sea-ice and
// snow products use it for codes beyond their measurements, such as 254 for land: those
// are added to the missing values.
func (p *packing) readFlags(v *Variable) (notes note.List) {
	flags := v.Attributes.Numbers("flag_values")
	if flags == nil {
		for _, word := range strings.FieldsFunc(v.Attributes.Text("flag_values"), func(r rune) bool { return strings.ContainsRune(", b", r) }) {
			if flag, err := strconv.ParseFloat(word, 64); err == nil {
				flags = append(flags, flag)
			}
		}
	}
	var codes []float64
	var texts []string
	for _, flag := range flags[:min(len(flags), 256)] {
		if flag != math.Trunc(flag) && v.Type.Kind != 'f' {
			flag = math.Round((flag - p.offset) / p.scale) // It was given unpacked.
		}
		if flag = p.stored(v.Type.Round(flag)); flag < 0 || flag > 100 || flag != math.Trunc(flag) || flag < p.low || flag > p.high {
			codes, texts = append(codes, flag), append(texts, marker.Text(flag))
		}
	}
	units := v.lower("units")
	measured := p.scale != 1 || units != "" && !field.Words(" 1 - none n/a unitless dimensionless class classes category flag flags ").Has(units)
	switch {
	case codes != nil && (measured || len(codes) == len(flags) && len(codes) <= mostCodes):
		p.missing = append(p.missing, codes...)
		if v.Type.Kind == 'f' && p.scale == 1 && isFraction(v) {
			p.missing = append(p.missing, asFractions(codes, v)...)
		}
		notes.Add(note.FlagValues, "flags", strings.Join(texts, ", "))
	case !measured && (flags != nil || v.Attributes.Numbers("flag_masks") != nil):
		notes.Add(note.Classes, "case", "declared")
	}
	return notes
}

// isFraction reports whether v is a share of an area, from 0 to 1.
func isFraction(v *Variable) bool {
	units := v.lower("units")
	return (strings.HasSuffix(v.lower("standard_name"), "area_fraction") || strings.Contains(v.lower("long_name"), "ice concentration")) &&
		(units == "" || units == "1" || strings.Contains(units, "fraction"))
}

// asFractions returns what flags become when a program unpacks the values and leaves the attribute
// as it was: 254, or -2, is then 2.54 in one of three roundings. The scales are those of sea-ice products.
func asFractions(codes []float64, v *Variable) (unpacked []float64) {
	for _, code := range codes {
		if code < 0 {
			code += 256
		}
		for _, scale := range []float64{0.01, 0.004, 0.001} {
			if single := float32(scale); code*scale > 1 {
				unpacked = append(unpacked, v.Type.Round(code*scale), v.Type.Round(code*float64(single)), float64(float32(code)*single))
			}
		}
	}
	return unpacked
}
