package verify

import (
	"math"

	"github.com/rastercast/rastercast/core/internal/dist"
)

const (
	// sureSkill is the ranked probability skill below which a slope is discounted in
	// proportion. So little skill is within the luck of the years that were tested.
	sureSkill = 0.05
	// Limits from n values are rough, and a forecast that only knows better has a skill of 1/n. sureSkill
	// allows for that of fullCount values, and what fewer add is taken off.
	fullCount = 25
	// A slope over wholeSlope is within sampling error of 1, and changes nothing.
	wholeSlope = 0.9
)

// Trust finds how far the chances of three classes should be shrunk toward the
// usual ones: the least-squares slope of the outcomes on the cumulative chances,
// which minimises the ranked probability score.
type Trust struct{ stated, agreed, happened, rough []float64 }

// NewTrust returns an empty tally for that many leads.
func NewTrust(leads int) *Trust {
	return &Trust{make([]float64, leads), make([]float64, leads), make([]float64, leads), make([]float64, leads)}
}

// Add counts one hindcast, if it has classes and an outcome.
func (t *Trust) Add(lead int, d dist.Distribution, classes dist.Classes, outcome float64) {
	if !(classes.Lower < classes.Upper) || math.IsNaN(outcome) {
		return
	}
	for _, limit := range [2][2]float64{{classes.Lower, classes.UpToLower}, {classes.Upper, classes.UpToUpper}} {
		stated, happened := d.CDF(limit[0])-limit[1], -limit[1]
		if outcome <= limit[0] {
			happened++
		}
		t.stated[lead] += stated * stated
		t.agreed[lead] += stated * happened
		t.happened[lead] += happened * happened
		t.rough[lead] += limit[1] * (1 - limit[1]) * max(0, 1/float64(classes.Count)-1.0/fullCount)
	}
}

// Shares returns, for each lead, the share of a departure to keep, from 0 to 1.
func (t *Trust) Shares() []float64 {
	shares, stated, happened := acrossLeads(t.agreed), acrossLeads(t.stated), acrossLeads(t.happened)
	rough := acrossLeads(t.rough)
	for lead, agreed := range shares {
		if shares[lead] = 0; agreed <= 0 {
			continue
		}
		slope := min(1, agreed/stated[lead])
		skill := max(0, slope*(2*agreed-slope*stated[lead])-rough[lead]) / happened[lead]
		if shares[lead] = slope * min(1, skill/sureSkill); shares[lead] > wholeSlope {
			shares[lead] = 1
		}
	}
	return shares
}
