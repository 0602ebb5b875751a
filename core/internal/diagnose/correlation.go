// Package diagnose describes one series: its autocorrelations, how regular it
// is, and whether it is stationary or white noise. NaN is a gap throughout.
package diagnose

import (
	"math"
	"math/cmplx"

	"github.com/rastercast/rastercast/core/internal/sequence"
)

// DefaultLags returns the usual number of lags to show for n steps.
func DefaultLags(n int) int {
	return max(1, min(n-1, int(10*math.Log10(float64(n)))))
}

// ACF returns the sample autocorrelations of y at lags 0 to lags, which must be
// below len(y). Each is taken over the pairs that are observed, and is NaN if
// there is none or if y is constant.
func ACF(y []float64, lags int) []float64 {
	mean, sd := sequence.Moments(y)
	centred, present := make([]float64, len(y)+lags), make([]float64, len(y)+lags)
	for t, v := range y {
		if !math.IsNaN(v) {
			centred[t], present[t] = (v-mean)/sd, 1
		}
	}
	acf := sequence.NewProducts(centred).Correlate(centred[:len(y)], lags+1)
	pairs := sequence.NewProducts(present).Correlate(present[:len(y)], lags+1)
	variance := acf[0] / math.Round(pairs[0])
	for lag, sum := range acf {
		acf[lag] = math.NaN()
		if n := math.Round(pairs[lag]); n > 0 {
			// Without gaps the divisor is len(y) at every lag.
			acf[lag] = max(-1, min(1, sum/(n+float64(lag))/variance))
		}
	}
	return acf
}

// PACF returns the partial autocorrelations at lags 1 to len(acf)-1. Gaps can
// make autocorrelations contradict each other; it is NaN from that lag on.
func PACF(acf []float64) []float64 {
	pacf, _ := durbinLevinson(acf)
	return pacf
}

// durbinLevinson returns the partial autocorrelations, and the coefficients of
// the longest autoregression that acf determines.
func durbinLevinson(acf []float64) (pacf, ar []float64) {
	pacf = make([]float64, len(acf)-1)
	variance := 1.0
	for k := range pacf {
		partial := acf[k+1]
		for j, c := range ar {
			partial -= c * acf[k-j]
		}
		if partial /= variance; math.Abs(partial) <= 1 {
			pacf[k], ar = partial, Extend(ar, partial)
			variance *= 1 - partial*partial
		} else {
			pacf[k], variance = math.NaN(), math.NaN()
		}
	}
	return pacf, ar
}

// Extend turns the coefficients of an autoregression into those of the next
// order, given its partial autocorrelation. It overwrites ar, as append does.
func Extend(ar []float64, partial float64) []float64 {
	for i, j := 0, len(ar)-1; i <= j; i, j = i+1, j-1 {
		ar[i], ar[j] = ar[i]-partial*ar[j], ar[j]-partial*ar[i]
	}
	return append(ar, partial)
}

// SpectralEntropy returns the Shannon entropy of y's spectrum over the Fourier
// frequencies, scaled so that white noise has 1 and a constant 0. The spectrum
// is that of the Yule-Walker autoregression with the least AIC.
func SpectralEntropy(y []float64) float64 {
	if _, sd := sequence.Moments(y); sd == 0 {
		return 0
	}
	acf := ACF(y, DefaultLags(len(y)))
	n := float64(sequence.Observed(y))
	order, aic, least := 0, 0.0, 0.0
	for k, partial := range PACF(acf) {
		if aic += n*math.Log(1-partial*partial) + 2; aic < least {
			order, least = k+1, aic
		}
	}
	_, ar := durbinLevinson(acf[:order+1])

	frequencies := max(len(y)/2, 2)
	var total, weightedLog float64
	for i := 1; i <= frequencies; i++ {
		turn := cmplx.Rect(1, math.Pi*float64(i)/float64(frequencies))
		var response complex128
		for j := len(ar) - 1; j >= 0; j-- {
			response = (response + complex(ar[j], 0)) * turn
		}
		gain := cmplx.Abs(1 - response)
		density := 1 / (gain*gain + 1e-30)
		total += density
		weightedLog += density * math.Log(density)
	}
	return max(0, min(1, (math.Log(total)-weightedLog/total)/math.Log(float64(frequencies))))
}
