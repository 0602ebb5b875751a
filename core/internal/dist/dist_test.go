package dist

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"
)

func family(kind Kind) *Family {
	return &Family{Transform: Transform{Kind: kind}, Lower: math.Inf(-1), Upper: math.Inf(1), Shape: Normal()}
}

func near(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s is %v, want %v", name, got, want)
	}
}

func TestAgainstGonum(t *testing.T) {
	for kind, want := range map[Kind]interface {
		Quantile(float64) float64
		CDF(float64) float64
		Mean() float64
		StdDev() float64
	}{None: distuv.Normal{Mu: 1.5, Sigma: 0.7}, Log: distuv.LogNormal{Mu: 1.5, Sigma: 0.7}} {
		d := family(kind).At(1.5, 0.7)
		mean, sd := d.Moments()
		near(t, "the mean", mean, want.Mean(), 1e-12)
		near(t, "the standard error", sd, want.StdDev(), 1e-12)
		near(t, "a quantile", d.Quantile(NewLevel(0.9)), want.Quantile(0.9), 1e-12)
		near(t, "a chance", d.CDF(2), want.CDF(2), 1e-12)
	}
	near(t, "Student's quantile", family(None).With(Normal().Student(20)).At(0, 1).Quantile(NewLevel(0.975)), distuv.StudentsT{Sigma: 1, Nu: 20}.Quantile(0.975), 0.005)
}

// The square of N(μ, σ²) has the mean μ² + σ² and the variance 4μ²σ² + 2σ⁴. Censored at zero, that of N(0, 1) has the mean ½.
func TestSquareRootMoments(t *testing.T) {
	mean, sd := family(Sqrt).At(5, 0.5).Moments()
	near(t, "the mean", mean, 25.25, 1e-4)
	near(t, "the standard error", sd, math.Sqrt(25.125), 1e-3)
	mean, _ = family(Sqrt).At(0, 1).Moments()
	near(t, "the censored mean", mean, 0.5, 1e-3)
	for _, kind := range []Kind{None, Sqrt, Log} {
		f := family(kind)
		mean, sd = f.Around(7, f.Scale(7, 2)).Moments()
		near(t, "the mean asked for", mean, 7, 1e-3)
		near(t, "the standard error asked for", sd, 2, 1e-3)
	}
}

// The closed form is that of Gneiting and Raftery (2007).
func TestCRPSOfANormal(t *testing.T) {
	for _, z := range []float64{0, 0.75, -2, 5} {
		want := 2 * (z*math.Erf(z/math.Sqrt2) + (math.Sqrt2*math.Exp(-z*z/2)-1)/math.SqrtPi)
		near(t, "the CRPS", family(None).At(1, 2).CRPS(1+2*z), want, 0.003)
	}
}

// An exponential less its mean has the quantiles -log(1-p) - 1.
func TestEmpiricalShapeOfSkewedErrors(t *testing.T) {
	random, errors := rand.New(rand.NewPCG(1, 1)), make([]Error, 50_000)
	for i := range errors {
		errors[i] = Error{random.ExpFloat64() - 1, 1}
	}
	d := family(None).With(Empirical(errors, 50_000, true)).At(0, 1)
	for _, p := range []float64{0.1, 0.5, 0.975} {
		near(t, "a quantile", d.Quantile(NewLevel(p)), -math.Log(1-p)-1, 0.03)
	}
}

// Errors of ±σ have the mean exponential cosh σ, where a normal's would be exp(σ²/2).
func TestSmearingFollowsTheErrors(t *testing.T) {
	var errors []ScaledError
	for i := range 2400 {
		scale := float64(1 + i/1200)
		errors = append(errors, ScaledError{scale * float64(2*(i%2)-1), scale + float64(i)*1e-12})
	}
	f := family(Log)
	f.Smearing = NewSmearing(errors)
	for _, scale := range []float64{1, 2} {
		mean, _ := f.At(0, scale).Moments()
		near(t, "the mean", mean, math.Cosh(scale), 1e-6)
	}
	if mean, sd := family(Log).At(0, 30).Moments(); !(mean <= 100) || math.IsInf(sd, 0) {
		t.Errorf("a wild scale gave %v and %v", mean, sd)
	}
}

func TestQuantilesAndChancesAreInverses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random, errors := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1)), make([]Error, rapid.IntRange(1, 300).Draw(t, "errors"))
		for i := range errors {
			errors[i] = Error{math.Round(random.ExpFloat64() * random.NormFloat64()), random.Float64()}
		}
		f := family(Kind(rapid.IntRange(0, 2).Draw(t, "kind"))).With(Empirical(errors, 300, rapid.Bool().Draw(t, "skewed")))
		if f.Lower, f.Upper = 0, 9; rapid.Bool().Draw(t, "hurdle") && !math.IsInf(f.floor(), 0) {
			f.Hurdle = &Hurdle{0.1 * random.Float64(), leastGain + random.Float64(), random.IntN(2) == 0, f.Shape}
		}
		plain, trust := f.At(2*random.Float64(), 0.1+random.Float64()), random.Float64()
		classes := Classes{plain.Quantile(NewLevel(0.2)), plain.Quantile(NewLevel(0.5)), 1.0 / 3, 2.0 / 3, 30}
		d, last := plain.Shrunk(classes, trust), 0.0
		if !(classes.Lower <= 0) && !(classes.Upper >= 9) && !(math.Abs(d.Chances(classes)[0]-(0.2*trust+(1-trust)/3)) <= 1e-6) {
			t.Fatalf("with trust %v the chances are %v", trust, d.Chances(classes))
		}
		for p := 0.01; p < 1; p += 0.049 {
			v := d.Quantile(NewLevel(p))
			if !(v >= last) || !(v <= 9) || !(d.CDF(v) >= p-1e-6) || !(v <= 0) && !(v >= 9) && !(d.CDF(v) <= p+1e-6) {
				t.Fatalf("the quantile at %v is %v, after %v, and its chance is %v", p, v, last, d.CDF(v))
			}
			last = v
		}
	})
}
