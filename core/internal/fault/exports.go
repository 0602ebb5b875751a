package fault

// The errors of writing exports and reading them back.
var (
	GeoTIFFOfPoints     = define(Unsupported, "geotiff-of-points", `GeoTIFF holds grids, and this cube holds points: use the format "netcdf" or "csv", or interpolate the points onto a grid`)
	GeoTIFFUneven       = define(Unsupported, "geotiff-uneven", `GeoTIFF needs a regular grid, and this cube's x or y is unevenly spaced: use the format "netcdf"`)
	GeoTIFFTooLong      = define(TooLarge, "geotiff-too-long", `GeoTIFF holds at most {limit} bands, and this cube has {steps} steps: use the format "netcdf"`)
	ExportTooLarge      = define(TooLarge, "export-too-large", "the export would be more than 1 GiB: export the mean alone, or fewer steps")
	ExportTooManyLayers = define(TooLarge, "export-too-many-layers", "the export would have more than {limit} layers: give fewer thresholds or quantiles")
	NoStoredForecast    = define(Unsupported, "no-stored-forecast", "{file} holds no forecast that rastercast exported: read it with open(), and forecast that")
	LaterExport         = define(Unsupported, "later-export", "{file} has version {version} of the layout, which is later than this rastercast: update it, or read the mean with open()")
	LayerLost           = define(BadFile, "layer-lost", "{file} has lost the layer {layer} of its forecast: export it again, or read what is left with open()")
)
