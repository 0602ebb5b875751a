package calibrate

import (
	"slices"

	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/record"
)

// A cell is stale after staleSteps without a value, and a tenth of the record.
const staleSteps = 12

// Census counts the cells that vary, those of them whose record is wanting, and the values that were filled in.
type Census struct {
	Varying, Short, Stale, Jumped, Filled int
	// Jumps counts the cells that jumped by slot, and Unseen by lead those that have met a season in which they were never observed.
	Jumps, Unseen []float64
}

// count returns the census of the fit's own cells.
func (m *mapper) count() Census {
	n := Census{Jumps: make([]float64, m.r.Steps), Unseen: make([]float64, len(m.Weights))}
	if m.Members == nil {
		return n
	}
	n.Varying, n.Jumped = m.end-m.first, len(m.jumps)
	for _, jump := range m.jumps {
		n.Jumps[jump.Step]++
	}
	own := func(gaps []int32) []int32 {
		from, _ := slices.BinarySearch(gaps, int32(m.first))
		to, _ := slices.BinarySearch(gaps, int32(m.end))
		return gaps[from:to]
	}
	for _, gaps := range m.Gaps {
		n.Filled += len(own(gaps))
	}
	for _, j := range own(m.Gaps[m.Train-1]) {
		if m.Age(j) >= max(staleSteps, m.Train/10) {
			n.Stale++
		}
	}
	covered := make([]bool, len(n.Unseen))
	for lead := range covered {
		covered[lead] = m.r.Axis.Covers(m.Train + lead)
	}
	for j := m.first; j < m.end; j++ {
		if m.Soundness[j] < 1 {
			n.Short++
		}
		for lead, met := 0, false; lead < len(covered); lead++ {
			if met = met || covered[lead] && m.Unseen(j, m.Train+lead); met {
				n.Unseen[lead]++
			}
		}
	}
	return n
}

// Notes describes the gaps and the breaks in the cells' records, for a forecast of that many leads.
func (n *Census) Notes(r *record.Record, leads int) (notes note.List) {
	// The steps that a record of one season, or of irregular dates, lacks are no gaps to its owner.
	steps, filled := r.Steps, n.Filled
	if r.Axis.Seasonal() || r.Axis.Uneven {
		steps, _ = slices.BinarySearch(r.Axis.Slots, r.Steps)
		filled -= (r.Steps - steps) * n.Varying
	}
	if percent := 100 * float64(filled) / float64(steps*n.Varying); percent >= 0.01 {
		notes.Add(note.GapsFilled, "case", "counted", "percent", min(99, percent))
	} else if filled > 0 {
		notes.Add(note.GapsFilled, "case", "few")
	}
	if n.Short > 0 {
		notes.Add(note.ShortCells, "count", n.Short, "of", n.Varying)
	}
	if n.Stale > 0 {
		notes.Add(note.StaleCells, "count", n.Stale, "of", n.Varying)
	}
	if unseen := n.Unseen[leads-1]; unseen > 0 {
		notes.Add(note.UnseenSeason, "count", unseen, "of", n.Varying)
	}
	if first := slices.IndexFunc(n.Jumps, func(count float64) bool { return count > 0 }); first >= 0 {
		notes.Add(note.LevelJump, "count", n.Jumped, "of", n.Varying, "dated", r.Dated(), "date", r.When(first))
	}
	return notes
}
