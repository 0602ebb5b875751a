package calibrate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/hindcast"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/model"
)

// Skill changes little with these: a recency of 1 to 4, a width of 0.4 to 0.8 or
// a pull of 0.5 to 5 moves the RMSE over eleven real data sets by under 0.4 %.
const (
	// recency is how much more each fold counts than the one before, whose fit
	// was shorter and whose climate is older.
	recency = 3
	// leadWidth is the range, in log lead, over which leads share their evidence.
	leadWidth = 0.4
	// priorPull is the prior's worth, in forecasts.
	priorPull = 3
)

// stack blends the members by their errors: stacked regression (Breiman 1996), with
// the model's own weights on the simplex and those of the members that add from 0 to 1.
type stack struct {
	*hindcast.Hindcasts
	prior []float64
	// grams holds, by fold and lead, the weighted sums of products of a track's Errors, and counts the sums of the weights.
	grams  [][]*mat.Dense
	counts []float64
	// weights are by validated lead.
	weights [][]float64
	// outOfFold holds, by fold, the weights that the other folds give. The blend is
	// judged by these, since weights flatter the errors that they were fitted to.
	outOfFold [][][]float64
}

func newStack(h *hindcast.Hindcasts) *stack {
	s := &stack{Hindcasts: h, prior: priorOf(h), counts: slices.Repeat([]float64{1e-300}, h.Leads)}
	for _, fold := range h.Folds {
		s.grams = append(s.grams, s.gramsOf(fold))
	}
	s.weights = s.weigh(-1)
	for f := range h.Folds {
		s.outOfFold = append(s.outOfFold, s.weigh(f))
	}
	return s
}

// priorOf returns the members' weights before validation. Those that they come with suit a field
// with memory, so climatology takes their place as far as the record's lag-1 correlation may be chance.
func priorOf(h *hindcast.Hindcasts) []float64 {
	prior, z := slices.Clone(h.Prior), h.Final.Z.RawMatrix()
	still := slices.IndexFunc(h.Members, func(m model.Member) bool { return m.Name == "climatology" })
	if still < 0 {
		return prior
	}
	steps, cases := float64(z.Rows), float64(z.Rows-1)*float64(min(z.Cols, model.MapWorth))
	// Taking out the mean lowers the correlation by one over the steps.
	r := linalg.Dot(z.Data[z.Cols:], z.Data)/(linalg.Dot(z.Data, z.Data)+1e-300) + 1/steps
	// The odds of no memory, by Schwarz's criterion.
	odds := math.Sqrt(cases) * math.Pow(max(0, 1-r*r), cases/2)
	for m, member := range h.Members[:h.Own] {
		if member.Suits == nil { // one that passed a test of its own keeps its weight
			moved := prior[m] * odds / (1 + odds)
			prior[m] -= moved
			prior[still] += moved
		}
	}
	return prior
}

// at returns the weights for a lead, counted from 0.
func (s *stack) at(lead int) []float64 {
	if len(s.weights) == 0 {
		return s.prior
	}
	return s.weights[min(lead, len(s.weights)-1)]
}

func (s *stack) gramsOf(fold hindcast.Fold) []*mat.Dense {
	grams, width := make([]*mat.Dense, s.Leads), len(s.Members)
	var rows []float64
	for lead := range grams {
		rows = append(rows[:0], make([]float64, width)...) // a matrix cannot be empty
		for _, track := range fold.Tracks {
			if lead < track.Leads {
				c := fold.Case(track, lead)
				rows, s.counts[lead] = append(rows, c[hindcast.Errors:]...), s.counts[lead]+c[hindcast.Soundness]
				linalg.Scale(rows[len(rows)-width:], math.Sqrt(c[hindcast.Soundness]))
			}
		}
		grams[lead] = linalg.GramT(mat.NewDense(len(rows)/width, width, rows))
	}
	return grams
}

// meanSquare returns that of the errors at a lead of the first count members, by the weights that the other folds give.
func (s *stack) meanSquare(lead, count int) (sum float64) {
	for f, grams := range s.grams {
		w := s.outOfFold[f][lead][:count]
		for i, weight := range w {
			sum += weight * linalg.Dot(w, grams[lead].RawRowView(i))
		}
	}
	return max(0, sum) / s.counts[lead]
}

// weigh returns the weights for each lead from all folds but one.
func (s *stack) weigh(leftOut int) [][]float64 {
	n, own := len(s.prior), s.Own
	relative := make([][]float64, s.Leads) // over the best member's sum of squares
	for lead := range relative {
		sum := mat.NewDense(n, n, nil)
		for f := range s.grams {
			for m := 0; m < n && f != leftOut; m++ {
				linalg.Axpy(sum.RawRowView(m), math.Pow(recency, float64(f)), s.grams[f][lead].RawRowView(m))
			}
		}
		best, worst := math.Inf(1), 0.0
		for m := range own {
			best, worst = min(best, sum.At(m, m)), max(worst, sum.At(m, m))
		}
		relative[lead] = sum.RawMatrix().Data
		linalg.Scale(relative[lead], 1/max(best, 1e-12*worst, 1e-300))
	}

	weights := make([][]float64, s.Leads)
	for lead := range weights {
		// Nearby leads have much the same best weights, so they share their evidence.
		gram, total := mat.NewDense(n, n, nil), 0.0
		for other := range min(s.Leads, hindcast.BandEnd(hindcast.Band(lead))) {
			distance := math.Log(float64(other+1)/float64(lead+1)) / leadWidth
			near := math.Exp(-distance*distance/2) / float64(other+1)
			linalg.Axpy(gram.RawMatrix().Data, near, relative[other])
			total += near
		}
		linalg.Scale(gram.RawMatrix().Data, 1/total)
		// The pull fades as the validation holds more independent forecasts.
		weights[lead] = minimise(gram, s.prior, own, priorPull*math.Sqrt(float64(lead+1))/s.worth())
	}
	return weights
}

// worth returns how many forecasts of equal weight the folds' are as good as:
// the effective sample size (Kish 1965) of their origins, weighted by recency.
func (s *stack) worth() float64 {
	var sum, squares float64
	for f, fold := range s.Folds {
		weight, count := math.Pow(recency, float64(f)), float64(fold.Origins)
		sum, squares = sum+count*weight, squares+count*weight*weight
	}
	return sum * sum / squares
}

// minimise returns the w with the least wᵀ·gram·w + pull·‖w - prior‖², whose first own entries are
// not negative and sum to 1, and whose others lie from 0 to 1. It is coordinate descent, in which
// weight moves between the two of the own entries whose slopes differ most.
func minimise(gram *mat.Dense, prior []float64, own int, pull float64) []float64 {
	w, slopes := make([]float64, len(prior)), make([]float64, own)
	slope := func(m int) float64 { return linalg.Dot(w, gram.RawRowView(m)) + pull*(w[m]-prior[m]) }
	for m := range own {
		slopes[m] = gram.At(m, m)
	}
	w[slices.Index(slopes, slices.Min(slopes))] = 1
	for range 100 * len(w) {
		moved := 0.0
		for m := own; m < len(w); m++ {
			next := min(max(w[m]-slope(m)/(gram.At(m, m)+pull), 0), 1)
			w[m], moved = next, max(moved, math.Abs(next-w[m]))
		}
		from, to := -1, 0
		for m := range own {
			if slopes[m] = slope(m); w[m] > 0 && (from < 0 || slopes[m] > slopes[from]) {
				from = m
			}
			if slopes[m] < slopes[to] {
				to = m
			}
		}
		if gap := slopes[from] - slopes[to]; gap > 1e-7 {
			move := min(w[from], gap/(gram.At(from, from)+gram.At(to, to)-2*gram.At(from, to)+2*pull))
			w[from], w[to] = w[from]-move, w[to]+move
		} else if moved < 1e-7 {
			break
		}
	}
	return w
}

// misses calls visit with every lead of every track, and the error there of the blend that the other folds give.
func (s *stack) misses(visit func(track hindcast.Track, lead int, c hindcast.Case, miss float64)) {
	for f, fold := range s.Folds {
		for _, track := range fold.Tracks {
			for lead := range track.Leads {
				c := fold.Case(track, lead)
				visit(track, lead, c, linalg.Dot(s.outOfFold[f][lead], c[hindcast.Errors:]))
			}
		}
	}
}
