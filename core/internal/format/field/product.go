package field

import "github.com/rastercast/rastercast/core/internal/cube"

// Version is the version of the layout of exported files. A reader must go on
// opening every earlier one.
const Version = "1"

// VersionKey is the attribute, tag or column that holds Version.
const VersionKey = "rastercast_format"

// Product is what an export holds.
type Product struct {
	// Layers lie on the same cells and dates. The first is the cube itself, or
	// a forecast's mean.
	Layers []Layer
	// Model and Options, which is JSON, are empty unless this is a forecast.
	Model, Options string
	Notes          []string
}

// Layer is one variable of an export.
type Layer struct {
	*cube.Cube
	// Suffix follows the first layer's name to name this one: "_sd", "_lower_80".
	Suffix string
	// About describes the layer in words.
	About string
}
