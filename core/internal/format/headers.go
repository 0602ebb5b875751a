package format

import (
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/raw"
)

const (
	headerExtensions field.Words = " .hdr .grd .ctl "
	// dataExtensions are those that the data of a .hdr file take, if any.
	dataExtensions = ".bil .bsq .bip .flt .dat .img .envi .raw .bin .gri"
	// extras end the names of what comes with a .bil file: statistics, colours, and PRISM's lists.
	extras = ".stx .sta .clr .blw .info.txt .stn.csv"
	// maxHeaderSize is room for the names of a few hundred thousand bands.
	maxHeaderSize = 8 << 20
)

// pairHeaders joins each text header with the bare numbers that it describes, and returns
// the sources with one in place of each such set.
func pairHeaders(sources []*Source) ([]*Source, error) {
	var p *pairing
	for _, s := range sources {
		extension := path.Ext(s.plainName())
		if !headerExtensions.Has(extension) || s.kind() != kindData || s.Dataset != nil || s.Size > maxHeaderSize {
			continue
		}
		data, err := s.Bytes(0, s.Size)
		if err != nil {
			return nil, err
		}
		format := raw.Detect(extension, string(data))
		if format == "" {
			continue
		}
		if p == nil {
			p = newPairing(sources)
		}
		if format != raw.GrADS {
			p.header(s, format, field.Text(data))
		} else if err := p.control(s, field.Text(data)); err != nil {
			return nil, err
		}
	}
	if p == nil {
		return sources, nil
	}
	return slices.DeleteFunc(slices.Clone(sources), func(s *Source) bool { return p.spent[s] }), nil
}

type pairing struct {
	// byName has the plain names, and byBase the same without their folders.
	byName, byBase map[string]*Source
	// spent are the sources that another one reads.
	spent map[*Source]bool
}

func newPairing(sources []*Source) *pairing {
	p := &pairing{map[string]*Source{}, map[string]*Source{}, map[*Source]bool{}}
	for _, s := range sources {
		p.byName[slashed(s.plainName())], p.byBase[path.Base(slashed(s.plainName()))] = s, s
	}
	return p
}

func slashed(name string) string { return path.Clean(strings.ReplaceAll(name, `\`, "/")) }

// header finds a.bil for a.hdr or a.bil.hdr, and a.gri for a.grd.
func (p *pairing) header(h *Source, format, text string) {
	name := slashed(h.plainName())
	stem, extensions := strings.TrimSuffix(name, path.Ext(name)), append(strings.Fields(dataExtensions), "")
	if format == raw.RRaster {
		extensions = []string{".gri"}
	}
	// ENVI writes a header beside a GeoTIFF too.
	if p.byName[stem+".tif"] != nil && format == raw.ENVI && strings.Contains(text, "TIFF") || path.Ext(stem) == ".tif" {
		p.spent[h] = true
		return
	}
	i := slices.IndexFunc(extensions, func(extension string) bool { return p.byName[stem+extension] != nil })
	if i < 0 {
		h.open = func(field.Hints) ([]*field.Field, error) {
			return nil, field.NoData(h.Fail(fault.HeaderAlone, "format", format))
		}
		return
	}
	data := p.byName[stem+extensions[i]]
	data.Format, p.spent[h] = format, true
	data.open = func(hints field.Hints) ([]*field.Field, error) { return raw.Open(format, text, &data.File, hints) }
	for extra := range strings.FieldsSeq(extras) {
		p.spent[p.byName[stem+extra]] = true
	}
}

// control opens a .ctl file at once, as only that tells which files it names.
func (p *pairing) control(s *Source, text string) error {
	c := raw.ReadControl(&s.File, text)
	if c.OfOtherFormat() && len(p.byName) > 1 {
		p.spent[s] = true
		return nil
	}
	fields, err := c.Open(func(name string) *field.File {
		// A path is often that of the machine where the file was written.
		name = slashed(strings.TrimSuffix(strings.ToLower(name), ".gz"))
		data := p.byName[path.Join(path.Dir(slashed(s.plainName())), name)]
		if data == nil {
			data = p.byBase[path.Base(name)]
		}
		if data == nil || data == s || data.Dataset != nil {
			return nil
		}
		p.spent[data] = true
		return &data.File
	})
	s.Format, s.open = raw.GrADS, func(field.Hints) ([]*field.Field, error) { return fields, err }
	if errors.Is(err, field.ErrNoData) {
		return nil // It may be passed over.
	}
	return err
}
