package format

import (
	"cmp"
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
)

// member is one of an ensemble's forecasts. Each is read, and its steps combined, by itself: the dry spell of
// a mean is not the mean dry spell.
type member struct {
	// number is the one in the files, or unnumbered. lag counts the earlier starts of its run.
	number float64
	lag    int
}

// unnumbered is the member of a part that has none, and of any part when there is none to choose among.
var unnumbered = math.Inf(-1)

// memberNumbers returns those of all the parts.
func (v *variable) memberNumbers() (numbers []float64) {
	for _, p := range v.parts {
		numbers = append(numbers, p.Members...)
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

// keepMember lets "level" choose a member, if it has no levels to choose among. It returns the level that is left to choose.
func (v *variable) keepMember(level *float64) (*float64, error) {
	numbers := v.memberNumbers()
	if level == nil || len(v.parts[0].Levels) > 1 || v.loneLevels() != nil || len(numbers) < 2 && !slices.Contains(numbers, *level) {
		return level, nil
	}
	if !slices.Contains(numbers, *level) {
		return nil, failure(v.parts, fault.NoSuchLevel, "axis", cmp.Or(v.parts[0].MemberName, "member"), "level", *level, "levels", numbersText(numbers))
	}
	v.parts, v.member = slices.DeleteFunc(slices.Clone(v.parts), func(p *part) bool { return !slices.Contains(p.Members, *level) }), level
	return nil, nil //nolint:nilnil // No level is left.
}

// members lists those that are to be averaged. A record that is no ensemble has one.
func (r *reading) members() (all []member) {
	r.isEnsemble = len(r.memberNumbers()) > 1
	for i, p := range r.parts {
		numbers := p.Members
		if r.member != nil {
			numbers = []float64{*r.member}
		} else if !r.isEnsemble || numbers == nil {
			numbers = []float64{unnumbered}
		}
		for _, lag := range slices.Compact(slices.Sorted(slices.Values(append([]int{0}, r.lags[i]...)))) {
			for _, number := range numbers {
				all = append(all, member{number, lag})
			}
		}
	}
	slices.SortFunc(all, func(a, b member) int { return cmp.Or(a.lag-b.lag, cmp.Compare(a.number, b.number)) })
	return slices.Compact(all)
}

// placeOf returns where a member lies on a part's axis of members, or -1.
func (r *reading) placeOf(m member, p *part) int {
	if m.number == unnumbered && (!r.isEnsemble || p.Members == nil) {
		return 0
	}
	return slices.Index(p.Members, m.number)
}

// ensembleMean averages cubes, each cell over those that have a value there.
type ensembleMean struct {
	sums   []float64
	counts []int32
}

func (e *ensembleMean) add(c *cube.Cube) {
	if e.sums == nil {
		e.sums, e.counts = make([]float64, c.Steps()*c.Cells()), make([]int32, c.Steps()*c.Cells())
	}
	row := make([]float64, c.Cells())
	for step := range c.Steps() {
		cube.ReadStep(row, c, step)
		sums, counts := e.sums[step*len(row):], e.counts[step*len(row):]
		for i, v := range row {
			if cube.IsValue(v) {
				sums[i], counts[i] = sums[i]+v, counts[i]+1
			}
		}
	}
}

// store overwrites c with the means, and returns the most members that any of them has.
func (e *ensembleMean) store(c *cube.Cube) (most int32) {
	for i, n := range e.counts {
		setValue(c, i, e.sums[i]/float64(n))
		most = max(most, n)
	}
	return most
}
