package analysis

import (
	"cmp"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/sequence"
	"github.com/rastercast/rastercast/core/internal/ssa"
)

const maxSSAComponents = 400

// SSAOptions shape a singular spectrum analysis. Window is a length or a rule's name,
// and Group a count, a list of components or a rule's name.
type SSAOptions struct {
	Horizon int `json:"horizon"`
	Window  any `json:"window"`
	Group   any `json:"group"`
}

// DefaultSSA returns the options of a call that gives none.
func DefaultSSA() SSAOptions { return SSAOptions{Horizon: option.DefaultHorizon} }

// SSAForecast is a decomposed series and its recurrent forecast.
type SSAForecast struct {
	Model *ssa.Model
	// Signal has a value for each of the series' steps from its first observation.
	Signal, Mean, SD []float64
}

// SSA decomposes y, which may have gaps, and continues its signal.
func SSA(y []float64, options SSAOptions) (*SSAForecast, error) {
	if err := cmp.Or(checkGappy("ssa", y, ssa.MinLength), option.CheckHorizon(options.Horizon)); err != nil {
		return nil, err
	}
	// Missing steps at the end are forecast, not invented.
	from, to := sequence.Extent(y)
	tail := len(y) - to
	settings := ssa.Options{Horizon: tail + options.Horizon, Seasonal: true}
	if err := readSSAWindow(&settings, options.Window, to-from); err != nil {
		return nil, err
	}
	if err := readSSAGroup(&settings, options.Group, to-from); err != nil {
		return nil, err
	}

	m := ssa.Fit(sequence.Filled(y[from:to]), settings)
	if sequence.Observed(y) < to-from {
		m.Notes.Add(note.GapsInterpolated, "case", "lines")
	}
	mean, sd := m.Forecast()
	signal := slices.Concat(slices.Repeat([]float64{math.NaN()}, from), m.Signal(), mean[:tail])
	return &SSAForecast{Model: m, Signal: signal, Mean: mean[tail:], SD: sd[tail:]}, nil
}

func readSSAWindow(settings *ssa.Options, window any, steps int) error {
	if name, ok := window.(string); ok {
		settings.Rule = ssa.Rule(name)
		return option.OneOf("window", settings.Rule, ssa.SignChange, ssa.WhiteNoise, ssa.LogLow, ssa.LogHigh)
	}
	var ok bool
	longest := min(steps-1, ssa.MaxWindow)
	if settings.Window, ok = option.WholeNumberIn(window, 2, longest); !ok && window != nil {
		return fault.Of(fault.BadWindow, "window", window, "most", longest)
	}
	return nil
}

func readSSAGroup(settings *ssa.Options, group any, steps int) error {
	if group == nil || group == "search" || group == "wcor" {
		settings.ByCorrelation = group == "wcor"
		return nil
	}
	available := min(cmp.Or(settings.Window, steps/2), maxSSAComponents)
	if count, ok := option.WholeNumberIn(group, 1, available); ok {
		settings.Group = ssa.Leading(count)
		return nil
	}
	items, _ := group.([]any)
	for _, item := range items {
		if index, ok := option.WholeNumberIn(item, 0, available-1); ok && !slices.Contains(settings.Group, index) {
			settings.Group = append(settings.Group, index)
		}
	}
	if len(items) == 0 || len(settings.Group) < len(items) {
		return fault.Of(fault.BadGroup, "group", group, "most", available, "last", available-1)
	}
	slices.Sort(settings.Group)
	return nil
}
