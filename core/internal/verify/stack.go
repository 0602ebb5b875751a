package verify

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/linalg"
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

// Stack is the outcome of blending models by their validation errors.
type Stack struct {
	// Weights holds, for each validated lead, non-negative weights that sum to 1.
	Weights [][]float64
	// Squares is each member's sum of squared errors, and Blend is the blend's.
	Squares []float64
	Blend   float64

	folds []*Errors
	// unseen holds, by fold, the weights that the other folds give. The blend is
	// judged by these, since weights flatter the errors that they were fitted to.
	unseen [][][]float64
}

// NewStack weighs the members, pulling toward prior, which sums to 1.
func NewStack(plan Plan, folds []*Errors, prior []float64) *Stack {
	s := &Stack{folds: folds, Squares: make([]float64, len(prior))}
	grams := make([][]*mat.Dense, len(folds))
	for f, fold := range folds {
		grams[f] = fold.grams()
	}
	s.Weights = weigh(plan, grams, prior, -1)
	for f := range folds {
		s.unseen = append(s.unseen, weigh(plan, grams, prior, f))
		for lead, gram := range grams[f] {
			product := make([]float64, len(prior))
			linalg.MulVec(product, gram, s.unseen[f][lead])
			s.Blend += linalg.Dot(product, s.unseen[f][lead])
			for m := range prior {
				s.Squares[m] += gram.At(m, m)
			}
		}
	}
	return s
}

// At returns the weights for a lead, counted from 0.
func (s *Stack) At(lead int) []float64 { return s.Weights[min(lead, len(s.Weights)-1)] }

// grams returns, for each lead, the sums of products of the members' errors.
func (e *Errors) grams() []*mat.Dense {
	grams, rows, counts := make([]*mat.Dense, e.Leads), make([][]float64, e.Leads), make([]int, e.Leads)
	for sample := range e.samples {
		counts[int(sample[atLead])]++
	}
	for lead, count := range counts {
		rows[lead] = make([]float64, 0, (count+1)*e.Members) // a matrix cannot be empty
	}
	for sample := range e.samples {
		lead := int(sample[atLead])
		rows[lead] = append(rows[lead], sample[atErrors:]...)
	}
	for lead, data := range rows {
		grams[lead] = linalg.GramT(mat.NewDense(counts[lead]+1, e.Members, data[:cap(data)]))
	}
	return grams
}

// weigh returns the weights for each lead from all folds but one.
func weigh(plan Plan, grams [][]*mat.Dense, prior []float64, leftOut int) [][]float64 {
	n := len(prior)
	relative := make([][]float64, plan.Leads) // over the best member's sum of squares
	for lead := range relative {
		sum := mat.NewDense(n, n, nil)
		for f := range grams {
			if f != leftOut {
				linalg.Axpy(sum.RawMatrix().Data, math.Pow(recency, float64(f)), grams[f][lead].RawMatrix().Data)
			}
		}
		best, worst := math.Inf(1), 0.0
		for m := range n {
			best, worst = min(best, sum.At(m, m)), max(worst, sum.At(m, m))
		}
		relative[lead] = sum.RawMatrix().Data
		linalg.Scale(relative[lead], 1/max(best, 1e-12*worst, 1e-300))
	}

	weights := make([][]float64, plan.Leads)
	for lead := range weights {
		// Nearby leads have much the same best weights, so they share their evidence.
		gram, total := mat.NewDense(n, n, nil), 0.0
		for other := range relative {
			distance := math.Log(float64(other+1)/float64(lead+1)) / leadWidth
			closeness := math.Exp(-distance*distance/2) / float64(other+1)
			linalg.Axpy(gram.RawMatrix().Data, closeness, relative[other])
			total += closeness
		}
		linalg.Scale(gram.RawMatrix().Data, 1/total)
		// The pull fades as the validation holds more independent forecasts.
		weights[lead] = onSimplex(gram, prior, priorPull*math.Sqrt(float64(lead+1))/float64(plan.Span))
	}
	return weights
}

// onSimplex minimises wᵀ·gram·w + pull·‖w - prior‖² over non-negative w that
// sum to 1, by moving weight between the two members whose slopes differ most.
func onSimplex(gram *mat.Dense, prior []float64, pull float64) []float64 {
	n := len(prior)
	w, slope := make([]float64, n), make([]float64, n)
	for m := range n {
		slope[m] = gram.At(m, m)
	}
	w[slices.Index(slope, slices.Min(slope))] = 1
	for range 100 * n {
		from, to := -1, 0
		for m := range n {
			slope[m] = linalg.Dot(w, gram.RawRowView(m)) + pull*(w[m]-prior[m])
			if w[m] > 0 && (from < 0 || slope[m] > slope[from]) {
				from = m
			}
			if slope[m] < slope[to] {
				to = m
			}
		}
		gap := slope[from] - slope[to]
		if gap < 1e-7 {
			break
		}
		move := min(w[from], gap/(gram.At(from, from)+gram.At(to, to)-2*gram.At(from, to)+2*pull))
		w[from] -= move
		w[to] += move
	}
	return w
}
