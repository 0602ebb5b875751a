package diagnose

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

// Test is the outcome of a hypothesis test.
type Test struct{ Statistic, PValue float64 }

// kpssTable holds the critical values for level stationarity, from table 1 of
// Kwiatkowski, Phillips, Schmidt and Shin (1992).
var kpssTable = []Test{{0.347, 0.1}, {0.463, 0.05}, {0.574, 0.025}, {0.739, 0.01}}

// KPSSLags returns the KPSS paper's short truncation lag for n observations.
func KPSSLags(n int) int { return int(4 * math.Pow(float64(n)/100, 0.25)) }

// KPSS tests the hypothesis that y is stationary about a level, skipping gaps.
// The long-run variance takes Bartlett weights up to lags. The p-value is
// interpolated in the published table, so it stays between 0.01 and 0.1.
func KPSS(y []float64, lags int) Test {
	mean, sd := sequence.Moments(y)
	if sd == 0 {
		return Test{0, kpssTable[0].PValue}
	}
	e := slices.DeleteFunc(sequence.Standardized(y, mean, sd), math.IsNaN)
	var partial, squares float64
	for _, v := range e {
		partial += v
		squares += partial * partial
	}
	longRun := linalg.Dot(e, e)
	for lag := 1; lag <= min(lags, len(e)-1); lag++ {
		longRun += 2 * (1 - float64(lag)/float64(lags+1)) * linalg.Dot(e[lag:], e[:len(e)-lag])
	}
	statistic := squares / (float64(len(e)) * longRun)

	p := kpssTable[0].PValue
	for i, upper := range kpssTable[1:] {
		lower := kpssTable[i]
		if share := (statistic - lower.Statistic) / (upper.Statistic - lower.Statistic); share >= 1 {
			p = upper.PValue
		} else if share > 0 {
			p = lower.PValue + share*(upper.PValue-lower.PValue)
		}
	}
	return Test{statistic, p}
}

// LjungBox is the test of Ljung and Box (1978) that n observations with the
// autocorrelations acf, from lag 0, are white noise. A lag that is NaN, or not below n,
// is left out.
func LjungBox(acf []float64, n int) Test {
	var statistic, freedom float64
	for lag := 1; lag < min(len(acf), n); lag++ {
		if r := acf[lag]; !math.IsNaN(r) {
			statistic += r * r * float64(n) * float64(n+2) / float64(n-lag)
			freedom++
		}
	}
	if freedom == 0 {
		return Test{0, 1}
	}
	// The chi-squared tail, by the function that distuv.ChiSquared.Survival wraps.
	return Test{statistic, mathext.GammaIncRegComp(freedom/2, statistic/2)}
}
