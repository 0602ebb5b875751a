package fault

import "github.com/rastercast/rastercast/core/internal/message"

// The places in which an error can arise, for Within.
var (
	FileProblem     = define(inherited, "file-problem", "{file} {detail}")
	InOption        = define(inherited, "in-option", `"{option}": {detail}`)
	InTimeStart     = define(inherited, "in-time-start", `"time" has a bad start: {detail}`)
	InTimeAxis      = define(inherited, "in-time-axis", `{file} has dates that cannot be read, as {detail}: mend the file, or give the dates with "time"`)
	InDates         = define(inherited, "in-dates", "{file} has a problem in its dates: {detail}")
	InBandNames     = define(inherited, "in-band-names", "{file} has band names whose dates cannot be used: {detail}")
	InFileName      = define(inherited, "in-file-name", "the file name {detail}")
	AtOrigin        = define(inherited, "at-origin", "at origin {origin}, {detail}")
	InPredictor     = define(inherited, "in-predictor", "in "+message.Predictor+", {detail}")
	InPredictorCube = define(inherited, "in-predictor-cube", "{guidance, select, yes {model} other {predictor}} {predictor}: {detail}")
	InNormalPeriod  = define(inherited, "in-normal-period", `the normal period of "terciles" cannot be read: {detail}`)
)
