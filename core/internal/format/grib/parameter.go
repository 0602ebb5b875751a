package grib

import (
	"fmt"
	"slices"
	"strings"
)

// parameter is a quantity as a file numbers it. In edition 1, category is the version of the table.
type parameter struct {
	edition, centre              int
	discipline, category, number int
}

// description is a row of a table in tables.go.
type description struct {
	name    string
	aliases []string
	// title is empty if the parameter is unknown.
	title, units string
}

// firstLocal1 and firstLocal2 start the numbers that each centre may use as it likes.
const firstLocal1, firstLocal2 = 128, 192

// describe looks a parameter up. The name of some depends on their height above the ground.
func (p parameter) describe(on surface, level float64, stat statistic) description {
	table, key := p.key()
	d := lookUp(table, key)
	if special := lookUp(namesByHeight, d.name+"@"+number(level)); on == aboveGround && special.title != "" {
		special.units, special.aliases = d.units, append(append(special.aliases, d.name), d.aliases...)
		d = special
	}
	if total := lookUp(namesOfTotals, d.name); stat == sum && total.title != "" {
		return total
	}
	if flux, ok := strings.CutPrefix(d.units, "W "); ok && stat == sum {
		d.units = "J " + flux
	}
	switch {
	case d.title != "":
	case p.edition == 1:
		d.name = fmt.Sprintf("param%d_%d", p.category, p.number)
	default:
		d.name = fmt.Sprintf("param%d_%d_%d", p.discipline, p.category, p.number)
	}
	return d
}

// key returns the table that has the parameter, if any does, and its key there.
func (p parameter) key() (table, key string) {
	const narr, jma, jra55 = 131, 34, 200
	if p.centre == ecmwf && (p.edition == 1 && p.category >= firstLocal1 || p.discipline == firstLocal2) {
		return ecmwfTable, fmt.Sprintf("%d.%d", p.category, p.number)
	}
	if p.edition == 2 {
		key = fmt.Sprintf("%d.%d.%d", p.discipline, p.category, p.number)
		if max(p.discipline, p.category, p.number) >= firstLocal2 {
			key += fmt.Sprintf("/%d", p.centre)
		}
		return wmoTable, key
	}
	key = fmt.Sprint(p.number)
	if p.number >= firstLocal1 {
		key += fmt.Sprintf("/%d", p.centre)
	}
	// Two reanalyses keep the WMO's first numbers, though JRA-55 has other units for water.
	if p.category <= 3 || p.centre == ncep && p.category == narr || p.centre == jma && p.category == jra55 && p.number < 54 {
		return wmoTable, key
	}
	return "", key
}

// lookUp returns the row that has a key, or nothing.
func lookUp(table, key string) description {
	for row := range strings.Lines(table) {
		if keys, rest, _ := strings.Cut(row, "|"); strings.Contains(keys, key) && slices.Contains(strings.Fields(keys), key) {
			cells := strings.Split(strings.TrimSpace(rest), "|")
			names := strings.Fields(cells[0])
			return description{name: names[0], aliases: names[1:], units: cells[1], title: cells[2]}
		}
	}
	return description{}
}

// accumulates reports whether ECMWF sums the parameter from the start of a forecast.
func (p parameter) accumulates() bool {
	const extra, potentialEvaporation = 228, 251
	return p.category == firstLocal1 && strings.Contains(ecmwfTotals, fmt.Sprintf(" %d ", p.number)) || p.category == extra && p.number == potentialEvaporation
}
