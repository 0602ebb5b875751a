package hindcast

import (
	"math"
	"math/bits"
	"slices"

	"github.com/rastercast/rastercast/core/internal/record"
)

const (
	// mostLeads bounds the leads that are validated; later ones are extrapolated.
	mostLeads = 384
	// mostTested bounds the steps that are forecast: older ones say little of today. With under
	// fewestTested, validation would say no more than the record's own variance.
	mostTested, fewestTested = 3000, 3
	// A fold forecasts from usualOrigins, or from up to mostOrigins if it has few cells to follow. A wide field
	// has errors to spare, so it keeps to about foldValues at each doubling of the lead, down to fewestOrigins.
	mostOrigins, usualOrigins, fewestOrigins, foldValues = 160, 40, 8, 4_000_000
	// A fold keeps the members' errors in about trackValues at each doubling of the lead.
	trackValues = 30_000
	// Folds wait for a whole turn of every season of up to shortSeason steps. They wait for a
	// longer one only if that leaves a third as many to test on, since it hardly touches the first leads.
	shortSeason = 180
)

// Band groups the leads, from 0, as 1, 2-3, 4-6, 7-12, 13-24, … Leads are validated in whole bands, and
// nothing in one depends on a later one. So a forecast does not change with how far ahead it goes.
func Band(lead int) int { return min(lead, 1) + bits.Len(uint(lead/3)) }

// BandEnd returns the number of leads in a band and those before it: 0 for band -1.
func BandEnd(band int) int {
	if band < 1 {
		return band + 1
	}
	return 3 << (band - 1)
}

// Plan is how a record validates a model that is then fitted to all of it.
type Plan struct {
	// Leads is the number of leads that the folds have truth for.
	Leads int
	// Steps is the number of steps that they forecast.
	Steps int
	folds []plannedFold
}

// Bands returns the number of bands that are validated.
func (p Plan) Bands() int { return Band(p.Leads-1) + 1 }

// plannedFold is one fit within a record, and its forecasts.
type plannedFold struct {
	train   int
	origins []plannedOrigin // ascending
}

// plannedOrigin is a forecast of that many leads. tracks holds the leads of each cell that it follows.
type plannedOrigin struct {
	slot, leads int
	tracks      []int
}

// newPlan divides the last 45 % of the maps among three fits, so that none is stale by the end of its turn.
// It counts only the maps with data, so an outage uses up no fold, and every origin follows a map, as the
// real one does. No fit has fewer than fewest maps, and none forecasts from more than most origins.
func newPlan(r *record.Record, horizon, cells, fewest, most int) Plan {
	const folds = 3
	maps := len(r.Maps)
	for _, period := range r.Periods {
		// A fit that is too short for the season would be tested on errors that the whole record's does not make.
		before, _ := slices.BinarySearch(r.Maps, int(math.Ceil(period))-1)
		if before >= fewest && (period <= shortSeason || 3*(maps-before) > shortSeason) {
			if fewest = before + 1; maps-fewest < fewestTested {
				return Plan{}
			}
		}
	}
	first := max(fewest, maps*55/100, maps-mostTested)
	if first >= maps || most == 0 {
		return Plan{}
	}
	p := Plan{Steps: maps - first}
	p.Leads = min(BandEnd(Band(horizon-1)), mostLeads, (p.Steps+1)/2)
	for i := range folds {
		from, to := first+p.Steps*i/folds, first+p.Steps*(i+1)/folds
		if from == to {
			continue
		}
		fold := plannedFold{train: r.Maps[from-1] + 1}
		count := min(to-from, most, max(usualOrigins, trackValues/(BandEnd(2)*cells)), max(fewestOrigins, foldValues/(BandEnd(2)*cells)))
		for j := range count {
			// One origin from each stretch, at a varying place, so that they do not all fall in one season.
			start, end := from+(to-from)*j/count, from+(to-from)*(j+1)/count
			fold.origins = append(fold.origins, p.origin(r.Maps[start+j*(j+1)/2%(end-start)-1]+1, scatter(j, count), count, cells))
		}
		p.folds = append(p.folds, fold)
	}
	return p
}

// origin plans the forecast that ranks so among count. The lower the rank, the further it goes.
func (p Plan) origin(slot, rank, count, cells int) plannedOrigin {
	// within returns the most leads, in whole bands, that that many forecasts can have within a budget.
	within := func(budget, forecasts int) int { return min(p.Leads, BandEnd(max(2, Band(budget/forecasts)-1))) }
	o := plannedOrigin{slot: slot, leads: p.Leads}
	if rank >= fewestOrigins {
		o.leads = within(foldValues, (rank+1)*cells)
	}
	for k := range min(cells, trackValues/(BandEnd(2)*count)) {
		o.tracks = append(o.tracks, min(o.leads, within(trackValues, k*count+rank+1)))
	}
	return o
}

// scatter returns item i of a permutation of 0 to n-1 in which any run of items is spread evenly, by the golden ratio.
func scatter(i, n int) int {
	stride := int(float64(n) / math.Phi)
	for gcd(stride, n) != 1 {
		stride++
	}
	return i * stride % n
}

func gcd(a, b int) int {
	for b > 0 {
		a, b = b, a%b
	}
	return a
}
