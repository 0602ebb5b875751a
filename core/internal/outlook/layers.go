package outlook

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/fault"
)

// Measure says what a layer's values are, which decides its units and CF names.
type Measure int

// The measures.
const (
	Quantity Measure = iota // the variable itself
	Observed                // the same, in the past and step by step
	Spread                  // its standard error
	Limit                   // a value of the variable that is not expected
	Chance                  // from 0 to 1, or an index
	Other
)

// Layer is the place of one cube in a result. Writing reads it, and reading fills it.
type Layer struct {
	Cube **cube.Cube
	// Suffix follows the variable's name in a file, and About says what it is.
	Suffix, About string
	Measure       Measure
	Optional      bool
}

// Layers lists those that lie on the result's own cells and dates, the mean first.
func (r *Result) Layers() (layers []Layer) {
	add := func(at **cube.Cube, suffix, about string, m Measure) {
		layers = append(layers, Layer{at, suffix, about, m, at == &r.SD || at == &r.Usual || at == &r.Known})
	}
	add(&r.Mean, "", "forecast mean", Quantity)
	add(&r.SD, "_sd", "standard error of the forecast", Spread)
	for i := range r.Intervals {
		each := &r.Intervals[i]
		about := " end of the " + decimal(each.Coverage) + " % prediction interval"
		add(&each.Lower, "_lower_"+inName(each.Coverage), "lower"+about, Limit)
		add(&each.Upper, "_upper_"+inName(each.Coverage), "upper"+about, Limit)
	}
	add(&r.Usual, "_usual", "usual value for the date", Limit)
	add(&r.Known, "_known", "part of the value that was observed already", Limit)
	if t := r.Terciles; t != nil {
		add(&t.Below, "_below", "chance of a value below normal", Chance)
		add(&t.Near, "_near", "chance of a value near normal", Chance)
		add(&t.Above, "_above", "chance of a value above normal", Chance)
		add(&t.Lower, "_tercile_lower", "limit between below and near normal", Limit)
		add(&t.Upper, "_tercile_upper", "limit between near and above normal", Limit)
	}
	if u := r.UsualChances; u != nil {
		add(&u.Below, "_usual_below", "usual chance of a value below normal", Chance)
		add(&u.Above, "_usual_above", "usual chance of a value above normal", Chance)
	}
	if d := r.Drought; d != nil {
		add(&d.SPI, "_spi", "median standardized precipitation index", Chance)
		add(&d.Moderate, "_drought_moderate", "chance of a standardized precipitation index of -1 or under", Chance)
		add(&d.Severe, "_drought_severe", "chance of a standardized precipitation index of -1.5 or under", Chance)
		add(&d.Extreme, "_drought_extreme", "chance of a standardized precipitation index of -2 or under", Chance)
	}
	for i := range r.Exceedance {
		each := &r.Exceedance[i]
		add(&each.Probability, "_exceeds_"+inName(each.Threshold), "chance of exceeding "+decimal(each.Threshold), Chance)
	}
	for i := range r.Quantiles {
		each := &r.Quantiles[i]
		add(&each.Values, "_quantile_"+inName(each.Level), decimal(each.Level)+" quantile of the forecast", Limit)
	}
	return layers
}

// Checked returns a copy of a result that came from outside, or an error if its layers do not lie on the same steps and cells.
func (r *Result) Checked() (_ *Result, err error) {
	if r == nil {
		return nil, fault.New(fault.BadOption, "the forecast is missing: give one")
	}
	checked := *r
	if checked.Mean, err = cube.Checked(r.Mean); err != nil {
		return nil, err
	}
	for _, layer := range r.Layers() {
		c := *layer.Cube
		if (c != nil || !layer.Optional) && (c == nil || len(c.Float32)+len(c.Float64) != r.Mean.Steps()*r.Mean.Cells() || c.Cells() != r.Mean.Cells()) {
			return nil, fault.New(fault.BadOption, "the %s has other steps or cells than the mean: give the forecast as it was returned", layer.About)
		}
	}
	if r.Areas != nil {
		if checked.Areas, err = r.Areas.Checked(); err != nil || checked.Areas.Mean.Steps() != r.Mean.Steps() {
			return nil, cmp.Or[error](err, fault.New(fault.BadOption, "the areas have other steps than the mean: give the forecast as it was returned"))
		}
		checked.Areas.Options = r.Options
	}
	return &checked, nil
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

// Join returns the result for the rows of some tiles, which follow one another. It takes over the first, and empties the rest.
func Join(tiles []*Result) *Result {
	cubes := make([][]*cube.Cube, len(tiles))
	for i, tile := range tiles {
		for _, layer := range tile.Layers() {
			cubes[i] = append(cubes[i], *layer.Cube)
		}
		cubes[i] = append(append(cubes[i], tile.Fitted), tile.Past...)
	}
	for layer, first := range cubes[0] {
		if first == nil || len(tiles) == 1 {
			continue
		}
		joined, steps := *first, first.Steps()
		joined.Y = nil
		for _, own := range cubes {
			joined.Y = append(joined.Y, own[layer].Y...)
		}
		joined.Float64 = make([]float64, 0, steps*joined.Cells())
		for step := range steps {
			for _, own := range cubes {
				joined.Float64 = append(joined.Float64, own[layer].Float64[step*own[layer].Cells():][:own[layer].Cells()]...)
			}
		}
		for _, own := range cubes {
			own[layer].Float64 = nil
		}
		*first = joined
	}
	return tiles[0]
}
