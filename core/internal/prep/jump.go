package prep

import "math"

// A jump is a change, in one step, of jumpSize times the usual one, after which a
// column stays jumpStay standard deviations from normal and as steady as jumpCalm
// times the usual change allows. A storm passes, and an El Niño builds slowly.
const (
	jumpSize, jumpStay, jumpCalm = 5, 4, 2.5
	// It is looked for in the last jumpWindow steps, or fifth of a record of at least
	// jumpRecord. An older one is known to validation and to the models that drift.
	jumpWindow, jumpRecord = 24, 30
)

// Jump is a recent break in the level of a column, such as a new sensor makes.
type Jump struct {
	Column, Step int
	// Level is the mean anomaly since, in the units of Z.
	Level float64
}

// Jumps returns those that still hold at the end of the training steps.
func (p *Prepared) Jumps(u *Uncertainty) []Jump {
	train := p.options.Train
	if train < jumpRecord {
		return nil
	}
	var jumps []Jump
	last, first := p.Z.RawRowView(train-1), train-min(jumpWindow, train/5)
	for j, v := range last {
		// These are quick, and loose because a jump adds to the variance and the changes that it is measured by.
		if v*v > jumpStay*jumpStay*u.variance[j]/(1+jumpStay*jumpStay/5.0) && p.largestChange(j, first) > jumpSize/1.5*math.Sqrt(u.walk(j)) {
			if jump, ok := p.jumpOf(j, first); ok {
				jumps = append(jumps, jump)
			}
		}
	}
	return jumps
}

func (p *Prepared) largestChange(j, first int) (largest float64) {
	for t := first; t < p.options.Train; t++ {
		largest = max(largest, math.Abs(p.Z.At(t, j)-p.Z.At(t-1, j)))
	}
	return largest
}

// jumpOf looks for one in column j from step first on.
func (p *Prepared) jumpOf(j, first int) (Jump, bool) {
	var values []float64
	var steps []int
	var sum, squares, changes, count, before float64
	for t := range p.options.Train {
		switch v := p.Z.At(t, j); {
		case math.IsNaN(p.field.Value(t, p.Cells[j])):
		case t < first:
			sum, squares, changes, count, before = sum+v, squares+v*v, changes+min(count, 1)*(v-before)*(v-before), count+1, v
		default:
			values, steps = append(values, v), append(steps, t)
		}
	}
	if count < jumpRecord/2 {
		return Jump{}, false
	}
	mean, change := sum/count, math.Sqrt(changes/count)
	sd := math.Sqrt(max(0, squares/count-mean*mean))
	for i := range len(values) - 1 {
		since, level, holds := values[i:], 0.0, math.Abs(values[i]-before) > jumpSize*change
		for k, v := range since {
			level += v / float64(len(since))
			holds = holds && math.Abs(v-mean) > jumpStay*sd && math.Abs(v-since[max(0, k-1)]) <= jumpCalm*max(change, math.Abs(v-mean)/20)
		}
		if holds {
			return Jump{j, steps[i], level}, true
		}
		before = values[i]
	}
	return Jump{}, false
}
