package table

import (
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/dates"
	"github.com/rastercast/rastercast/core/internal/format/field"
)

// role is what a column is for.
type role int

const (
	roleValue role = iota
	roleLon
	roleLat
	roleX
	roleY
	roleDate
	roleTime
	roleYear
	roleMonth
	roleDay
	roleDayOfYear
	roleHour
	roleMinute
	roleStep
	roleStation
	roleID
	roleLevel
	roleVariable
	roleUnits
	roleCalendar
	roleCRS
	roleLayout
	rolePrecision
	roleVersion
	roleIgnored
	roles
)

// roleNames are in lower case, without spaces or punctuation.
var roleNames = [roles]field.Words{
	roleLon:       " lon long longitude lng longitud länge laenge längengrad ",
	roleLat:       " lat latitude latitud breite breitengrad ",
	roleX:         " x easting xcoord coordx utmx pointx ",
	roleY:         " y northing ycoord coordy utmy pointy ",
	roleDate:      " date dates datetime timestamp validtime validdate obsdate observationdate yearmonth period yyyymm yyyymmdd fecha datum messdatum ",
	roleTime:      " time times zeit uhrzeit hora heure temps tiempo ",
	roleYear:      " year yr yyyy jahr año ano anno année annee ",
	roleMonth:     " month mon mo mm monat mes mês mese mois ",
	roleDay:       " day dy dd tag día dia giorno jour ",
	roleDayOfYear: " doy dayofyear yday ",
	roleHour:      " hour hr hh stunde ",
	roleMinute:    " minute ",
	roleStep:      " step timestep ",
	roleStation:   " station stations stationid stationsid stationname stationcode stn site siteid sitename name label location city estacion estación ",
	roleID:        " id cell cellid point pointid pixel code ",
	roleLevel:     " level lev plev zlev depth pressurelevel altitude height member ",
	roleVariable:  " variable parameter element ",
	roleUnits:     " units unit ",
	roleCalendar:  " calendar ",
	roleCRS:       " crs ",
	roleLayout:    " layout ",
	rolePrecision: " rastercastprecision ",
	roleVersion:   " rastercastformat ",
	roleIgnored:   " index unnamed0 fid objectid systemindex geo rastercastmodel rastercastoptions ",
}

// qualifiers may stand beside the name of a position or a time: "lat_dd", "Time UTC".
const qualifiers field.Words = " deg degree degrees decimal dd wgs84 utc gmt local north east n e "

type column struct {
	// title is the whole heading: a name, and perhaps units in brackets.
	title, name, units string
	role               role
	tally              tally
}

func columnOf(title string) column {
	c := column{title: unguard(title), name: unguard(title)}
	if open := strings.LastIndexAny(c.name, "(["); open > 0 && strings.ContainsAny(c.name[len(c.name)-1:], ")]") {
		c.name, c.units = trim(c.name[:open]), trim(c.name[open+1:len(c.name)-1])
	}
	whole, bare := "", ""
	for _, word := range strings.FieldsFunc(strings.ToLower(c.name), func(r rune) bool { return strings.ContainsRune(" _-./:#°\r\n\u00a0", r) }) {
		if whole += word; !qualifiers.Has(word) {
			bare += word
		}
	}
	for r, names := range roleNames {
		if names.Has(whole) || role(r) <= roleTime && names.Has(strings.TrimPrefix(bare, "decimal")) {
			c.role = role(r)
		}
	}
	if c.name == "" {
		c.role = roleIgnored
	}
	return c
}

// header is the columns of a table, and where its rows start.
type header struct {
	columns []column
	// at gives the first column of each role, or -1.
	at [roles]int
	// x and y are the columns of the positions.
	x, y int
	body scanner
}

const (
	separators = ",;\t| "
	// maxTitles is how many rows may come before the header.
	maxTitles = 200
)

// index finds the columns by their roles, and reports whether they give positions.
func (h *header) index() bool {
	for r := range h.at {
		h.at[r] = slices.IndexFunc(h.columns, func(c column) bool { return c.role == role(r) })
	}
	if h.x, h.y = h.at[roleLon], h.at[roleLat]; h.x < 0 || h.y < 0 {
		h.x, h.y = h.at[roleX], h.at[roleY]
	}
	return h.x >= 0 && h.y >= 0
}

// findHeader takes the first row that names the two positions and has numbers
// under them, with the first separator that gives one. With comments, that
// row may be one, as NumPy writes it.
func findHeader(text string, comments bool) *header {
	var bare *header
	for _, separator := range []byte(separators) {
		s := scanner{rest: text, separator: separator, comments: comments}
		for row := 0; row < maxTitles && s.scan(); row++ {
			h := &header{body: s}
			h.body.cells, h.body.comments = nil, false
			for _, title := range s.cells {
				h.columns = append(h.columns, columnOf(title))
			}
			if !h.index() || len(h.columns) < 3 {
				continue
			}
			if h.hasRowNames() {
				h.columns = append([]column{{role: roleIgnored}}, h.columns...)
				h.index()
			}
			if h.findRows() {
				return h
			}
			if bare == nil && separator != ' ' {
				bare = h
			}
		}
	}
	return bare
}

// hasRowNames recognises R's habit of numbering the rows in a column without a title.
func (h *header) hasRowNames() bool {
	s := h.first()
	start := s.cell(0)
	return len(s.cells) == len(h.columns)+1 && s.cell(len(h.columns)) != "" && s.scan() && field.Words(" 0,1 1,2 ").Has(start+","+s.cell(0))
}

func (h *header) isData(s *scanner) bool {
	var t tally
	for _, position := range []int{h.x, h.y} {
		digits, _ := splitHemisphere(s.cell(position))
		t.add(digits, 0)
	}
	return t.numbers > 0
}

// findRows moves past a row of units, such as ERDDAP writes, and reports whether data follows.
func (h *header) findRows() bool {
	s := h.body
	if !s.scan() {
		return false
	}
	if h.isData(&s) {
		return true
	}
	units, after := slices.Clone(s.cells), s
	if columnOf(s.cell(h.x)).role != roleValue && s.cell(h.x) != "" || !s.scan() || !h.isData(&s) {
		return false
	}
	for i := range min(len(units), len(h.columns)) {
		if text := strings.Trim(units[i], "()[]-="); text != "" {
			h.columns[i].units = text
		}
	}
	h.body, h.body.cells = after, nil
	return true
}

// first returns the first row of data.
func (h *header) first() *scanner {
	s := h.body
	s.scan()
	return &s
}

// settleRoles corrects the roles that the names alone gave, from the first row.
func (h *header) settleRoles() {
	row := h.first()
	if h.at[roleVersion] >= 0 {
		// In an export, whatever lies between the positions and the version is a value.
		for i := max(h.x, h.y) + 1; i < h.at[roleVersion]; i++ {
			if title := h.columns[i].title; title != "" {
				h.columns[i] = column{name: title, title: title}
			}
		}
		for i := h.at[roleVersion]; i < len(h.columns); i++ {
			if c := &h.columns[i]; c.role == roleValue && strings.HasPrefix(c.title, settingPrefix) {
				c.role = roleIgnored
			}
		}
		h.index()
		return
	}
	dated := slices.Max(h.at[roleDate:roleStep+1]) >= 0
	for i := range h.columns {
		c, cell := &h.columns[i], row.cell(i)
		_, numeric := parseNumber(strings.Replace(cell, ",", ".", 1), '.')
		switch isDate := dates.Is(cell) && !numeric; {
		case len(c.name) == 2 && c.role >= roleMonth && c.role <= roleHour && h.at[roleYear] < 0:
			c.role = roleValue // Millimetres, or the direction of the wind.
		case c.role >= roleMonth && c.role <= roleDay && h.at[roleYear] < 0 && h.at[roleDate] < 0 && h.at[roleTime] < 0:
			c.role = roleDate
		case c.role == roleTime && h.at[roleDate] >= 0 && isDate:
			h.columns[h.at[roleDate]].role = roleIgnored
		case !dated && (c.role == roleValue || c.role == roleIgnored) && isDate, !dated && c.name == "t" && len(h.columns) > 3:
			c.role, dated = roleDate, true
		}
	}
	h.index()
}

// transposed returns a table that has a column for each place, with its longitude
// and latitude in rows above the dates, as one with a row for each; or "".
func transposed(text string) string {
	for _, separator := range []byte(separators) {
		s := scanner{rest: text, separator: separator}
		var rows [][]string
		var h header
		for (len(rows) < 8 || h.index()) && s.scan() {
			if len(s.cells) < 2 || s.filled() < 2 && !dates.Is(s.cells[0]) {
				continue
			}
			rows = append(rows, slices.Clone(s.cells))
			if len(rows) <= 8 {
				h.columns = append(h.columns, columnOf(s.cells[0]))
			}
		}
		if !h.index() || len(rows)*len(rows[0]) > 2*len(text) {
			continue
		}
		if r := h.columns[0].role; r == roleIgnored || r == roleDate || r == roleTime {
			rows[0][0] = "station"
		}
		var out []byte
		for i := range rows[0] {
			for _, row := range rows {
				if i < len(row) {
					out = append(out, quote(row[i])...)
				}
				out = append(out, '\t')
			}
			out = append(out, '\n')
		}
		return string(out)
	}
	return ""
}

func noHeader(file *field.File, text string) error {
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	if line == "" {
		return field.NoData(file.Fault(fault.BadFile, "is empty but for white space: download or copy it again"))
	}
	err := file.Fault(fault.BadFile, `has no header row that names the columns of longitude and latitude ("lon" and "lat", or "x" and "y"); it starts with %.80q. `+
		"A table needs those two, and a column of dates or one column per date", strings.TrimSpace(line))
	return field.NoData(err)
}
