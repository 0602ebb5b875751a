package note

import "github.com/rastercast/rastercast/core/internal/message"

// What a forecast says of its predictors. docs/guides/predictors.md lists them.
var (
	PredictorHelped  = define("predictor-helped", "Tested on parts of the record that it had not learnt from, "+message.Predictor+" made the error"+toCome+" about {percent, number, ::.0} % smaller."+pooled)
	PredictorIgnored = define("predictor-ignored", message.Cases(
		"repeats", "The forecast ignored "+message.Predictor+": it adds nothing to the other predictors.",
		"no_help", "The forecast ignored "+message.Predictor+": it did not help on parts of the record that it had not learnt from.",
		"ends_early", "The forecast ignored "+message.Predictor+": it ends too early.",
	))
	PredictorUnproven = define("predictor-unproven", "The forecast made some use of "+message.Predictor+", but its help on the past was no more than chance could give.")
	PredictorIsModel  = define("predictor-is-model", "The file of "+message.Predictor+` holds a model's forecasts, and a predictor is read only up to the start of the forecast, which leaves out the current run. Give it as "guidance" instead.`)
	PeriodsGuessed    = define("periods-guessed", message.Cases(
		"predictor", "The dates of "+message.Predictor+" do not say what period each step stands for, so each was used only once the next had begun. Give it \"timeBounds\" to use it sooner.",
		"amount", "The record's dates do not say what period each step stands for, so the amount is that of {days, number, ::.} days. Give it \"timeBounds\" if a step is shorter.",
		"record", "The record's dates do not say what period each step stands for, so the predictors were read up to {date}. Give it \"timeBounds\" if its next step starts at another time.",
	))
	GuidanceUsed    = define("guidance-used", "The forecast gave "+message.Predictor+" a weight of {percent, number, ::.} %. On years that it had not learnt from, its correlation with what came was {correlation, number, ::.00}.")
	GuidanceIgnored = define("guidance-ignored", message.Cases(
		"no_help", "The forecast ignored "+message.Predictor+": its past forecasts showed no skill.",
		"no_run", "The forecast ignored "+message.Predictor+": it has no run for the season.",
		"few_years", "The forecast ignored "+message.Predictor+": it has under ten years in common with the record.",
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
