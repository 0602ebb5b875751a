// Package outlook defines a forecast as its users get it, and lists its layers.
// The JSON form of these types, which leaves out the cubes, is a part of the exports' layout.
package outlook

import (
	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/request"
)

// Result is the future of a cube. Its cubes hold Float64 values, and have
// Options.Horizon steps with the dates that follow the input's.
type Result struct {
	// Options are those that were used, with the defaults and the choices of "auto" filled in.
	Options request.Options `json:"-"`
	// Mean is the expected value.
	Mean *cube.Cube `json:"-"`
	// SD is the standard error; nil if no intervals were asked for.
	SD        *cube.Cube `json:"-"`
	Intervals []Interval `json:"intervals,omitempty"`
	// Fitted has the input's steps; nil unless asked for.
	Fitted *cube.Cube `json:"-"`
	// Details holds what the model chose; docs/reference/models.md lists the keys.
	Details map[string]any `json:"-"`
	// Notes say, in plain words, what was assumed and how far to trust the result.
	Notes []string `json:"notes,omitempty"`
	// NoteCodes holds one stable code per note, for programs to read.
	NoteCodes []string `json:"noteCodes,omitempty"`
	// NoteValues holds, for each note, the numbers, dates and names in its text, so that
	// it can be said in other words. Each is a string or a float64.
	NoteValues []map[string]any `json:"noteValues,omitempty"`

	// ReferenceTime is the date of the input's last step, or empty without dates.
	ReferenceTime string `json:"referenceTime,omitempty"`
	// Usual is the mean of the normal period at the same time of year.
	Usual *cube.Cube `json:"-"`
	// Terciles, Exceedance and Quantiles are nil unless asked for.
	Terciles   *Terciles    `json:"terciles,omitempty"`
	Exceedance []Exceedance `json:"exceedance,omitempty"`
	Quantiles  []Quantile   `json:"quantiles,omitempty"`
	// Areas holds the same layers on labelled points, one per area; nil without areas.
	Areas *Result `json:"-"`
	// History is set in Areas alone: each area's observed mean at the input's steps.
	History *cube.Cube `json:"-"`
	// Predictors has one entry for each that was given.
	Predictors []Predictor `json:"predictors,omitempty"`

	// Guidance has one entry for each model that was given.
	Guidance []Guidance `json:"guidance,omitempty"`
	// Known is the part of each step's value that the input already holds; nil unless Options.Start lies within it.
	Known *cube.Cube `json:"-"`
	// UsualChances are set with Terciles if past values tie on a limit, as counts and dry days do.
	UsualChances *UsualChances `json:"usualChances,omitempty"`
	// Drought is nil unless asked for.
	Drought *Drought `json:"drought,omitempty"`
	// Past, if asked for, holds for each step its values in the years of the normal period.
	Past []*cube.Cube `json:"-"`
}

// UsualChances are how often the normal period was below and above normal. Without ties each is a third.
type UsualChances struct {
	Below, Above *cube.Cube `json:"-"`
}

// Drought is the outlook for the Standardized Precipitation Index.
type Drought struct {
	// SPI is the median index.
	SPI *cube.Cube `json:"-"`
	// Moderate, Severe and Extreme are the chances of one at or under -1, -1.5 and -2.
	Moderate, Severe, Extreme *cube.Cube `json:"-"`
}

// Guidance says what a physical model added.
type Guidance struct {
	Name string `json:"name"`
	// Weight is its share of the forecast, from 0 to 1.
	Weight float64 `json:"weight"`
	// Correlation is that of its own calibrated hindcasts with what came, each year left out in turn.
	Correlation float64 `json:"correlation"`
}

// Interval is the range that should hold Coverage percent of the outcomes.
type Interval struct {
	Coverage     float64    `json:"coverage"`
	Lower, Upper *cube.Cube `json:"-"`
}

// Terciles are the chances of the three thirds of the normal period.
type Terciles struct {
	// Below, Near and Above are from 0 to 1, and sum to 1. They are NaN where
	// the limits coincide, as in a dry season.
	Below, Near, Above *cube.Cube `json:"-"`
	// Lower and Upper are the limits between the thirds.
	Lower, Upper *cube.Cube `json:"-"`
}

// Exceedance is the chance, from 0 to 1, of a value above Threshold.
type Exceedance struct {
	Threshold   float64    `json:"threshold"`
	Probability *cube.Cube `json:"-"`
}

// Quantile is the value that the outcome stays under with the chance Level.
type Quantile struct {
	Level  float64    `json:"level"`
	Values *cube.Cube `json:"-"`
}

// Predictor says what a predictor added.
type Predictor struct {
	Name string `json:"name"`
	// Trust is how far it was trusted at each lead, from 0 to 1.
	Trust []float64 `json:"trust"`
	// Pattern is one map, on the predictor's own cells, of where it matters.
	Pattern *cube.Cube `json:"-"`
}
