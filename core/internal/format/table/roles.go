package table

import (
	"cmp"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/field"
)

// role is what a column is for.
type role int

const (
	roleValue role = iota
	roleIgnored
	roleX
	roleY
	rolePlace
	roleVariable
	roleDate
	roleYear
	roleMonth
	roleDay
	roleHour
	roleMinute
	roleLevel
	roleGeometry
	roleUnits
	roleCalendar
	roleCRS
	roleLayout
	rolePrecision
	roleVersion
	// The rest are kinds of those above, which only a heading tells apart.
	roleLon
	roleLat
	roleID
	roleDistrict
	roleTime
	roleStep
	roleScene
	roleDayOfYear
	rolePart
	roles
)

// Roles are the words of the option "columns", in the order of the first roles.
var Roles = []string{"value", "ignore", "x", "y", "place", "variable", "date", "year", "month", "day", "hour"}

// broad returns the role in Roles of which r is a kind.
func (r role) broad() role {
	switch r {
	case roleLevel:
		return roleValue
	case roleLon, roleGeometry:
		return roleX
	case roleLat:
		return roleY
	case roleID, roleDistrict:
		return rolePlace
	case roleTime, roleStep, roleScene:
		return roleDate
	case roleDayOfYear, rolePart:
		return roleDay
	case roleMinute:
		return roleHour
	case roleUnits, roleCalendar, roleCRS, roleLayout, rolePrecision, roleVersion:
		return roleIgnored
	}
	return r
}

func (r role) isDegrees() bool { return r == roleLon || r == roleLat }

func (r role) isTime() bool { return r.broad() >= roleDate && r.broad() <= roleHour }

// suggests reports whether a heading that names r is a sign of the other role. Any word for time is one of any part of a date.
func (r role) suggests(other role) bool {
	return r.broad() == other.broad() || r.isTime() && other.isTime()
}

// headings are in lower case, without spaces or punctuation. They say what cells cannot, such as which
// of two numbers is the latitude, and choose among columns that fit a role equally well.
var headings = [roles]field.Words{
	roleLon:       " lon long longitude lng longitud länge laenge längengrad долгота 经度 經度 経度 경도 ",
	roleLat:       " lat latitude latitud breite breitengrad широта 纬度 緯度 위도 ",
	roleX:         " x easting xcoord coordx utmx pointx ",
	roleY:         " y northing ycoord coordy utmy pointy ",
	roleDate:      " date dates datetime timestamp validtime validdate obsdate observationdate yearmonth period yyyymm yyyymmdd fecha datum messdatum systemtimestart millis дата 日期 日付 年月日 年月 날짜 일시 ",
	roleTime:      " time times zeit uhrzeit hora heure temps tiempo время 时间 時間 ",
	roleYear:      " year yr yy yyyy jahr año ano anno année annee год 年 년 ",
	roleMonth:     " month mon mo mm monat mes mês mese mois месяц 月 월 ",
	roleDay:       " day dy dd tag día dia giorno jour день 日 일 ",
	roleDayOfYear: " doy dayofyear yday ",
	rolePart:      " dekad dekade decade pentad week ",
	roleHour:      " hour hr hh stunde ",
	roleMinute:    " minute ",
	roleStep:      " step timestep ",
	rolePlace:     stationWords + "stations stationid stationsid stationcode siteid name label location city ",
	roleID:        " id cell cellid point pointid pixel code ",
	roleLevel:     " level lev plev zlev depth pressurelevel altitude height member ",
	roleVariable:  " variable parameter element ",
	roleUnits:     " units unit unidades unités ",
	roleCalendar:  " calendar ",
	roleCRS:       " crs ",
	roleLayout:    " layout ",
	rolePrecision: " rastercastprecision ",
	roleVersion:   " rastercastformat ",
	roleGeometry:  " geo geometry wkt ",
	roleScene:     " systemindex imageid ",
	roleIgnored:   " index unnamed0 fid objectid systemtimeend enddate ",
}

var roleOfHeading = func() map[string]role {
	all := map[string]role{}
	for r, names := range headings {
		for _, name := range strings.Fields(string(names)) {
			all[name] = role(r)
		}
	}
	return all
}()

// maxHeading is more bytes than a heading has that names a role.
const maxHeading = 128

const (
	// stationWords may also stand before a station's name in a title.
	stationWords field.Words = " station stationname stn site sitename estacion estación estacao estação станция 站名 站点 測站 地点 地点名 観測所 지점 지점명 "
	// districtWords are those of plain speech, and of GAUL, GADM, geoBoundaries and OCHA, less their digits.
	districtWords field.Words = " country region province district county municipality subdivision basin admname admen name shapename "
	// qualifiers may stand beside the name of a position or a time: "lat_dd", "Time UTC".
	qualifiers  field.Words = " deg degree degrees decimal dd wgs84 utc gmt local station north norte nord east este n e" + southOrWest
	southOrWest field.Words = " s w o south west sur sul sud oeste ouest "
)

type column struct {
	// title is the whole heading: a name, and perhaps units in brackets.
	title, name, units string
	index              int
	// named is the role that the heading suggests, and role the one that the column has.
	named, role role
	// given says that the user chose the role, and guessed that the cells alone did.
	given, guessed bool
	*profile
	tally tally
}

func wordsIn(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return strings.ContainsRune(" _-./:#@°º()[]\r\n\u00a0", r) })
}

func columnOf(title string) column {
	c := column{title: unguard(title), name: unguard(title)}
	// NOAA's PSL goes on to name the marker, and an address.
	if name, _, found := strings.Cut(c.name, " missing value"); found {
		c.name = trim(name)
	}
	if open := strings.LastIndexAny(c.name, "(["); open > 0 && strings.ContainsAny(c.name[len(c.name)-1:], ")]") {
		c.name, c.units = trim(c.name[:open]), trim(c.name[open+1:len(c.name)-1])
	}
	if len(c.name) > maxHeading {
		return c
	}
	whole, bare := "", ""
	for _, word := range wordsIn(c.name) {
		if whole += word; !qualifiers.Has(word) {
			bare += word
		}
	}
	if whole != "" && isDigits(whole) {
		return c
	}
	if districtWords.Has(strings.Join(strings.FieldsFunc(whole, func(r rune) bool { return r < 'a' }), "")) {
		c.named = roleDistrict
	}
	named := roleOfHeading[whole]
	if r := roleOfHeading[strings.TrimPrefix(bare, "decimal")]; r.broad() == roleX || r.broad() == roleY || r.broad() == roleDate {
		named = max(named, r)
	}
	c.named = cmp.Or(named, c.named)
	if c.named == roleValue && strings.HasPrefix(c.name, settingPrefix) {
		c.named = roleIgnored
	}
	return c
}

// inGerman reports whether a heading is of longitude in the language in which O is east.
func inGerman(heading string) bool {
	heading = strings.ToLower(heading)
	return strings.HasPrefix(heading, "läng") || strings.HasPrefix(heading, "laeng")
}

// quantities start the words for what is measured. They settle whether a list of names is of variables or of places.
const quantities = "prcp prec ppt rain rr lluvia chuva plui pluvio hujan temp tmax tmin tmean tmed tavg tx tn snow hum evap wind ndvi evi lst"

// IsQuantity reports whether a word names something that is measured.
func IsQuantity(word string) bool {
	word = strings.ToLower(word)
	for start := range strings.FieldsSeq(quantities) {
		if word == start || len(start) > 3 && strings.HasPrefix(word, start) {
			return true
		}
	}
	return false
}
