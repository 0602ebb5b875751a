package space

import (
	"cmp"
	"slices"

	"github.com/rastercast/rastercast/core/internal/sequence"
)

// Tree finds nearest sites, each in logarithmic time. It is a k-d tree (Bentley 1975).
// gonum's kdtree draws its pivots at random, so among the equally near cells of a grid
// it would choose differently from run to run.
type Tree struct {
	points []Point
	// The node of order[low:high] is its middle entry, which splits the rest on
	// the axis stored at the same position.
	order []int
	axis  []uint8
}

// NewTree indexes s.
func NewTree(s *Sites) *Tree {
	t := &Tree{points: s.points, order: sequence.Indices(s.Len()), axis: make([]uint8, s.Len())}
	t.split(0, s.Len())
	return t
}

// Nearest returns, for each site, its k nearest other sites, nearest first;
// all the others if there are fewer.
func (s *Sites) Nearest(k int) [][]int {
	tree := NewTree(s)
	neighbours := make([][]int, s.Len())
	for i := range neighbours {
		neighbours[i] = tree.search(&s.points[i], k, i)
	}
	return neighbours
}

// Nearest returns the k indexed sites nearest to site i of from, nearest first.
func (t *Tree) Nearest(from *Sites, i, k int) []int {
	return t.search(&from.points[i], k, -1)
}

func (t *Tree) split(low, high int) {
	if high-low < 2 {
		return
	}
	part := t.order[low:high]
	axis := t.widestAxis(part)
	slices.SortFunc(part, func(a, b int) int { return cmp.Or(cmp.Compare(t.points[a][axis], t.points[b][axis]), a-b) })
	middle := (low + high) / 2
	t.axis[middle] = axis
	t.split(low, middle)
	t.split(middle+1, high)
}

func (t *Tree) widestAxis(part []int) uint8 {
	widest, width := uint8(0), 0.0
	for axis := range uint8(3) {
		low, high := t.points[part[0]][axis], t.points[part[0]][axis]
		for _, i := range part {
			low, high = min(low, t.points[i][axis]), max(high, t.points[i][axis])
		}
		if high-low > width {
			widest, width = axis, high-low
		}
	}
	return widest
}

// query holds the nearest sites found so far, and their squared distances.
type query struct {
	target    *Point
	k, skip   int
	sites     []int
	distances []float64
}

func (t *Tree) search(target *Point, k, skip int) []int {
	k = min(k, len(t.order))
	q := query{target: target, k: k, skip: skip, sites: make([]int, 0, k+1), distances: make([]float64, 0, k+1)}
	if k > 0 {
		t.visit(&q, 0, len(t.order))
	}
	return q.sites
}

func (t *Tree) visit(q *query, low, high int) {
	if low >= high {
		return
	}
	middle := (low + high) / 2
	site := t.order[middle]
	if d := t.points[site].SquaredDistance(q.target); site != q.skip && q.wants(d) {
		q.add(site, d)
	}
	offset := q.target[t.axis[middle]] - t.points[site][t.axis[middle]]
	near, far := [2]int{low, middle}, [2]int{middle + 1, high}
	if offset > 0 {
		near, far = far, near
	}
	t.visit(q, near[0], near[1])
	if q.wants(offset * offset) {
		t.visit(q, far[0], far[1])
	}
}

func (q *query) wants(distance float64) bool {
	return len(q.sites) < q.k || distance < q.distances[q.k-1]
}

func (q *query) add(site int, distance float64) {
	at, _ := slices.BinarySearch(q.distances, distance)
	n := min(len(q.sites)+1, q.k)
	q.sites = slices.Insert(q.sites, at, site)[:n]
	q.distances = slices.Insert(q.distances, at, distance)[:n]
}
