package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/format/field"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/units"
)

// slot is a layer of a forecast, with what a file needs of it.
type slot outlook.Layer

// groups lists the slots of c. Those of one group lie on the same cells and dates.
func (c *Contents) groups(prefix, over string) [][]slot {
	var own []slot
	for _, layer := range c.Layers() {
		layer.Suffix, layer.About = prefix+layer.Suffix, layer.About+over
		own = append(own, slot(layer))
	}
	groups := [][]slot{own, {{&c.History, prefix + "_history", "observed mean" + over, outlook.Observed, true}}}
	if c.Areas != nil {
		groups = append(groups, c.Areas.groups(prefix+"_area", ", over each area")...)
	}
	for i := range c.Predictors {
		each := &c.Predictors[i]
		groups = append(groups, []slot{{&each.Pattern, prefix + "_predictor_" + strconv.Itoa(i+1), "where the predictor " + each.Name + " matters", outlook.Other, true}})
	}
	return groups
}

// add checks the cubes of a group and records them, with their values if inline.
// It returns them as layers with the cells and dates of the first.
func (m *manifest) add(group []slot, inline bool, p *field.Product) (layers []field.Layer, err error) {
	var first *cube.Cube
	for _, s := range group {
		repeated := slices.ContainsFunc(layers, func(l field.Layer) bool { return l.Suffix == s.Suffix })
		if repeated || *s.Cube == nil && s.Optional {
			continue
		}
		if *s.Cube == nil {
			return nil, fault.New(fault.BadOption, "a cube to export is missing: give a cube, or a whole forecast")
		}
		own, err := cube.Checked(*s.Cube)
		if err != nil {
			return nil, err
		}
		if first = cmp.Or(first, own); own.Steps() != first.Steps() || own.Cells() != first.Cells() {
			return nil, fault.New(fault.BadOption, "the %s has other steps or cells than the mean: export the forecast as it was returned", s.About)
		}
		m.Layers[s.Suffix] = recordOf(own, own == first, inline)
		layers = append(layers, field.Layer{Cube: s.describe(own, s.overSpan(first, p)), Suffix: s.Suffix})
	}
	return layers, nil
}

// overSpan returns first, the mean of a group, with the statistic and the standard name of a value over the forecast's span.
func (s slot) overSpan(first *cube.Cube, p *field.Product) *cube.Cube {
	if s.Measure == outlook.Observed || s.Measure == outlook.Other || p.Span < 2 && !p.Total {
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
	c.Units, c.StandardName, c.LongName = s.units(own.Units, first.Units), "", s.About
	switch {
	case s.Measure == outlook.Quantity && s.Suffix == "":
		c.StandardName, c.LongName = first.StandardName, cmp.Or(first.LongName, s.About)
	case s.Measure == outlook.Quantity || s.Measure == outlook.Observed:
		c.StandardName = first.StandardName
	case s.Measure == outlook.Spread && first.StandardName != "" && !strings.Contains(first.StandardName, " "):
		c.StandardName = first.StandardName + " standard_error"
	}
	return &c
}

func (s slot) units(own, ofMean string) string {
	if s.Measure == outlook.Chance {
		return "1"
	}
	return cmp.Or(own, ofMean)
}
