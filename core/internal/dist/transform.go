package dist

import "math"

// Kind names a transform.
type Kind uint8

// The transforms: the members of Box and Cox's family with the powers 1, ½ and 0.
const (
	None Kind = iota
	Sqrt
	Log
)

const (
	// mostLogSD caps the spread that the log's mean allows for. Past it, the
	// mean would come from a far tail that no record can vouch for.
	mostLogSD = 3
	// mostExponent keeps a value and its square finite.
	mostExponent = 300
)

// Transform maps values to the scale on which they are modelled. The zero value changes nothing.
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

// Moments returns the mean and the standard deviation of a value whose transform
// is normal, taking no account of the floor at zero.
func (t Transform) Moments(location, scale float64) (mean, sd float64) {
	switch t.Kind {
	case Sqrt:
		square := t.Undo(location)
		return square + scale*scale, scale * math.Sqrt(4*square+2*scale*scale)
	case Log:
		scale = min(scale, mostLogSD)
		shifted := math.Exp(min(location+scale*scale/2, mostExponent))
		return max(0, shifted-t.Offset), shifted * math.Sqrt(math.Expm1(scale*scale))
	default:
		return location, scale
	}
}

// Scale returns the scale with which Moments can give that mean and standard deviation.
func (t Transform) Scale(mean, sd float64) float64 {
	switch t.Kind {
	case Sqrt:
		// No square of a normal has a standard deviation over √2 times its mean.
		mean = max(mean, sd/math.Sqrt2)
		if mean <= 0 {
			return 0
		}
		return sd / math.Sqrt(2*(mean+math.Sqrt(max(0, mean*mean-sd*sd/2))))
	case Log:
		ratio := sd / max(mean+t.Offset, math.SmallestNonzeroFloat64)
		return min(math.Sqrt(math.Log1p(ratio*ratio)), mostLogSD)
	default:
		return sd
	}
}

// Location returns the location at which Moments gives that mean, or the nearest that it can.
func (t Transform) Location(mean, scale float64) float64 {
	switch t.Kind {
	case Sqrt:
		return t.Apply(mean - scale*scale)
	case Log:
		scale = min(scale, mostLogSD)
		return t.Apply(mean) - scale*scale/2
	default:
		return mean
	}
}
