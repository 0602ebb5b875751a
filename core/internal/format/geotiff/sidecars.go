package geotiff

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// The items that only a sidecar gives. No name in a file's own tag is in upper case.
const (
	itemNoData    = "NoDataValue"
	itemSystem    = "SRS"
	itemTransform = "GeoTransform"
)

// applySidecars gives the first page what the files beside it say. As in GDAL, they
// overrule the file's own tags.
func (s *stack) applySidecars(file *field.File) {
	for _, sidecar := range []struct {
		extension string
		apply     func(*field.File) bool
	}{{".aux.xml", s.applyPAM}, {".aux.json", s.applyTerra}, {".msk", s.applyMask}} {
		if found := file.Sibling(sidecar.extension); found != nil && !sidecar.apply(found) {
			s.notes.Add(note.SidecarPassedOver, "%s is damaged or does not fit %s, so nothing in it was applied.", found.Base(), file.Base())
		}
	}
}

// set gives a band an item, unless text is empty.
func (b *band) set(name, text string) {
	if text == "" {
		return
	}
	if b.items == nil {
		b.items = items{}
	}
	b.items[name] = text
}

// applyPAM reads GDAL's "persistent auxiliary metadata".
func (s *stack) applyPAM(file *field.File) bool {
	data, err := file.Bytes(0, file.Size)
	xml := field.Text(data)
	if err != nil || !strings.Contains(xml, "<PAMDataset") || !strings.Contains(xml, "</PAMDataset>") && !strings.Contains(xml, "<PAMDataset />") {
		return false
	}
	sections := strings.Split(xml, "<PAMRasterBand")
	var outside strings.Builder
	outside.WriteString(sections[0])
	for _, section := range sections[1:] {
		own, after, _ := strings.Cut(section, "</PAMRasterBand>")
		outside.WriteString(after)
		tag, _, _ := strings.Cut(own, ">")
		n, err := strconv.Atoi(attribute(tag, "band"))
		if err != nil || n < 1 || n > min(len(s.bands), s.bands[0].bands) {
			continue
		}
		b := &s.bands[n-1]
		eachEntry(own, b.set)
		for _, name := range []string{"Description", "Scale", "Offset", "UnitType"} {
			b.set(strings.ToLower(name), element(own, name))
		}
		b.set(itemNoData, element(own, itemNoData))
	}
	eachEntry(outside.String(), func(name, text string) { s.items[name] = text })
	for _, name := range []string{itemSystem, itemTransform} {
		s.items[name] = element(outside.String(), name)
	}
	return true
}

// eachEntry visits the metadata in a part of a PAM file.
func eachEntry(xml string, visit func(name, text string)) {
	for _, entry := range strings.Split(xml, "<MDI ")[1:] {
		tag, text := tagAndText(entry)
		visit(attribute(tag, "key"), text)
	}
}

// element returns the text of the first element of that name, or "".
func element(xml, name string) string {
	for _, rest := range strings.Split(xml, "<"+name)[1:] {
		if tag, text := tagAndText(rest); tag == "" || tag[0] == ' ' {
			return text
		}
	}
	return ""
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
