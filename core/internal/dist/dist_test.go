package dist

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"
)

var positive = Support{Upper: math.Inf(1)}

func near(t *testing.T, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s is %v, want %v", name, got, want)
	}
}

func TestANormalAgainstGonum(t *testing.T) {
	f, want := NewFamily(Unbounded, Normal), distuv.Normal{Mu: 1.5, Sigma: 0.7}
	near(t, "a quantile", f.At(1.5, 0.7).Quantile(f.Level(0.9)), want.Quantile(0.9), 1e-12)
	near(t, "a chance", f.At(1.5, 0.7).CDF(2), want.CDF(2), 1e-12)
	near(t, "a chance with a known part", f.At(1.5, 0.7).Plus(10).CDF(12), want.CDF(2), 1e-12)
}

// max(0, z) has the mean 1/√(2π) and the mean square ½, and its square has the mean ½ and the mean square 3/2.
func TestCensoredNormalsByTheirMoments(t *testing.T) {
	for power, moments := range map[float64][2]float64{1: {1 / math.Sqrt(2*math.Pi), 0.5}, 2: {0.5, 1.5}} {
		f := NewFamily(positive, Shape{Power: power})
		law := f.At(moments[0], math.Sqrt(moments[1]-moments[0]*moments[0]))
		near(t, "the chance of none", law.CDF(0), 0.5, 0.01)
		near(t, "a quantile", law.Quantile(f.Level(0.9)), math.Pow(distuv.UnitNormal.Quantile(0.9), power), 0.01)
	}
}

// The cube of a normal is close to a gamma law (Wilson and Hilferty 1931).
func TestTheCubeIsNearAGamma(t *testing.T) {
	f, want := NewFamily(positive, Shape{Power: 3}), distuv.Gamma{Alpha: 4, Beta: 0.1}
	for _, p := range []float64{0.1, 0.5, 0.975} {
		near(t, "a quantile", f.At(want.Mean(), want.StdDev()).Quantile(f.Level(p)), want.Quantile(p), 0.01)
	}
}

func TestWholeNumbersAreNearABinomial(t *testing.T) {
	want := distuv.Binomial{N: 30, P: 0.4}
	law := NewFamily(Support{Upper: math.Inf(1), Step: 1}, Normal).At(want.Mean(), want.StdDev())
	for _, k := range []float64{9, 12, 12.9, 15} {
		if got := law.CDF(k); !(math.Abs(got-want.CDF(k)) <= 0.01) {
			t.Errorf("the chance of %v or less is %v, want %v", k, got, want.CDF(k))
		}
	}
}

// The closed form is that of Gneiting and Raftery (2007).
func TestCRPSOfANormal(t *testing.T) {
	for _, z := range []float64{0, 0.75, -2, 5} {
		want := 2 * (z*math.Erf(z/math.Sqrt2) + (math.Sqrt2*math.Exp(-z*z/2)-1)/math.SqrtPi)
		near(t, "the CRPS", NewFamily(Unbounded, Normal).At(1, 2).CRPS(1+2*z), want, 0.003)
	}
}

func TestMeanQuantilesAndChancesAreOfOneLaw(t *testing.T) {
	supports := []Support{Unbounded, positive, {Lower: math.Inf(-1), Upper: 10}, {Upper: 10}, {Upper: math.Inf(1), Step: 1}, {Upper: 10, Step: 0.5}}
	rapid.Check(t, func(t *rapid.T) {
		support := rapid.SampledFrom(supports).Draw(t, "support")
		f := NewFamily(support, Shape{Power: rapid.Float64Range(1, 3).Draw(t, "power"), Tail: float64(rapid.IntRange(0, 4).Draw(t, "tail")) / 10})
		law := f.At(rapid.Float64Range(0.05, 9.95).Draw(t, "mean"), rapid.Float64Range(0.05, 3).Draw(t, "sd"))
		const levels = 1000
		last, mean := math.Inf(-1), 0.0
		for i := 0.5; i < levels; i++ {
			p := i / levels
			v := law.Quantile(f.Level(p))
			if !(v >= last) || v != f.Clamp(v) || !(law.CDF(v) >= p-1e-6) || !(law.CDF(v-max(f.Step, 1e-6)) <= p+1e-6) {
				t.Fatalf("the quantile at %v is %v, after %v, and its chance is %v", p, v, last, law.CDF(v))
			}
			last, mean = v, mean+v/levels
		}
		if !(math.Abs(mean-law.Mean) <= 0.03*law.SD) {
			t.Fatalf("the quantiles have the mean %v, and the law %v ± %v", mean, law.Mean, law.SD)
		}
	})
}

// A member is found again from the moments of its transform, which are taken from its quantiles.
func TestMomentsUndoATransform(t *testing.T) {
	f := NewFamily(positive, Shape{Power: 2})
	for _, transform := range []Transform{{Kind: Sqrt}, {Kind: Log, Offset: 0.3}} {
		for _, law := range []Law{f.At(0.5, 2), f.At(3, 4), f.At(50, 2)} {
			var values []float64
			for p := 0.5e-4; p < 1; p += 1e-4 {
				values = append(values, transform.Apply(law.Quantile(f.Level(p))))
			}
			location, scale := stat.PopMeanStdDev(values, nil)
			mean, sd := transform.Moments(f, location, scale, 1)
			near(t, "the mean", mean, law.Mean, 0.04)
			near(t, "the standard deviation", sd, law.SD, 0.04)
		}
	}
}
