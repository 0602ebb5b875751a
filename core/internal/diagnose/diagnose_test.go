package diagnose

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	st "github.com/rastercast/rastercast/core/internal/sequence/sequencetest"
)

func TestCorrelationsMatchR(t *testing.T) {
	acf := ACF(st.Monthly(121), 5)
	// acf(y, 5); pacf(y, 5); acf(gappy, 5, na.action = na.pass)
	st.Near(t, "acf", acf, []float64{1, 0.81019785099, 0.49775657428, 0.13057181978, -0.23378862508, -0.49948343022}, 1e-10)
	st.Near(t, "pacf", PACF(acf), []float64{0.810197850990, -0.461797080831, -0.313702662853, -0.288968613459, -0.097205152933}, 1e-10)
	st.Near(t, "with gaps", ACF(st.Gappy(), 5), []float64{1, 0.80440478760, 0.51104040719, 0.12948715258, -0.23196963097, -0.47499141187}, 1e-10)
}

func TestTestsMatchR(t *testing.T) {
	y := st.Monthly(121)
	tilted := st.Of(90, func(t float64) float64 { return y[int(t)-1] + t/100 })
	for call, c := range map[string][2]Test{
		"tseries::kpss.test(y)":                  {KPSS(y, KPSSLags(121)), {0.31262103624, 0.1}},
		"tseries::kpss.test(y[1:90] + 1:90/100)": {KPSS(tilted, KPSSLags(90)), {0.540073341516, 0.032641139298}},
		"tseries::kpss.test(cumsum(y))":          {KPSS(floats.CumSum(make([]float64, 121), y), KPSSLags(121)), {2.5217639977, 0.01}},
		"Box.test(noise(100, 777), 10, 'Ljung')": {LjungBox(ACF(st.Noise(100, 777), 10), 100), {10.80865342764, 0.37261880008}},
	} {
		st.Near(t, call, []float64{c[0].Statistic, c[0].PValue}, []float64{c[1].Statistic, c[1].PValue}, 1e-9)
	}
}

func TestSpectralEntropy(t *testing.T) {
	const n = 20000
	noise, red := st.Noise(n, 4242), 0.0
	// An AR(1) spectrum lacks -log(1 - φ²) of the flat one's entropy.
	got := SpectralEntropy(st.Of(n, func(t float64) float64 {
		red = 0.8*red + noise[int(t)-1]
		return red
	}))
	st.Near(t, "AR(1)", []float64{got}, []float64{1 + math.Log(1-0.64)/math.Log(n/2)}, 0.005)
	st.Near(t, "noise", []float64{SpectralEntropy(noise)}, []float64{1}, 0.001)
	if wave := SpectralEntropy(st.Of(240, func(t float64) float64 { return math.Sin(t / 2) })); !(wave <= 0.25) {
		t.Errorf("a sinusoid has entropy %v", wave)
	}
}
