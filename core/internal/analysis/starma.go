package analysis

import (
	"cmp"
	"context"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/expansion"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/space"
	"github.com/rastercast/rastercast/core/internal/starma"
)

const (
	maxTimeLag      = 60
	maxSpatialOrder = 6
	// maxBasisValues bounds the memory of the functions of time, and the work of sampling them.
	maxBasisValues = 4_000_000
)

type weightOptions struct {
	Kind       space.Kind `json:"kind"`
	Alpha      *float64   `json:"alpha"`
	Neighbours *int       `json:"neighbours"`
}

func (w *weightOptions) scheme() (space.Scheme, error) {
	if w == nil {
		return space.Scheme{}, nil
	}
	err := cmp.Or(
		option.OneOf("weights.kind", w.Kind, space.Rook, space.Queen, space.Nearest, space.InverseDistance, space.Exponential),
		option.Positive("weights.alpha", option.ValueOr(w.Alpha, 1)),
		option.InRange("weights.neighbours", option.ValueOr(w.Neighbours, 1), 1, 1000),
	)
	contiguous := w.Kind == space.Rook || w.Kind == space.Queen
	switch {
	case err != nil:
	case w.Alpha != nil && (contiguous || w.Kind == space.Nearest):
		err = fault.New(fault.BadOption, `%q weights have no "alpha": drop it, or use "inverse-distance" or "exponential"`, w.Kind)
	case w.Neighbours != nil && contiguous:
		err = fault.New(fault.BadOption, `%q weights have no "neighbours": drop it, or use "nearest"`, w.Kind)
	}
	return space.Scheme{Kind: w.Kind, Alpha: option.ValueOr(w.Alpha, 0), Neighbours: option.ValueOr(w.Neighbours, 0)}, err
}

type timeBasis struct {
	Wavelet expansion.Family `json:"wavelet"`
	Levels  *int             `json:"levels"`
}

// choice returns the family and levels; with no basis, those of a constant.
func (b *timeBasis) choice(steps int) (expansion.Family, int, error) {
	if b == nil {
		return expansion.Haar, 0, nil
	}
	family, levels := cmp.Or(b.Wavelet, expansion.Haar), option.ValueOr(b.Levels, 2)
	err := cmp.Or(
		option.OneOf("timeVarying.wavelet", family, expansion.Haar, expansion.MexicanHat, expansion.Shannon, "d4", "d6", "d8"),
		option.InRange("timeVarying.levels", levels, 0, 7),
	)
	switch {
	case err != nil:
	case steps < 2<<levels:
		err = fault.Of(fault.LevelsTooShort, "levels", levels, "needed", 2<<levels, "steps", steps)
	case steps > maxBasisValues>>max(levels, 4):
		err = fault.Of(fault.LevelsTooSlow, "levels", levels, "steps", steps)
	}
	return family, levels, err
}

// STARMAOptions shape a space-time ARMA model. AR and MA hold a spatial order for each time lag.
type STARMAOptions struct {
	AR          []int          `json:"ar"`
	MA          []int          `json:"ma"`
	Weights     *weightOptions `json:"weights"`
	TimeVarying *timeBasis     `json:"timeVarying"`
	Centre      bool           `json:"centre"`
	Lags        *int           `json:"lags"`
}

// DefaultSTARMA returns the options of a call that gives none.
func DefaultSTARMA() STARMAOptions { return STARMAOptions{AR: []int{1}, Centre: true} }

// STARMAFit is a fitted model, and the correlations that identify its orders.
type STARMAFit struct {
	// Phi and Theta are indexed by time lag less one, spatial lag and step.
	Phi, Theta [][][]float64
	MSE        float64
	// ACF and PACF are indexed by time lag less one and spatial lag.
	ACF, PACF [][]float64
}

// STARMA fits a space-time ARMA model (Pfeifer and Deutsch 1980) to the cells of c that vary.
func STARMA(ctx context.Context, c *cube.Cube, options STARMAOptions) (*STARMAFit, error) {
	if err := cmp.Or(checkOrders("ar", options.AR), checkOrders("ma", options.MA)); err != nil {
		return nil, err
	}
	scheme, err := options.Weights.scheme()
	if err != nil {
		return nil, err
	}
	o, err := observedOf("starma", c, cellsThatVary, 4, 1)
	if err != nil {
		return nil, err
	}
	steps, orders := o.cube.Steps(), starma.Orders{AR: options.AR, MA: options.MA}
	if orders.Spatial() > 0 && o.sites.Len() == 1 {
		return nil, fault.Of(fault.NoNeighbours)
	}
	lags := option.ValueOr(options.Lags, min(10, steps/4))
	family, levels, err := options.TimeVarying.choice(steps)
	if err = cmp.Or(err, option.InRange("lags", lags, 1, min(maxTimeLag, steps-1))); err != nil {
		return nil, err
	}
	data := starma.Data{Z: o.z}
	if data.Weights, err = o.sites.Weights(scheme, max(orders.Spatial(), min(o.sites.Len()-1, 1))); err != nil {
		return nil, err
	}
	if err := starma.CheckCorrelations(data, lags); err != nil {
		return nil, err
	}
	if options.Centre {
		space.Centre(o.z)
	}
	model, err := starma.Fit(ctx, data, orders, expansion.Sample(family, levels, steps))
	if err != nil {
		return nil, err
	}
	phi, theta := model.Curves()
	acf, pacf := starma.Correlations(data, lags)
	return &STARMAFit{Phi: phi, Theta: theta, MSE: model.MSE, ACF: acf, PACF: pacf}, nil
}

func checkOrders(name string, orders []int) error {
	if len(orders) > maxTimeLag {
		return fault.New(fault.BadOption, "%q has %d time lags: give at most %d", name, len(orders), maxTimeLag)
	}
	for _, order := range orders {
		if order < 0 || order > maxSpatialOrder {
			return fault.New(fault.BadOption, "%q holds %d: give a spatial order from 0 to %d for each time lag", name, order, maxSpatialOrder)
		}
	}
	return nil
}
