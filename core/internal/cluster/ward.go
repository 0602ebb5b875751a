package cluster

import (
	"cmp"
	"math"
	"slices"
)

// pairs holds a squared distance for every two items: that of i and j < i is at [i][j].
type pairs [][]float64

func newPairs(n int) pairs {
	rows, all := make(pairs, n), make([]float64, n*(n-1)/2)
	for i := range rows {
		rows[i], all = all[:i:i], all[i:]
	}
	return rows
}

func (p pairs) at(i, j int) *float64 { return &p[max(i, j)][min(i, j)] }

// normalize scales p so that its largest entry is 1, unless all are 0.
func (p pairs) normalize() {
	largest := 0.0
	for _, row := range p {
		for _, d := range row {
			if d > largest {
				largest = d
			}
		}
	}
	for _, row := range p {
		for j := range row {
			row[j] /= cmp.Or(largest, 1)
		}
	}
}

// merge joins the clusters that hold items a and b, and adds cost to the inertia within clusters.
type merge struct {
	a, b int
	cost float64
}

// tree lists the merges that join n items into one cluster, cheapest first.
type tree []merge

// ward clusters weighted items by Ward's (1963) criterion, with the nearest-neighbour
// chain algorithm (Murtagh 1983), in quadratic time. It overwrites costs, which come in
// as squared distances.
func ward(costs pairs, weights []float64) tree {
	weights = slices.Clone(weights)
	active := make([]int, len(costs))
	for i, row := range costs {
		active[i] = i
		for j := range row {
			row[j] *= weights[i] * weights[j] / (weights[i] + weights[j])
		}
	}
	var merges tree
	var chain []int
	for len(active) > 1 {
		if len(chain) == 0 {
			chain = append(chain, active[0])
		}
		a := chain[len(chain)-1]
		b, cost := costs.nearest(a, active)
		if len(chain) == 1 || cost < *costs.at(a, chain[len(chain)-2]) {
			chain = append(chain, b)
			continue
		}
		b, chain = chain[len(chain)-2], chain[:len(chain)-2]
		a, b = max(a, b), min(a, b)
		merges = append(merges, merge{a, b, cost})
		gone, _ := slices.BinarySearch(active, b)
		active = slices.Delete(active, gone, gone+1)
		// The Lance-Williams (1967) update. The union takes the place of a.
		wa, wb := weights[a], weights[b]
		for _, k := range active {
			if wk := weights[k]; k != a {
				toA := costs.at(a, k)
				*toA = ((wa+wk)**toA + (wb+wk)**costs.at(b, k) - wk*cost) / (wa + wb + wk)
			}
		}
		weights[a] = wa + wb
	}
	slices.SortStableFunc(merges, func(m, n merge) int { return cmp.Compare(m.cost, n.cost) })
	return merges
}

// nearest returns the item of active, which is sorted, with the least entry against a.
func (p pairs) nearest(a int, active []int) (nearest int, lowest float64) {
	lowest = math.Inf(1)
	own, _ := slices.BinarySearch(active, a)
	row := p[a]
	for _, k := range active[:own] {
		if row[k] < lowest {
			nearest, lowest = k, row[k]
		}
	}
	for _, k := range active[own+1:] {
		if d := p[k][a]; d < lowest {
			nearest, lowest = k, d
		}
	}
	return nearest, lowest
}

// cut returns each item's cluster, of count, numbered in order of first appearance.
func (t tree) cut(count int) []int {
	n := len(t) + 1
	parent := make([]int, n)
	for i := range parent {
		parent[i] = i
	}
	root := func(i int) int {
		for ; parent[i] != i; i = parent[i] {
			parent[i] = parent[parent[i]]
		}
		return i
	}
	for _, m := range t[:n-count] {
		a, b := root(m.a), root(m.b)
		parent[max(a, b)] = min(a, b)
	}
	labels, next := make([]int, n), 0
	for i := range labels {
		if first := root(i); first < i {
			labels[i] = labels[first]
		} else {
			labels[i] = next
			next++
		}
	}
	return labels
}

// dunn returns Dunn's (1974) index: the least distance between clusters over the
// greatest within one. It is 0 for one cluster, and +Inf if every cluster is a single
// point.
func (p pairs) dunn(labels []int) float64 {
	between, within := math.Inf(1), 0.0
	for i, row := range p {
		for j, d := range row {
			if labels[i] != labels[j] {
				if d < between {
					between = d
				}
			} else if d > within {
				within = d
			}
		}
	}
	if between == 0 || math.IsInf(between, 1) {
		return 0
	}
	return math.Sqrt(between / within)
}

// explained returns the share of the inertia that lies between the clusters.
func (p pairs) explained(labels []int, weights []float64) float64 {
	sums, masses := make([]float64, len(p)), make([]float64, len(p))
	var total, mass float64
	for i, row := range p {
		masses[labels[i]] += weights[i]
		mass += weights[i]
		for j, d := range row {
			d *= weights[i] * weights[j]
			total += d
			if labels[i] == labels[j] {
				sums[labels[i]] += d
			}
		}
	}
	if total == 0 {
		return 0
	}
	within := 0.0
	for label, sum := range sums {
		if sum > 0 {
			within += sum / masses[label]
		}
	}
	return 1 - within/(total/mass)
}
