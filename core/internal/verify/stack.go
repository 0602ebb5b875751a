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

// Stack is the outcome of blending models by their validation errors: stacked
// regression with weights on the simplex (Breiman 1996).
type Stack struct {
	// Weights holds, for each validated lead, non-negative weights that sum to 1.
	Weights [][]float64
	// Blend is the blend's sum of squared errors by lead, and References each reference's.
	Blend      []float64
	References [][]float64

	folds []*Errors
	// outOfFold holds, by fold, the weights that the other folds give. The blend is
	// judged by these, since weights flatter the errors that they were fitted to.
	outOfFold [][][]float64
}

// NewStack weighs the members, pulling toward prior, which sums to 1.
func NewStack(plan Plan, folds []*Errors, prior []float64) *Stack {
	s := &Stack{folds: folds, Blend: make([]float64, plan.Leads)}
	for range folds[0].References {
		s.References = append(s.References, make([]float64, plan.Leads))
	}
	grams := make([][]*mat.Dense, len(folds))
	for f, fold := range folds {
		grams[f] = fold.grams()
	}
	s.Weights = weigh(plan, grams, prior, -1)
	product := make([]float64, len(prior))
	for f := range folds {
		s.outOfFold = append(s.outOfFold, weigh(plan, grams, prior, f))
		for lead, gram := range grams[f] {
			linalg.MulVec(product, linalg.Corner(gram, len(prior), len(prior)), s.outOfFold[f][lead])
			s.Blend[lead] += linalg.Dot(product, s.outOfFold[f][lead])
			for r, squares := range s.References {
				squares[lead] += gram.At(len(prior)+r, len(prior)+r)
			}
		}
	}
	return s
}

// At returns the weights for a lead, counted from 0.
func (s *Stack) At(lead int) []float64 { return s.Weights[min(lead, len(s.Weights)-1)] }

// grams returns, for each lead, the weighted sums of products of the members' and references' errors.
func (e *Errors) grams() []*mat.Dense {
	grams, width := make([]*mat.Dense, e.Leads), e.Members+e.References
	var rows []float64
	for lead := range grams {
		rows = append(rows[:0], make([]float64, width)...) // a matrix cannot be empty
		for track := range e.tracks {
			if track.knows(lead) {
				rows = append(rows, track.Errors(lead)...)
				linalg.Scale(rows[len(rows)-width:], math.Sqrt(track.data[atSoundness]))
			}
		}
		grams[lead] = linalg.GramT(mat.NewDense(len(rows)/width, width, rows))
	}
	return grams
}

// closeness is how much the evidence of another lead counts at a lead.
func closeness(lead, other int) float64 {
	distance := math.Log(float64(other+1)/float64(lead+1)) / leadWidth
	return math.Exp(-distance*distance/2) / float64(other+1)
}

// acrossLeads returns the weighted mean of values about each lead.
func acrossLeads(values []float64) []float64 {
	means := make([]float64, len(values))
	for lead := range means {
		total := 0.0
		for other, v := range values {
			near := closeness(lead, other)
			means[lead], total = means[lead]+near*v, total+near
		}
		means[lead] /= total
	}
	return means
}

// weigh returns the weights for each lead from all folds but one.
func weigh(plan Plan, grams [][]*mat.Dense, prior []float64, leftOut int) [][]float64 {
	n := len(prior)
	relative := make([][]float64, plan.Leads) // over the best member's sum of squares
	for lead := range relative {
		sum := mat.NewDense(n, n, nil)
		for f := range grams {
			for m := 0; m < n && f != leftOut; m++ {
				linalg.Axpy(sum.RawRowView(m), math.Pow(recency, float64(f)), grams[f][lead].RawRowView(m))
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
			near := closeness(lead, other)
			linalg.Axpy(gram.RawMatrix().Data, near, relative[other])
			total += near
		}
		linalg.Scale(gram.RawMatrix().Data, 1/total)
		// The pull fades as the validation holds more independent forecasts.
		weights[lead] = onSimplex(gram, prior, priorPull*math.Sqrt(float64(lead+1))/plan.worth())
	}
	return weights
}

// worth returns how many forecasts of equal weight the plan's are as good as:
// the effective sample size (Kish 1965) of its origins, weighted by recency.
func (p Plan) worth() float64 {
	var sum, squares float64
	for f, fold := range p.Folds {
		weight, count := math.Pow(recency, float64(f)), float64(len(fold.Origins))
		sum, squares = sum+count*weight, squares+count*weight*weight
	}
	return sum * sum / squares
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
