package prep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/sequence"
)

const (
	periodSteps  = 4096 // how many of the latest steps a spectrum uses
	oversampling = 8    // entries per independent frequency, so that a peak can be placed between them

	// The background of a peak is the median power from nearSide to farSide
	// independent frequencies away; a Hann window's own peak is nearSide wide.
	nearSide, farSide = 2, 14
	// leakage is the share of the highest peak that the window spreads that far.
	leakage = 1e-4
	// The highest of n periodogram ordinates of noise passes ln n + x times their mean with a
	// chance near e^-x (Fisher 1929). falsePeak is x, for 2 %, and roughness allows for a
	// background that is a median, and of few ordinates.
	falsePeak, roughness = 4, 2.5
	// fewestTurns is how often a cycle must repeat in the record to count.
	fewestTurns = 3
	// A period is taken as a whole number if that shifts it by under wholeDrift of a turn over the record.
	wholeDrift = 0.15
)

// Spectrum is a field's periodogram, pooled over its cells.
type Spectrum struct {
	steps int
	power []float64 // at frequencies i/(2·len(power))
}

// NewSpectrum measures the first steps slots of f, a field of few cells. Gaps are crossed by straight lines:
// as zeros, those that recur, as under a satellite's orbit, would alias slow changes to their own period.
func NewSpectrum(f *Field, steps int) Spectrum {
	first := max(0, steps-periodSteps)
	size := 16
	for size < oversampling*(steps-first) {
		size *= 2
	}
	s := Spectrum{steps: steps - first, power: make([]float64, size/2)}
	padded, x := make([]complex128, size), make([]float64, s.steps)
	for cell := range f.Cells() {
		for t := range x {
			x[t] = f.Transform.Apply(f.Value(first+t, cell))
		}
		sequence.Fill(x)
		taper(padded, x)
		for i, c := range fourier.CoefficientsRadix2(padded)[:len(s.power)] {
			s.power[i] += real(c)*real(c) + imag(c)*imag(c)
		}
	}
	return s
}

// taper overwrites padded with the departures of x, which it spoils, from a straight line: scaled
// to unit length, under a Hann window, and followed by zeros.
func taper(padded []complex128, x []float64) {
	clear(padded)
	trend, n := lineOf(x), float64(len(x))
	for t := range x {
		x[t] -= trend.mean + trend.slope*(float64(t)-trend.middle)
	}
	norm := math.Sqrt(linalg.Dot(x, x))
	if !(norm > 1e-12*math.Abs(trend.mean)*n+1e-10*math.Abs(trend.slope)*n*n) {
		return // only rounding error is left
	}
	for t, v := range x {
		padded[t] = complex(v*(1-math.Cos(2*math.Pi*(float64(t)+0.5)/n))/norm, 0)
	}
}

// resolution returns the number of entries of power per independent frequency.
func (s Spectrum) resolution() int { return 2 * len(s.power) / s.steps }

// stands reports whether entry i stands out of the spectrum on both sides of it
// by more than the highest peak of noise would.
func (s Spectrum) stands(i int) bool {
	power := s.power
	near, far := nearSide*s.resolution(), farSide*s.resolution()
	background := leakage * slices.Max(power)
	for _, side := range [][]float64{
		power[max(0, i-far):max(0, i-near)],
		power[min(len(power), i+near):min(len(power), i+far)],
	} {
		if len(side) > 0 {
			background = max(background, slices.Sorted(slices.Values(side))[len(side)/2])
		}
	}
	return power[i] > background*roughness*(math.Log(float64(s.steps))+falsePeak)
}

// Shows reports whether the field has a cycle of that period.
func (s Spectrum) Shows(period float64) bool {
	return fewestTurns*period <= float64(s.steps) && s.stands(min(len(s.power)-1, int(2*float64(len(s.power))/period+0.5)))
}

// Periods returns up to three periods, ascending, that repeat at least three
// times. Harmonics of a longer one are left out.
func (s Spectrum) Periods() []float64 {
	var periods []float64
	width := s.resolution()
	for i := (2*fewestTurns - 1) * width / 2; i < len(s.power) && len(periods) < 3; i++ {
		if s.power[i] < slices.Max(s.power[i-width:min(len(s.power), i+width+1)]) || !s.stands(i) {
			continue
		}
		frequency := s.peak(i) / float64(2*len(s.power))
		harmonic := slices.ContainsFunc(periods, func(period float64) bool {
			k := math.Round(frequency * period)
			return k <= mostHarmonics && math.Abs(frequency-k/period)*float64(s.steps) < 0.5
		})
		period := 1 / frequency
		if whole := math.Round(period); math.Abs(1/whole-frequency)*float64(s.steps) < wholeDrift {
			period = whole
		}
		if !harmonic {
			periods = append(periods, period)
		}
	}
	slices.Sort(periods)
	return periods
}

// peak places the spectral peak at entry i by parabolic interpolation.
func (s Spectrum) peak(i int) float64 {
	if i == len(s.power)-1 {
		return float64(len(s.power))
	}
	left, middle, right := s.power[i-1], s.power[i], s.power[i+1]
	return float64(i) + (left-right)/(2*min(left-2*middle+right, -1e-300))
}
