package verify

import (
	"iter"
	"math"

	"github.com/rastercast/rastercast/core/internal/linalg"
)

// Hindcast is the blend's forecast of one place from one origin of the validation.
type Hindcast struct {
	Origin, Place int
	// By lead: what happened, or NaN; the forecast less that; the factor by
	// which its variance should differ from the usual; and how much it counts.
	Truth, Miss, Factor, Weight []float64
}

// Hindcasts yields the tracks of folds, each blended by the weights that the other folds give. The value is reused.
func (s *Stack) Hindcasts(folds []*Errors) iter.Seq[*Hindcast] {
	return func(yield func(*Hindcast) bool) {
		byLead := func() []float64 { return make([]float64, len(s.Weights)) }
		h := &Hindcast{Truth: byLead(), Miss: byLead(), Factor: byLead(), Weight: byLead()}
		for f, fold := range folds {
			for track := range fold.tracks {
				h.Origin, h.Place = int(track.data[atOrigin]), int(track.data[atPlace])
				for lead := range h.Truth {
					entry := track.entry(lead)
					h.Truth[lead], h.Factor[lead], h.Miss[lead], h.Weight[lead] = entry[atTruth], entry[atFactor], math.NaN(), 0
					if track.knows(lead) {
						h.Miss[lead] = linalg.Dot(s.outOfFold[f][lead], entry[atErrors:])
						h.Weight[lead] = say(track.data[atSoundness], entry[atFactor])
					}
				}
				if !yield(h) {
					return
				}
			}
		}
	}
}
