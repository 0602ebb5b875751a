package table

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/note"
)

// This file checks the roles against all rows. Where several rows have one place and date,
// some column that was left over tells them apart: it holds levels, places or variables.

// maxKeys is how many columns are tried for that.
const maxKeys = 12

// number gives equal keys equal numbers, in the order that they come, and returns
// each row's number and the first row of each.
func number(rows int, key func(row int) int) (ids, firstRows []int32) {
	ids, index := make([]int32, rows), map[int]int{}
	for row := range ids {
		k := key(row)
		id, known := index[k]
		if !known {
			id = len(firstRows)
			index[k], firstRows = id, append(firstRows, int32(row))
		}
		ids[row] = int32(id)
	}
	return ids, firstRows
}

// paired numbers the distinct pairs of two keys, of which the second may be nil, and counts them.
func paired(a, b []int32) ([]int32, int) {
	if b == nil {
		return a, int(slices.Max(a)) + 1
	}
	width := int(slices.Max(b)) + 1
	ids, firstRows := number(len(a), func(row int) int { return int(a[row])*width + int(b[row]) })
	return ids, len(firstRows)
}

// repeats counts the rows whose time and keys an earlier row has.
func (t *table) repeats(keys, more []int32) (n int) {
	keys, count := paired(keys, more)
	latest := make([]int32, count)
	for time, rows := range t.byTime {
		for _, row := range rows {
			n += btoi(latest[keys[row]] == int32(time+1))
			latest[keys[row]] = int32(time + 1)
		}
	}
	return n
}

// tellRowsApart gives f its levels, if a column of them is needed, and further columns their roles. It reports whether the labels changed.
func (t *table) tellRowsApart(f *field.Field) (relabelled bool) {
	levels := t.levels
	if t.levels = (dictionary{}); t.isAcross(rolePlace) || t.has(roleVersion) {
		return false
	}
	keys, _ := paired(t.cells, t.groups.ids)
	left := t.repeats(keys, nil)
	if left > 0 && levels.ids != nil && t.repeats(keys, levels.ids) < left && t.takeLevels(f, levels) {
		keys, _ = paired(keys, levels.ids)
		left = t.repeats(keys, nil)
	}
	if left == 0 && (t.labels.ids != nil || !f.Points) || t.tiles {
		return false
	}
	names := t.namesLeft(left > 0)
	// A few repeats are mistakes, whatever differs between them.
	for 8*left >= len(t.lines) && left > 0 {
		best, fewest := -1, left-len(t.lines)/8
		for i := range t.columns {
			if d := names[i]; d != nil && (len(t.times.texts) == 1 || len(d.texts) < len(t.lines)) {
				if n := t.repeats(keys, d.ids); n < fewest || n == fewest && best >= 0 && t.isBetterName(i, best, names) {
					best, fewest = i, n
				}
			}
		}
		if best < 0 || !t.takeNames(best, names[best]) {
			break
		}
		relabelled = relabelled || t.columns[best].role == rolePlace
		keys, _ = paired(keys, names[best].ids)
		left, names[best] = fewest, nil
	}
	return t.labelByNames(names, f) || relabelled
}

func (t *table) takeLevels(f *field.Field, levels dictionary) bool {
	c := t.columns[t.at[roleLevel]]
	mark, err := t.markOf(c.tally)
	if err != nil || c.tally.texts > 0 {
		return false
	}
	t.levels, f.LevelName = levels, c.name
	for _, text := range levels.texts {
		level, _ := parseNumber(text, mark)
		f.Levels = append(f.Levels, level)
	}
	return true
}

// namesLeft indexes the columns without a role that vary and hold words or, with codes, long whole numbers.
func (t *table) namesLeft(codes bool) map[int]*dictionary {
	names := map[int]*dictionary{}
	for i, c := range t.columns {
		isCodes := codes && c.within(100, math.MaxInt) && i < max(t.key(), t.firstInRun())
		isFilled := c.counts[kindBlank] == 0 || c.isTypedOnce() && i < t.key()
		isSpare := c.role == roleValue || c.role == roleIgnored && c.named.broad() == rolePlace
		if isSpare && !c.given && (c.mostly(kindWord) || isCodes) && isFilled && (codes || len(c.distinct) > 1) && len(names) < maxKeys && !t.isInRun(i) {
			names[i] = &dictionary{}
		}
	}
	if len(names) > 0 {
		_ = t.eachRow(func(row int, s *scanner) error {
			for i, d := range names {
				if i == len(t.columns)-1 && len(s.cells) > i {
					s.cells[i] = strings.TrimSpace(strings.Join(s.cells[i:], " "))
				}
				if name := t.nameIn(s, i); name != "" || row == 0 {
					d.add(name)
				} else {
					d.ids = append(d.ids, d.ids[row-1])
				}
			}
			return nil
		})
	}
	return names
}

func (t *table) firstInRun() int {
	if t.runs == nil {
		return 0
	}
	return t.runs[0].columns[0]
}

// isBetterName prefers fewer names, and then words to codes.
func (t *table) isBetterName(i, other int, names map[int]*dictionary) bool {
	digits := func(i int) int {
		return btoi(strings.ContainsAny(names[i].texts[0], "0123456789")) + btoi(isDigits(names[i].texts[0]))
	}
	return cmp.Or(len(names[i].texts)-len(names[other].texts), digits(i)-digits(other)) < 0
}

// takeNames makes a column the variables if it names quantities, or if its names recur from place to place. Otherwise it is the places.
func (t *table) takeNames(i int, names *dictionary) bool {
	measured := 0
	for _, name := range names.texts {
		measured += btoi(slices.ContainsFunc(wordsIn(name), IsQuantity))
	}
	places := t.cells
	if t.labels.ids != nil {
		places, _ = paired(t.cells, t.labels.ids)
	}
	_, pairs := paired(places, names.ids)
	r, into := rolePlace, &t.labels
	if 2*measured >= len(names.texts) || pairs >= 2*len(names.texts) || t.is(rolePlace) && len(t.labels.texts) == 1 && !t.columns[t.at[rolePlace]].guessed {
		r, into = roleVariable, &t.groups
	}
	if t.has(r) && (r == roleVariable || t.columns[t.at[r]].given) {
		return false
	}
	if r == rolePlace && pairs > len(names.texts) && t.labels.ids != nil {
		// Districts of one name lie in several provinces.
		var both dictionary
		for row, id := range names.ids {
			both.add(names.texts[id] + " (" + t.labels.texts[t.labels.ids[row]] + ")")
		}
		names = &both
	}
	t.setRole(i, r)
	*into, t.columns[i].guessed = *names, true
	return true
}

func (t *table) setRole(i int, r role) {
	if t.has(r) {
		t.columns[t.at[r]].role = roleIgnored
	}
	t.columns[i].role, t.at[r] = r, i
}

// labelByNames names stations that have positions by a column that has one name for each. If they have no positions,
// a column whose names come in blocks may be of stations that share no date, which a note says.
func (t *table) labelByNames(names map[int]*dictionary, f *field.Field) bool {
	best := -1
	for i := range t.columns {
		d := names[i]
		if d == nil || t.labels.ids != nil || !f.Points || len(d.texts) < 2 || !t.columns[i].mostly(kindWord) {
			continue
		}
		if _, pairs := paired(t.cells, d.ids); pairs == len(d.texts) && pairs == len(f.X) && (best < 0 || t.isBetterName(i, best, names)) {
			best = i
		} else if len(f.X) == 1 && len(d.texts) < len(d.ids)/provingRows && slices.IsSorted(d.ids) && !t.notes.Has(note.ColumnsPassedOver) {
			t.notes.Add(note.ColumnsPassedOver, "case", "names", "column", t.nameOf(i), "name", excerpt(d.texts[0]), "other", excerpt(d.texts[1]))
		}
	}
	if best >= 0 {
		t.setRole(best, rolePlace)
		t.labels, t.columns[best].named = *names[best], rolePlace
	}
	return best >= 0
}
