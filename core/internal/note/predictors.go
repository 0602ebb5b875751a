package note

// What a forecast says of its predictors. docs/predictors.md lists them.
const (
	// PredictorHelped says by how much a predictor cut the error in cross-validation.
	PredictorHelped Code = "predictor-helped"
	// PredictorIgnored means that a predictor has no part in the forecast.
	PredictorIgnored Code = "predictor-ignored"
	// PredictorAveraged means that a predictor's steps are finer than the target's.
	PredictorAveraged Code = "predictor-averaged"
	// PredictorHeld means that they are coarser, so that each serves until the next is complete.
	PredictorHeld Code = "predictor-held"
	// PredictorStartsLate, PredictorEndsEarly and PredictorGaps mean that it covers only part of the target's record.
	PredictorStartsLate Code = "predictor-starts-late"
	PredictorEndsEarly  Code = "predictor-ends-early"
	PredictorGaps       Code = "predictor-gaps"
)
