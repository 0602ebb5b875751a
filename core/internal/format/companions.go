package format

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// kind is what a file's name suggests that it holds, from the likeliest to be data
// to the least.
type kind int

const (
	kindData kind = iota
	kindLog
	kindDocument
	kindHidden
	kindSidecar
)

const (
	// sidecars are the extensions of files that describe the data beside them.
	sidecars  field.Words = " .prj .tfw .wld .xml .ovr .aux .msk .cpg .qml .md5 .sha256 .idx .index "
	documents field.Words = " .json .md .rst .pdf .htm .html .png .jpg .jpeg .svg .gif .bmp .webp .doc .docx .db .ini .py .ipynb .r .sh "
)

func (s *Source) kind() kind {
	switch extension := path.Ext(s.plainName()); {
	case s.Dataset != nil || s.Format != "":
		return kindData
	case sidecars.Has(extension) || strings.HasSuffix(s.plainName(), ".aux.json"):
		return kindSidecar
	case strings.HasPrefix(s.Base(), "."):
		return kindHidden
	case documents.Has(extension):
		return kindDocument
	case extension == ".log":
		return kindLog
	}
	return kindData
}

// plainName returns the name in lower case and without ".gz".
func (s *Source) plainName() string { return strings.TrimSuffix(strings.ToLower(s.Name), ".gz") }

// sift returns the sources to read: those of the likeliest kind, and any log that was
// given by itself, as instruments write their tables to such files. The note names
// those left out that might have been meant as data.
func sift(sources []*Source) (data []*Source, notes note.List) {
	best := slices.MinFunc(sources, func(a, b *Source) int { return cmp.Compare(a.kind(), b.kind()) }).kind()
	var left []string
	for _, s := range sources {
		switch k := s.kind(); {
		case k == best || k == kindLog && !s.Packed:
			data = append(data, s)
		case k == kindLog || k == kindDocument && !s.Packed:
			left = append(left, s.Base())
		}
	}
	if left != nil {
		notes.Add(note.FilePassedOver, "case", "extensions", "names", listOf(len(left), func(i int) string { return left[i] }))
	}
	return data, notes
}

// linkSidecars lets each source find the files beside it: a.asc.prj or a.prj for a.asc.gz. It
// returns a function that notes the sidecars, other than data, for which no reader has asked.
func linkSidecars(sources []*Source) (unread func(data []*Source) note.List) {
	byName, asked := map[string]*Source{}, map[*Source]bool{}
	for _, s := range sources {
		name := s.plainName()
		byName[name] = s
		s.Sibling = func(extension string) *field.File {
			found := cmp.Or(byName[name+extension], byName[strings.TrimSuffix(name, path.Ext(name))+extension])
			if found == nil || found.Dataset != nil || found.Size > maxSidecar {
				return nil
			}
			asked[found] = true
			return &found.File
		}
		s.Sidecar = func(extension string) string { return sidecarText(s.Sibling(extension)) }
	}
	return func(data []*Source) (notes note.List) {
		for _, s := range data {
			asked[s] = true
		}
		left := slices.DeleteFunc(slices.Clone(sources), func(s *Source) bool {
			return asked[s] || s.kind() != kindSidecar || strings.HasPrefix(s.Base(), ".")
		})
		if len(left) > 0 {
			notes.Add(note.SidecarPassedOver, "case", "unread", "names", listOf(len(left), func(i int) string { return left[i].Base() }))
		}
		return notes
	}
}

// maxSidecar leaves room for GDAL's histograms of thousands of bands.
const maxSidecar = 64 << 20

func sidecarText(s *field.File) string {
	if s == nil {
		return ""
	}
	data, err := s.Bytes(0, s.Size)
	if err != nil {
		return ""
	}
	return field.Text(data)
}
