// The errors that people meet and that JavaScript raises: by id, the code and the template of the message.
// Go declares its own in core/internal/fault. An id that has been released keeps its meaning.
//
// A placeholder is a number or a name, and never a piece of English, but for `detail`: a technical cause.
// There is no plural and no select here, so another wording is another id.

const LESS = 'open it with "bbox" or "coarsen"';
const UNPACK = "unpack it and open what is inside";
const REPROJECT =
  "reproject the data, as with gdalwarp or ogr2ogr -t_srs EPSG:4326, or set the cube's crs to a code or WKT";

// biome-ignore format: a table
export const ERROR_KINDS = {
  // Any file. Go has the first two as well. A file-problem is rare and technical, and may have any code.
  "file-problem": ["bad-file", "{file} {detail}"],
  "file-damaged": ["bad-file", "{file} is damaged ({detail}): download or write it again"],
  "file-cut-short": ["bad-file", "{file} is truncated: it ends before its contents do. Download or copy it again"],
  "file-gone": ["bad-file", "{file} cannot be read ({detail}): choose it again; for a folder, give the files inside it"],
  "reading-stalled": ["bad-file", "reading {file} made no progress for {seconds} s: it is probably damaged, so download or write it again"],
  "chunks-too-large": ["too-large", '{file} has chunks of {shape} values, over 1 GiB each: even "bbox" and "coarsen" read whole chunks, so write it again with smaller ones'],
  "zarr-unlisted": ["ambiguous", '{file} is a Zarr store that does not list its arrays: open it with "variable" set to one, or run zarr.consolidate_metadata on it'],

  // Folders, archives and workbooks
  "file-not-found": ["bad-file", "{file} was not found (no such file: {path}): check the path"],
  "folder-empty": ["bad-file", "{file} is an empty folder: give one that holds data"],
  "folder-too-large": ["too-large", "{file} holds over {limit} files: give fewer"],
  "archive-empty": ["bad-file", "{file} is an empty archive: give one that holds data"],
  "archive-locked": ["unsupported", `{file} needs a password: ${UNPACK}`],
  "archive-compression": ["unsupported", `{file} uses a compression other than deflate: ${UNPACK}`],
  "archive-nested": ["too-large", "{file} lies inside {count} archives: unpack them and open what is inside"],
  "archive-too-long": ["too-large", "{file} lists too many files: unpack it, and open fewer"],
  "inflates-too-far": ["too-large", `{file} inflates to more than 1 GiB: unpack it, then ${LESS}`],
  "inflates-too-much": ["too-large", `{file} inflates to over {ratio} times its size: unpack it, then ${LESS}`],
  "office-document": ["unsupported", "{file} is an office document that is not read here: save it as xlsx or CSV"],
  "workbook-empty": ["bad-file", "{file} is an empty workbook: give one that holds a table"],
  "workbook-too-large": ["too-large", "{file} inflates to more than {megabytes} MB: save its table as CSV"],
  "sheet-too-large": ["too-large", "{file} has a sheet of {rows} × {columns} cells: save its table as CSV"],

  // Servers
  "bad-address": ["bad-option", "the source is not an address that can be fetched: give a valid URL"],
  "fetch-refused": ["bad-file", "{file} could not be fetched (HTTP {status}): check the address, and that it needs no login"],
  "fetch-failed": ["bad-file", "{file} could not be fetched ({detail}): check the address and the connection"],
  "fetch-blocked": ["bad-file", "{file} could not be fetched ({detail}): check the address and the connection, and that the server allows this page by CORS"],
  "fetch-local": ["bad-file", "{file} could not be fetched ({detail}): a page cannot fetch local files, so choose or drop the file"],
  "fetch-broken": ["bad-file", "{file} is incomplete, as its download broke off ({detail}): try again"],
  "fetch-too-large": ["too-large", '{file} is over 2 GiB and its server does not send ranges: download it, then open the file with "bbox" or "coarsen"'],
  "server-silent": ["bad-file", "{file} could not be fetched, as its server was silent for {seconds} seconds: try again later"],
  "server-busy": ["bad-file", "{file} could not be fetched (HTTP {status}): its server is busy or out of order, so try again later"],
  "server-busy-for": ["bad-file", "{file} could not be fetched (HTTP {status}): its server is busy or out of order, so try again in {seconds} seconds"],
  "server-changed": ["bad-file", "{file} changed on the server while it was read: open it again"],
  "server-gave-page": ["bad-file", "{file} gave a web page in place of {key}: check that it needs no login"],

  // Areas and coordinate systems
  "no-area-files": ["unsupported", "no GeoJSON and no .shp is among the files: give GeoJSON, TopoJSON, KML, or a shapefile's .shp, .dbf and .prj together or in a zip"],
  geopackage: ["unsupported", "{file} is a GeoPackage, which is not read here: export its layer from QGIS as GeoJSON, or run `ogr2ogr -t_srs EPSG:4326 out.geojson in.gpkg LAYER`"],
  "area-file-too-large": ["too-large", "{file} is more than 256 MiB: keep fewer areas, or use `ogr2ogr -simplify`"],
  "no-shapes": ["bad-file", "{file} holds no shapes: give polygons"],
  "no-polygons": ["bad-file", "{file} holds {type} features, and lines and points enclose nothing: give polygons"],
  "not-geojson": ["unsupported", "{file} is {format} but not GeoJSON: convert it with `ogr2ogr out.geojson in.json`"],
  "shapefile-mismatch": ["bad-file", "{file} has {rows} rows for {shapes} shapes: give the two files of one shapefile"],
  "shapefile-wrong-crs": ["bad-file", "{file} has a corner at {x}, {y}, which its coordinate system cannot place: give the right .prj with it"],
  "shapefile-no-crs": ["bad-file", "{file} has a corner at {x}, {y}, which is not in degrees, and names no system: give the right .prj with it"],
  "geojson-wrong-crs": ["bad-file", "{file} has a corner at {x}, {y}, which its coordinate system cannot place: convert it with `ogr2ogr -t_srs EPSG:4326`"],
  "geojson-no-crs": ["bad-file", "{file} has a corner at {x}, {y}, which is not in degrees, and names no system: convert it with `ogr2ogr -t_srs EPSG:4326`"],
  "corner-not-in-degrees": ["bad-option", `an area has a corner at {x},{y}, which is no longitude and latitude: give degrees, or mark GeoJSON in the map's own x and y with crs: "grid"`],
  "map-off-the-earth": ["bad-option", "the cube's x and y are nowhere on the Earth in its crs: check its crs, or give the areas as boxes in its own x and y"],
  "crs-absent": ["unsupported", `the coordinate system is not stated, so the cells have no longitude and latitude: ${REPROJECT}`],
  "crs-unknown": ["unsupported", `the coordinate system "{name}" is not one that rastercast knows: ${REPROJECT}`],
  "crs-rotated": ["unsupported", `the coordinate system "{name}" has a rotated pole, which rastercast cannot place: ${REPROJECT}`],
  "crs-unreadable": ["unsupported", `the coordinate system "{name}" could not be read ({detail}): ${REPROJECT}`],

  // The engine
  "out-of-memory": ["too-large", 'the engine ran out of memory: open less of the data with "bbox", "from", "to" or "coarsen", or ask for fewer steps'],
  "worker-stopped": ["internal", "a worker stopped ({detail}): try again, and report it if it recurs"],
  "engine-closed": ["internal", "the engine is closed: make another with createEngine()"],
  "no-webassembly": ["load", "WebAssembly is switched off here: allow it for this site, or leave the browser's lockdown mode"],
  "no-simd": ["load", "WebAssembly has no SIMD here: use a current Chrome, Edge, Firefox or Safari, or Node 20"],
  "no-usual-values": ["unsupported", "this forecast holds no usual values to measure anomalies from: give the dated observations too, or make the forecast again"],
} as const;
