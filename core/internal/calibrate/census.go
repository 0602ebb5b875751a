package calibrate

import (
	"slices"

	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/record"
)

// A cell is stale after staleSteps without a value, and a tenth of the record.
const staleSteps = 12

// Census counts the cells that vary, those of them whose record is wanting, and the values that were filled in.
type Census struct {
	Varying, Short, Stale, Jumped, Filled int
	// JumpSlot is that of the first cell's jump.
	JumpSlot int
	// Unseen counts, by lead, the cells that first meet there a season in which they were never observed.
	Unseen []float64
}

// count returns the census of the fit's own cells.
func (m *mapper) count() Census {
	n := Census{Unseen: make([]float64, len(m.Weights))}
	if m.Members == nil {
		return n
	}
	n.Varying, n.Jumped = m.end-m.first, len(m.jumps)
	if n.Jumped > 0 {
		n.JumpSlot = m.jumps[0].Step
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
	var leads []int
	for lead := range m.Weights {
		if m.r.Axis.Covers(m.Train + lead) {
			leads = append(leads, lead)
		}
	}
	for j := m.first; j < m.end; j++ {
		if m.Soundness[j] < 1 {
			n.Short++
		}
		if i := slices.IndexFunc(leads, func(lead int) bool { return m.Unseen(j, m.Train+lead) }); i >= 0 {
			n.Unseen[leads[i]]++
		}
	}
	return n
}

// censusOf adds up those of the tiles.
func censusOf(tiles []Census) Census {
	total := tiles[0]
	for _, n := range tiles[1:] {
		if total.Jumped == 0 {
			total.JumpSlot = n.JumpSlot
		}
		total.Varying, total.Short, total.Stale = total.Varying+n.Varying, total.Short+n.Short, total.Stale+n.Stale
		total.Jumped, total.Filled = total.Jumped+n.Jumped, total.Filled+n.Filled
		linalg.Axpy(total.Unseen, 1, n.Unseen)
	}
	return total
}

// Notes describes the gaps and the breaks in the cells' records, for a forecast of that many leads.
func (n *Census) Notes(r *record.Record, leads int) (notes note.List) {
	// The steps that a record of one season, or of irregular dates, lacks are no gaps to its owner.
	steps, filled, unseen := r.Steps, n.Filled, 0.0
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
	for _, count := range n.Unseen[:leads] {
		unseen += count
	}
	if unseen > 0 {
		notes.Add(note.UnseenSeason, "count", unseen, "of", n.Varying)
	}
	if n.Jumped > 0 {
		notes.Add(note.LevelJump, "count", n.Jumped, "of", n.Varying, "dated", r.Dated(), "date", r.When(n.JumpSlot))
	}
	return notes
}
