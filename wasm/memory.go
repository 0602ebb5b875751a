//go:build js && wasm

package main

// Wasm memory never shrinks, so the heap must not double between collections as
// it does by default. It holds few pointers, which makes a collection cheap at
// any size.

import (
	"runtime"
	"runtime/debug"
)

// largeInput is the size in bytes from which a call's memory matters more than its time.
const largeInput = 32 << 20

// ballast is never touched, and so never resident. It keeps a small heap from
// being collected all the time.
var ballast = make([]byte, 64<<20)

// paceCollector sets how far the heap may grow between the collections of a call.
func paceCollector(inputBytes int) {
	percent := 15
	if inputBytes >= largeInput {
		percent = 1
	}
	debug.SetGCPercent(percent)
	runtime.KeepAlive(ballast)
}
