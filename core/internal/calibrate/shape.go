package calibrate

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/model"
)

// The shapes that are tried. Finer steps move no chance by a point.
var (
	powers = []float64{0.7, 1, 1.25, 1.5, 2, 2.5, 3, 4}
	tails  = []float64{0, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7}
)

const (
	// Widths are tried in steps of this ratio.
	widthStep = 1.03
	// An outcome is scored by the chance of the range around it that is binWidth standard deviations
	// wide, which treats a value on a bound and one between alike. That is the log score, but
	// no chance counts as less than surprise, so that one wild value cannot shape them all.
	binWidth, surprise = 0.02, 1e-6
)

// Form is the shape of the laws in a band of leads, and what their standard deviations are multiplied by.
type Form struct {
	dist.Shape
	Width float64
}

// outcome is what followed a forecast whose location and scale are on a transform's scale.
type outcome struct{ location, scale, value, weight float64 }

// fitForm returns the form with the best log score, by a compass search from start, which is also
// the prior's centre. The outcomes come from that many steps of validation.
func fitForm(outcomes []outcome, support dist.Support, t dist.Transform, start Form, steps int) Form {
	if len(outcomes) == 0 {
		return start
	}
	total, bins, families := 0.0, make([]float64, len(outcomes)), map[dist.Shape]*dist.Family{}
	familyOf := func(shape dist.Shape) *dist.Family {
		if families[shape] == nil {
			families[shape] = dist.NewFamily(support, shape)
		}
		return families[shape]
	}
	for i, o := range outcomes {
		_, sd := t.Moments(familyOf(start.Shape), o.location, o.scale, 1)
		bins[i], total = max(binWidth*sd, support.Step), total+o.weight
	}
	worth := min(total, float64(model.MapWorth*steps))
	formAt := func(at [3]int) Form {
		return Form{dist.Shape{Power: powers[at[0]], Tail: tails[at[1]]}, math.Pow(widthStep, float64(at[2]))}
	}
	score := func(form Form) (sum float64) {
		family := familyOf(form.Shape)
		for i, o := range outcomes {
			law := family.At(t.Moments(family, o.location, o.scale, form.Width))
			sum -= o.weight * math.Log(law.CDF(o.value+bins[i]/2)-law.CDF(o.value-bins[i]/2)+surprise)
		}
		// Normal priors, under which half the range of each is one standard deviation.
		power, tail, width := math.Log(form.Power/start.Power), (form.Tail-start.Tail)/0.35, math.Log(form.Width)
		return worth*sum/total + (power*power+tail*tail+width*width)/2
	}
	at := [3]int{slices.Index(powers, start.Power), slices.Index(tails, start.Tail), 0}
	scores := map[[3]int]float64{at: score(formAt(at))}
	moves := [][3]int{{0, 0, 4}, {0, 1, 0}, {0, 0, 1}, {1, 0, 0}}
	if !support.Bounded() {
		moves = moves[:3]
	}
	for last := [3]int{-1}; at != last; {
		last = at
		for _, move := range moves {
			for _, sign := range []int{1, -1} {
				for {
					next := [3]int{at[0] + sign*move[0], at[1] + sign*move[1], at[2] + sign*move[2]}
					if _, tried := scores[next]; tried || next[0] < 0 || next[0] >= len(powers) || next[1] < 0 || next[1] >= len(tails) {
						break
					}
					if scores[next] = score(formAt(next)); !(scores[next] < scores[at]) {
						break
					}
					at = next
				}
			}
		}
	}
	return formAt(at)
}
