package analysis

import (
	"cmp"

	"github.com/rastercast/rastercast/core/internal/arima"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/option"
)

// ARIMAOptions shape a seasonal ARIMA model. Without an Order, the orders are searched for.
type ARIMAOptions struct {
	Horizon  int     `json:"horizon"`
	Period   float64 `json:"period"`
	Order    []int   `json:"order"`
	Seasonal []int   `json:"seasonal"`
	Drift    *bool   `json:"drift"`
}

// DefaultARIMA returns the options of a call that gives none.
func DefaultARIMA() ARIMAOptions { return ARIMAOptions{Horizon: option.DefaultHorizon} }

// ARIMAForecast is a fitted model and its forecast.
type ARIMAForecast struct {
	*arima.Model
	Mean, SD []float64
}

// ARIMA fits a model to y, which may have gaps, and forecasts with it.
func ARIMA(y []float64, o ARIMAOptions) (*ARIMAForecast, error) {
	err := cmp.Or(checkGappy("arima", y, 1), option.CheckHorizon(o.Horizon))
	var period int
	var notes note.List
	if err == nil && o.Period != 0 && o.Period != 1 {
		period, err = wholePeriod(o.Period, &notes)
	}
	if err != nil {
		return nil, err
	}
	m, err := o.fit(y, period)
	if err != nil {
		return nil, err
	}
	m.Notes = append(notes, m.Notes...)
	mean, sd := m.Forecast(o.Horizon)
	return &ARIMAForecast{m, mean, sd}, nil
}

func (o ARIMAOptions) fit(y []float64, period int) (*arima.Model, error) {
	drift := arima.ChooseDrift
	if o.Drift != nil {
		drift = map[bool]arima.Drift{true: arima.WithDrift, false: arima.NoDrift}[*o.Drift]
	}
	if o.Order == nil {
		if o.Seasonal != nil {
			return nil, fault.New(fault.BadOption, `"seasonal" is given without "order": give both, or neither to have them chosen`)
		}
		return arima.Auto(y, arima.Options{Period: period, Drift: drift})
	}

	order, orderErr := arimaOrder("order", o.Order, arima.Order{P: 30, D: 3, Q: 30})
	seasonal, seasonalErr := arimaOrder("seasonal", o.Seasonal, arima.Order{P: 5, D: 2, Q: 5})
	differences := order.D + seasonal.D
	switch err := cmp.Or(orderErr, seasonalErr); {
	case err != nil:
		return nil, err
	case seasonal != arima.Order{} && period == 0:
		return nil, fault.New(fault.BadOption, `"seasonal" needs a "period": give the steps in a cycle, such as 12 for monthly data`)
	case drift == arima.WithDrift && differences != 1:
		return nil, fault.New(fault.BadOption, `"drift" needs exactly one difference, plain or seasonal, and the orders have %d: change them, or leave it out`, differences)
	}
	return arima.Fit(y, arima.Spec{Order: order, Seasonal: seasonal, Period: period, Constant: differences == 0 || drift == arima.WithDrift})
}

// arimaOrder checks a triple of orders. One that is left out is all zero.
func arimaOrder(name string, given []int, most arima.Order) (arima.Order, error) {
	if given == nil {
		return arima.Order{}, nil
	}
	if len(given) != 3 || min(given[0], given[1], given[2]) < 0 || given[0] > most.P || given[1] > most.D || given[2] > most.Q {
		return most, fault.New(fault.BadOption, "%q is %v: give three whole numbers, from [0, 0, 0] to [%d, %d, %d]", name, given, most.P, most.D, most.Q)
	}
	return arima.Order{P: given[0], D: given[1], Q: given[2]}, nil
}
