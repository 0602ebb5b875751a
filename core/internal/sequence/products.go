package sequence

import (
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// directLimit is the length of the shorter operand up to which plain sums beat the FFT.
const directLimit = 160

// Products takes sliding products with one series that has no gaps. It works
// by FFT when both operands are long, and is not safe for concurrent use.
type Products struct {
	y []float64
	// spectrum is that of y, made on first use.
	spectrum []complex128
}

// NewProducts returns the Products of y, which it keeps and does not change.
func NewProducts(y []float64) *Products { return &Products{y: y} }

// Correlate returns, for each i below n, the sum over j of y[i+j]*v[j]. It is the
// product of v with the Hankel matrix of y, and needs n+len(v)-1 <= len(y).
func (p *Products) Correlate(v []float64, n int) []float64 {
	if min(n, len(v)) > directLimit {
		if p.spectrum == nil {
			p.spectrum = p.transform(p.y)
		}
		product := p.transform(v)
		for i, c := range product {
			product[i] = p.spectrum[i] * cmplx.Conj(c)
		}
		return invert(product, n)
	}
	if n > len(v) {
		sums := make([]float64, n)
		for j, weight := range v {
			linalg.Axpy(sums, weight, p.y[j:j+n])
		}
		return sums
	}
	sums := make([]float64, n)
	for i := range sums {
		sums[i] = linalg.Dot(v, p.y[i:i+len(v)])
	}
	return sums
}

// Convolve returns the convolution of u and v, which must be no longer than y.
// It is quickest with the shorter operand first.
func (p *Products) Convolve(u, v []float64) []float64 {
	n := len(u) + len(v) - 1
	if min(len(u), len(v)) > directLimit {
		product := p.transform(u)
		for i, c := range p.transform(v) {
			product[i] *= c
		}
		return invert(product, n)
	}
	sums := make([]float64, n)
	for i, weight := range u {
		linalg.Axpy(sums[i:i+len(v)], weight, v)
	}
	return sums
}

// transform returns the spectrum of v, padded with zeros to a power of two that holds y.
func (p *Products) transform(v []float64) []complex128 {
	padded := make([]complex128, 1<<bits.Len(uint(len(p.y)-1)))
	for t, value := range v {
		padded[t] = complex(value, 0)
	}
	return fourier.CoefficientsRadix2(padded)
}

// invert returns the first n values of the series that has the given spectrum, which it overwrites.
func invert(spectrum []complex128, n int) []float64 {
	series := make([]float64, n)
	for t, c := range fourier.SequenceRadix2(spectrum)[:n] {
		series[t] = real(c) / float64(len(spectrum))
	}
	return series
}
