package dist

import (
	"cmp"
	"math"
	"slices"
)

const (
	// Errors are sorted by their scale into at most smearingBins, of smearingCount or more.
	smearingBins, smearingCount = 6, 200
	// wildScore caps an error, in its own scales, so that a few cannot decide an exponential's mean.
	wildScore = 8
)

// Smearing gives the mean under the logarithm: the mean of the exponentials of past
// errors (Duan 1983), found apart for small scales and for large. One shape will not
// do for rain, whose dry season has a far longer tail, in logs, than its wet one.
// An empty one gives the lognormal's mean.
type Smearing []smearingBin

// share is the log of the mean exponential, over the lognormal's scale²/2.
type smearingBin struct{ scale, share float64 }

// ScaledError is an error on the log scale, with the scale that was stated for it.
type ScaledError struct{ Size, Scale float64 }

// NewSmearing fits errors, which it reorders.
func NewSmearing(errors []ScaledError) Smearing {
	slices.SortFunc(errors, func(a, b ScaledError) int { return cmp.Compare(a.Scale, b.Scale) })
	s := make(Smearing, min(smearingBins, len(errors)/smearingCount))
	for i := range s {
		bin := errors[i*len(errors)/len(s) : (i+1)*len(errors)/len(s)]
		n, bias, variance, excess := float64(len(bin)), 0.0, 0.0, 0.0
		capped := func(e ScaledError) float64 { return min(e.Size, wildScore*min(e.Scale, mostLogSD)) }
		for _, e := range bin {
			bias, variance = bias+capped(e)/n, variance+e.Scale*e.Scale/n
		}
		for _, e := range bin {
			excess += math.Expm1(min(capped(e)-bias, mostExponent)) / n
		}
		s[i] = smearingBin{math.Sqrt(variance), 2 * math.Log1p(excess) / variance}
	}
	return s
}

// shift returns how far the log of the mean lies above the location.
func (s Smearing) shift(scale float64) float64 {
	share := 1.0
	switch i, _ := slices.BinarySearchFunc(s, scale, func(b smearingBin, scale float64) int { return cmp.Compare(b.scale, scale) }); {
	case len(s) == 0:
	case i == 0:
		share = s[0].share
	case i == len(s):
		share = s[i-1].share
	default:
		share = s[i-1].share + (s[i].share-s[i-1].share)*(scale-s[i-1].scale)/(s[i].scale-s[i-1].scale)
	}
	return min(share*scale*scale, mostLogSD*mostLogSD) / 2
}
