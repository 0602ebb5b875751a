package bridge

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/sequence"
	"github.com/rastercast/rastercast/core/internal/ssa"
)

const maxSSAComponents = 400

func ssaMethod(_ context.Context, r Request) (any, error) {
	options := struct {
		Horizon int `json:"horizon"`
		Window  any `json:"window"`
		Group   any `json:"group"`
	}{Horizon: option.DefaultHorizon}
	y, err := gappySeriesOf(r, &options, ssa.MinLength)
	if err = cmp.Or(err, option.CheckHorizon(options.Horizon)); err != nil {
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
		m.Notes = append(m.Notes, "Gaps were filled by straight lines.")
	}
	mean, sd := m.Forecast()
	return object{
		"window": m.Window, "group": m.Group, "singularValues": m.SingularValues(), "wcor": m.WCorrelations(),
		"signal": slices.Concat(slices.Repeat([]float64{math.NaN()}, from), m.Signal(), mean[:tail]),
		"mean":   mean[tail:], "sd": sd[tail:], "verticality": m.Verticality, "notes": m.Notes,
	}, nil
}

func readSSAWindow(settings *ssa.Options, window any, steps int) error {
	if name, ok := window.(string); ok {
		settings.Rule = ssa.Rule(name)
		return oneOf("window", settings.Rule, ssa.SignChange, ssa.WhiteNoise, ssa.LogLow, ssa.LogHigh)
	}
	var ok bool
	longest := min(steps-1, ssa.MaxWindow)
	if settings.Window, ok = wholeNumberIn(window, 2, longest); !ok && window != nil {
		return fault.New(fault.BadOption, `"window" is %v: give a whole number from 2 to %d, or a rule such as "acf"`, window, longest)
	}
	return nil
}

func readSSAGroup(settings *ssa.Options, group any, steps int) error {
	if group == nil || group == "search" || group == "wcor" {
		settings.ByCorrelation = group == "wcor"
		return nil
	}
	available := min(cmp.Or(settings.Window, steps/2), maxSSAComponents)
	if count, ok := wholeNumberIn(group, 1, available); ok {
		settings.Group = ssa.Leading(count)
		return nil
	}
	items, _ := group.([]any)
	for _, item := range items {
		if index, ok := wholeNumberIn(item, 0, available-1); ok && !slices.Contains(settings.Group, index) {
			settings.Group = append(settings.Group, index)
		}
	}
	if len(items) == 0 || len(settings.Group) < len(items) {
		return fault.New(fault.BadOption, `"group" is %v: give "search", "wcor", a count from 1 to %d, or a list of distinct components from 0 to %d`, group, available, available-1)
	}
	slices.Sort(settings.Group)
	return nil
}
