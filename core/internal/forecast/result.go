package forecast

import "github.com/rastercast/rastercast/core/internal/cube"

// Result is the future of a cube. Its cubes hold Float64 values, and have
// Options.Horizon steps with the dates that follow the input's.
type Result struct {
	// Options are those that were used, with the defaults and the choices of "auto" filled in.
	Options Options
	// Mean is the expected value.
	Mean *cube.Cube
	// SD is the standard error; nil if no intervals were asked for.
	SD        *cube.Cube
	Intervals []Interval
	// Fitted has the input's steps; nil unless asked for.
	Fitted *cube.Cube
	// Details holds what the model chose; docs/models.md lists the keys.
	Details map[string]any
	// Notes say, in plain words, what was assumed and how far to trust the result.
	Notes []string
	// NoteCodes holds one stable code per note, for programs to read.
	NoteCodes []string
	// NoteValues holds, for each note, the numbers, dates and names in its text, so that
	// it can be said in other words. Each is a string or a float64.
	NoteValues []map[string]any

	// ReferenceTime is the date of the input's last step, or empty without dates.
	ReferenceTime string
	// Usual is the mean of the normal period at the same time of year.
	Usual *cube.Cube
	// Terciles, Exceedance and Quantiles are nil unless asked for.
	Terciles   *Terciles
	Exceedance []Exceedance
	Quantiles  []Quantile
	// Areas holds the same layers on labelled points, one per area; nil without areas.
	Areas *Result
	// History is set in Areas alone: each area's observed mean at the input's steps.
	History *cube.Cube
	// Predictors has one entry for each that was given.
	Predictors []Predictor
}

// Interval is the range that should hold Coverage percent of the outcomes.
type Interval struct {
	Coverage     float64
	Lower, Upper *cube.Cube
}

// Terciles are the chances of the three thirds of the normal period.
type Terciles struct {
	// Below, Near and Above are from 0 to 1, and sum to 1. They are NaN where
	// the limits coincide, as in a dry season.
	Below, Near, Above *cube.Cube
	// Lower and Upper are the limits between the thirds.
	Lower, Upper *cube.Cube
}

// Exceedance is the chance, from 0 to 1, of a value above Threshold.
type Exceedance struct {
	Threshold   float64
	Probability *cube.Cube
}

// Quantile is the value that the outcome stays under with the chance Level.
type Quantile struct {
	Level  float64
	Values *cube.Cube
}

// Predictor says what a predictor added.
type Predictor struct {
	Name string
	// Trust is how far it was trusted at each lead, from 0 to 1.
	Trust []float64
	// Pattern is one map, on the predictor's own cells, of where it matters.
	Pattern *cube.Cube
}
