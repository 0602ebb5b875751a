package verify

import (
	"math"
	"math/bits"
	"slices"
)

// Layout is the shape of a fold's record.
type Layout struct {
	// Members are blended, and References are only compared with.
	Members, References int
	// Places are cells, or areas.
	Places, Leads int
}

// Errors is the record of one fold: for every place, the squared errors of the
// members' prior blend, and for a sample of places at each origin, a Track. It
// is one flat slice, so that it can pass between workers.
type Errors struct {
	Layout
	Data []float64
}

// band groups the leads (from 0) as 1, 2, 3-4, 5-8, …
func band(lead int) int { return bits.Len(uint(lead)) }

func (l Layout) bands() int       { return band(l.Leads-1) + 1 }
func (l Layout) entryLength() int { return atErrors + l.Members + l.References }
func (l Layout) trackLength() int { return atEntries + l.Leads*l.entryLength() }

// Length returns that of the Data of a record with that many tracks.
func (l Layout) Length(tracks int) int { return 2*l.bands()*l.Places + tracks*l.trackLength() }

// NewErrors returns an empty record. It grows within room, which must be zero and hold all its tracks.
func NewErrors(l Layout, room []float64) *Errors { return &Errors{l, room[:l.Length(0)]} }

// sums returns each place's weighted sum of squared errors over a band of leads, and the sum of the weights.
func (e *Errors) sums(band int) (squares, counts []float64) {
	both := e.Data[2*band*e.Places:]
	return both[:e.Places], both[e.Places : 2*e.Places]
}

// say is the weight of an error whose variance should be factor times the usual. In a
// season that is always calm, an error over its tiny variance would be mostly noise.
func say(soundness, factor float64) float64 {
	if factor < 1 {
		return soundness * factor
	}
	return soundness
}

// Pool counts one map of errors, which are NaN where unknown. All the slices are by column.
func (e *Errors) Pool(lead int, places []int, misses, factors, soundness []float64) {
	squares, counts := e.sums(band(lead))
	for j, place := range places {
		if miss := misses[j]; !math.IsNaN(miss) {
			weight := say(soundness[j], factors[j])
			squares[place] += weight * miss * miss / factors[j]
			counts[place] += weight
		}
	}
}

// A Track is the forecasts of one place from one origin. It holds those two, how
// much its errors count, and an entry for each lead: the truth, the factor by which
// its variance should differ from the usual, and the members' and references' errors.
type Track struct {
	*Layout
	data []float64
}

const (
	atOrigin = iota
	atPlace
	atSoundness
	atEntries
)

const (
	atTruth = iota
	atFactor
	atErrors
)

// Track adds one whose truths are all unknown.
func (e *Errors) Track(origin, place int, soundness float64) Track {
	start := len(e.Data)
	e.Data = e.Data[:start+e.trackLength()]
	t := Track{&e.Layout, e.Data[start:]}
	t.data[atOrigin], t.data[atPlace], t.data[atSoundness] = float64(origin), float64(place), soundness
	for lead := range e.Leads {
		t.entry(lead)[atTruth] = math.NaN()
	}
	return t
}

func (t Track) entry(lead int) []float64 {
	return t.data[atEntries+lead*t.entryLength():][:t.entryLength()]
}

// Set records what happened at a lead, and the factor of its variance.
func (t Track) Set(lead int, truth, factor float64) {
	t.entry(lead)[atTruth], t.entry(lead)[atFactor] = truth, factor
}

// Errors returns a lead's, to read or to write: the members', and then the references'.
func (t Track) Errors(lead int) []float64 { return t.entry(lead)[atErrors:] }

func (t Track) knows(lead int) bool { return !math.IsNaN(t.entry(lead)[atTruth]) }

// tracks yields each track.
func (e *Errors) tracks(yield func(Track) bool) {
	for data := range slices.Chunk(e.Data[e.Length(0):], e.trackLength()) {
		if !yield(Track{&e.Layout, data}) {
			return
		}
	}
}

// Scatter returns up to count of that many columns, which differ from turn to
// turn: one from each stretch, placed so as not to line up in a grid.
func Scatter(columns, count, turn int) []int {
	chosen := make([]int, min(count, columns))
	for i := range chosen {
		start, end := i*columns/len(chosen), (i+1)*columns/len(chosen)
		chosen[i] = start + (turn*7919+i*i*31)%(end-start)
	}
	return chosen
}
