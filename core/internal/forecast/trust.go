package forecast

import (
	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// mostTrustCases bounds the hindcasts whose terciles are found. Cells that are near each other add little more.
const mostTrustCases = 8000

// trustCase is one lead of a hindcast. backs are the distances from its slots to those of its normal period.
type trustCase struct {
	d            dist.Distribution
	slots, backs []int
	lead         int
}

// trust returns, for each step of the result, how far its tercile chances are to be
// believed. The hindcasts' terciles come from the years before each of them, as a forecast's do.
func (e *evidence) trust(paths []verify.Path, spans *verify.Rescaling) []float64 {
	leads, trust := e.plan.Leads-e.options.Span+1, make([]float64, e.options.Horizon)
	if e.calibration == nil || leads < 1 {
		return trust
	}
	tally := verify.NewTrust(leads)
	var values []float64
	// Going place by place keeps each one's record in the cache.
	for place, cases := range e.trustCases(paths, spans, leads) {
		for _, c := range cases {
			values = pastMeans(values, e.tested.field, place, c.slots, c.backs)
			tally.Add(c.lead, c.d, classesOf(values, e.family), cellMean(e.tested.field, place, c.slots, 0))
		}
	}
	shares := tally.Shares()
	for step := range trust {
		known := min(e.lead(step), leads-1)
		trust[step] = shares[known] * float64(known+1) / float64(e.lead(step)+1)
	}
	return trust
}

// trustCases returns, by place, a sample of the first leads of the hindcasts.
func (e *evidence) trustCases(paths []verify.Path, spans *verify.Rescaling, leads int) [][]trustCase {
	layout, _, sample := e.layouts(e.plan.Folds[0])
	stride := 1 + len(e.plan.Folds)*len(e.plan.Folds[0].Origins)*sample*leads/mostTrustCases
	span, cases, turn := e.options.Span, make([][]trustCase, layout.Places), 0
	byLead, origin := make([]trustCase, leads), -1 // what the hindcasts of one origin share
	for h := range e.hindcasts() {
		if turn++; h.Origin != origin {
			origin = h.Origin
			clear(byLead)
		}
		for lead := turn % stride; lead < leads; lead += stride {
			c, weight := &byLead[lead], h.Weight[lead]
			if c.d, c.lead = e.hindcast(h, lead), lead; spans != nil {
				var mean, sd float64
				_, mean, sd, weight = spans.Over(paths[turn-1], lead, span)
				c.d = spans.Around(mean, sd*spans.Factor(lead))
			}
			if weight == 0 || origin+lead+span > e.steps {
				continue
			}
			if c.slots == nil {
				for k := range span {
					c.slots = append(c.slots, origin+lead+k)
				}
				c.backs = e.normals.backs(c.slots, origin)
			}
			cases[h.Place] = append(cases[h.Place], *c)
		}
	}
	return cases
}
