package fault

import "github.com/rastercast/rastercast/core/internal/message"

// The errors of opening files.
var (
	FileUnreadable   = define(BadFile, "file-unreadable", "{file} cannot be read ({detail}): check that it is still there")
	FileTruncated    = define(BadFile, "file-truncated", "{file} is truncated: it ends after {bytes} bytes and its header promises more. Download or copy it again")
	FileDamaged      = define(BadFile, "file-damaged", "{file} is damaged ({detail}): download or write it again")
	AxisTooLong      = define(TooLarge, "axis-too-long", `{file} has the shape [{steps} {rows} {columns}], and even "bbox" and "coarsen" need at most {mostSteps} steps and {mostCells} cells along an axis: cut it into smaller files`)
	FileEmpty        = define(BadFile, "file-empty", "{file} is empty (0 bytes): download or copy it again")
	UnknownFormat    = define(Unsupported, "unknown-format", "{file} is in no format that is read here, or is cut short: use NetCDF, GeoTIFF, GRIB, Zarr, ESRI ASCII, .npy, CSV or xlsx, and open bare numbers together with their .hdr, .grd or .ctl file")
	NeedsJavaScript  = define(Unsupported, "needs-javascript", "{file} is NetCDF-4, which only the JavaScript package reads: convert it with `nccopy -k cdf5 in.nc out.nc`")
	HDF4             = define(Unsupported, "hdf4", "{file} is HDF4: convert a layer with `gdal_translate -sds in.hdf out.tif`")
	OldWorkbook      = define(Unsupported, "old-workbook", "{file} is an old or password-protected Excel workbook: save it as .xlsx or CSV")
	Parquet          = define(Unsupported, "parquet", "{file} is a Parquet table: save it as CSV")
	LFSPointer       = define(BadFile, "lfs-pointer", "{file} is a Git LFS pointer, not the data: fetch the data with `git lfs pull`")
	WebPage          = define(BadFile, "web-page", "{file} is a web page (HTML or XML), not data: the download probably gave an error or a login page, so fetch it again")
	UnknownArchive   = define(Unsupported, "unknown-archive", "{file} is an archive of a kind that is not read here: unpack it and open what is inside")
	Picture          = define(Unsupported, "picture", "{file} is a picture or a document, not data: open the NetCDF, GeoTIFF or table that it was made from")
	HeaderAlone      = define(BadFile, "header-alone", "{file} is only a header ({format}): open it together with the data file of the same name")
	DataFileAbsent   = define(BadFile, "data-file-absent", "{file} describes the data in {data}, which is not among the files: open the two together")
	NoField          = define(BadFile, "no-field", "{file} holds no variable on a grid, at stations or through time: one needs two spatial dimensions, longitudes and latitudes along one, or a time axis")
	TwoExtraAxes     = define(Unsupported, "two-extra-axes", "{file} gives {variable} two axes besides time and space, and \"level\" chooses on one: cut the other with `ncks -d {axis},0`")
	SeveralVariables = define(Ambiguous, "several-variables", files+` holds {count} variables ({names}): choose one with "variable"`)
	NoSuchVariable   = define(BadOption, "no-such-variable", files+` has no variable "{variable}": set "variable" to one of {names}`)
	SeveralLevels    = define(Ambiguous, "several-levels", files+` gives {variable} at {count} values of {axis} ({levels}): choose one with "level"`)
	NoSuchLevel      = define(BadOption, "no-such-level", files+` has no {axis} {level}: set "level" to one of {levels}`)
	NoLevels         = define(BadOption, "no-levels", `{file} gives {variable} no levels: leave out "level"`)
	BoxReversed      = define(BadOption, "box-reversed", `{file} is not known to be in longitude and latitude, so "bbox" needs west at most east; it covers `+box)
	CoarsenStations  = define(BadOption, "coarsen-stations", `{file} holds stations, and "coarsen" averages blocks of a grid: leave it out, and use "bbox" to choose stations`)
	BoxEmpty         = define(BadOption, "box-empty", `{file} has no cell centre inside "bbox" {asked}: it covers `+box+", as [west, south, east, north]")
	OtherGrid        = define(BadFile, "other-grid", "{file} is on another grid ({rows} × {columns} cells over {extent}) than {other} ({otherRows} × {otherColumns} cells over {otherExtent}): open files of one grid together, or regrid them with `gdalwarp`")
	OtherLayout      = define(BadFile, "other-layout", "{file} and {other} are not both on a grid or both at stations: open them apart")
	OtherUnits       = define(BadFile, "other-units", `{file} is in units of "{units}" and {other} in "{otherUnits}": convert one, or open them apart`)
	OtherCRS         = define(BadFile, "other-crs", "{file} has its grid in another CRS than {other}: reproject one with `gdalwarp`")
	OtherCalendar    = define(BadFile, "other-calendar", "{file} uses the {calendar} calendar and {other} the {otherCalendar} one: open files of one calendar together")
	TooManySteps     = define(TooLarge, "too-many-steps", files+" has more than {limit} steps: open fewer files")
	FileUndated      = define(BadFile, "file-undated", "{file} has no dates, though other files do: put its date in its name, or leave it out")
	NoDatesToCut     = define(BadOption, "no-dates-to-cut", files+` has no dates for "from" and "to" to choose among: give them with "time"`)
	NoStepsInRange   = define(BadOption, "no-steps-in-range", `"from" and "to" leave no step of `+files+", which runs from {first} to {last}: choose dates in that span")
	NoDatesToGroup   = define(BadOption, "no-dates-to-group", files+` has no dates for "{option}" to group: give them with "time"`)
	StepsTooLong     = define(BadOption, "steps-too-long", files+" has steps {days, number, ::@##} days apart, so a "+message.Every+` has none to combine: choose a longer "every", or leave it out`)
	TooManyPeriods   = define(TooLarge, "too-many-periods", files+" spans more than {limit} "+message.Every+`s: choose a longer "every", or fewer with "from" and "to"`)
	DuplicateStep    = define(BadFile, "duplicate-step", `{file} gives {variable} a duplicate step, {date}, whose values differ from those already read: leave out the repeat, or avoid it with "from" and "to"`)
	TooManyValues    = define(TooLarge, "too-many-values", files+" has {count} values of {variable} ({steps} steps of {cells} cells) and the limit is {limit}: open it with "+
		`{every, select, none {} other {"every": "{every}" (and "reduce": "sum" for totals), or }}{coarsen, plural, =0 {} other {"coarsen": #, or }}`+
		`a smaller "bbox"{grid, select, yes { such as `+box+`} other {}}, or fewer steps with "from" and "to"`)
	ImageTooLarge  = define(TooLarge, "image-too-large", `{file} is {width} × {height} pixels, and even "bbox" and "coarsen" need at most {limit} on a side: cut it into smaller files`)
	BlocksTooLarge = define(TooLarge, "blocks-too-large", "{file} has compressed blocks of over 1 GiB, which even \"bbox\" and \"coarsen\" must read whole: convert it with `gdal_translate -of COG`")
	MapsTooLarge   = define(TooLarge, "maps-too-large", `{file} has GRIB maps of {rows} × {columns} cells, which are unpacked in whole lines: give a smaller "bbox"`)
	// Without that setting, GDAL turns kelvins into degrees Celsius. grib/testdata/refusals.py tries the command.
	GRIBProjection = define(Unsupported, "grib-projection", "{file} gives {variable} on a projected GRIB grid of template 3.{template}, which is not read here: "+
		"convert it with `gdal_translate --config GRIB_NORMALIZE_UNITS NO in.grib out.tif`, and date its bands with \"time\"")
	GzipTooLarge   = define(TooLarge, "gzip-too-large", `{file} inflates to more than 1 GiB: unpack it, then open it with "bbox" or "coarsen"`)
	BadBox         = define(BadOption, "bad-box", `"bbox" is {box}: give four numbers, [west, south, east, north], with south at most north`)
	BadTimeStep    = define(BadOption, "bad-time-step", `"time" has the step "{step}": give an ISO duration such as "P1Y", "P1M", "P16D" or "PT6H"`)
	ReduceAlone    = define(BadOption, "reduce-alone", `"reduce" says how to combine the steps of a period: name the period with "every", such as "month", or with "season"`)
	EveryAndSeason = define(BadOption, "every-and-season", `"every" and "season" both name the periods: give one of them`)
	BadSeason      = define(BadOption, "bad-season", `"season" is "{season}": give months, as "Oct-Dec" or "Jul", or the first and the last day, as "10-15/01-31"`)
	BadOnset       = define(BadOption, "bad-onset", `"onset" cannot be met: give "days" and "dry" from 1, "within" and "total" from 0, and at most {limit} for "days" and "within" together`)
	OnsetNotDaily  = define(BadOption, "onset-not-daily", files+` has steps {days, number, ::@##} days apart, and an onset is found in daily values: `+
		`{finer, select, yes {first make a daily file, with "every": "day" and "reduce": "sum"} other {open a file of daily rain}}`)
	NoWholeSeason = define(BadOption, "no-whole-season", files+` holds no whole season {season}: it runs from {first} to {last}, in steps of {days, number, ::@##} days. `+
		`Choose a "season" that {long, select, yes {whole steps fill} other {lies inside it}}`)
	NoRuns         = define(BadOption, "no-runs", files+` does not say when a model's forecasts started, so "issued" has none to choose among: leave it out`)
	NoSuchIssue    = define(BadOption, "no-such-issue", files+" has no run that starts in "+message.Issued+`: set "issued" to one of {months}`)
	NoRunForSeason = define(BadOption, "no-run-for-season", files+" has no run for the season {season}. Those that start in "+message.Issued+
		` forecast {reach}{steps, plural, one { as one step} other {}}, and a run cannot start after its season does: choose another "season"`+
		`{count, plural, =0 {, or a file with a start and leads that cover it} other {, or set "issued" to one of {months}}}`)
	ObservedWithRuns = define(BadFile, "observed-with-runs", `{file} is not a model's forecast, but other files hold forecasts for the same dates: open it alone, and give them as "guidance"`)
	StartAfterEnd    = define(BadFile, "start-after-end", "{file} has a forecast that starts on {start}, after the time that it is for ({from} to {to}) has ended: check its starts and leads")
	NotADate         = define(BadOption, "not-a-date", `"{text}" is not an ISO date: write it like "1997-04-15" or "1997-04-15T06:00"`)
	NoSuchDate       = define(BadOption, "no-such-date", `"{text}" does not exist in the {calendar} calendar: check the date and the calendar`)
)

const (
	// files tells of one file, or of several by the first.
	files = "{files, plural, one {} other {the set of files with }}{file}"
	box   = "[{west}, {south}, {east}, {north}]"
)
