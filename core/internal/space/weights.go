package space

import (
	"cmp"
	"math"

	"github.com/rastercast/rastercast/core/internal/fault"
)

// Kind is a rule that says which sites are neighbours and how much each counts.
type Kind string

// Rook, Queen and Nearest weigh the neighbours of an order equally.
const (
	Rook            Kind = "rook"
	Queen           Kind = "queen"
	Nearest         Kind = "nearest"
	InverseDistance Kind = "inverse-distance" // distance^-alpha
	Exponential     Kind = "exponential"      // exp(-alpha * distance)
)

const (
	// allPairsLimit is the largest network in which every station weighs on every other by default.
	allPairsLimit = 300
	// maxEntries bounds the memory of one set of matrices, at 12 bytes an entry.
	maxEntries = 30_000_000
)

// Scheme describes weight matrices. Zero fields take their defaults.
type Scheme struct {
	// Kind is Rook on grids and InverseDistance on points by default.
	Kind Kind
	// Alpha is 1 by default for InverseDistance. For Exponential it is the inverse
	// of the mean distance to the nearest site, which suits any unit.
	Alpha float64
	// Neighbours is how many of the nearest sites make one order. The default is
	// 4 for Nearest. For weights by distance it is 24, or an equal share of all the
	// other sites in a small network.
	Neighbours int
}

// Weights is a sparse square matrix whose rows sum to 1. Its diagonal is zero,
// except that a site with no neighbour stands in for them itself.
type Weights struct {
	start  []int32 // row i is entries start[i] to start[i+1]-1
	site   []int32
	weight []float64
}

// Weights returns the matrices of spatial orders 1 to orders.
func (s *Sites) Weights(scheme Scheme, orders int) ([]*Weights, error) {
	if orders == 0 {
		return nil, nil
	}
	scheme = s.withDefaults(scheme, orders)
	contiguous := scheme.Kind == Rook || scheme.Kind == Queen
	if contiguous && !s.OnGrid() {
		return nil, fault.Of(fault.WeightsNeedGrid, "kind", scheme.Kind)
	}
	if entries := float64(s.Len()) * float64(scheme.perSite(orders, s.Len())); entries > maxEntries {
		return nil, fault.Of(fault.TooManyLinks, "count", entries, "limit", maxEntries)
	}

	matrices := make([]*Weights, orders)
	if contiguous {
		for l := range matrices {
			matrices[l] = s.matrix(scheme, s.lattice.ring(scheme.Kind, l+1))
		}
		return matrices, nil
	}
	k := scheme.Neighbours
	nearest := s.Nearest(k * orders)
	if scheme.Kind == Exponential && scheme.Alpha == 0 {
		scheme.Alpha = 1 / cmp.Or(s.meanSpacing(nearest), 1)
	}
	for l := range matrices {
		matrices[l] = s.matrix(scheme, func(i int) []int {
			n := len(nearest[i])
			return nearest[i][min(l*k, n):min((l+1)*k, n)]
		})
	}
	return matrices, nil
}

func (s *Sites) withDefaults(scheme Scheme, orders int) Scheme {
	if s.OnGrid() {
		scheme.Kind = cmp.Or(scheme.Kind, Rook)
	}
	scheme.Kind = cmp.Or(scheme.Kind, InverseDistance)
	if scheme.Kind == InverseDistance {
		scheme.Alpha = cmp.Or(scheme.Alpha, 1)
	}
	switch {
	case scheme.Neighbours > 0:
	case scheme.Kind == Nearest:
		scheme.Neighbours = 4
	case !s.OnGrid() && s.Len() <= allPairsLimit:
		scheme.Neighbours = (s.Len() + orders - 2) / orders
	default:
		scheme.Neighbours = 24
	}
	return scheme
}

// perSite returns the most neighbours that one of n sites has in all orders together.
func (scheme Scheme) perSite(orders, n int) int {
	switch scheme.Kind {
	case Rook:
		return 2 * orders * (orders + 1)
	case Queen:
		return 4 * orders * (orders + 1)
	default:
		return min(scheme.Neighbours*orders, n)
	}
}

func (s *Sites) meanSpacing(nearest [][]int) float64 {
	sum := 0.0
	for i, others := range nearest {
		if len(others) > 0 {
			sum += s.Distance(i, others[0])
		}
	}
	return sum / float64(len(nearest))
}

// matrix weighs the sites that neighbours lists, nearest first, for each row.
func (s *Sites) matrix(scheme Scheme, neighbours func(site int) []int) *Weights {
	w := &Weights{start: make([]int32, 1, s.Len()+1)}
	for i := range s.Len() {
		others := neighbours(i)
		if len(others) == 0 {
			others = []int{i}
		}
		first, total := len(w.weight), 0.0
		for _, j := range others {
			weight := s.relativeWeight(scheme, i, j, others[0])
			w.site, w.weight = append(w.site, int32(j)), append(w.weight, weight)
			total += weight
		}
		for k := first; k < len(w.weight); k++ {
			w.weight[k] /= total
		}
		w.start = append(w.start, int32(len(w.weight)))
	}
	return w
}

// relativeWeight returns the weight of j on i over that of i's nearest neighbour.
// The ratio survives where the weights would all underflow, or one be infinite.
func (s *Sites) relativeWeight(scheme Scheme, i, j, nearest int) float64 {
	if scheme.Kind != InverseDistance && scheme.Kind != Exponential {
		return 1
	}
	d, least := s.Distance(i, j), s.Distance(i, nearest)
	switch {
	case d <= least:
		return 1
	case scheme.Kind == InverseDistance:
		return math.Pow(least/d, scheme.Alpha)
	default:
		return math.Exp(scheme.Alpha * (least - d))
	}
}

// Entries returns the number of stored weights, which is the cost of Apply.
func (w *Weights) Entries() int { return len(w.weight) }

// Apply overwrites dst with the weighted mean of each site's neighbours in src.
// Neighbours that are NaN are left out; the mean is NaN if all are.
func (w *Weights) Apply(dst, src []float64) {
	site, weight, from := w.site, w.weight, 0
	for i, end := range w.start[1:][:len(dst)] {
		// Unrolled by four, as many as a rook has: a STARMA fit spends most of its time here.
		k, to, sum := from, int(end), 0.0
		for ; k+4 <= to; k += 4 {
			j, v := (*[4]int32)(site[k:k+4]), (*[4]float64)(weight[k:k+4])
			sum = sum + v[0]*src[j[0]] + v[1]*src[j[1]] + v[2]*src[j[2]] + v[3]*src[j[3]]
		}
		for ; k < to; k++ {
			sum += weight[k] * src[site[k]]
		}
		if math.IsNaN(sum) {
			sum = meanOfPresent(site[from:to], weight[from:to], src)
		}
		dst[i], from = sum, to
	}
}

func meanOfPresent(sites []int32, weights, src []float64) float64 {
	sum, total := 0.0, 0.0
	for k, j := range sites {
		if !math.IsNaN(src[j]) {
			sum += weights[k] * src[j]
			total += weights[k]
		}
	}
	return sum / total
}
