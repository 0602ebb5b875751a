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
		notes.Add(note.FlagValues, "The flags %s are no measurements, so they were made missing.", strings.Join(texts, ", "))
	case !measured && (flags != nil || v.Attributes.Numbers("flag_masks") != nil):
		notes.Add(note.Classes, "The values are the codes of classes or flags, not quantities: a mean or a forecast of them means nothing.")
	}
	return notes
}
