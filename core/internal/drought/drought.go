// Package drought is the Standardized Precipitation Index of McKee, Doesken and Kleist (1993):
// the normal score of an amount under a gamma law, with a mass at zero, of its own place and season.
package drought

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/rastercast/rastercast/core/internal/calendar"
	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
)

const (
	// rarest is the lowest chance that an index stands for, at ±6.4. It keeps a first zero finite.
	rarest = 1e-10
	// An index needs fewestYears of its season, and the WMO asks for soundYears.
	fewestYears, soundYears = 5, 30
)

// Years counts those that some dates of one season lie in.
func Years(dates []calendar.Date) int {
	years := map[int]bool{}
	for _, d := range dates {
		years[d.Year] = true
	}
	return len(years)
}

// Suffice fails if so many years are too few for an index, and adds a note if they make a rough one.
func Suffice(years int, notes *note.List) error {
	if years < fewestYears {
		return fault.Of(fault.DroughtTooShort, "years", years, "needed", fewestYears)
	}
	if years < soundYears-1 { // thirty years hold only 29 spans across New Year
		notes.Add(note.DroughtRough, "years", years, "sound", soundYears)
	}
	return nil
}

// Gamma is the law of a place's amounts in one season. All that it gives is NaN if it could not be fitted.
type Gamma struct{ zero, shape, scale float64 }

// Fit finds the law by maximum likelihood. It passes over NaN, and needs fewestYears amounts, of which two differ and are above zero.
func Fit(amounts []float64) Gamma {
	var count, wet, sum, logs float64
	for _, v := range amounts {
		if !math.IsNaN(v) {
			count++
		}
		if v > 0 {
			wet, sum, logs = wet+1, sum+v, logs+math.Log(v)
		}
	}
	a := math.Log(sum/wet) - logs/wet
	if count < fewestYears || !(a > 1e-12) {
		return Gamma{math.NaN(), math.NaN(), math.NaN()}
	}
	// Thom's (1958) estimate is close. log(shape) − ψ(shape) is nearly inverse to the shape, so each round gains a digit or more.
	shape := (1 + math.Sqrt(1+4*a/3)) / (4 * a)
	for round := 0; round < 6 && shape < 1e4; round++ {
		shape *= (math.Log(shape) - mathext.Digamma(shape)) / a
	}
	return Gamma{1 - wet/count, shape, sum / wet / shape}
}

// Index returns that of an amount.
func (g Gamma) Index(amount float64) float64 {
	if math.IsNaN(g.shape + amount) {
		return math.NaN()
	}
	chance := g.zero + (1-g.zero)*mathext.GammaIncReg(g.shape, max(amount, 0)/g.scale)
	return dist.NormalQuantile(min(max(chance, rarest), 1-rarest))
}

// Amount returns the largest whose index is at most that, or -Inf if even zero's is higher.
func (g Gamma) Amount(index float64) float64 {
	switch chance := (dist.NormalCDF(index) - g.zero) / (1 - g.zero); {
	case math.IsNaN(chance):
		return chance
	case chance < 0:
		return math.Inf(-1)
	default:
		return g.scale * mathext.GammaIncRegInv(g.shape, chance)
	}
}
