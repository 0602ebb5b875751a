package analysis

import (
	"cmp"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/wavelet"
)

// WaveletOptions shape a wavelet transform.
type WaveletOptions struct {
	Family   wavelet.Family `json:"family"`
	Levels   int            `json:"levels"`
	Boundary string         `json:"boundary"`
}

// DefaultWavelets returns the options of a call that gives none.
func DefaultWavelets() WaveletOptions {
	return WaveletOptions{Family: "c6", Levels: 2, Boundary: "periodic"}
}

// Multiresolution is a transform's coefficients, and the bands that sum to the series.
type Multiresolution struct {
	Wavelet, Details [][]float64
	Scaling, Smooth  []float64
}

// Wavelets applies the method "modwt" or "dwt" to a series without gaps.
func Wavelets(method string, series []float64, o WaveletOptions) (*Multiresolution, error) {
	err := cmp.Or(checkWhole(method, series), option.OneOf("family", o.Family, wavelet.Families...),
		option.InRange("levels", o.Levels, 1, 24), option.OneOf("boundary", o.Boundary, "periodic", "reflection"))
	if err != nil {
		return nil, err
	}
	n, block := len(series), 1<<o.Levels
	if n < block {
		return nil, fault.Of(fault.WaveletTooShort, "levels", o.Levels, "needed", block, "count", n)
	}
	if o.Boundary == "reflection" {
		series = wavelet.Reflect(series)
	}
	transform := wavelet.MODWT
	if method == "dwt" {
		if transform = wavelet.DWT; len(series)%block != 0 {
			return nil, fault.New(fault.BadOption, "a dwt of %d levels needs a length that is a multiple of %d, not %d: cut the series to %d, or use modwt",
				o.Levels, block, n, n/block*block)
		}
	}
	t := transform(series, o.Family, o.Levels)
	bands := t.Bands()
	for i := range bands {
		bands[i] = bands[i][:n]
	}
	return &Multiresolution{Wavelet: t.Wavelet, Scaling: t.Scaling, Details: bands[:o.Levels], Smooth: bands[o.Levels]}, nil
}
