package fault

import "github.com/rastercast/rastercast/core/internal/message"

// The errors of reading a table.
var (
	TableEmpty        = define(BadFile, "table-empty", "{file} is empty but for white space: download or copy it again")
	TableIsJSON       = define(BadFile, "table-json", `{file} is JSON, not a table: ask its source for CSV, as "format=csv" does in the address of Open-Meteo or NASA POWER`)
	TableTooLarge     = define(TooLarge, "table-too-large", `{file} is a table of more than 512 MiB: split it by date, or convert it to NetCDF, of which "bbox" and "coarsen" read only a part`)
	TableEncoding     = define(BadOption, "table-encoding", `{file} cannot be read in the encoding "{encoding}": set "encoding" to one such as "utf-8", "windows-1251" or "shift_jis"`)
	TableNotFound     = define(BadFile, "table-not-found", `{file} has no column that was recognised as dates, and none as positions ("lon" and "lat", or "x" and "y"); it starts with "{start}". `+sayWhich)
	TableHalfPosition = define(BadFile, "table-half-position", `{file} has the column "{column}", but a position needs both "lon" and "lat". `+sayWhich)
	TableNoRows       = define(BadFile, "table-no-rows", `{file} has a header but no rows of data under it: check the program that wrote it, or give the header's row with "header"`)
	TableNoValues     = define(BadFile, "table-no-values", "{file} has no column of numbers besides its positions and dates. "+sayWhich)
	TableNoColumn     = define(BadOption, "table-no-such-column", `{file} has no column "{column}": in "columns", give a number from 1 to {count} or one of its headings ({names}). If those are not its headings, set "header", or "encoding" if they are garbled`)
	TableRoleTwice    = define(BadOption, "table-role-twice", `"columns" gives the role "{role}" to two columns of {file}: keep one, and set the other to "ignore"`)
	TableTooWide      = define(BadFile, "table-too-many-variables", `{file} has over {limit} variables: if its columns are dates, head each with one, like 1997-04-15. `+sayWhich)
	TableSparse       = define(BadFile, "table-sparse", `{file} has far fewer cells in its rows than in its header: check its separator, or give the header's row with "header"`)
	TableHeading      = define(BadFile, "table-heading", `{file} has the heading "{column}" among its dates, and it is not one: correct it, or set it to "ignore" in "columns"`)
	TableScenes       = define(BadFile, "table-scenes", `{file} has no column of dates, and not every name under "{column}" holds one: add a column "date", or name it with "columns"`)
	TableCut          = define(BadFile, "table-cut-short", "{file} is truncated: it ends in the middle of line {line}. Download or copy it again")
	TableStrayRow     = define(BadFile, "table-stray-row", onLine+`"{text}" is not a `+message.Words("key", "date", "position")+". Correct or remove the row. "+sayWhich)
	TableLongRow      = define(BadFile, "table-long-row", onLine+`it has {cells} cells and the header has {columns}. Put quotes round cells that hold the separator, such as numbers with decimal commas, or give the header's row with "header"`)
	TableShortRow     = define(BadFile, "table-short-row", onLine+`it has {cells} cells and the header has {columns}. With spaces between cells, write NA for a missing value, or give the header's row with "header"`)
	TableNotANumber   = define(BadFile, "table-not-a-number", onLine+`"{text}" under "{column}" is not a number with "{mark}" as its decimal mark. Correct it, or leave the cell empty. If the column holds no values, say so with "columns"`)
	TableComma        = define(Ambiguous, "table-ambiguous-comma", onLine+`"{text}" is ambiguous, as its comma may mark decimals or thousands. Save the table with decimal points and no grouping`)
	TableBadPosition  = define(BadFile, "table-bad-position", onLine+`"{text}" is not a possible {column}. Correct it, or say which column is which with "columns"`)
	TableDuplicate    = define(BadFile, "table-duplicate", onLine+"it is a duplicate of an earlier row for the same place and date, with {value} instead of {earlier}. "+message.Cases(
		"undated", `No column of dates was found: name it with "columns"`,
		"unplaced", `No column of stations was found, nor "lon" and "lat": with "columns", name the one that tells these rows apart, or keep one of them`,
		"rows", `Keep one of them or, with "columns", name the column that tells them apart`,
	))

	// TableLine and TableHeader are places, for Within.
	TableLine   = define(inherited, "table-line", onLine+`{detail}. If that is the wrong column, say which is right with "columns"`)
	TableHeader = define(inherited, "table-header", `{file} has a problem in its header: {detail}. If that is the wrong row, give the right one with "header"`)
)

// The errors of dates that are written as text: in a table, or in the names of files and bands.
var (
	DateUnreadable  = define(BadFile, "date-unreadable", `"{text}" is not a date: write it like "1997-04-15" or "1997-04-15 06:00"`)
	DateOfSixDigits = define(Ambiguous, "date-of-six-digits", `"{text}" is ambiguous, as it may be YYMMDD or YYYYMM: write it like "1997-04-15" or "1997-04"`)
	DateOrder       = define(Ambiguous, "date-order", `"{text}" is ambiguous, as every date could be day-first or month-first: set "dateOrder" to "dmy" or "mdy"`)
	DateImpossible  = define(BadFile, "date-impossible", `"{text}" is not a date of the {calendar} calendar: `+
		`{order, select, none {correct it} other {it was read as "{order}"; spell all dates one way, and check "dateOrder"}}`)
)

const (
	onLine   = "{file} has a problem on line {line}: "
	sayWhich = `Say what its columns hold with "columns", or which row is its header with "header"`
)
