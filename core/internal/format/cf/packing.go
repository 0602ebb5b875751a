package cf

import (
	"math"
	"strconv"

	"github.com/rastercast/rastercast/core/internal/format/field"
)

// packing turns stored numbers into values.
type packing struct {
	// wrap is added to negative numbers of a type that is really unsigned.
	wrap    float64
	missing []float64
	// low and high limit the stored numbers.
	low, high     float64
	scale, offset float64
	single        bool
}

func packingOf(v *Variable, defaultFill bool) packing {
	a := v.Attributes
	p := packing{scale: a.Number(1, "scale_factor"), offset: a.Number(0, "add_offset"), single: v.Type.Single()}
	if v.Type.Kind == 'i' && v.lower("_Unsigned") == "true" {
		p.wrap = math.Ldexp(1, 8*v.Type.Size)
	}
	if p.scale != 1 || p.offset != 0 {
		// CF gives unpacked values the type of these attributes.
		p.single = p.single && max(a["scale_factor"].Type.Size, a["add_offset"].Type.Size) == 4
	}

	for _, name := range []string{"_FillValue", "missing_value"} {
		for _, fill := range a.Numbers(name) {
			p.missing = append(p.missing, p.stored(v.Type.Round(fill)))
			if v.Type.Size == 8 && v.Type.Kind == 'f' && a[name].Type.Size == 4 {
				p.missing = append(p.missing, widen(fill))
			}
		}
	}
	if defaultFill && len(a.Numbers("_FillValue")) == 0 && v.Type.Size > 1 && p.wrap == 0 {
		p.missing = append(p.missing, defaultFillOf(v.Type))
	}
	p.readRange(v)
	return p
}

func (p *packing) stored(v float64) float64 {
	if v < 0 {
		return v + p.wrap
	}
	return v
}

func (p *packing) dropRange() { p.low, p.high = math.Inf(-1), math.Inf(1) }

func (p *packing) readRange(v *Variable) {
	a := v.Attributes
	p.low, p.high = a.Number(math.Inf(-1), "valid_min"), a.Number(math.Inf(1), "valid_max")
	floating := a["valid_min"].Type.Kind == 'f' || a["valid_max"].Type.Kind == 'f'
	if both := a.Numbers("valid_range"); len(both) == 2 {
		p.low, p.high, floating = both[0], both[1], a["valid_range"].Type.Kind == 'f'
	}
	if floating && v.Type.Kind != 'f' && p.scale != 0 && (p.scale != 1 || p.offset != 0) {
		// A floating-point range on packed integers is in unpacked units, as in NCEP's files.
		low, high := (p.low-p.offset)/p.scale, (p.high-p.offset)/p.scale
		p.low, p.high = math.Round(min(low, high)), math.Round(max(low, high))
		return
	}
	p.low, p.high = p.stored(v.Type.Round(p.low)), p.stored(v.Type.Round(p.high))
	if p.low >= p.high {
		p.dropRange()
	}
}

func defaultFillOf(t field.Type) float64 {
	switch t.Kind {
	case 'f':
		return 9.969209968386869e36
	case 'u':
		return math.Ldexp(1, 8*t.Size) - 1
	}
	return 1 - math.Ldexp(1, 8*t.Size-1)
}

// unpack overwrites stored numbers with their values.
func (p *packing) unpack(values []float64) {
	nan := math.NaN()
	if p.wrap != 0 || !math.IsInf(p.low, -1) || !math.IsInf(p.high, 1) {
		for i, v := range values {
			if values[i] = p.stored(v); values[i] < p.low || values[i] > p.high {
				values[i] = nan
			}
		}
	}
	for k, fill := range p.missing {
		if math.IsNaN(fill) || k > 0 && fill == p.missing[k-1] {
			continue
		}
		for i, v := range values {
			if v == fill {
				values[i] = nan
			}
		}
	}
	if p.scale != 1 || p.offset != 0 {
		for i, v := range values {
			// The conversion forbids a fused multiply-add, so every machine gives the same bits.
			values[i] = float64(v*p.scale) + p.offset
		}
	}
}

// widen returns the float64 that was meant by a float32: 1e20 for 1.00000002e20.
func widen(v float64) float64 {
	wide, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', -1, 32), 64)
	return wide
}
