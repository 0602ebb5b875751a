//go:build wasm && goexperiment.simd

package linalg

import "simd/archsimd"

// pair is two float64 lanes: here, one wasm SIMD register.
type pair = archsimd.Float64x2

func load(p *[2]float64) pair { return archsimd.LoadFloat64x2Array(p) }

func splat(v float64) pair { return archsimd.BroadcastFloat64x2(v) }

func lane(p pair) float64 { return p.GetElem(0) }

func total(p pair) float64 { return p.GetElem(0) + p.GetElem(1) }
