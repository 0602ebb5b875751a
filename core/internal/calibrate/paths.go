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
	origins, memory, factors := 0, make([]float64, s.Tested.Cells()), c.testedFactors(s.Hindcasts)
	for _, fold := range s.Folds {
		origins += fold.Origins
	}
	for j, place := range s.Final.Cells {
		memory[place] = s.Final.Memory(j)
	}
	s.misses(func(track hindcast.Track, misses []float64) {
		if track.Rank*origins >= formCases {
			return
		}
		p.Lengths, p.Memory = append(p.Lengths, len(misses)), append(p.Memory, memory[track.Place()])
		for lead, miss := range misses {
			scale, weight := math.Sqrt(c.levels[lead]*factors[hindcast.Band(lead)][track.Place()]*track.Factor[lead]), 0.0
			if track.Knows(lead) && scale > 0 {
				weight = track.Weight(lead)
			}
			truth := t.Apply(track.Truth[lead])
			p.Location, p.Scale = append(p.Location, truth+miss), append(p.Scale, scale)
			p.Rise = append(p.Rise, t.Rise(truth+miss, truth-track.Anomaly[lead], scale))
			p.Outcome, p.Weight = append(p.Outcome, track.Truth[lead]), append(p.Weight, weight)
		}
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
