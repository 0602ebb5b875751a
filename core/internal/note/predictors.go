package note

import "github.com/rastercast/rastercast/core/internal/message"

// What a forecast says of its predictors. docs/predictors.md lists them.
var (
	PredictorHelped  = define("predictor-helped", "Tested on parts of the record that it had not learnt from, "+message.Predictor+" made the error about {percent, number, ::.0} % smaller.")
	PredictorIgnored = define("predictor-ignored", message.Cases(
		"repeats", "The forecast ignored "+message.Predictor+": it adds nothing to the other predictors.",
		"no_help", "The forecast ignored "+message.Predictor+": it did not help on parts of the record that it had not learnt from.",
		"ends_early", "The forecast ignored "+message.Predictor+": it ends too early.",
	))
	PredictorAveraged   = define("predictor-averaged", "The steps of "+message.Predictor+" are shorter than the data's, so they were averaged.")
	PredictorHeld       = define("predictor-held", "The steps of "+message.Predictor+" are longer than the data's, so each was used only once it was over, until the next was.")
	PredictorStartsLate = define("predictor-starts-late", "The record of "+message.Predictor+" starts late, so it was learnt from {date} on.")
	PredictorEndsEarly  = define("predictor-ends-early", message.Cases(
		"unused", "The record of "+message.Predictor+" ends early, at {date}, which is too long before the forecast to say anything of it.",
		"delayed", "The record of "+message.Predictor+" ends early, at {date}, so it was learnt and tested with that same delay.",
	))
	PredictorGaps = define("predictor-gaps", "The record of "+message.Predictor+" has gaps: it lacks {steps} of the data's steps, which were left out of what was learnt from it.")
)
