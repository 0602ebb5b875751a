package note

import "github.com/rastercast/rastercast/core/internal/message"

// The codes of notes on how areas lie on a map.
var (
	AreaOffMap       = define("area-off-map", "{grid, select, yes {Off the map} other {With no station inside}}, and so without a forecast: "+names+".")
	AreaPartlyOffMap = define("area-partly-off-map", "The map covers only a part of "+names+", and the mean is over that part.")
	AreaLongEdge     = define("area-long-edge", message.Cases(
		"short_way", "An edge of "+names+" jumps more than 180° of longitude, and was taken the short way round the Earth. For the long way, add a corner along it.",
		"as_written", "An edge of "+names+" spans more than 180° of longitude, and was taken as written. To cross the date line, let the longitudes run on past 180.",
	))
	AreaUnknownCRS = define("area-unknown-crs", message.Cases(
		"degrees", "The map names no coordinate system, so its x and y were taken as the areas' longitude and latitude.",
		"own", "The map names no coordinate system and is not in degrees, so the areas were taken to be in its own x and y.",
	))
)

// names lists the first few areas, and counts the rest.
const names = "{names}{more, plural, =0 {} other { and # more}}"
