package dist

import (
	"math"
	"sort"
)

// Kind names a transform.
type Kind int

// The transforms: the members of Box and Cox's family with the powers 1, ½ and 0.
const (
	None Kind = iota
	Sqrt
	Log
)

const (
	// mostLogSD caps the spread that the log's mean allows for. Past it, the
	// mean would come from a far tail that no record can vouch for.
	mostLogSD = 2
	// mostExponent keeps a value and its square finite.
	mostExponent = 300
)

// Transform maps values to the scale on which the models see them. The zero value changes nothing.
type Transform struct {
	Kind Kind
	// Offset is added before the logarithm is taken.
	Offset float64
}

// Apply transforms a value. Under Sqrt and Log, one below zero counts as zero.
func (t Transform) Apply(v float64) float64 {
	switch t.Kind {
	case Sqrt:
		return math.Sqrt(max(v, 0))
	case Log:
		return math.Log(max(v, 0) + t.Offset)
	default:
		return v
	}
}

// Undo is the inverse of Apply. What lies below the image of zero gives zero.
func (t Transform) Undo(v float64) float64 {
	switch t.Kind {
	case Sqrt:
		return max(v, 0) * max(v, 0)
	case Log:
		return max(0, math.Exp(min(v, mostExponent))-t.Offset)
	default:
		return v
	}
}

// leastRoom keeps a mean that many standard deviations from a bound. On it, the value would be certain.
const leastRoom = 0.05

// Moments returns those of the member of f whose transform has about that mean and
// standard deviation, with its own standard deviation then multiplied by width.
func (t Transform) Moments(f *Family, location, scale, width float64) (mean, sd float64) {
	switch mean, sd = t.Undo(location), scale; {
	case !(scale > 0):
	case t.Kind == Sqrt:
		mean += scale * scale
		sd = mean * f.withVariation(scale/max(location, 0), true).variation
	case t.Kind == Log && t.Offset > 0:
		mean, sd = f.underLog(min(location, mostExponent)-t.Apply(0), min(scale, mostLogSD))
		mean, sd = t.Offset*mean, t.Offset*sd
	case t.Kind == Log:
		variance := min(scale*scale, mostLogSD*mostLogSD)
		mean *= math.Exp(variance / 2)
		sd = mean * math.Sqrt(math.Expm1(variance))
	}
	room := 0.0
	if f.Skewed() {
		room = leastRoom * min(sd, f.Upper-f.Lower)
	}
	mean = min(max(mean, f.Lower+room), f.Upper-room)
	return mean, f.Spread(mean, width*sd)
}

// Rise returns the log of an amount's mean over its normal one, which are both given on the root's scale. It is 0 under the
// other transforms: the logarithm's spread follows the mean already, and plain values may have no zero to measure from.
func (t Transform) Rise(location, normal, scale float64) float64 {
	if t.Kind != Sqrt || !(scale > 0) {
		return 0
	}
	return math.Log((t.Undo(location) + scale*scale) / (t.Undo(normal) + scale*scale))
}

// The sizes of a node that are tabulated have the logs firstSize, firstSize + 1, and so on.
const firstSize, sizes = -5, 16

// logMoments describe log(1 + x) where x is a node times a size, in forms that are nearly linear in the size's log.
// middle is the log of the x at its mean, and slope its standard deviation over the slope of log(1 + x) in log x there.
type logMoments struct{ middle, slope float64 }

// underLog returns the moments of the member x for which log(1 + x) has that mean and standard deviation.
// With many zeros it is far from lognormal, so this inverts a table.
func (f *Family) underLog(location, scale float64) (mean, sd float64) {
	if f.logs == nil {
		f.tabulateLogs()
	}
	location = max(location, leastRoom*scale)
	middle, slope := math.Log(math.Expm1(location)), scale/-math.Expm1(-location)
	at := func(k int) (size, slope float64) {
		row := &f.logs[k]
		i := sort.Search(sizes-2, func(i int) bool { return row[i+1].middle >= middle })
		part := (middle - row[i].middle) / (row[i+1].middle - row[i].middle)
		return firstSize + float64(i) + part, row[i].slope + min(max(part, 0), 1)*(row[i+1].slope-row[i].slope)
	}
	k := sort.Search(len(f.logs)-2, func(k int) bool { _, own := at(k + 1); return own >= slope })
	sizeA, slopeA := at(k)
	sizeB, slopeB := at(k + 1)
	part := min(1, (slope-slopeA)/(slopeB-slopeA))
	mean = math.Exp(sizeA + part*(sizeB-sizeA))
	return mean, mean * (f.nodes[k].variation + part*(f.nodes[k+1].variation-f.nodes[k].variation))
}

func (f *Family) tabulateLogs() {
	f.widest()
	errors, weights := f.quadrature()
	f.logs = make([][sizes]logMoments, len(f.nodes))
	for k, n := range f.nodes {
		for i := range sizes {
			size, mean, squares := math.Exp(float64(firstSize+i)), 0.0, 0.0
			for j, e := range errors {
				if x := n.centre + n.spread*e; x > 0 {
					y := math.Log1p(size * power(x, f.Power))
					mean, squares = mean+weights[j]*y, squares+weights[j]*y*y
				}
			}
			f.logs[k][i] = logMoments{math.Log(math.Expm1(mean)), math.Sqrt(max(0, squares-mean*mean)) / -math.Expm1(-mean)}
		}
	}
}
