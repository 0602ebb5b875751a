package table

import (
	"strings"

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
	roleGeometry
	roleScene
	roleIgnored
	roles
)

// roleNames are in lower case, without spaces or punctuation.
var roleNames = [roles]field.Words{
	roleLon:       " lon long longitude lng longitud länge laenge längengrad долгота 经度 經度 経度 경도 ",
	roleLat:       " lat latitude latitud breite breitengrad широта 纬度 緯度 위도 ",
	roleX:         " x easting xcoord coordx utmx pointx ",
	roleY:         " y northing ycoord coordy utmy pointy ",
	roleDate:      " date dates datetime timestamp validtime validdate obsdate observationdate yearmonth period yyyymm yyyymmdd fecha datum messdatum systemtimestart millis дата 日期 日付 年月日 年月 날짜 일시 ",
	roleTime:      " time times zeit uhrzeit hora heure temps tiempo время 时间 時間 ",
	roleYear:      " year yr yyyy jahr año ano anno année annee год 年 년 ",
	roleMonth:     " month mon mo mm monat mes mês mese mois месяц 月 월 ",
	roleDay:       " day dy dd tag día dia giorno jour день 日 일 ",
	roleDayOfYear: " doy dayofyear yday ",
	roleHour:      " hour hr hh stunde ",
	roleMinute:    " minute ",
	roleStep:      " step timestep ",
	roleStation:   " station stations stationid stationsid stationname stationcode stn site siteid sitename name label location city estacion estación станция 站名 站点 測站 地点 地点名 観測所 지점 지점명 ",
	roleID:        " id cell cellid point pointid pixel code ",
	roleLevel:     " level lev plev zlev depth pressurelevel altitude height member ",
	roleVariable:  " variable parameter element ",
	roleUnits:     " units unit ",
	roleCalendar:  " calendar ",
	roleCRS:       " crs ",
	roleLayout:    " layout ",
	rolePrecision: " rastercastprecision ",
	roleVersion:   " rastercastformat ",
	roleGeometry:  " geo geometry wkt ",
	roleScene:     " systemindex imageid ",
	roleIgnored:   " index unnamed0 fid objectid systemtimeend enddate ",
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
	// NOAA's PSL goes on to name the marker, and an address.
	if name, _, found := strings.Cut(c.name, " missing value"); found {
		c.name = trim(name)
	}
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
	if c.name == "" || c.role == roleValue && strings.HasPrefix(c.name, "rastercast_") {
		c.role = roleIgnored
	}
	return c
}
