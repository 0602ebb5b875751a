// Package ssa is singular spectrum analysis of one series, with vector
// forecasting (Golyandina, Nekrutkin and Zhigljavsky 2001) and automatic choices
// of the window and of the components that make the signal.
package ssa

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

const (
	// MinLength is the length of the shortest series.
	MinLength = 4
	// MaxWindow is the longest window.
	MaxWindow = 20_000
	// Shown is the number of components that are computed unless the group needs more.
	Shown = 50
)

// Options tune Fit.
type Options struct {
	// Horizon is the number of steps that the group must suit, from 1.
	Horizon int
	// Window is from 2 to one less than the series' length. When it is 0, Rule
	// chooses; when that is empty too, SignChange does, and the window is
	// widened if the series is exactly a recurrence that it cannot hold.
	Window int
	Rule   Rule
	// Seasonal says that the series may still hold a season. If neither a window
	// nor a Group is given, one that is too short to continue it gets a note.
	Seasonal bool
	// Group lists the signal's components in rising order, counting from 0. They
	// must be fewer than half the series' length, or lie within a given Window.
	// When it is nil, a search on a held-back suffix chooses.
	Group []int
	// ByCorrelation chooses the group by w-correlations alone, without the search.
	ByCorrelation bool
}

// Model is a series decomposed, grouped and ready to be continued.
type Model struct {
	Window int
	// Group lists the signal's components.
	Group []int
	// Verticality is the group's verticality coefficient, from 0 to 1.
	Verticality float64
	// Trimmed says that the forecast uses less than the whole group, which a note explains.
	Trimmed bool
	// Notes say where the fit departs from what was asked.
	Notes note.List

	// All below is in units of scale.
	scale    float64
	parts    *decomposition
	signal   []float64
	horizon  int
	envelope envelope
	// used is the part of Group that forecasts, by recurrence. Both may be nil.
	used       []int
	recurrence *recurrence
	// holdout is nil until it is needed.
	holdout *holdout
}

// Fit analyses y, which has no gaps and at least MinLength values.
func Fit(y []float64, options Options) *Model {
	m := &Model{scale: cmp.Or(sequence.Magnitude(y), 1), Group: options.Group, horizon: options.Horizon}
	y = sequence.Standardized(y, 0, m.scale)
	needed := 0
	if m.Group != nil {
		needed = slices.Max(m.Group) + 1
	}
	m.chooseWindow(y, options, needed)
	m.parts = decompose(y, m.Window, max(Shown, needed+1))
	switch {
	case m.Group != nil:
	case options.ByCorrelation:
		m.Group = Leading(m.parts.separated())
	default:
		m.holdout = newHoldout(m.parts, m.horizon)
		m.Group = Leading(m.parts.search(m.holdout))
	}
	m.signal = m.parts.reconstruct(m.Group...)
	m.Verticality = m.parts.verticality(m.Group)
	m.stabilize()
	return m
}

// chooseWindow sets the window, for a group that needs so many components.
func (m *Model) chooseWindow(y []float64, options Options, needed int) {
	if m.Window = options.Window; m.Window > 0 {
		return
	}
	m.Window = options.Rule.Window(y)
	if options.Rule == "" {
		if exact := exactWindow(y, m.Window); exact > 0 {
			m.Notes.Add(note.WindowWidened, "case", "exact", "from", m.Window, "to", exact)
			m.Window = exact
		} else if options.Seasonal && needed == 0 && missesSeason(y, m.Window) {
			m.Notes.Add(note.ShortWindow, "window", m.Window)
		}
	}
	if wider := min(2*needed, len(y)/2); m.Window <= needed && wider > m.Window {
		m.Notes.Add(note.WindowWidened, "case", "group", "from", m.Window, "to", wider)
		m.Window = wider
	}
}

// stabilize finds the part of the group that can forecast.
func (m *Model) stabilize() {
	d := m.parts
	nonzero := slices.DeleteFunc(slices.Clone(m.Group), func(i int) bool { return d.values[i] == 0 })
	m.envelope = newEnvelope(d.y, m.signal)
	m.used, m.recurrence = d.stable(nonzero, m.envelope, m.horizon)
	if m.Trimmed = len(m.used) < len(nonzero); !m.Trimmed {
		return
	}
	vertical, verticality := d.recurrence(nonzero) == nil, d.verticality(nonzero)
	if m.recurrence == nil {
		m.Notes.Add(note.GroupTrimmed, "case", "last_value", "vertical", vertical, "verticality", verticality)
	} else {
		m.Notes.Add(note.GroupTrimmed, "case", "fewer", "vertical", vertical, "verticality", verticality, "count", len(m.used), "of", len(m.Group))
	}
}

// unscaled returns a copy of x in the series' units.
func (m *Model) unscaled(x []float64) []float64 {
	x = slices.Clone(x)
	linalg.Scale(x, m.scale)
	return x
}

// SingularValues returns the leading singular values of the trajectory matrix.
func (m *Model) SingularValues() []float64 { return m.unscaled(m.parts.values) }

// WCorrelations returns the weighted correlations between the leading components.
func (m *Model) WCorrelations() [][]float64 { return m.parts.wCorrelations() }

// Signal returns the sum of the group's components.
func (m *Model) Signal() []float64 { return m.unscaled(m.signal) }

// Forecast returns the Horizon steps after the series, and their standard errors.
// Those are the errors of the same window and group on a held-back suffix,
// made to rise with the lead.
func (m *Model) Forecast() (mean, sd []float64) {
	y := m.parts.y
	mean = slices.Repeat(m.signal[len(y)-1:], m.horizon)
	if m.recurrence != nil {
		mean = m.recurrence.predict(y, m.horizon)
	}
	forecasts, truths := m.heldBack()
	_, spread := sequence.Moments(y)
	sd = make([]float64, m.horizon)
	level := 0.0
	for lead := range sd {
		switch {
		case forecasts == nil:
			level = spread
		case lead < len(forecasts):
			level = max(level, floats.Distance(forecasts[lead], truths[lead], 2)/math.Sqrt(float64(len(truths[lead]))))
		case level < spread:
			// Past the suffix's reach, errors grow like a random walk's, up to the series' own spread.
			level = min(spread, level*math.Sqrt(float64(lead+1)/float64(lead)))
		}
		if sd[lead] = level; math.IsNaN(level) || level > m.envelope.reach(lead+1) {
			sd[lead] = m.envelope.reach(lead + 1)
		}
	}
	return m.unscaled(mean), m.unscaled(sd)
}

// heldBack returns, by lead, the forecasts of a held-back suffix and what came true, or nil.
func (m *Model) heldBack() (forecasts, truths [][]float64) {
	if m.holdout == nil {
		m.holdout = newHoldout(m.parts, m.horizon)
	}
	return m.holdout.forecasts(m.used)
}

// Trust returns, for at least the first lead, the factor from 0 to 1 that would
// have made the forecasts of a held-back suffix best. SSA continues whatever it
// takes for signal at full strength, even noise; this is the cure for a series
// of anomalies.
func (m *Model) Trust() []float64 {
	forecasts, truths := m.heldBack()
	if m.holdout == nil || m.parts.finite() {
		return []float64{1}
	}
	trust := make([]float64, max(len(forecasts), 1))
	for lead, f := range forecasts {
		power := linalg.Dot(f, f)
		slope := linalg.Dot(f, truths[lead]) / power
		// The group was picked for doing well here, so two of the slope's variances are discounted.
		variance := (linalg.Dot(truths[lead], truths[lead])/power - slope*slope) / float64(len(f))
		if slope > 0 {
			trust[lead] = max(0, min(slope-2*variance/slope, 1))
		}
	}
	return trust
}

// Predict continues another history without gaps by the same recurrence, kept
// within what the two series make plausible. A history shorter than the window,
// or a model without a recurrence, gives its last value.
func (m *Model) Predict(history []float64, horizon int) []float64 {
	if m.recurrence == nil || len(history) < m.Window {
		return slices.Repeat(history[len(history)-1:], horizon)
	}
	last := sequence.Standardized(history[len(history)-m.Window:], 0, m.scale)
	forecast := m.recurrence.predict(last, horizon)
	if !m.parts.finite() || m.Trimmed || horizon > m.horizon {
		m.envelope.covering(last).clamp(forecast)
	}
	return m.unscaled(forecast)
}
