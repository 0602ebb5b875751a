//go:build js && wasm

// Command wasm is rastercast.wasm: it serves package bridge to the JavaScript
// worker that starts it. The other side is js/src/runtime.ts.
package main

import (
	"context"
	"fmt"
	"syscall/js"

	"github.com/rastercast/rastercast/core/bridge"
)

func main() {
	paceCollector(mostPercent)
	// serve(request, resolve, reject) lives as long as the worker.
	js.Global().Call("rastercastReady", js.FuncOf(func(_ js.Value, args []js.Value) any {
		// A callback must not block, and a call may wait on a promise.
		go serve(args[0], args[1], args[2])
		return nil
	}))
	select {}
}

// serve runs one request and settles its promise.
func serve(request, resolve, reject js.Value) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case js.Error:
			reject.Invoke(cause.Value)
		default:
			reject.Invoke(errorToJS(&bridge.Failure{Code: "internal", Message: fmt.Sprintf("a value could not cross into or out of WebAssembly (%v): please report it", cause)}))
		}
	}()
	result, failure := bridge.Call(context.Background(), requestOf(request))
	if failure != nil {
		reject.Invoke(errorToJS(failure))
		return
	}
	resolve.Invoke(toJS(result))
}

// requestOf copies a request out of JavaScript, and says when it has done so.
func requestOf(request js.Value) bridge.Request {
	progress := request.Get("progress")
	r := bridge.Request{
		Method:   request.Get("method").String(),
		Data:     toGo(request.Get("data"), 0),
		Options:  []byte(request.Get("options").String()),
		Progress: func(stage string, fraction float64) { progress.Invoke(stage, fraction) },
	}
	copied := func() {
		if tell := request.Get("copied"); tell.Truthy() {
			tell.Invoke()
		}
	}
	if team := request.Get("team"); team.Truthy() {
		r.Rank, r.Size = team.Get("rank").Int(), team.Get("size").Int()
		r.Exchange = exchangeOf(funcToGo(team.Get("exchange")), r.Rank, copied)
		claim := funcToGo(team.Get("claim"))
		r.Claim = func() (int, error) {
			reply, err := claim()
			turn, _ := reply.(float64)
			return int(turn), err
		}
	}
	copied()
	return r
}

// exchangeOf gives the worker's exchange function the types of a team's.
func exchangeOf(exchange bridge.Func, rank int, copied func()) func(own [][]float64) ([][][]float64, error) {
	return func(own [][]float64) ([][][]float64, error) {
		reply, err := exchange(own)
		if err != nil {
			return nil, err
		}
		copied()
		// The reply holds the others' shares: a worker's own need not cross twice.
		var byRank [][][]float64
		for _, tasks := range reply.([]any) {
			if len(byRank) == rank {
				byRank = append(byRank, own)
			}
			var share [][]float64
			for _, result := range tasks.([]any) {
				share = append(share, result.([]float64))
			}
			byRank = append(byRank, share)
		}
		if len(byRank) <= rank {
			byRank = append(byRank, own)
		}
		return byRank, nil
	}
}
