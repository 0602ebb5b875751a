package grib

import (
	"slices"
	"strconv"

	"github.com/rastercast/rastercast/core/internal/fault"
)

// variable is the records that make one field. They differ in time, and in level or member but not both.
type variable struct {
	kind
	description
	records []record
	// layer names the level, if that had to be split from the others of its kind.
	layer string
}

// variables sorts the records into variables, and gives each a name of its own.
func (x *index) variables() ([]*variable, error) {
	var all []*variable
	for _, k := range x.kinds {
		for _, records := range x.byName(k) {
			v := variable{kind: k, description: k.describe(k.surface, records[0].level, k.statistic), records: records}
			all = append(all, v.byLayer()...)
		}
		if len(all) > maxKinds {
			return nil, x.file.Fault(fault.TooLarge, "has more than %d variables: %s", maxKinds, splitCure)
		}
	}
	distinguish(all, x.grids)
	return all, nil
}

// byName sets apart the heights that have names of their own, as the temperature at 2 m has.
func (x *index) byName(k kind) [][]record {
	if k.surface != aboveGround {
		return [][]record{x.records[k]}
	}
	names := map[float64]string{}
	return groupBy(x.records[k], func(r record) string {
		if names[r.level] == "" {
			names[r.level] = k.describe(k.surface, r.level, k.statistic).name
		}
		return names[r.level]
	})
}

// groupBy returns the items that share a key, in the order in which the keys first come.
func groupBy[T any, K comparable](items []T, key func(T) K) [][]T {
	var groups [][]T
	places := map[K]int{}
	for _, item := range items {
		k := key(item)
		if _, seen := places[k]; !seen {
			places[k], groups = len(groups), append(groups, nil)
		}
		groups[places[k]] = append(groups[places[k]], item)
	}
	return groups
}

// distinct returns the values of a coordinate, ascending.
func (v *variable) distinct(coordinate func(*record) float64) []float64 {
	values := make([]float64, len(v.records))
	for i := range v.records {
		values[i] = coordinate(&v.records[i])
	}
	slices.Sort(values)
	return slices.Clone(slices.Compact(values))
}

func levelOf(r *record) float64  { return r.level }
func memberOf(r *record) float64 { return float64(r.member) }

// byLayer splits v by level unless one number, a level or a member, tells its maps of one date apart.
func (v variable) byLayer() []*variable {
	layers := groupBy(v.records, func(r record) [2]float64 { return [2]float64{r.level, r.bottom} })
	if len(layers) == 1 || len(layers) == len(v.distinct(levelOf)) && len(v.distinct(memberOf)) == 1 {
		return []*variable{&v}
	}
	parts := make([]*variable, len(layers))
	for i, records := range layers {
		part := v
		if part.records, part.layer = records, number(records[0].level); records[0].bottom != 0 {
			part.layer += "_" + number(records[0].bottom)
		}
		parts[i] = &part
	}
	return parts
}

func number(v float64) string { return strconv.FormatFloat(v, 'g', -1, 32) }

// distinguish lengthens the names that several variables share by what sets those apart.
// A variable still answers to its shorter names.
func distinguish(all []*variable, grids map[string]*grid) {
	for _, suffix := range []func(v *variable, among []*variable) string{
		func(v *variable, _ []*variable) string { return v.surface.name },
		func(v *variable, _ []*variable) string { return string(v.statistic) },
		func(v *variable, _ []*variable) string { return v.derived },
		func(v *variable, _ []*variable) string { return v.layer },
		func(v *variable, _ []*variable) string {
			return strconv.Itoa(grids[v.grid].columns) + "x" + strconv.Itoa(grids[v.grid].rows)
		},
		func(v *variable, among []*variable) string { return strconv.Itoa(slices.Index(among, v) + 1) },
	} {
		for _, alike := range groupBy(all, func(v *variable) string { return v.name }) {
			if len(groupBy(alike, func(v *variable) string { return suffix(v, alike) })) == 1 {
				continue
			}
			for _, v := range alike {
				if s := suffix(v, alike); s != "" {
					v.name, v.aliases = v.name+"_"+s, append(slices.Clip(v.aliases), v.name)
				}
			}
		}
	}
}
