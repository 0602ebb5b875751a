package ssa

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/diagnose"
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
