package deform

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/expansion"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/space"
)

const (
	// parts is the number of straight pieces in a monotone function.
	parts = 256
	// slopeSD is the prior standard deviation of a log slope's coarsest
	// coefficients. It halves with each finer scale.
	slopeSD = 0.3
	// crossSlope is the starting slope of each output on the other input. Being
	// far from zero, it lets the axes turn either way.
	crossSlope = 0.5
)

// monotone is an increasing function on [0, 1], continued by straight lines.
type monotone struct {
	rises  [parts]float64 // over each part
	starts [parts]float64
}

func (g *monotone) at(u float64) float64 {
	part, fraction := locate(u)
	return g.starts[part] + fraction*g.rises[part]
}

func locate(u float64) (part int, fraction float64) {
	part = int(min(max(u*parts, 0), parts-1))
	return part, u*parts - float64(part)
}

// warp is the deformation y = A·(g₀₀(x₀) + g₀₁(x₁), g₁₀(x₀) + g₁₁(x₁)), in ranges,
// where each g is the integral of the exponential of a sum of wavelets. The
// paper has no A; without it the two axes could never be a right angle or more apart.
//
// Its parameters are three for A, then the coefficients of each g. At zero it only rescales.
type warp struct {
	inputs     [2][]float64 // the sites, on the flattened plane
	low, width [2]float64
	functions  *mat.Dense // each times its prior standard deviation
	count      int        // of functions
	scale      float64

	g       [2][2]monotone
	stretch [2]float64
	shear   float64
	// The sites' images, and the same before the stretch and shear.
	outputs, sums [2][]float64
}

func newWarp(sites *space.Sites, options Options, stationaryRange float64) *warp {
	w := &warp{functions: expansion.Sample(options.Wavelet, options.Levels+1, parts), scale: 1 / stationaryRange}
	w.count, _ = w.functions.Dims()
	for k := range w.count {
		level := max(bits.Len(uint(k))-1, 0)
		linalg.Scale(w.functions.RawRowView(k), math.Ldexp(slopeSD, -level))
	}
	w.inputs[0], w.inputs[1] = sites.Flatten(sites)
	for j, input := range w.inputs {
		w.low[j] = slices.Min(input)
		w.width[j] = max(slices.Max(input)-w.low[j], 1e-6*sites.Diameter())
		w.outputs[j], w.sums[j] = make([]float64, len(input)), make([]float64, len(input))
	}
	return w
}

func (w *warp) size() int { return 3 + 4*w.count }

// coefficients returns the part of parameters that belongs to g[l][j].
func (w *warp) coefficients(parameters []float64, l, j int) []float64 {
	return parameters[3+(2*l+j)*w.count:][:w.count]
}

func (w *warp) set(parameters []float64) {
	w.stretch, w.shear = [2]float64{math.Exp(parameters[0]), math.Exp(parameters[1])}, parameters[2]
	for l := range 2 {
		for j := range 2 {
			g, base := &w.g[l][j], w.scale*w.width[j]/parts/(1-crossSlope*crossSlope)
			if l != j {
				base *= crossSlope
			}
			clear(g.rises[:])
			linalg.AddRows(g.rises[:], w.coefficients(parameters, l, j), w.functions)
			total := 0.0
			for part, logSlope := range &g.rises {
				g.rises[part], g.starts[part] = base*math.Exp(logSlope), total
				total += g.rises[part]
			}
		}
	}
	for i := range w.inputs[0] {
		w.sums[0][i], w.sums[1][i] = w.sum(w.inputs[0][i], w.inputs[1][i])
		w.outputs[0][i], w.outputs[1][i] = w.finish(w.sums[0][i], w.sums[1][i])
	}
}

func (w *warp) unit(j int, x float64) float64 { return (x - w.low[j]) / w.width[j] }

// sum applies the monotone functions and undoes their starting cross slopes.
func (w *warp) sum(x, y float64) (a, b float64) {
	x, y = w.unit(0, x), w.unit(1, y)
	return uncross(w.g[0][0].at(x)+w.g[0][1].at(y), w.g[1][0].at(x)+w.g[1][1].at(y))
}

// uncross is symmetric, so it also carries gradients back.
func uncross(a, b float64) (float64, float64) { return a - crossSlope*b, b - crossSlope*a }

func (w *warp) finish(a, b float64) (u, v float64) {
	return w.stretch[0] * (a + w.shear*b), w.stretch[1] * b
}

func (w *warp) distances(dst *mat.Dense, parameters []float64) {
	w.set(parameters)
	u, v := w.outputs[0], w.outputs[1]
	fillSymmetric(dst, 0, func(i, j int) float64 { return math.Sqrt((u[i]-u[j])*(u[i]-u[j]) + (v[i]-v[j])*(v[i]-v[j])) })
}

func (w *warp) chain(gradient []float64, distances, pull *mat.Dense) {
	clear(gradient)
	// The derivatives by each function's starts and rises, as if they were free.
	var by [2][2]monotone
	u, v := w.outputs[0], w.outputs[1]
	for i := range u {
		du, dv, pulls := 0.0, 0.0, pull.RawRowView(i)
		for j, d := range distances.RawRowView(i) {
			if d > 0 {
				du, dv = du+pulls[j]*(u[i]-u[j])/d, dv+pulls[j]*(v[i]-v[j])/d
			}
		}
		gradient[0] += du * u[i]
		gradient[1] += dv * v[i]
		gradient[2] += du * w.stretch[0] * w.sums[1][i]
		da, db := uncross(du*w.stretch[0], du*w.stretch[0]*w.shear+dv*w.stretch[1])
		for j := range 2 {
			part, fraction := locate(w.unit(j, w.inputs[j][i]))
			for l, d := range [2]float64{da, db} {
				by[l][j].starts[part] += d
				by[l][j].rises[part] += d * fraction
			}
		}
	}
	for l := range 2 {
		for j := range 2 {
			d, later := &by[l][j], 0.0
			for part := parts - 1; part >= 0; part-- {
				d.rises[part] = (d.rises[part] + later) * w.g[l][j].rises[part]
				later += d.starts[part]
			}
			linalg.MulVec(w.coefficients(gradient, l, j), w.functions, d.rises[:])
		}
	}
}

// folded checks the Jacobian at the sites and half-way between every two, which
// covers their hull; beyond it no data speak. A's own determinant is positive.
func (w *warp) folded() bool {
	var positive, negative bool
	x, y := w.inputs[0], w.inputs[1]
	for i := range x {
		for j := range i + 1 {
			p, _ := locate(w.unit(0, (x[i]+x[j])/2))
			q, _ := locate(w.unit(1, (y[i]+y[j])/2))
			determinant := w.g[0][0].rises[p]*w.g[1][1].rises[q] - w.g[0][1].rises[q]*w.g[1][0].rises[p]
			positive, negative = positive || determinant > 0, negative || determinant <= 0
		}
	}
	return positive && negative
}

// plane is a warp followed by the similarity that lays it over the sites.
type plane struct {
	warp       *warp
	turn, move complex128
	mirror     float64 // 1 or -1
}

// procrustes fixes what the likelihood leaves free, by Procrustes superimposition on
// the sites: position, rotation, reflection, and the scale, which cannot be told from
// the range. It returns the range at that scale.
func (w *warp) procrustes(parameters []float64) (*plane, float64) {
	w.set(parameters)
	from, fromCentre, fromSpread := centred(w.outputs)
	to, toCentre, toSpread := centred(w.inputs)
	var direct, mirrored complex128
	for i, z := range from {
		direct, mirrored = direct+to[i]*cmplx.Conj(z), mirrored+to[i]*z
	}
	p := &plane{warp: w, mirror: 1}
	if cmplx.Abs(mirrored) > cmplx.Abs(direct) {
		p.mirror, direct, fromCentre = -1, mirrored, cmplx.Conj(fromCentre)
	}
	scale := toSpread / fromSpread
	p.turn = direct * complex(scale/cmplx.Abs(direct), 0)
	p.move = toCentre - p.turn*fromCentre
	return p, scale
}

func (p *plane) apply(x, y []float64) (u, v []float64) {
	u, v = make([]float64, len(x)), make([]float64, len(x))
	for i := range x {
		a, b := p.warp.finish(p.warp.sum(x[i], y[i]))
		z := p.turn*complex(a, p.mirror*b) + p.move
		u[i], v[i] = real(z), imag(z)
	}
	return u, v
}

// centred returns points as complex numbers less their centre, the centre, and their root sum of squares.
func centred(points [2][]float64) (z []complex128, centre complex128, spread float64) {
	z = make([]complex128, len(points[0]))
	for i := range z {
		z[i] = complex(points[0][i], points[1][i])
		centre += z[i] * complex(1/float64(len(z)), 0)
	}
	for i := range z {
		z[i] -= centre
		spread = math.Hypot(spread, cmplx.Abs(z[i]))
	}
	return z, centre, spread
}
