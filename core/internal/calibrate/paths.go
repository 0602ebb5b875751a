package calibrate

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/hindcast"
)

// formCases are enough to give a form: its width to within 2 %.
const formCases = 1500

// Paths are some hindcasts, each of one cell from one origin. Location to Weight hold the leads of one after another.
type Paths struct {
	// Lengths counts each one's leads, and Memory is its cell's.
	Lengths []int
	Memory  []float64
	// Location and Scale are on the transformed scale. Rise is the transform's. Weight is 0 where the Outcome is not known.
	Location, Scale, Rise, Outcome, Weight []float64
}

// newPaths keeps the tracks of the lowest ranks.
func newPaths(s *stack, c *spread, t dist.Transform) (p Paths) {
	origins, memory := 0, make([]float64, s.Tested.Cells())
	for _, fold := range s.Folds {
		origins += fold.Origins
	}
	for j, place := range s.Final.Cells {
		memory[place] = s.Final.Memory(j)
	}
	s.misses(func(track hindcast.Track, lead int, own hindcast.Case, miss float64) {
		if track.Rank*origins >= formCases {
			return
		}
		if lead == 0 {
			p.Lengths, p.Memory = append(p.Lengths, track.Leads), append(p.Memory, memory[int(own[hindcast.Place])])
		}
		truth, scale, weight := t.Apply(own[hindcast.Truth]), math.Sqrt(c.levels[lead]*c.factor(lead, own)), 0.0
		if scale > 0 {
			weight = own.Weight()
		}
		p.Location, p.Scale, p.Rise = append(p.Location, truth+miss), append(p.Scale, scale), append(p.Rise, t.Rise(truth+miss, truth-own[hindcast.Anomaly], scale))
		p.Outcome, p.Weight = append(p.Outcome, own[hindcast.Truth]), append(p.Weight, weight)
	})
	return p
}

// each calls visit for about formCases runs of count leads that end in a band, with the path, the run's first lead and its first entry.
func (p *Paths) each(band, count int, visit func(path, lead, at int)) {
	from, reaching := max(hindcast.BandEnd(band-1), count-1), 0
	for _, length := range p.Lengths {
		if length > from {
			reaching++
		}
	}
	at := 0
	for path, length := range p.Lengths {
		ends := min(length, hindcast.BandEnd(band)) - from
		stride := max(1, min(ends, ends*reaching/formCases))
		for end := from + path%stride; end < from+ends; end += stride {
			visit(path, end+1-count, at+end+1-count)
		}
		at += length
	}
}

// steps returns the outcomes of single steps in a band.
func (p *Paths) steps(band int) (outcomes []outcome) {
	p.each(band, 1, func(_, _, i int) {
		if p.Weight[i] > 0 {
			outcomes = append(outcomes, outcome{location: p.Location[i], scale: p.Scale[i], rise: p.Rise[i], value: p.Outcome[i], weight: p.Weight[i]})
		}
	})
	return outcomes
}
