package ssa

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/note"
	st "github.com/rastercast/rastercast/core/internal/sequence/sequencetest"
)

// The values come from the textbook formulas, with every matrix formed, in R:
//
//	X <- t(embed(y, 24)[, 24:1]); s <- svd(X); U <- s$u[, 1:3]; Z <- U %*% t(U) %*% X
//	average <- function(Z) tapply(Z, row(Z) + col(Z), mean)
//	A <- U[-24, ]; v <- 1 - sum(U[24, ]^2); R <- A %*% U[24, ] / v; P <- A %*% t(A) + v * R %*% t(R)
//	for (k in 1:30) { z <- Z[-1, ncol(Z)]; Z <- cbind(Z, c(P %*% z, sum(R * z))) }
//	average(Z)[122:124]
func TestMatchesTheTextbook(t *testing.T) {
	m := Fit(st.Monthly(121), Options{Horizon: 3, Window: 24, Group: Leading(3)})
	mean, _ := m.Forecast()
	st.Near(t, "singular values", m.SingularValues()[:4], []float64{553.993582456, 81.025393012, 79.811041581, 27.880153943}, 1e-8)
	st.Near(t, "signal", st.At(m.Signal(), 1, 2, 60, 121), []float64{11.073265675, 12.020056727, 11.753682585, 14.941930824}, 1e-8)
	st.Near(t, "forecast", mean, []float64{16.329309977, 16.862869853, 16.384320341}, 1e-8)
	st.Near(t, "w-correlation", m.WCorrelations()[1][2:3], []float64{0.99367933595}, 1e-9)
}

func TestContinuesRecurrencesExactly(t *testing.T) {
	for name, c := range map[string]struct {
		rank int
		f    func(t float64) float64
	}{
		"constant":       {1, func(float64) float64 { return -4 }},
		"parabola":       {3, func(t float64) float64 { return t*t/900 - t/9 }},
		"growth":         {1, func(t float64) float64 { return math.Exp(t / 150) }},
		"fast waves":     {4, func(t float64) float64 { return math.Sin(t) + math.Cos(2*math.Pi*t/4) }},
		"small on large": {5, func(t float64) float64 { return 1000*math.Exp(t/5000) + math.Sin(t/2) + 0.1*math.Cos(t/9) }},
		"exponents and sine": {6, func(t float64) float64 {
			return math.Exp(t/400) + 2*math.Exp(-t/50) + math.Exp(-t/300)*math.Sin(t/2) + math.Cos(t/5)
		}},
	} {
		for _, run := range []struct {
			steps   int
			options Options
		}{
			{200, Options{}},
			{200, Options{Window: 60, Group: Leading(c.rank)}},
			{200, Options{Window: 150, ByCorrelation: true}},
			{1000, Options{Window: denseLimit + 50}},
		} {
			all := st.Of(run.steps+50, c.f)
			run.options.Horizon = 50
			m := Fit(all[:run.steps], run.options)
			mean, _ := m.Forecast()
			st.Near(t, name, mean, all[run.steps:], 1e-6)
			st.Near(t, name+" signal", m.Signal(), all[:run.steps], 1e-6)
		}
	}
}

func TestLanczosAgreesWithTheDenseSolver(t *testing.T) {
	d := decompose(st.Monthly(1200), denseLimit+1, Shown)
	for i, v := range linalg.NewEigen(d.lagProducts()).Values[:20] {
		st.Near(t, "ratio", []float64{d.values[i] / math.Sqrt(v)}, []float64{1}, 1e-4)
	}
}

func TestWindowRules(t *testing.T) {
	// The autocorrelation is near cos(2π·lag/90), and the band of white noise is ±0.046.
	y := st.Of(1800, func(t float64) float64 { return math.Sin(2 * math.Pi * t / 90) })
	for rule, want := range map[Rule]int{SignChange: 22, WhiteNoise: 22, LogLow: 21, LogHigh: 153} {
		if got := rule.Window(y); got != want {
			t.Errorf("%s gave %d, want %d", rule, got, want)
		}
	}
}

func TestAWindowTooShortForASeasonGetsANote(t *testing.T) {
	for _, level := range []float64{2, 50} {
		truth := st.Of(252, func(t float64) float64 { return level + 2*math.Sin(2*math.Pi*t/12) })
		y := floats.AddTo(make([]float64, 240), truth[:240], st.Noise(240, 987654))
		if m := Fit(y, Options{Horizon: 12, Seasonal: true}); m.Window != SignChange.Window(y) || !advisesLonger(m) {
			t.Errorf("level %v: the window is %d, with notes %q", level, m.Window, m.Notes)
		}
		mean, _ := Fit(y, Options{Horizon: 12, Rule: LogHigh}).Forecast()
		st.Near(t, "mean by the advised window", mean, truth[240:], 0.6)
	}

	// A nearly clean wave about zero has rank 2, and a window of 3 continues it.
	y := st.Of(200, func(t float64) float64 { return math.Sin(2 * math.Pi * t / 14) })
	floats.AddScaled(y, 0.01, st.Noise(200, 987654))
	if m := Fit(y, Options{Horizon: 12, Seasonal: true}); m.Window != 3 || advisesLonger(m) {
		t.Errorf("a window of %d was enough, but has notes %q", m.Window, m.Notes)
	}
}

func advisesLonger(m *Model) bool { return m.Notes.Has(note.ShortWindow) }

func TestGroupingsFindTheSignal(t *testing.T) {
	truth := st.Of(424, func(t float64) float64 { return 20 + 4*math.Sin(2*math.Pi*t/12) + 2*math.Sin(2*math.Pi*t/30) })
	y := st.Noise(400, 987654)
	floats.Add(y, truth[:400])
	for _, byCorrelation := range []bool{true, false} {
		m := Fit(y, Options{Horizon: 24, Window: 60, ByCorrelation: byCorrelation})
		mean, sd := m.Forecast()
		if len(m.Group) < 5 || byCorrelation && len(m.Group) > 5 {
			t.Errorf("by correlation %v: the group is %v, and the signal has five components", byCorrelation, m.Group)
		}
		st.Near(t, "mean", mean, truth[400:], 1)
		st.Near(t, "sd", st.At(sd, 1, 24), []float64{1, 1}, 0.25)
	}
}

func TestUnusableGroupsAreTrimmedWithANote(t *testing.T) {
	spike := st.Noise(60, 5555)
	spike[57], spike[58], spike[59] = 9, 27, 81
	for cause, m := range map[string]*Model{
		"verticality": Fit(st.Monthly(100), Options{Horizon: 30, Window: 10, Group: Leading(10)}),
		"explodes":    Fit(spike, Options{Horizon: 30, Window: 10, Group: Leading(1)}),
	} {
		mean, _ := m.Forecast()
		if !m.Notes.Has(note.GroupTrimmed) || !strings.Contains(fmt.Sprint(m.Notes), cause) || !(slices.Min(mean) >= -200 && slices.Max(mean) <= 200) {
			t.Errorf("%s: notes %q, forecast %v", cause, m.Notes, mean)
		}
	}
}

func TestAnySeriesIsRebuiltAndContinued(t *testing.T) {
	values := rapid.OneOf(rapid.Float64Range(-100, 100), rapid.Just(0.0))
	rapid.Check(t, func(r *rapid.T) {
		y := rapid.SliceOfN(values, MinLength, 60).Draw(r, "y")
		window := rapid.IntRange(2, len(y)-1).Draw(r, "window")
		st.Near(t, "all components", Fit(y, Options{Horizon: 1, Window: window, Group: Leading(window)}).Signal(), y, 1e-4)
		for _, options := range []Options{{Horizon: 20}, {Horizon: 20, Window: window}} {
			m := Fit(y, options)
			mean, sd := m.Forecast()
			if floats.HasNaN(mean) || floats.HasNaN(sd) || floats.HasNaN(m.Predict(y, 300)) {
				r.Fatalf("window %d gave %v ± %v", m.Window, mean, sd)
			}
		}
	})
}

func BenchmarkLongWindow(b *testing.B) {
	y := st.Monthly(7300)
	for b.Loop() {
		Fit(y, Options{Horizon: 30, Window: 3285})
	}
}
