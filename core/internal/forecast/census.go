package forecast

import (
	"slices"

	"github.com/rastercast/rastercast/core/internal/note"
)

// A cell is stale after staleSteps without a value, and a tenth of the record.
const staleSteps = 12

// census counts the cells that vary, those whose record is wanting, and the values that were filled in.
type census struct {
	varying, short, stale, unseen, jumped, filled int
	// jumpStep is the slot of the first cell's jump.
	jumpStep int
}

// add counts a part. unseen marks those of its own columns that were never observed in a season that is forecast.
func (n *census) add(p *part, unseen []bool) {
	if p.fits == nil {
		return
	}
	if n.jumped == 0 && len(p.jumps) > 0 {
		n.jumpStep = p.jumps[0].Step
	}
	own := len(unseen)
	n.varying, n.jumped = n.varying+own, n.jumped+len(p.jumps)
	for _, soundness := range p.uncertainty.Soundness[:own] {
		if soundness < 1 {
			n.short++
		}
	}
	for _, gaps := range p.data.Gaps {
		count, _ := slices.BinarySearch(gaps, int32(own))
		n.filled += count
	}
	n.unseen += len(slices.DeleteFunc(unseen, func(unseen bool) bool { return !unseen }))
	for _, j := range p.data.Gaps[p.steps-1] {
		if int(j) < own && p.uncertainty.Age(j) >= max(staleSteps, p.steps/10) {
			n.stale++
		}
	}
}

// joinCensus returns that of all the strips.
func (c *conclusion) joinCensus() (all census) {
	fields := func(n *census) []*int {
		return []*int{&n.jumped, &n.varying, &n.short, &n.stale, &n.unseen, &n.filled}
	}
	for _, part := range c.field.Map(func(i int) []float64 {
		part := []float64{float64(c.sheets[i].census.jumpStep)}
		for _, count := range fields(&c.sheets[i].census) {
			part = append(part, float64(*count))
		}
		return part
	}) {
		if all.jumped == 0 {
			all.jumpStep = int(part[0])
		}
		for i, count := range fields(&all) {
			*count += int(part[1+i])
		}
	}
	return all
}

// notes describes the gaps and the breaks in the cells' records.
func (n *census) notes(r *record) (notes note.List) {
	// The steps that a record of one season, or of irregular dates, lacks are no gaps to its owner.
	steps, filled := r.steps, n.filled
	if r.axis.Seasonal() || r.axis.Uneven {
		steps, _ = slices.BinarySearch(r.axis.Slots, r.steps)
		filled -= (r.steps - steps) * n.varying
	}
	if filled > 0 {
		if percent := 100 * float64(filled) / float64(steps*n.varying); percent >= 0.01 {
			notes.Add(note.GapsFilled, "case", "counted", "percent", min(99, percent))
		} else {
			notes.Add(note.GapsFilled, "case", "few")
		}
	}
	if n.short > 0 {
		notes.Add(note.ShortCells, "count", n.short, "of", n.varying)
	}
	if n.stale > 0 {
		notes.Add(note.StaleCells, "count", n.stale, "of", n.varying)
	}
	if n.unseen > 0 {
		notes.Add(note.UnseenSeason, "count", n.unseen, "of", n.varying)
	}
	if n.jumped > 0 {
		notes.Add(note.LevelJump, "count", n.jumped, "of", n.varying, "dated", r.dated(), "date", r.when(n.jumpStep))
	}
	return notes
}
