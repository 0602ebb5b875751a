package ssa

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/rastercast/rastercast/core/internal/diagnose"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

// Rule is a way to choose the window from the series.
type Rule string

// The rules that Knapik, Ratiarison and Razafindralambo (2024) compare.
const (
	// SignChange is the last lag before the autocorrelation first changes sign.
	SignChange Rule = "acf"
	// WhiteNoise is the first lag at which it reaches the 95 % band of white noise.
	WhiteNoise Rule = "white-noise"
	// LogLow and LogHigh are (ln n)^1.5 rounded up and (ln n)^2.5 rounded down.
	LogLow  Rule = "log-low"
	LogHigh Rule = "log-high"
)

// Window returns the rule's window for y, which has no gaps, kept from 2 to
// half its length, and to MaxWindow.
func (r Rule) Window(y []float64) int {
	logN, longest := math.Log(float64(len(y))), max(min(len(y)/2, MaxWindow), 2)
	var window int
	switch r {
	case LogLow:
		window = int(math.Ceil(math.Pow(logN, 1.5)))
	case LogHigh:
		window = int(math.Pow(logN, 2.5))
	case WhiteNoise:
		window = firstLagBelow(y, longest, 1.96/math.Sqrt(float64(len(y))))
	default:
		window = firstLagBelow(y, longest, 0) - 1
	}
	return max(2, min(window, longest))
}

// firstLagBelow returns the first lag whose autocorrelation is not above level, or limit+1.
func firstLagBelow(y []float64, limit int, level float64) int {
	for lag, r := range diagnose.ACF(y, limit) {
		if above := r > level; !above {
			return lag
		}
	}
	return limit + 1
}

// exactWindow returns a window longer than the given one if y obeys a
// recurrence exactly and the given one is too short to hold it well, and otherwise 0.
func exactWindow(y []float64, window int) int {
	probe := min(len(y)/2, Shown)
	if window >= probe {
		return 0
	}
	// Anything smooth enough looks exact in a short window, so a long one decides.
	d := decompose(y, probe, probe)
	if 2*d.rank > probe || window > d.rank && decompose(y, window, window).rank == d.rank {
		return 0
	}
	return probe
}

const (
	// leastSeasonalWindow is the shortest that can continue a level and one sinusoid, which have rank 3.
	leastSeasonalWindow = 4
	// seasonalSteps is how many recent steps a window is judged on. They hold
	// dozens of any cycle that makes SignChange's window so short.
	seasonalSteps = 1000
)

// missesSeason reports whether a window is too short for a season, and has less
// than half the skill of LogHigh's. SignChange gives a quarter of a cycle, which
// for monthly data is 2 or 3.
func missesSeason(y []float64, window int) bool {
	y = y[max(0, len(y)-seasonalSteps):]
	long := LogHigh.Window(y)
	if window >= leastSeasonalWindow || long < leastSeasonalWindow {
		return false
	}
	skill := heldBackSkill(y, long, long)
	return skill > 0 && heldBackSkill(y, window, long) < skill/2
}

// heldBackSkill returns 1 less the squared error of a window's best group on a
// held-back suffix, up to horizon steps ahead, over that of the earlier steps'
// mean. It is 0 if there is no forecast to judge.
func heldBackSkill(y []float64, window, horizon int) float64 {
	d := decompose(y, window, Shown)
	t := newHoldout(d, horizon)
	forecasts, truths := t.forecasts(Leading(d.search(t)))
	if forecasts == nil {
		return 0
	}
	all := slices.Concat(truths...)
	mean, _ := sequence.Moments(t.y)
	ratio := floats.Distance(slices.Concat(forecasts...), all, 2) / floats.Distance(slices.Repeat([]float64{mean}, len(all)), all, 2)
	return 1 - ratio*ratio
}
