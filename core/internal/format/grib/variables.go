package grib

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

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
			v := variable{kind: k, description: k.describe(k.surface, records[0].level, k.made()), records: records}
			all = append(all, v.byLayer()...)
		}
		if len(all) > maxKinds {
			return nil, x.file.Fault(fault.TooLarge, "has more than %d variables: %s", maxKinds, splitCure)
		}
	}
	distinguish(all, x.grids)
	for _, v := range all {
		if _, title := v.processing(); title != "" && v.title != "" {
			v.title += " (" + strings.ToLower(title) + ")"
		}
	}
	return all, nil
}

// made returns the statistic that decides a variable's name and units.
func (k kind) made() statistic {
	if k.daily == sum {
		return sum
	}
	return k.statistic
}

// processing returns what sets the variable apart from plain values of its parameter, for a name and for a title.
// Both are empty for a mean or a total, and where the parameter's own name tells.
func (v *variable) processing() (suffix, title string) {
	if strings.HasPrefix(v.title, "Maximum") || strings.HasPrefix(v.title, "Minimum") || strings.Contains(v.title, "gust") {
		return "", ""
	}
	switch {
	case titles[v.daily] != "" && v.daily != v.statistic:
		return string(v.statistic + "_" + v.daily), cmp.Or(titles[v.statistic], "Mean") + " of the " + strings.ToLower(titles[v.daily])
	case titles[v.statistic] != "":
		return string(v.statistic), titles[v.statistic]
	}
	return "", ""
}

// byName sets apart the heights that have names of their own, as the temperature at 2 m has.
func (x *index) byName(k kind) [][]record {
	if k.surface != aboveGround {
		return [][]record{x.records[k]}
	}
	names := map[float64]string{}
	return groupBy(x.records[k], func(r record) string {
		if names[r.level] == "" {
			names[r.level] = k.describe(k.surface, r.level, k.made()).name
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

// distinguish lengthens the names that several variables share by what sets those apart. A maximum or a
// spread is another quantity even in a file of its own. A variable still answers to its shorter names.
func distinguish(all []*variable, grids map[string]*grid) {
	for _, suffix := range []func(v *variable, among []*variable) (text string, always bool){
		func(v *variable, _ []*variable) (string, bool) { return v.surface.name, false },
		func(v *variable, _ []*variable) (string, bool) {
			own, _ := v.processing()
			return cmp.Or(own, string(v.statistic)), own != ""
		},
		func(v *variable, _ []*variable) (string, bool) { return v.derived, v.derived == ensembleSpread },
		func(v *variable, _ []*variable) (string, bool) { return v.layer, false },
		func(v *variable, _ []*variable) (string, bool) {
			return strconv.Itoa(grids[v.grid].columns) + "x" + strconv.Itoa(grids[v.grid].rows), false
		},
		func(v *variable, among []*variable) (string, bool) {
			return strconv.Itoa(slices.Index(among, v) + 1), false
		},
	} {
		for _, alike := range groupBy(all, func(v *variable) string { return v.name }) {
			differ := len(groupBy(alike, func(v *variable) string { text, _ := suffix(v, alike); return text })) > 1
			for _, v := range alike {
				if text, always := suffix(v, alike); text != "" && (differ || always) {
					v.name, v.aliases = v.name+"_"+text, append(slices.Clip(v.aliases), v.name)
				}
			}
		}
	}
}
