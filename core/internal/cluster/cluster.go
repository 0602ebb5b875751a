// Package cluster finds regions whose cells behave alike, by Ward's method with
// the spatial constraint of Chavent, Kuentz-Simonet, Labenne and Saracco (2018).
package cluster

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/space"
	"github.com/rastercast/rastercast/core/internal/task"
)

// AutoAlpha asks for Options.Alpha to be chosen.
const AutoAlpha = -1

const (
	// maxUnits bounds the distance matrices at 36 MB each, and maxValues the units' series at 160 MB.
	maxUnits, maxValues = 3000, 20_000_000
	// The work allowed for all distances, in products and in steps of time warping.
	maxProducts, maxWarping = 1e10, 6e8
	// minUnits is the fewest units that cells may be averaged into.
	minUnits = 16
	// maxAutoCount is the most regions that Dunn's index may choose.
	maxAutoCount = 12
	// alphaSample is the number of units that alpha is chosen on.
	alphaSample = 800
	// keptShare is the part of the series' explained inertia that compactness must leave.
	keptShare = 0.9
)

// Options tune Regions.
type Options struct {
	// Count is the number of regions, or 0 to choose it.
	Count int
	// Alpha is the weight of geographic distance, from 0 to 1, or AutoAlpha.
	Alpha float64
	// Band is the most steps by which dynamic time warping may shift one series
	// against another. With 0 the distance is Euclidean.
	Band int
}

// DefaultBand returns a warping band for so many steps: a twentieth, from 1 to 12.
func DefaultBand(steps int) int { return max(1, min(steps/20, 12)) }

// Partition is a division of a cube's cells into regions.
type Partition struct {
	// Labels has each cell's region, counting from 0 in order of first appearance, or -1 for no data.
	Labels []int32
	Count  int
	Alpha  float64
	// Dunn is Dunn's index under the distance between series.
	Dunn  float64
	Notes note.List
}

// Regions clusters the cells of c. Too many cells are averaged with their
// neighbours first. It fails if c has no data, or fewer units than Count.
func Regions(ctx context.Context, c *cube.Cube, options Options) (*Partition, error) {
	u, err := unitsFor(c, options)
	if err != nil {
		return nil, err
	}
	p := &Partition{Labels: slices.Repeat([]int32{-1}, c.Cells()), Count: options.Count, Alpha: options.Alpha}
	if len(u.sizes) < len(u.cells) {
		p.Notes.Add(note.CellsGrouped, "cells", len(u.cells), "groups", len(u.sizes))
	}
	series, gaps := u.series(c)
	if gaps {
		p.Notes.Add(note.GapsInterpolated, "case", "time")
	}
	s := problem{places: u.places(c), weights: u.sizes}
	if s.series, err = distances(task.Span(ctx, 0, 0.6), series, options.Band); err != nil {
		return nil, err
	}
	s.normalize()

	task.Report(ctx, "regions", 0.6)
	var free tree
	if p.Count == 0 {
		free = s.tree(0)
		p.Count = s.bestCount(free)
	}
	task.Report(ctx, "regions", 0.75)
	if p.Alpha == AutoAlpha {
		p.Alpha = s.sample(max(alphaSample, p.Count)).bestAlpha(p.Count)
	}
	task.Report(ctx, "regions", 0.9)
	if free == nil || p.Alpha > 0 {
		free = s.tree(p.Alpha)
	}
	labels := free.cut(p.Count)
	p.Dunn = s.series.dunn(labels)
	for i, cell := range u.cells {
		p.Labels[cell] = int32(labels[u.of[i]])
	}
	return p, nil
}

// unitsFor returns the finest units whose distances are affordable.
func unitsFor(c *cube.Cube, options Options) (units, error) {
	cells := cube.CellsWithData(c)
	if len(cells) == 0 {
		return units{}, fault.Of(fault.AllMissing)
	}
	affordable := maxProducts / float64(c.Steps())
	if options.Band > 0 {
		affordable = maxWarping / float64(c.Steps()) / float64(2*options.Band+1)
	}
	limit := min(maxUnits, maxValues/c.Steps(), int(math.Sqrt(2*affordable)))
	if limit < min(minUnits, len(cells)) {
		return units{}, fault.Of(fault.RegionsTooSlow, "steps", c.Steps())
	}
	u := newUnits(c, cells, limit)
	switch n := len(u.sizes); {
	case options.Count <= n:
		return u, nil
	case n < len(cells):
		return u, fault.Of(fault.TooManyRegions, "case", "groups", "count", options.Count, "most", n)
	default:
		return u, fault.Of(fault.TooManyRegions, "case", "cells", "count", options.Count, "most", n)
	}
}

func distances(ctx context.Context, series *mat.Dense, band int) (pairs, error) {
	if band > 0 {
		return warped(ctx, series, band)
	}
	return euclidean(ctx, series)
}

// problem is a set of weighted units with two distances, each at most 1.
type problem struct {
	series  pairs
	places  []space.Point
	weights []float64
	// extent is the greatest squared distance between places, or 1 if they coincide.
	extent float64
}

func (s *problem) normalize() {
	s.series.normalize()
	for i, p := range s.places {
		for _, q := range s.places[:i] {
			if d := p.SquaredDistance(&q); d > s.extent {
				s.extent = d
			}
		}
	}
	if s.extent == 0 {
		s.extent = 1
	}
}

// mixed returns the squared distances that weigh geography by alpha.
func (s problem) mixed(alpha float64) pairs {
	mixed, perExtent := newPairs(len(s.series)), alpha/s.extent
	for i, row := range s.series {
		for j, d := range row {
			mixed[i][j] = (1-alpha)*d + perExtent*s.places[i].SquaredDistance(&s.places[j])
		}
	}
	return mixed
}

func (s problem) tree(alpha float64) tree { return ward(s.mixed(alpha), s.weights) }

// bestCount returns the cut of t with the greatest Dunn's index. Single cells
// always score well, so regions must average two units, if there are four.
func (s problem) bestCount(t tree) int {
	n := len(s.series)
	best, highest := 1, 0.0
	for count := 2; count <= min(maxAutoCount, max(n/2, 2), n); count++ {
		if index := s.series.dunn(t.cut(count)); index > highest {
			best, highest = count, index
		}
	}
	return best
}

// bestAlpha returns the tenth that makes the most compact regions, among those
// that keep keptShare of what the unconstrained regions explain of the series.
func (s problem) bestAlpha(count int) float64 {
	geography := s.mixed(1)
	labels := s.tree(0).cut(count)
	floor := keptShare * s.series.explained(labels, s.weights)
	best, compactness := 0.0, geography.explained(labels, s.weights)
	for tenths := 1; tenths <= 10; tenths++ {
		alpha := float64(tenths) / 10
		labels = s.tree(alpha).cut(count)
		if q := geography.explained(labels, s.weights); q > compactness && s.series.explained(labels, s.weights) >= floor {
			best, compactness = alpha, q
		}
	}
	return best
}

// sample returns the problem on at most n units, drawn with a fixed seed.
func (s problem) sample(n int) problem {
	if len(s.series) <= n {
		return s
	}
	chosen := rand.New(rand.NewPCG(1, 1)).Perm(len(s.series))[:n]
	small := problem{series: newPairs(n), extent: s.extent}
	for i, unit := range chosen {
		small.places, small.weights = append(small.places, s.places[unit]), append(small.weights, s.weights[unit])
		for j, other := range chosen[:i] {
			small.series[i][j] = *s.series.at(unit, other)
		}
	}
	return small
}
