package note

// The codes of notes on how areas lie on a map.
const (
	AreaOffMap       Code = "area-off-map"
	AreaPartlyOffMap Code = "area-partly-off-map"
	AreaLongEdge     Code = "area-long-edge"
	AreaUnknownCRS   Code = "area-unknown-crs"
)
