package bridge

import (
	"cmp"
	"context"

	"github.com/rastercast/rastercast/core/internal/arima"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/option"
)

type arimaOptions struct {
	Horizon  int     `json:"horizon"`
	Period   float64 `json:"period"`
	Order    []int   `json:"order"`
	Seasonal []int   `json:"seasonal"`
	Drift    *bool   `json:"drift"`
}

func arimaMethod(_ context.Context, r Request) (any, error) {
	options := arimaOptions{Horizon: option.DefaultHorizon}
	y, err := gappySeriesOf(r, &options, 1)
	if err = cmp.Or(err, option.CheckHorizon(options.Horizon)); err != nil {
		return nil, err
	}
	var period int
	var notes []string
	if options.Period != 0 && options.Period != 1 {
		if period, notes, err = wholePeriod(options.Period); err != nil {
			return nil, err
		}
	}
	m, err := options.fit(y, period)
	if err != nil {
		return nil, err
	}

	coefficients := object{}
	for name, value := range m.Coefficients() {
		coefficients[name] = value
	}
	mean, sd := m.Forecast(options.Horizon)
	return object{
		"order": []int{m.Order.P, m.Order.D, m.Order.Q}, "seasonal": []int{m.Seasonal.P, m.Seasonal.D, m.Seasonal.Q},
		"period": m.Period, "coefficients": coefficients, "sigma2": m.Sigma2, "logLikelihood": m.LogLikelihood,
		"aic": m.AIC, "aicc": m.AICc, "residuals": m.Residuals, "mean": mean, "sd": sd, "notes": append(notes, m.Notes...),
	}, nil
}

func (o arimaOptions) fit(y []float64, period int) (*arima.Model, error) {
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
