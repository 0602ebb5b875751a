package fault

// The errors of areas.
var (
	AreasInDegrees     = define(BadOption, "areas-in-degrees", "the areas seem to be in degrees, and the map is projected: give them in the map's own coordinates")
	AreaNotPolygon     = define(BadOption, "area-not-polygon", `the area "{name}" is a {type}, which encloses nothing: give a Polygon or a MultiPolygon`)
	AreaBadCoordinates = define(BadOption, "area-bad-coordinates", `the "coordinates" of the area "{name}" are not those of a {type}: give rings of [longitude, latitude], in a list for each polygon`)
	NoAreas            = define(BadOption, "no-areas", `"areas" holds no area: give GeoJSON polygons, or a list of named boxes`)
	AreaBadBox         = define(BadOption, "area-bad-box", `the box of the area "{name}" is {box}: give west, south, east and north, in that order`)
	AreaEmpty          = define(BadOption, "area-empty", `the area "{name}" is a line or a point, and encloses nothing: give a polygon or a box with a width and a height`)
	AreaNotInDegrees   = define(BadOption, "area-not-in-degrees", `the area "{name}" has a corner at {x, number, ::@#########}, {y, number, ::@#########}, which is no longitude and latitude: give degrees, the longitude first`)
)
