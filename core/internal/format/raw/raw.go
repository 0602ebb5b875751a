// Package raw reads bare arrays of numbers that a text file beside them describes: ENVI's
// and ESRI's .hdr, the .grd of R's raster package, and GrADS's .ctl.
package raw

import (
	"math"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/field"
)

// The formats, as inspect names them.
const (
	ENVI    = "ENVI"
	ESRI    = "ESRI binary"
	RRaster = "R raster"
	GrADS   = "GrADS"
)

// Detect returns the format of a header, or "" if text is none. Other formats use the same extensions.
func Detect(extension, text string) string {
	text = strings.ToLower(text)
	switch {
	case extension == ".hdr" && strings.HasPrefix(strings.TrimLeft(text, "\ufeff \t\r\n"), "envi"):
		return ENVI
	case extension == ".hdr" && strings.Contains(text, "nrows") && strings.Contains(text, "ncols"):
		return ESRI
	case extension == ".grd" && strings.Contains(text, "[georeference]"):
		return RRaster
	case extension == ".ctl" && strings.Contains(text, "dset"):
		return GrADS
	}
	return ""
}

// Open returns the variables in data, of which text is the header in any format but GrADS.
func Open(format, text string, data *field.File, hints field.Hints) ([]*field.Field, error) {
	h := &header{file: data, entries: map[string]string{}}
	describe := h.envi
	switch format {
	case ESRI:
		describe = h.esri
	case RRaster:
		describe = h.rraster
	}
	m := describe(text)
	if h.err != nil {
		return nil, h.err
	}
	return m.fields(data, hints)
}

// header is the entries of a header by their lower-case names. It keeps the first fault that is found in them.
type header struct {
	file    *field.File
	entries map[string]string
	err     error
}

func (h *header) fail(err error) {
	if h.err == nil {
		h.err = err
	}
}

func (h *header) bad(name string) { h.fail(h.file.Damaged("its header has no valid " + name)) }

func (h *header) has(name string) bool { return h.entries[name] != "" }

func (h *header) word(name string) string { return strings.ToLower(h.entries[name]) }

// parse returns the finite number in text, which is part of the named entry.
func (h *header) parse(name, text string) float64 {
	v, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), ",", ".", 1), 64)
	if err != nil || v-v != 0 {
		h.bad(name)
		return 0
	}
	return v
}

func (h *header) number(name string, otherwise float64) float64 {
	if !h.has(name) {
		return otherwise
	}
	return h.parse(name, h.entries[name])
}

// maxBytes bounds any count, so that sums of a few products of them cannot overflow.
const maxBytes = 1 << 40

// count returns a whole number from 0. An entry that is needed has -1 for otherwise.
func (h *header) count(name string, otherwise int64) int64 {
	return h.whole(name, h.number(name, float64(otherwise)))
}

func (h *header) whole(name string, v float64) int64 {
	if v < 0 || v > maxBytes || v != math.Floor(v) {
		h.bad(name)
		return 0
	}
	return int64(v)
}

// marker returns the value that stands for missing ones, or NaN.
func (h *header) marker(name string) float64 {
	switch h.word(name) {
	case "nan", "-nan", "na", "inf", "-inf":
		return math.NaN()
	}
	return h.number(name, math.NaN())
}

// blank makes NaN of the values that equal marker, as the type holds it.
func blank(values []float64, t field.Type, marker float64) {
	// Headers give huge markers with few digits: -3.4e+38 stands for the lowest float32.
	slack := 0.0
	if math.Abs(marker) > 1e19 {
		slack = math.Abs(marker) / 10
	} else {
		marker = t.Round(marker)
	}
	for i, v := range values {
		if math.Abs(v-marker) <= slack {
			values[i] = math.NaN()
		}
	}
}
