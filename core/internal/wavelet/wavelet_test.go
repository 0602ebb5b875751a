package wavelet

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"
)

// In R, with waveslim 1.8.4, which has no c6:
//
//	t <- 1:32; x <- sin(t^2/7) + t/10
//	w <- modwt(x, f, 3); m <- mra(x, f, 3, "modwt"); r <- mra(x, f, 3, "modwt", "reflection")
//	d <- dwt(x, f, 3); dm <- mra(x, f, 3, "dwt")
//	c(w$d1[1], w$d2[20], w$d3[32], w$s3[2], m$D2[5], m$S3[31], d$d1[1], d$d3[4], d$s3[2], dm$D3[7], r$S3[32])
func TestAgainstWaveslim(t *testing.T) {
	x := make([]float64, 32)
	for i := range x {
		at := float64(i + 1)
		x[i] = math.Sin(at*at/7) + at/10
	}
	for family, want := range map[Family][]float64{
		"haar": {-1.96868226461, 0.403002896111, 0.292048140471, 2.30400337724, -0.367049737152, 2.24525070676, 0.352466202297, 0.826036882241, 3.30041910765, -0.148536992759, 3.09986911639},
		"d4":   {-0.433824758178, 0.121516219808, 0.0508613623058, 2.64212490855, -0.271800210692, 2.28884691033, 2.24029488552, 0.143857656747, 2.98375132507, -0.400073806597, 3.13920788716},
		"d6":   {0.588403195747, 0.0757956351898, -0.0229616649171, 2.83600082376, -0.216262743157, 2.29663940755, -0.157392147767, -0.0649453958809, 2.12492309465, -0.11933867726, 3.13585760817},
		"d8":   {0.0485421230678, -0.0268395850201, -0.413580651649, 2.91959192981, -0.178231026407, 2.29874367314, -0.966573933856, -1.16978273339, 1.42896396297, 0.134693437365, 3.13093529866},
		"la8":  {0.701340506551, -0.135328442207, 0.00674573654039, 1.38928300028, -0.178231026404, 2.29874367313, -0.14549043958, 0.0190798242072, 8.32501085331, -0.0693273231231, 3.13093529864},
	} {
		w, d := MODWT(x, family, 3), DWT(x, family, 3)
		got := []float64{
			w.Wavelet[0][0], w.Wavelet[1][19], w.Wavelet[2][31], w.Scaling[1], w.Bands()[1][4], w.Bands()[3][30],
			d.Wavelet[0][0], d.Wavelet[2][3], d.Scaling[1], d.Bands()[2][6], MODWT(Reflect(x), family, 3).Bands()[3][31],
		}
		if !floats.EqualApprox(got, want, 1e-10) {
			t.Errorf("%s: got %v, want %v", family, got, want)
		}
	}
}

// The Coiflet of width 6, as it is usually tabulated.
func TestCoiflet(t *testing.T) {
	want := []float64{-0.0156557281, -0.0727326195, 0.3848648469, 0.8525720202, 0.3378976625, -0.0727326195}
	if got := Scaling("c6"); !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBandsAndEnergy(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		family, levels := rapid.SampledFrom(Families).Draw(t, "family"), rapid.IntRange(1, 4).Draw(t, "levels")
		x := rapid.SliceOfN(rapid.Float64Range(-10, 10), 16, 70).Draw(t, "x")
		whole := x[:len(x)/16*16]
		for _, c := range []struct {
			x []float64
			*Transform
		}{{x, MODWT(x, family, levels)}, {whole, DWT(whole, family, levels)}} {
			sum := make([]float64, len(c.x))
			for _, band := range c.Bands() {
				floats.Add(sum, band)
			}
			if !floats.EqualApprox(sum, c.x, 1e-12) {
				t.Fatal("the bands do not add up to the series")
			}
			all := append(slices.Concat(c.Wavelet...), c.Scaling...)
			if got, want := floats.Dot(all, all), floats.Dot(c.x, c.x); !(math.Abs(got-want) <= 1e-12*(1+want)) {
				t.Fatalf("energy %v, want %v", got, want)
			}
		}
	})
}

func TestCausalHaar(t *testing.T) {
	want := []float64{0.5, -0.5, 0, 0, 0.25, 0.25, -0.25, -0.25, 0.25, 0.25, 0.25, 0.25}
	if got := slices.Concat(Causal("haar", 2)...); !floats.EqualApprox(got, want, 1e-15) {
		t.Errorf("got %v, want %v", got, want)
	}
}
