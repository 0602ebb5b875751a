// Package marker finds the numbers that stand for a missing value though the file does
// not say so: customary ones, such as -9999, that lie far from all the other values.
//
// Values are judged as they stream past, so that none need be kept. The range of the
// data only grows, so a suspect can turn out to be data but data never a marker: when
// one that was blanked turns out so, Watch.Mistaken asks for the values again.
package marker

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/note"
)

// customary are the markers that data sets are known to use. 99 and 255 are left out:
// counts and classes hold them by right, however far from the other values.
var customary = []float32{
	-99, -99.9, -99.99, -999, -999.9, -999.99, -999.999, -9999, -9999.9, -9999.99, -9999.999, -99999, -99999.9, -99999.99,
	-999999, -999999.9, -9999999, -9999999.9, -99999999, -9.99e8, -999999999, -1e10,
	999, 999.9, 9999, 9999.9, 9999.99, 99999, 99999.9, 999999, 1e10, 1e15,
	-32768, -32767, -32766, 32767, 65535, math.MinInt32, math.MaxInt32,
	-3000, -28672, // MODIS's vegetation indices and reflectances
	-8888, 8888, // Not measured, in station records
}

// iceMarker is HadISST's, for a sea under ice. It counts only unscaled: as a stored number it is often a true -1 or -10.
const iceMarker = -1000

// imdMarker is that of India's gridded temperatures. It counts only side by side with itself: alone, it is a storm.
const imdMarker = 99.9

// Fill values, such as 1e20, 9.96921e36 and -3.4e38, are known by their size. A file has few,
// and no other value comes near them; data of that size vary.
const (
	smallestFill = 0.99e20
	largestValue = 1e15
	mostFills    = 3
	// sureFill is past any data, so it is a marker even in a field that holds nothing else.
	sureFill = 9e36
)

// suspect is a value that may be a marker. It is compared as a float32, which it often was.
type suspect struct {
	key             float32
	value           float64
	blanked, isData bool
}

// Watch judges the values of one variable.
type Watch struct {
	// low and high are the range of the values that are above suspicion.
	low, high float64
	suspects  []suspect
	fills     int
}

// NewWatch returns a Watch that has seen nothing.
func NewWatch() *Watch { return &Watch{low: math.Inf(1), high: math.Inf(-1)} }

// Blank overwrites with NaN the values that look like markers so far. scale is a factor
// by which the stored numbers have been multiplied, or 0.
func (w *Watch) Blank(values []float64, scale float64) {
	if !isRound(scale) {
		scale = 1
	}
	found, last := false, math.NaN()
	for i, v := range values {
		if v >= w.low && v <= w.high || v-v != 0 || v == last {
			continue
		}
		if last = v; w.isSuspect(v, scale, i+1 < len(values) && values[i+1] == v) {
			found = true
		} else {
			w.low, w.high = min(w.low, v), max(w.high, v)
		}
	}
	for i := range w.suspects {
		s := &w.suspects[i]
		if s.isData = s.isData || !w.isFar(s.value); found && !s.isData {
			s.blanked = blank(values, s.key) || s.blanked
		}
	}
}

// isRound reports whether a scale was chosen by a person. One that was fitted to the data
// puts their largest value on the limit of the stored type, where a marker would be.
func isRound(scale float64) bool {
	digits, _, _ := strings.Cut(strconv.FormatFloat(scale, 'e', -1, 32), "e")
	return scale > 0 && len(digits) <= len("2.5")
}

func (w *Watch) isSuspect(v, scale float64, repeats bool) bool {
	key := float32(v)
	if slices.ContainsFunc(w.suspects, func(s suspect) bool { return s.key == key }) {
		return true
	}
	switch stored := v / scale; {
	case math.Abs(v) >= smallestFill:
		if w.fills++; w.fills > mostFills {
			return false
		}
	case slices.Contains(customary, key), key == iceMarker, key == imdMarker && repeats:
	case scale == 1 || !slices.Contains(customary, float32(math.Round(stored))) || math.Abs(stored-math.Round(stored)) > 0.01:
		return false
	}
	w.suspects = append(w.suspects, suspect{key: key, value: v})
	return true
}

// isFar reports whether v lies past the data by half its own size, or apart from them by
// a quarter of it and by more than their whole range, as 9999 does from pressures in Pa.
func (w *Watch) isFar(v float64) bool {
	size := math.Abs(v)
	switch {
	case w.low > w.high:
		return true
	case size >= smallestFill:
		return max(-w.low, w.high) < largestValue
	}
	gap, outward := max(w.low-v, v-w.high), (v < w.low) == (v < 0)
	return outward && gap >= size/2 || gap > max(size/4, w.high-w.low)
}

func blank(values []float64, key float32) (found bool) {
	nan := math.NaN()
	for i, v := range values {
		if float32(v) == key {
			values[i], found = nan, true
		}
	}
	return found
}

// Mistaken reports whether something was blanked that has turned out to be data. Ask when all
// values have been seen. If so they must go through Blank again, which will then leave it be.
func (w *Watch) Mistaken() bool {
	mistaken := false
	for i := range w.suspects {
		s := &w.suspects[i]
		// With nothing to lie far from, 999 may well be a pressure.
		if size := math.Abs(s.value); w.low > w.high && size < sureFill && (s.value > 0 || size >= smallestFill) {
			s.isData = true
		}
		if s.blanked && s.isData {
			s.blanked, mistaken = false, true
		}
	}
	return mistaken
}

// Notes names the values that were blanked.
func (w *Watch) Notes() (notes note.List) {
	for _, s := range w.suspects {
		if s.blanked {
			notes.Extend(Note(s.value))
		}
	}
	return notes
}

// Text writes a marker with the digits that a person would type.
func Text(v float64) string {
	switch size := math.Abs(v); {
	case size < 1e10 && v == math.Trunc(v):
		return strconv.FormatFloat(v, 'f', 0, 64)
	case size > math.MaxFloat32:
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 32)
}

// Drop overwrites with NaN the markers among values that are all at hand.
func Drop(values []float64) note.List {
	// A first pass over copies settles what is data.
	w, piece := NewWatch(), make([]float64, min(len(values), 4096))
	for chunk := range slices.Chunk(values, 4096) {
		w.Blank(piece[:copy(piece, chunk)], 0)
	}
	w.Mistaken()
	w.Blank(values, 0)
	return w.Notes()
}

// DropListed overwrites with NaN the values that are among markers, as they are or as they
// were stored: before they were multiplied by scale, unless that is 0, and offset was added.
func DropListed(values, markers []float64, scale, offset float64) {
	for _, m := range markers {
		unpacked := m
		if scale != 0 {
			unpacked = float64(m*scale) + offset
		}
		// A number that passed through float32 is off by so much; whole numbers must match exactly.
		slack := math.Abs(m) / (1 << 23)
		if m == math.Trunc(m) && math.Abs(m) < 1<<32 {
			slack = min(slack, 0.25)
		}
		single := float64(float32(m))
		for i, v := range values {
			if math.Abs(v-m) <= slack || v == single || v == unpacked {
				values[i] = math.NaN()
			}
		}
	}
}

// Note says that a value was taken to mean missing. It has the digits that Text gives.
func Note(v float64) note.Note {
	short, _ := strconv.ParseFloat(Text(v), 64)
	return note.New(note.MissingMarker, "value", short)
}
