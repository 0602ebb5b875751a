// Package slim keeps rarely used code out of the WebAssembly module that every page loads.
//
// That module is built with the tag "slim". Such code starts with
//
//	if slim.Build {
//		return slim.ErrLeftOut
//	}
//
// so the linker drops it. On that error the worker loads the full module and calls again.
// Only a reader of files may return it, since other calls give up their data as they start:
// rare methods and models are left out of their tables, where bridge.Lacks misses them.
package slim

import "github.com/rastercast/rastercast/core/internal/fault"

// ErrLeftOut asks for the full module. js/src/worker.ts knows its code, and no user sees it.
var ErrLeftOut = &fault.Error{Code: "left-out", Message: "this needs rastercast-full.wasm"}
