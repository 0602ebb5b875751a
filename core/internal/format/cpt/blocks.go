package cpt

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/format/marker"
	"github.com/rastercast/rastercast/core/internal/format/table"
	"github.com/rastercast/rastercast/core/internal/note"
)

// kept are the tags that bear on the values, in lower case and without "cpt:".
const kept field.Words = " field t s nrow ncol row col units missing model level z p m c mode l "

// startedKey holds, among the tags of a block that inherits its start, the date for which that start was given.
const startedKey = "started"

// block is a line of tags and the rows under it: one map, or all the steps of some stations or indices.
type block struct {
	tags map[string]string
	line int
	// headings are the longitudes, or the names of the stations or the indices.
	headings []string
	// names, if not nil, are those of stations whose headings are their numbers.
	names []string
	x, y  []float64
	// times has a grid's one date, or a date for each row.
	times  []string
	values []float64
	rows   int
}

func (b *block) isGrid() bool { return !strings.EqualFold(b.tags["row"], "T") }

// parser gathers the blocks of a file.
type parser struct {
	file      *field.File
	separator byte
	// old says that there are no tags: a block starts with its date.
	old    bool
	blocks []*block
	open   *block
	// listed is how many dates the file announces above its blocks.
	listed int
	notes  note.List
}

func (p *parser) fault(line int, rest string, args ...any) error {
	return p.file.Fault(fault.BadFile, "has a problem on line %d: "+rest, append([]any{line}, args...)...)
}

func trimEnd(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func isBlank(cell string) bool { return cell == "" }

// words returns the cells that are filled, split at any spaces that some programs put among their tabs.
func words(cells []string) []string { return strings.Fields(strings.Join(cells, " ")) }

func (p *parser) row(line int, cells []string) error {
	first := strings.ToLower(cells[slices.IndexFunc(cells, func(cell string) bool { return cell != "" })])
	keyword, isTag := strings.CutPrefix(strings.Fields(first + " .")[0], "cpt:")
	b := p.open
	switch {
	case strings.HasPrefix(first, "xmlns"):
	case (isTag || strings.HasPrefix(first, "cf:")) && strings.Contains(strings.Join(cells[:min(2, len(cells))], ""), "="):
		return p.start(line, tagsIn(strings.Join(cells, string(p.separator))))
	case isTag && keyword == "t":
		p.listed = len(words(cells)) - 1
	case isTag && keyword == "name" && b != nil && len(cells) == len(b.headings)+1 && !slices.Contains(cells, ""):
		b.names = slices.Clone(cells[1:])
	case isTag && b != nil && !b.isGrid() && b.headings != nil:
		return p.describe(line, keyword, words(cells)[1:])
	case p.old && strings.ContainsFunc(strings.Join(cells[:min(2, len(cells))], ""), isLetter) && p.startsOld(cells):
		date, longitudes := oldHeading(cells)
		if err := p.start(line, map[string]string{"t": date}); err != nil {
			return err
		}
		return p.head(line, longitudes)
	case b == nil:
		if numbers, _ := degreesOf(words(cells)); len(numbers) > 1 {
			return p.fault(line, "it has numbers, and no line of tags such as cpt:field comes before it. Correct the line above")
		}
	case b.headings == nil:
		return p.head(line, cells)
	default:
		return p.addRow(line, cells)
	}
	return nil
}

func (p *parser) startsOld(cells []string) bool {
	date, _ := oldHeading(cells)
	return date != ""
}

// tagsIn reads "cpt:field=prcp, cpt:T=2001-01". A tag ends where the next starts, as files differ in what they put between.
func tagsIn(line string) map[string]string {
	tags := map[string]string{}
	for piece := range strings.SplitSeq(strings.NewReplacer("CPT:", "cpt:", "Cpt:", "cpt:", "cf:", "cpt:cf").Replace(line), "cpt:") {
		key, value, _ := strings.Cut(piece, "=")
		if key = strings.ToLower(strings.TrimSpace(key)); kept.Has(key) {
			tags[key] = strings.Trim(value, ",;|\" \t\u00a0")
		}
	}
	return tags
}

// start begins a block. Tags that it leaves out are as they were in the block before.
func (p *parser) start(line int, own map[string]string) error {
	if len(own) == 0 {
		return nil // cpt:nfields and cpt:ncats tell nothing that the blocks do not.
	}
	if p.open != nil && p.open.headings == nil && p.open.tags["t"] == "" {
		maps.Copy(p.open.tags, own)
		return nil
	}
	if err := p.finish(false); err != nil {
		return err
	}
	tags := map[string]string{}
	if n := len(p.blocks); n > 0 {
		// Fields may take turns, and one's marker and units are not another's.
		previous := p.blocks[n-1]
		for i := n - 1; i >= max(0, n-maxVariables) && own["field"] != "" && previous.tags["field"] != own["field"]; i-- {
			previous = p.blocks[i]
		}
		if tags = maps.Clone(previous.tags); tags["field"] != cmp.Or(own["field"], tags["field"]) {
			last := p.blocks[n-1].tags
			tags = map[string]string{"t": last["t"], "row": last["row"], "col": last["col"], "missing": last["missing"]}
		}
	}
	if maps.Copy(tags, own); own["s"] != "" {
		delete(tags, startedKey)
	} else if n := len(p.blocks); n > 0 && tags["s"] != "" && tags[startedKey] == "" && p.blocks[n-1].times != nil {
		tags[startedKey] = p.blocks[n-1].times[0]
	}
	p.open = &block{tags: tags, line: line}
	if row := strings.ToLower(tags["row"]); row != "" && !field.Words(" t y lat latitude ").Has(row) {
		return p.file.Fault(fault.Unsupported, "has rows of %q on line %d, which are neither latitudes nor dates: open the data that CPT made it from", tags["row"], line)
	}
	return nil
}

func degreesOf(cells []string) (degrees []float64, bad int) {
	degrees = make([]float64, len(cells))
	for i, cell := range cells {
		var ok bool
		if degrees[i], ok = table.Degrees(cell); !ok {
			return nil, i
		}
	}
	return degrees, -1
}

// head takes the row of longitudes or of names.
func (p *parser) head(line int, cells []string) error {
	b := p.open
	want, _ := strconv.Atoi(b.tags["ncol"])
	// Between tabs, a name may have spaces in it.
	if b.headings = slices.DeleteFunc(slices.Clone(cells), isBlank); b.isGrid() || len(b.headings) < want {
		b.headings = words(cells)
	}
	if len(b.headings) == want+1 && want > 0 && (!b.isGrid() || b.headings[0] > "9") {
		b.headings = b.headings[1:] // A word in the corner.
	}
	if len(b.headings) == 0 || want > 0 && len(b.headings) != want {
		return p.fault(line, "it has %d headings and cpt:ncol says %d. Correct one of them; a name takes _ for a space", len(b.headings), want)
	}
	if !b.isGrid() {
		return nil
	}
	if b.tags["t"] != "" {
		b.times = []string{b.tags["t"]}
	}
	return p.describe(line, "x", b.headings)
}

// describe takes a row of longitudes or latitudes, and passes over others, such as cpt:elev.
func (p *parser) describe(line int, keyword string, cells []string) error {
	b := p.open
	axis, limit := &b.x, 720.0
	switch keyword {
	case "x", "lon", "long", "longitude":
	case "y", "lat", "latitude":
		axis, limit = &b.y, 90.5
	default:
		return nil
	}
	degrees, bad := degreesOf(cells)
	if bad < 0 {
		bad = slices.IndexFunc(degrees, func(v float64) bool { return math.Abs(v) > limit })
	}
	if bad >= 0 {
		return p.fault(line, "%q is not a possible longitude or latitude. Give a decimal number, and check which row is which", cells[bad])
	}
	if *axis = degrees; len(degrees) != len(b.headings) {
		return p.fault(line, "it has %d positions for %d stations. Give one for each", len(degrees), len(b.headings))
	}
	return nil
}

func (p *parser) addRow(line int, cells []string) error {
	b, width := p.open, len(p.open.headings)+1
	// An empty cell between separators is a missing value.
	if len(cells) < width || cells[0] == "" || len(trimEnd(cells)) > width {
		cells = words(cells)
	}
	if len(cells) == 0 {
		return nil
	}
	y, isLatitude := table.Degrees(cells[0])
	isKey := b.isGrid() && isLatitude && math.Abs(y) <= 90.5 || !b.isGrid() && dates.Is(cells[0])
	want, _ := strconv.Atoi(b.tags["nrow"])
	switch {
	case !isKey && want > 0 && b.rows >= want && cells[0] > "9":
		p.notes.Add(note.RowsPassedOver, "case", "below_block")
		return nil
	case !isKey && b.isGrid():
		return p.fault(line, "it starts with %q, which is not a latitude. Correct the row, or the tags above it", cells[0])
	case !isKey:
		return p.fault(line, `it starts with %q, which is not a date. Write it like "1991-06" or "1991-06/09"`, cells[0])
	case len(cells) < width || len(trimEnd(cells)) > width:
		return p.fault(line, "it has %d values and its block has %d columns. If the file was cut short, copy it again; write the cpt:missing value for a gap", len(cells)-1, width-1)
	case b.isGrid():
		b.y = append(b.y, y)
	default:
		b.times = append(b.times, cells[0])
	}
	b.rows++
	for _, cell := range cells[1:width] {
		v, ok := table.Number(cell)
		if !ok {
			return p.fault(line, "%q is not a number. Correct it, or write the cpt:missing value", cell)
		}
		b.values = append(b.values, v)
	}
	return nil
}

// finish checks the open block, if there is one, and blanks its missing values.
func (p *parser) finish(last bool) error {
	b := p.open
	if b == nil {
		return nil
	}
	want, _ := strconv.Atoi(b.tags["nrow"])
	if p.old && p.blocks != nil {
		want = p.blocks[0].rows
	}
	switch {
	case b.rows < max(want, 1) && last:
		return p.file.Truncated()
	case b.rows < max(want, 1) || b.isGrid() && want > 0 && b.rows != want:
		return p.fault(b.line, "its block has %d rows and should have %d. Correct the rows, or cpt:nrow", b.rows, want)
	case !b.isGrid() && (b.x == nil) != (b.y == nil), strings.EqualFold(b.tags["col"], "station") && b.x == nil:
		return p.fault(b.line, "its stations lack a row cpt:X or cpt:Y. Add both below their names")
	}
	missing, ok := table.Number(strings.TrimSuffix(b.tags["missing"], "."))
	if !ok {
		return p.fault(b.line, "cpt:missing is %q, which is not a number. Correct it", b.tags["missing"])
	}
	marker.DropListed(b.values, []float64{missing}, 0, 0)
	p.blocks, p.open = append(p.blocks, b), nil
	return nil
}
