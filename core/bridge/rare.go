package bridge

import (
	"encoding/json"
	"maps"
	"slices"

	"github.com/rastercast/rastercast/core/internal/model"
	"github.com/rastercast/rastercast/core/internal/slim"
)

// The methods that few visits use are only in the module that is loaded on demand.
func init() {
	if slim.Build {
		return
	}
	maps.Copy(methods, map[string]method{
		"describe":  describeMethod,
		"decompose": decomposeMethod,
		"modwt":     waveletTransform,
		"dwt":       waveletTransform,
		"arnn":      neuralNet,
		"arima":     arimaMethod,
		"ssa":       ssaMethod,
		"regions":   regionsMethod,

		"covariogram": covariogram,
		"starma":      fitSTARMA,
		"deform":      fitDeformation,
		"interpolate": interpolate,
		"simulate":    simulateProcess,
	})
}

// Lacks returns the failure that asks for the full module, if a request has predictors, or a
// method or a model that this build has not. It needs no data, so the caller can still keep those.
func Lacks(method string, options []byte, predictors bool) *Failure {
	if !slim.Build {
		return nil
	}
	var named struct {
		Model  string
		Models []string
	}
	_ = json.Unmarshal(options, &named) // The method says what is wrong with its options.
	absent := func(name string) bool { return name != "" && model.Find(name) == nil }
	if predictors || methods[method] == nil || slices.ContainsFunc(append(named.Models, named.Model), absent) {
		return slim.ErrLeftOut
	}
	return nil
}
