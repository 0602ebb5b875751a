package geotiff

import (
	"encoding/json"
	"maps"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/pam"
)

// applySidecars gives the first page what the files beside it say. As in GDAL, they
// overrule the file's own tags.
func (s *stack) applySidecars(file *field.File) {
	aux := pam.Beside(file, min(len(s.bands), s.bands[0].bands))
	maps.Copy(s.items, aux.Whole)
	for i, items := range aux.Bands {
		for name, text := range items {
			s.bands[i].set(name, text)
		}
	}
	s.notes.Extend(aux.Notes...)
	for _, sidecar := range []struct {
		extension string
		apply     func(*field.File) bool
	}{{".aux.json", s.applyTerra}, {".msk", s.applyMask}} {
		if found := file.Sibling(sidecar.extension); found != nil && !sidecar.apply(found) {
			s.notes.Extend(pam.Unfit(found, file))
		}
	}
}

// set gives a band an item, unless text is empty.
func (b *band) set(name, text string) {
	if text == "" {
		return
	}
	if b.items == nil {
		b.items = pam.Items{}
	}
	b.items[name] = text
}

// applyTerra reads the times and units that R's terra keeps beside a file.
func (s *stack) applyTerra(file *field.File) bool {
	var aux map[string]any
	if data, err := file.Bytes(0, file.Size); err != nil || json.Unmarshal(data, &aux) != nil {
		return false
	}
	times, _ := aux["time"].([]any)
	units, _ := aux["unit"].([]any)
	if times != nil && len(times) != len(s.bands) {
		return false
	}
	for i := range s.bands {
		if times != nil {
			step, _ := aux["timestep"].(string)
			s.bands[i].set("date_time", terraTime(textOf(times[i]), step))
		}
		if len(units) > 0 {
			s.bands[i].set("unit", textOf(units[min(i, len(units)-1)]))
		}
	}
	return true
}

func textOf(value any) string {
	if v, ok := value.(float64); ok {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	text, _ := value.(string)
	return text
}

// terraTime returns an ISO date for one of terra's times, or "" if it is no date. terra pads
// no number, writes 0 for the parts that a year or a month lacks, and in its early versions
// gave those two as Unix times.
func terraTime(text, step string) string {
	if step == "raw" || step == "months" {
		return ""
	}
	if n, err := strconv.ParseInt(text, 10, 40); err == nil && step != "" && (n < 1 || n > 9999) {
		c := calendar.Proleptic
		return calendar.Format([]calendar.Date{c.At(c.Seconds(calendar.Date{Year: 1970, Month: 1, Day: 1}) + n)})[0]
	}
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("-: T", r) })
	var n [6]int
	for i, word := range words {
		number, err := strconv.ParseUint(word, 10, 14)
		if err != nil || i == len(n) || len(words[0]) > 4 {
			return text
		}
		n[i] = int(number)
	}
	switch {
	case n[0] == 0 || len(words) == 1 && n[0] < 1000:
		return ""
	case n[1] > 12 || n[2] > 31 || n[3] > 23 || n[4] > 59 || n[5] > 59:
		return text
	}
	return calendar.Format([]calendar.Date{{Year: n[0], Month: max(n[1], 1), Day: max(n[2], 1), Second: n[3]*3600 + n[4]*60 + n[5]}})[0]
}

// applyMask reads GDAL's mask file: a TIFF with one band for all, or one for each.
func (s *stack) applyMask(file *field.File) bool {
	c, directories, err := readDirectories(file)
	if err != nil || len(directories) == 0 {
		return false
	}
	m := s.bands[0].image
	mask, err := newImage(c, directories[0])
	if err != nil || mask.width != m.width || mask.height != m.height || mask.bands != 1 && mask.bands != m.bands {
		return false
	}
	if m.mask, m.maskBand = mask, 0; mask.bands > 1 {
		m.maskBand = ownBand
	}
	return true
}
