// Package wavelet computes the discrete wavelet transform (DWT) and its maximal
// overlap form (MODWT) by the pyramid algorithm, in the conventions of Percival
// and Walden (2000).
package wavelet

import "math"

// Family names a wavelet filter.
type Family string

// Families lists the filters: Haar, Daubechies' extremal phase and least
// asymmetric ones, and the Coiflet of width 6.
var Families = []Family{"haar", "d4", "d6", "d8", "la8", "c6"}

// Scaling returns the family's scaling filter, which sums to √2, or nil if there is no such family.
func Scaling(family Family) []float64 {
	switch family {
	case "haar":
		return scaled(1/math.Sqrt2, 1, 1)
	case "d4":
		r := math.Sqrt(3)
		return scaled(math.Sqrt2/8, 1+r, 3+r, 3-r, 1-r)
	case "d6":
		r := math.Sqrt(10)
		s := math.Sqrt(5 + 2*r)
		return scaled(math.Sqrt2/32, 1+r+s, 5+r+3*s, 10-2*r+2*s, 10-2*r-2*s, 5+r-3*s, 1+r-s)
	case "d8":
		return []float64{
			0.2303778133088965, 0.7148465705529157, 0.6308807679298589, -0.027983769416859854,
			-0.18703481171909309, 0.030841381835560764, 0.0328830116668852, -0.010597401785069032,
		}
	case "la8":
		return []float64{
			-0.07576571478950221, -0.029635527646002493, 0.497618667632775, 0.8037387518051321,
			0.29785779560530606, -0.09921954357663353, -0.012603967262031304, 0.032223100604051466,
		}
	case "c6":
		r := math.Sqrt(7)
		return scaled(math.Sqrt2/32, r-3, 1-r, 14-2*r, 14+2*r, 5+r, 1-r)
	default:
		return nil
	}
}

func scaled(factor float64, values ...float64) []float64 {
	for i := range values {
		values[i] *= factor
	}
	return values
}

// filters returns the scaling filter g and the wavelet filter h, both times factor.
func filters(family Family, factor float64) (g, h []float64) {
	g = scaled(factor, Scaling(family)...)
	h = make([]float64, len(g))
	for l := range h {
		h[l] = float64(1-l%2*2) * g[len(g)-1-l]
	}
	return g, h
}
