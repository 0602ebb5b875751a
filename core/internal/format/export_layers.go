package format

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/units"
)

// measure says what a layer's values are, which decides its units and CF names.
type measure int

const (
	quantity measure = iota // the variable itself
	observed                // the same, in the past and step by step
	spread                  // its standard error
	limit                   // a value of the variable that is not expected
	chance
	other
)

// slot is the place of one cube in a forecast. Writing reads it, and reading fills it.
type slot struct {
	cube          **cube.Cube
	suffix, about string
	measure       measure
	optional      bool
}

// groups lists the slots of c. Those of one group lie on the same cells and dates.
func (c *Contents) groups(prefix, over string) [][]slot {
	var own []slot
	add := func(at **cube.Cube, suffix, about string, m measure) {
		own = append(own, slot{at, prefix + suffix, about + over, m, at == &c.SD || at == &c.Usual})
	}
	add(&c.Mean, "", "forecast mean", quantity)
	add(&c.SD, "_sd", "standard error of the forecast", spread)
	for i := range c.Intervals {
		each := &c.Intervals[i]
		about := " end of the " + decimal(each.Coverage) + " % prediction interval"
		add(&each.Lower, "_lower_"+inName(each.Coverage), "lower"+about, limit)
		add(&each.Upper, "_upper_"+inName(each.Coverage), "upper"+about, limit)
	}
	add(&c.Usual, "_usual", "usual value for the date", limit)
	if t := c.Terciles; t != nil {
		add(&t.Below, "_below", "chance of a value below normal", chance)
		add(&t.Near, "_near", "chance of a value near normal", chance)
		add(&t.Above, "_above", "chance of a value above normal", chance)
		add(&t.Lower, "_tercile_lower", "limit between below and near normal", limit)
		add(&t.Upper, "_tercile_upper", "limit between near and above normal", limit)
	}
	for i := range c.Exceedance {
		each := &c.Exceedance[i]
		add(&each.Probability, "_exceeds_"+inName(each.Threshold), "chance of exceeding "+decimal(each.Threshold), chance)
	}
	for i := range c.Quantiles {
		each := &c.Quantiles[i]
		add(&each.Values, "_quantile_"+inName(each.Level), decimal(each.Level)+" quantile of the forecast", limit)
	}

	groups := [][]slot{own, {{&c.History, prefix + "_history", "observed mean" + over, observed, true}}}
	if c.Areas != nil {
		groups = append(groups, c.Areas.groups(prefix+"_area", ", over each area")...)
	}
	for i := range c.Predictors {
		each := &c.Predictors[i]
		groups = append(groups, []slot{{&each.Pattern, prefix + "_predictor_" + strconv.Itoa(i+1), "where the predictor " + each.Name + " matters", other, true}})
	}
	return groups
}

func decimal(v float64) string {
	if size := math.Abs(v); v != 0 && (size < 1e-9 || size >= 1e15) {
		return strconv.FormatFloat(v, 'e', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// inName spells a number with what every program allows in a name: -0.5 is minus_0_5.
func inName(v float64) string {
	return strings.ReplaceAll(strings.ReplaceAll(strings.ReplaceAll(decimal(v), ".", "_"), "-", "minus_"), "+", "")
}

// add checks the cubes of a group and records them, with their values if inline.
// It returns them as layers with the cells and dates of the first.
func (m *manifest) add(group []slot, inline bool, p *field.Product) (layers []field.Layer, err error) {
	var first *cube.Cube
	for _, s := range group {
		repeated := slices.ContainsFunc(layers, func(l field.Layer) bool { return l.Suffix == s.suffix })
		if repeated || *s.cube == nil && s.optional {
			continue
		}
		if *s.cube == nil {
			return nil, fault.New(fault.BadOption, "a cube to export is missing: give a cube, or a whole forecast")
		}
		own, err := cube.Checked(*s.cube)
		if err != nil {
			return nil, err
		}
		if first = cmp.Or(first, own); own.Steps() != first.Steps() || own.Cells() != first.Cells() {
			return nil, fault.New(fault.BadOption, "the %s has other steps or cells than the mean: export the forecast as it was returned", s.about)
		}
		m.Layers[s.suffix] = recordOf(own, own == first, inline)
		layers = append(layers, field.Layer{Cube: s.describe(own, s.overSpan(first, p)), Suffix: s.suffix})
	}
	return layers, nil
}

// overSpan returns first, the mean of a group, with the statistic and the standard name of a value over the forecast's span.
func (s slot) overSpan(first *cube.Cube, p *field.Product) *cube.Cube {
	if s.measure == observed || s.measure == other || p.Span < 2 && !p.Total {
		return first
	}
	c := *first
	_, isRate := units.RateOf(c.Units, c.Name, c.StandardName, c.LongName)
	switch {
	case !p.Total:
		c.Statistic = string(reduceMean)
	case isRate && p.Span > 1: // A plain sum of rates is neither a rate nor an amount.
		c.Statistic, c.StandardName = string(reduceSum), ""
	case !isRate && (p.Span > 1 || units.AmountName(c.StandardName) != ""):
		c.Statistic, c.StandardName = string(reduceSum), units.AmountName(c.StandardName)
	}
	// A mean of onsets is still a date.
	if reduction(first.Statistic).compares() {
		c.Statistic = first.Statistic
	}
	return &c
}

// describe returns the values of own on the cells of first, under the units and CF names of the slot.
func (s slot) describe(own, first *cube.Cube) *cube.Cube {
	c := *first
	c.Float32, c.Float64 = own.Float32, own.Float64
	c.Units, c.StandardName, c.LongName = s.units(own.Units, first.Units), "", s.about
	switch {
	case s.measure == quantity && s.suffix == "":
		c.StandardName, c.LongName = first.StandardName, cmp.Or(first.LongName, s.about)
	case s.measure == quantity || s.measure == observed:
		c.StandardName = first.StandardName
	case s.measure == spread && first.StandardName != "" && !strings.Contains(first.StandardName, " "):
		c.StandardName = first.StandardName + " standard_error"
	}
	return &c
}

func (s slot) units(own, ofMean string) string {
	if s.measure == chance {
		return "1"
	}
	return cmp.Or(own, ofMean)
}
