package calibrate

import (
	"math"
	"slices"

	"github.com/rastercast/rastercast/core/internal/hindcast"
	"github.com/rastercast/rastercast/core/internal/linalg"
	"github.com/rastercast/rastercast/core/internal/prep"
)

const (
	// placePrior is the worth, in forecasts, of what its record says of a place beside its validation errors.
	placePrior = 10
	// mostGrowth is the power of the lead by which an error in a trend grows in variance.
	mostGrowth = 2
)

// spread models the variance of the blend's error as a level for its lead, times a factor for
// its place, times the Factor for its moment. Each is the one that the Gaussian log score favours.
// It is fitted to validation errors, so it includes all that the members leave out.
type spread struct {
	levels []float64 // by lead
	bands  []placeFactors
	// growth is the power of the lead by which later levels rise.
	growth float64
}

// placeFactors are those of one band of leads. A cell's is what its own variance and
// memory suggest, times a departure that validation found at its place. Both are about 1 on average.
type placeFactors struct {
	// lead and missed are the arguments of Uncertainty.Usual, and unit is its mean, on the transformed scale.
	lead         int
	missed, unit float64
	// These are by place. tested holds the whole factors.
	departures, tested []float64
}

// newSpread returns nil if the folds hold no errors.
func newSpread(s *stack) *spread {
	c := &spread{}
	for band := range s.Bands() {
		c.bands = append(c.bands, newPlaceFactors(s.Hindcasts, band))
	}
	sums, counts := make([]float64, s.Leads), make([]float64, s.Leads)
	s.misses(func(_ hindcast.Track, lead int, own hindcast.Case, miss float64) {
		if factor := c.factor(lead, own); factor > 0 {
			sums[lead], counts[lead] = sums[lead]+own.Weight()*miss*miss/factor, counts[lead]+own.Weight()
		}
	})
	if len(counts) == 0 || slices.Max(counts) == 0 {
		return nil
	}
	for band := range s.Bands() {
		first, end := hindcast.BandEnd(band-1), min(s.Leads, hindcast.BandEnd(band))
		c.levels = append(c.levels, rising(sums[first:end], counts[first:end])...)
	}
	c.growth = 1 // a random walk's, if there is only one lead to go by
	if last, middle := s.Leads-1, (s.Leads-1)/2; last > 0 && c.levels[middle]*c.levels[last] > 0 {
		c.growth = min(mostGrowth, math.Log(max(1, c.levels[last]/c.levels[middle]))/math.Log(float64(last+1)/float64(middle+1)))
	}
	return c
}

// factor returns that of a hindcast's place, times that of its moment.
func (c *spread) factor(lead int, own hindcast.Case) float64 {
	return c.bands[hindcast.Band(lead)].tested[int(own[hindcast.Place])] * own[hindcast.Factor]
}

// of returns the factor of a fit's column j, for which a tested place stands.
func (b *placeFactors) of(f *hindcast.Fit, j, place int) float64 {
	return b.departures[place] * f.Usual(j, b.lead, b.missed) * f.Scale * f.Scale / b.unit
}

func newPlaceFactors(h *hindcast.Hindcasts, band int) placeFactors {
	f, places := h.Final, h.Tested.Cells()
	squares, counts := make([]float64, places), make([]float64, places)
	for _, fold := range h.Folds {
		linalg.Axpy(squares, 1, fold.Squares[band])
		linalg.Axpy(counts, 1, fold.Counts[band])
	}
	first, end := hindcast.BandEnd(band-1), min(h.Leads, hindcast.BandEnd(band))
	b := placeFactors{lead: (first + end - 1) / 2, missed: 1, departures: prep.Fill(make([]float64, places), 1), tested: make([]float64, places)}
	// sums returns the errors' mean square over the usual variance, and the means of that variance and of its log.
	sums := func(missed float64) (ratio, mean, logs float64) {
		total := 1e-300
		for j, place := range f.Cells {
			if usual := f.Usual(j, b.lead, missed) * f.Scale * f.Scale; usual > 0 {
				ratio, mean, logs, total = ratio+squares[place]/usual, mean+counts[place]*usual, logs+counts[place]*math.Log(usual), total+counts[place]
			}
		}
		return ratio / total, mean / total, logs / total
	}
	// A blend may miss what persists in cells unlike the rest. Unless the errors show that it does not, it is taken to.
	var level, best float64
	for i, missed := range []float64{1, 0.3, 0.1, 0.03, 0} {
		if ratio, mean, logs := sums(missed); i == 0 || math.Log(ratio)+logs < best-1e-3 {
			b.missed, b.unit, level, best = missed, mean, ratio, math.Log(ratio)+logs
		}
	}
	if !(b.unit > 0) {
		b.unit = f.Scale * f.Scale
	}
	// The leads of a band err together, so they count as one.
	prior := placePrior * float64(end-first)
	for j, place := range f.Cells {
		if usual := level * f.Usual(j, b.lead, b.missed) * f.Scale * f.Scale; usual > 0 {
			b.departures[place] = (squares[place]/usual + prior) / (counts[place] + prior)
		}
		b.tested[place] = b.of(f, j, place)
	}
	return b
}

// rising returns a straight line that does not fall, through the means of some leads, which are sums over counts.
// Each lead by itself has too few errors. The line is NaN if they have none, as in a season that the record leaves out.
func rising(sums, counts []float64) []float64 {
	var n, middle, mean, products, squares float64
	for lead, count := range counts {
		n, middle, mean = n+count, middle+count*float64(lead), mean+sums[lead]
	}
	middle, mean = middle/n, mean/n
	for lead, count := range counts {
		from := float64(lead) - middle
		products, squares = products+from*sums[lead], squares+count*from*from
	}
	line, slope := make([]float64, len(sums)), max(0, products/(squares+1e-9*n))
	for lead := range line {
		line[lead] = max(mean/4, mean+slope*(float64(lead)-middle))
	}
	return line
}

// variance returns the usual error variance of a fit's column j at a lead, in the units of Z.
// Past the validated leads it grows, as far as the record makes plausible. With no spread it is a random walk's.
func (c *spread) variance(f *hindcast.Fit, j, place, lead int) float64 {
	known := 0
	if c != nil {
		known = min(lead, len(c.levels)-1)
	}
	if c == nil || math.IsNaN(c.levels[known]) {
		return min(f.Untested(j, lead))
	}
	variance := c.levels[known] * c.bands[hindcast.Band(known)].of(f, j, place) / (f.Scale * f.Scale)
	if known == lead {
		return variance
	}
	_, most := f.Untested(j, lead)
	return max(variance, min(variance*math.Pow(float64(lead+1)/float64(known+1), c.growth), most))
}
