//go:build !(wasm && goexperiment.simd)

package linalg

// pair is two float64 lanes: here, the portable twin of the SIMD register. The
// kernels are written once, on pairs, so both builds add in the same order.
type pair struct{ lo, hi float64 }

func load(p *[2]float64) pair { return pair{p[0], p[1]} }

func splat(v float64) pair { return pair{v, v} }

func lane(p pair) float64 { return p.lo }

func total(p pair) float64 { return p.lo + p.hi }

func (p pair) Add(q pair) pair { return pair{p.lo + q.lo, p.hi + q.hi} }

// Mul rounds its products, so that no compiler fuses them with a later Add.
func (p pair) Mul(q pair) pair { return pair{float64(p.lo * q.lo), float64(p.hi * q.hi)} }

func (p pair) Div(q pair) pair { return pair{p.lo / q.lo, p.hi / q.hi} }

func (p pair) Min(q pair) pair { return pair{min(p.lo, q.lo), min(p.hi, q.hi)} }

func (p pair) Max(q pair) pair { return pair{max(p.lo, q.lo), max(p.hi, q.hi)} }

func (p pair) StoreArray(dst *[2]float64) { dst[0], dst[1] = p.lo, p.hi }
