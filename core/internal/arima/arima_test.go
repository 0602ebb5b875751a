package arima

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/rastercast/rastercast/core/internal/sequence"
	st "github.com/rastercast/rastercast/core/internal/sequence/sequencetest"
)

func TestFitsMatchR(t *testing.T) {
	type named = map[string]float64
	y, gappy := st.Monthly(121), st.Gappy()
	// mean and sd are predict(fit, 13) at leads 1, 2 and 13, with the latter times
	// sqrt(nobs / (nobs - length(coef))).
	for _, c := range []struct {
		call          string
		y             []float64
		spec          Spec
		coefficients  named
		logLikelihood float64
		mean, sd      []float64
	}{
		{
			"arima(y, c(0,1,1), c(0,1,1))", y, Spec{Order{0, 1, 1}, Order{0, 1, 1}, 12, false},
			named{"ma1": -0.30269, "sma1": -0.77604}, -174.5715, []float64{16.4952, 16.7395, 16.8862}, []float64{1.1698, 1.4261, 3.1390},
		},
		{
			"arima(y, c(2,0,1))", y, Spec{Order{2, 0, 1}, Order{}, 0, true},
			named{"ar1": 1.60154, "ar2": -0.81814, "ma1": -0.52950, "mean": 11.40164}, -199.9486, []float64{15.0733, 14.3614, 12.3721}, []float64{1.2733, 1.8667, 2.6543},
		},
		{
			"arima(y, c(1,0,0), c(1,0,0))", y, Spec{Order{1, 0, 0}, Order{1, 0, 0}, 12, true},
			named{"ar1": 0.75668, "sar1": 0.63024, "mean": 11.50046}, -198.9081, []float64{15.5152, 15.6067, 14.0564}, []float64{1.2321, 1.5450, 2.0541},
		},
		{
			"arima(y, c(1,0,0), c(1,1,0), xreg = 1:121)", y, Spec{Order{1, 0, 0}, Order{1, 1, 0}, 12, true},
			named{"ar1": 0.61942, "sar1": -0.42328, "drift": 0.02662}, -178.2634, []float64{16.0896, 16.9220, 16.8099}, []float64{1.2428, 1.4619, 1.7394},
		},
		{
			"arima(gappy, c(1,1,0), c(1,1,0))", gappy, Spec{Order{1, 1, 0}, Order{1, 1, 0}, 12, false},
			named{"ar1": -0.25964, "sar1": -0.37090}, -171.1143, []float64{16.3372, 17.2226, 17.3395}, []float64{1.3044, 1.6230, 4.1027},
		},
		{
			"arima(gappy, c(1,0,1))", gappy, Spec{Order{1, 0, 1}, Order{}, 0, true},
			named{"ar1": 0.71400, "ma1": 0.38006, "mean": 11.52868}, -203.1166, []float64{14.6313, 13.7440, 11.5831}, []float64{1.4513, 2.1511, 2.6921},
		},
	} {
		t.Run(c.call, func(t *testing.T) {
			m, err := Fit(c.y, c.spec)
			if err != nil {
				t.Fatal(err)
			}
			for name, want := range c.coefficients {
				st.Near(t, name, []float64{m.Coefficients()[name]}, []float64{want}, 2e-3)
			}
			mean, sd := m.Forecast(13)
			st.Near(t, "log-likelihood", []float64{m.LogLikelihood}, []float64{c.logLikelihood}, 2e-3)
			st.Near(t, "mean", st.At(mean, 1, 2, 13), c.mean, 2e-3)
			st.Near(t, "sd", st.At(sd, 1, 2, 13), c.sd, 2e-3)
		})
	}
}

func TestTheTwoFiltersAgree(t *testing.T) {
	y := st.Monthly(70)
	rapid.Check(t, func(r *rapid.T) {
		order := func(name string, most int) Order {
			draw := rapid.SliceOfN(rapid.IntRange(0, most), 3, 3).Draw(r, name)
			return Order{draw[0], draw[1], draw[2]}
		}
		spec := Spec{Order: order("order", 2), Seasonal: order("seasonal", 1), Period: rapid.IntRange(2, 7).Draw(r, "period")}
		x := rapid.SliceOfN(rapid.Float64Range(-0.9, 0.9), spec.terms(), spec.terms()).Draw(r, "partials")
		results := func(gaps bool) []float64 {
			f, innovations := spec.filter(x, gaps), make([]float64, len(y))
			count, logDeterminant := f.run(y, innovations)
			means, variances := f.means(20), f.variances(20)
			for lead, v := range variances {
				means[lead], variances[lead] = means[lead]/math.Sqrt(v), math.Log(v)
			}
			return slices.Concat(innovations, []float64{float64(count), logDeterminant}, means, variances)
		}
		st.Near(t, spec.String(), results(false), results(true), 1e-5)
	})
}

func mustAuto(t *testing.T, y []float64, period int) *Model {
	t.Helper()
	m, err := Auto(y, Options{Period: period})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestAutoFindsTheProcess(t *testing.T) {
	noise := st.Noise(400, 31415)
	walk := floats.CumSum(make([]float64, 400), st.Of(400, func(t float64) float64 { return 0.5 + noise[int(t)-1] }))
	if m := mustAuto(t, walk, 12); m.Order.D != 1 || m.Seasonal.D != 0 || !(math.Abs(m.Coefficients()["drift"]-0.5) <= 0.15) {
		t.Errorf("a walk with drift 0.5 gave %v %v", m.Spec, m.Coefficients())
	}
	if m := mustAuto(t, st.Monthly(360), 12); m.Seasonal.D != 1 || !(math.Abs(m.Sigma2-1) <= 0.2) {
		t.Errorf("a season in noise of variance 1 gave %v with variance %v", m.Spec, m.Sigma2)
	}
}

func TestReluctanceSparesAnomaliesButNotTrends(t *testing.T) {
	var differenced [2]int
	for seed := range int64(20) {
		anomaly := st.Noise(360, 1000+7919*seed)
		recurrence{{1, 0.9}}.integrate(anomaly, 0)
		differenced[0] += chooseDifferences(anomaly, 0, false).Order.D
		differenced[1] += chooseDifferences(anomaly, 0, true).Order.D
	}
	if differenced[0] < 6 || differenced[1] > 2 {
		t.Errorf("of 20 stationary series, %d were differenced, and %d with reluctance", differenced[0], differenced[1])
	}
	for _, steps := range []int{30, 100, 360} {
		noise := st.Noise(steps, 2024)
		if d := chooseDifferences(st.Of(steps, func(t float64) float64 { return t/4 + noise[int(t)-1] }), 0, true).Order.D; d != 1 {
			t.Errorf("a trend of %d steps was differenced %d times", steps, d)
		}
	}
}

func TestAutoContinuesSimpleSeriesExactly(t *testing.T) {
	for name, c := range map[string]struct {
		steps int
		f     func(t float64) float64
	}{
		"one value":   {1, func(float64) float64 { return 0.3 }},
		"zeros":       {30, func(float64) float64 { return 0 }},
		"constant":    {40, func(float64) float64 { return 287.15 }},
		"line":        {40, func(t float64) float64 { return 3 - 0.1*t }},
		"two seasons": {24, func(t float64) float64 { return math.Mod(t*t, 12) }},
	} {
		all := st.Of(c.steps+15, c.f)
		mean, sd := mustAuto(t, all[:c.steps], 12).Forecast(15)
		st.Near(t, name, mean, all[c.steps:], 1e-9)
		st.Near(t, name+" sd", sd, make([]float64, 15), 1e-9)
	}
}

func TestAutoTakesAnySeries(t *testing.T) {
	values := rapid.OneOf(rapid.Float64Range(-100, 100), rapid.SampledFrom([]float64{0, 1, math.NaN()}))
	rapid.Check(t, func(r *rapid.T) {
		y := append(rapid.SliceOfN(values, 0, 60).Draw(r, "y"), 1, math.NaN())
		m := mustAuto(t, y, rapid.IntRange(0, 7).Draw(r, "period"))
		mean, sd := m.Forecast(9)
		if all := slices.Concat(mean, sd); floats.HasNaN(all) || !(sequence.Magnitude(all) <= 1e6) || len(m.Residuals) != len(y) {
			r.Fatalf("%v gave %v ± %v", m.Spec, mean, sd)
		}
	})
}

func TestUnitsDoNotMatter(t *testing.T) {
	y := st.Monthly(121)
	want, _ := mustAuto(t, y, 12).Forecast(6)
	for _, unit := range []float64{1e-12, 1e12} {
		got, _ := mustAuto(t, sequence.Standardized(y, -1000, unit), 12).Forecast(6)
		st.Near(t, "mean", sequence.Standardized(got, 1000/unit, 1/unit), want, 1e-3)
	}
}

func TestPredictFreezesTheCoefficients(t *testing.T) {
	y := st.Monthly(150)
	m, err := Fit(y[:100], Spec{Order: Order{P: 1}, Constant: true})
	if err != nil {
		t.Fatal(err)
	}
	mean, ar := m.Coefficients()["mean"], m.Coefficients()["ar1"]
	st.Near(t, "forecast", m.Predict(y, 5), st.Of(5, func(lead float64) float64 { return mean + math.Pow(ar, lead)*(y[149]-mean) }), 1e-9)
}

func BenchmarkAuto(b *testing.B) {
	daily := st.Noise(7300, 2718)
	floats.Add(daily, st.Of(7300, func(t float64) float64 { return 9 * math.Sin(2*math.Pi*t/365) }))
	gappy := st.Monthly(360)
	gappy[100] = math.NaN()
	for name, c := range map[string]struct {
		y      []float64
		period int
	}{"monthly": {st.Monthly(360), 12}, "plain": {st.Monthly(360), 0}, "gaps": {gappy, 12}, "daily": {daily, 365}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := Auto(c.y, Options{Period: c.period}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
