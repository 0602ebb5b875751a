// Package verify measures forecasts against what happened: rolling origins,
// blend weights, interval calibration and scores.
package verify

const (
	// MostLeads bounds the leads that are validated; later ones are extrapolated.
	MostLeads = 120
	// MostSpanLeads bounds them where a long span needs more.
	MostSpanLeads = 400
	// mostTested bounds the steps that are forecast: older ones say little of today.
	mostTested = 3000
)

// Fold is one fit within a record, and the origins that it forecasts from.
type Fold struct {
	Train   int
	Origins []int
}

// Plan is how a record validates a model that is then fitted to all of it.
type Plan struct {
	Folds []Fold
	// Leads is the number of leads that the folds have truth for.
	Leads int
	// Span is the number of steps that they forecast.
	Span int
}

// NewPlan divides the last 45 % of a record among three fits, so that none is
// stale by the end of its turn. No fit has fewer than fewest steps, and none
// forecasts from more than perFold origins, or more than that many leads.
func NewPlan(steps, fewest, leads, perFold int) Plan {
	const folds = 3
	first := max(fewest, steps*55/100, steps-mostTested)
	plan := Plan{Span: steps - first}
	plan.Leads = min(leads, (plan.Span+1)/2)
	for i := range folds {
		from, to := first+plan.Span*i/folds, first+plan.Span*(i+1)/folds
		if from >= to {
			continue
		}
		fold := Fold{Train: from}
		count := min(perFold, to-from)
		for j := range count {
			// One origin from each stretch, at a varying place, so that they do
			// not all fall in one season.
			start, end := from+(to-from)*j/count, from+(to-from)*(j+1)/count
			fold.Origins = append(fold.Origins, start+j*(j+1)/2%(end-start))
		}
		plan.Folds = append(plan.Folds, fold)
	}
	return plan
}

// Over moves a plan that counts only the maps with data onto their slots. So an
// outage uses up no fold, and every origin follows a map, as the real one does.
func (p Plan) Over(slots []int) Plan {
	for f := range p.Folds {
		fold := &p.Folds[f]
		fold.Train = slots[fold.Train-1] + 1
		for i, origin := range fold.Origins {
			fold.Origins[i] = slots[origin-1] + 1
		}
	}
	return p
}

// Origins returns up to count origins, evenly spread over the last 30 % of a
// record, or further back to fewest steps if that is too short for them. The
// last leaves room for the horizon if it can.
func Origins(steps, fewest, horizon, count int) []int {
	last := max(steps-horizon, min(max(fewest, steps*7/10), steps-1))
	first := max(fewest, steps/2, min(steps*7/10, last-count+1))
	first = min(first, last)
	count = min(count, last-first+1)
	origins := make([]int, count)
	for i := range origins {
		origins[count-1-i] = last - (last-first)*i/max(1, count-1)
	}
	return origins
}
