//go:build js && wasm

package main

// Wasm memory never shrinks, so the heap must not double between collections as
// it does by default. Nor need it: a collection takes time only for the part
// that holds pointers, and most of this heap is numbers.
//
// js/src/runtime.ts makes collections stop the world. With one thread and no
// preemption, a concurrent one would get no turns while the heap grew.

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// leastRoom is how many bytes may be allocated between two collections of a
	// heap without pointers, which take about a millisecond.
	leastRoom = 8 << 20
	// mostPercent is the limit for a small heap, which Go lets reach that share of 4 MB.
	mostPercent = 300
)

// paceCollector sets how far the heap may grow, now and after every collection.
func paceCollector(percent int) {
	debug.SetGCPercent(percent)
	runtime.SetFinalizer(new(*int), func(**int) {
		samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
		metrics.Read(samples)
		live, withPointers := samples[0].Value.Uint64(), samples[1].Value.Uint64()
		paceCollector(int(min(max(1, 100*(leastRoom+withPointers)/live), mostPercent)))
	})
}
