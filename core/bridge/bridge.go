// Package bridge serves the methods of the JavaScript engine. It is the wasm
// binary's way into core/internal, and is exported for that reason alone: Go
// programs use package core.
//
// Values cross as trees of nil, bool, float64, string, []any, map[string]any,
// Func and the typed arrays []byte, []int32, []float32 and []float64. Results
// may also hold int, []int, []string, [][]float64 and []map[string]any.
package bridge

import (
	"context"
	"errors"
	"fmt"

	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/task"
)

// Func is a JavaScript function. A call waits if the function returns a promise.
type Func = func(args ...any) (any, error)

// Request is one call of an engine method.
type Request struct {
	Method string
	// Data is the method's first argument: a cube, a series, or sources.
	Data any
	// Options is a JSON object.
	Options []byte
	// Progress may be nil.
	Progress func(stage string, fraction float64)
	// Rank, Size and Exchange place this worker among those that run the same
	// request. With Size below 2 it works alone.
	Rank, Size int
	Exchange   func(own [][]float64) ([][][]float64, error)
	// Claim returns 0, 1, 2 … to whichever of them asks next. Without it, each has a fixed share.
	Claim func() (int, error)
}

// Failure is an error as JavaScript sees it. A Func may return one to keep its code.
type Failure = fault.Error

// NewFailure returns the Failure for an error of JavaScript's. Its id may be empty.
func NewFailure(code, message, id string, values map[string]any) *Failure {
	return fault.Restore(fault.Code(code), message, id, values)
}

type method func(ctx context.Context, r Request) (any, error)

var methods = map[string]method{
	"inspect": inspectFiles,
	"open":    openFiles,
	"preview": previewFiles,
	"export":  exportFile,

	"openForecast": openForecast,

	"forecast":  forecast,
	"fit":       fit,
	"ask":       ask,
	"backtest":  backtest,
	"verify":    verifyForecast,
	"anomalies": anomalies,
	"spi":       droughtIndex,
	"pca":       principalComponents,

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
}

// Call runs a request. A worker other than the leader may return nil, nil once
// it has handed in its share. A panic becomes an "internal" failure.
func Call(ctx context.Context, r Request) (result any, failure *Failure) {
	defer func() {
		if cause := recover(); cause != nil {
			result, failure = nil, &Failure{Code: fault.Internal, Message: fmt.Sprintf("%s hit a fault in rastercast (%v): please report it", r.Method, cause)}
		}
	}()
	ctx = task.WithProgress(ctx, r.Progress)
	ctx = task.WithTeam(ctx, task.Team{Rank: r.Rank, Size: r.Size, Exchange: r.Exchange, Claim: r.Claim})

	run, ok := methods[r.Method]
	if !ok {
		return nil, &Failure{Code: fault.Internal, Message: fmt.Sprintf("the engine has no method %q: serve rastercast.wasm and its script from the same release", r.Method)}
	}
	result, err := run(ctx, r)
	if err != nil && !errors.Is(err, task.ErrHandedIn) {
		return nil, fault.From(err)
	}
	return result, nil
}

// Lacks returns nil: the one module has every method and model.
//
// Deprecated: there is no need to ask.
func Lacks(string, []byte, bool) *Failure { return nil }
