package bridge

import (
	"cmp"
	"context"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/wavelet"
)

// waveletTransform serves modwt and dwt.
func waveletTransform(_ context.Context, r Request) (any, error) {
	o := struct {
		Family   wavelet.Family `json:"family"`
		Levels   int            `json:"levels"`
		Boundary string         `json:"boundary"`
	}{"c6", 2, "periodic"}
	if err := decode(r, &o); err != nil {
		return nil, err
	}
	series, err := wholeSeriesOf(r)
	err = cmp.Or(err, oneOf("family", o.Family, wavelet.Families...), inRange("levels", o.Levels, 1, 24), oneOf("boundary", o.Boundary, "periodic", "reflection"))
	if err != nil {
		return nil, err
	}
	n, block := len(series), 1<<o.Levels
	if n < block {
		return nil, fault.New(fault.TooShort, `%d levels need at least %d values and the series has %d: give a longer one, or fewer "levels"`, o.Levels, block, n)
	}
	if o.Boundary == "reflection" {
		series = wavelet.Reflect(series)
	}
	transform := wavelet.MODWT
	if r.Method == "dwt" {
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
	return object{"wavelet": t.Wavelet, "scaling": t.Scaling, "details": bands[:o.Levels], "smooth": bands[o.Levels]}, nil
}
