package calibrate

import (
	"cmp"
	"math"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/model"
)

const (
	// An outcome is scored by the chance of the range around it that is binWidth standard deviations
	// wide, which treats a value on a bound and one between alike. That is the log score, but
	// no chance counts as less than surprise, so that one wild value cannot shape them all.
	binWidth, surprise = 0.02, 1e-6
)

// Form is the shape of the laws in a band of leads, and what their standard deviations are multiplied by.
type Form struct {
	dist.Shape
	// Width is that factor where the mean is the normal one. Elsewhere it is also times their ratio to the power Growth.
	Width, Growth float64
}

// widthAt returns the factor where the log of that ratio is rise.
func (f Form) widthAt(rise float64) float64 { return f.Width * math.Exp(f.Growth*rise) }

// moves lead from a form to those beside it. Finer ones change no chance by a point.
var moves = []func(f *Form, by float64){
	func(f *Form, by float64) { f.Tail = min(max(math.Round(10*f.Tail+by)/10, 0), 0.7) },
	func(f *Form, by float64) { f.Width = inOctaves(f.Width, by, 24) },
	func(f *Form, by float64) { f.Power = min(max(inOctaves(f.Power, by, 3), 0.5), 4) },
	func(f *Form, by float64) { f.Growth += by / 8 },
}

// inOctaves moves x by some steps of a scale that has so many to each doubling.
func inOctaves(x, by, steps float64) float64 {
	return math.Exp2(math.Round(steps*math.Log2(x)+by) / steps)
}

// outcome is what followed a forecast whose location, scale and rise are a transform's.
type outcome struct{ location, scale, rise, value, weight float64 }

// fitForm returns the form with the best log score, by a compass search from start, with a width of 1.
// That is also the prior's centre. The outcomes come from that many steps of validation.
func fitForm(outcomes []outcome, support dist.Support, t dist.Transform, start Form, steps int) Form {
	start.Width = 1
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
	score := func(form Form) (sum float64) {
		family := familyOf(form.Shape)
		for i, o := range outcomes {
			law := family.At(t.Moments(family, o.location, o.scale, form.widthAt(o.rise)))
			sum -= o.weight * math.Log(law.CDF(o.value+bins[i]/2)-law.CDF(o.value-bins[i]/2)+surprise)
		}
		// Normal priors, under which half the range of each is one standard deviation.
		power, width := math.Log(cmp.Or(form.Power, 1)/cmp.Or(start.Power, 1)), math.Log(form.Width)
		tail, growth := (form.Tail-start.Tail)/0.35, (form.Growth-start.Growth)/0.35
		return worth*sum/total + (power*power+width*width+tail*tail+growth*growth)/2
	}
	usable := moves
	if !familyOf(start.Shape).Skewed() {
		usable = moves[:2]
	} else if t.Kind != dist.Sqrt {
		usable = moves[:3]
	}
	return compassSearch(start, usable, score)
}

// compassSearch makes each move, either way and in ever longer steps, for as long as that lowers the score, until none does.
func compassSearch(best Form, moves []func(*Form, float64), score func(Form) float64) Form {
	least, tried := score(best), map[Form]bool{best: true}
	for last := (Form{}); best != last; {
		last = best
		for _, move := range moves {
			for _, by := range []float64{1, -1} {
				for next := best; next == best; by *= 2 {
					move(&next, by)
					if tried[next] {
						break
					}
					tried[next] = true
					if own := score(next); own < least {
						best, least = next, own
					}
				}
			}
		}
	}
	return best
}
