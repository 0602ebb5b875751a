package request

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"reflect"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/option"
)

// JSON is the options that forecast and backtest share, as JavaScript and
// exported files spell them. Its own fields are those whose shape is not Go's.
type JSON struct {
	Options
	Horizon    float64 `json:"horizon"`
	Period     any     `json:"period"`
	Components any     `json:"components"`
	Variant    string  `json:"variant"`
	Wavelet    struct {
		Family string `json:"family"`
		Levels *int   `json:"levels"`
	} `json:"wavelet"`
	Bounds   any             `json:"bounds"`
	Terciles any             `json:"terciles"`
	Total    any             `json:"total"`
	Areas    json.RawMessage `json:"areas"`
	Seed     json.Number     `json:"seed"`
}

const (
	tuned     = "tuned"
	published = "published"
	amount    = "amount"
	// seedForZero stands for JavaScript's seed 0, which in Go means the default.
	// No JavaScript integer is this large.
	seedForZero = math.MaxInt64
)

// NewJSON returns the defaults, to decode into. A zero that is then found was given, and is refused.
func NewJSON() JSON {
	return JSON{Options: Options{Transform: auto, Outliers: dropOutliers, Span: 1}, Horizon: option.DefaultHorizon, Variant: tuned, Seed: "1"}
}

// Parse returns the options in Go's shapes. Their ranges are checked when they are used.
func (j JSON) Parse() (Options, error) {
	o := j.Options
	o.Horizon, o.Published, o.WaveletFamily = int(j.Horizon), j.Variant == published, j.Wavelet.Family
	var componentsErr, areasErr, levelsErr error
	o.Components, componentsErr = option.CountOrAuto("components", j.Components)
	o.Areas, areasErr = area.Parse(j.Areas)
	if j.Wavelet.Levels != nil {
		o.WaveletLevels = *j.Wavelet.Levels
		levelsErr = option.Positive("levels", float64(o.WaveletLevels))
	}
	err := cmp.Or(
		componentsErr, areasErr, levelsErr,
		o.parsePeriods(j.Period), o.parseBounds(j.Bounds), o.parseTerciles(j.Terciles), o.parseTotal(j.Total), o.parseSeed(j.Seed),
		option.OneOf("variant", j.Variant, tuned, published),
		o.checkWords(),
		option.Positive("span", float64(o.Span)),
		option.CheckHorizon(j.Horizon),
	)
	o.Log = o.Transform == logarithm
	return o, err
}

func (o *Options) parsePeriods(value any) error {
	if value == nil || value == auto {
		return nil
	}
	o.Periods = []float64{} // not nil, which is "auto"
	for _, item := range option.ItemsOf(value) {
		period, ok := item.(float64)
		if !ok {
			return fault.New(fault.BadOption, `"period" is %v: give "auto", a number of steps or a list of them`, value)
		}
		if period != 0 {
			o.Periods = append(o.Periods, period)
		}
	}
	return nil
}

func (o *Options) parseBounds(value any) error {
	if value == nil || value == auto {
		return nil
	}
	var ends []*float64
	if text, _ := json.Marshal(value); json.Unmarshal(text, &ends) != nil || len(ends) != 2 {
		return fault.New(fault.BadOption, `"bounds" is %v: give "auto" or [lower, upper], with null for no limit`, value)
	}
	o.Lower, o.Upper, o.NoBounds = ends[0], ends[1], ends[0] == nil && ends[1] == nil
	return nil
}

func (o *Options) parseTerciles(value any) error {
	wrong := fault.New(fault.BadOption, `"terciles" must be true, or a normal period such as { from: "1991", to: "2020" }`)
	switch value := value.(type) {
	case nil:
	case bool:
		o.Terciles = value
	case map[string]any:
		o.Terciles = true
		for name, date := range value {
			end := map[string]*string{"from": &o.NormalFrom, "to": &o.NormalTo}[name]
			if year, isYear := option.WholeNumberIn(date, 1, 9999); isYear {
				date = fmt.Sprintf("%04d", year)
			}
			text, isText := date.(string)
			if end == nil || !isText && date != nil {
				return wrong
			}
			*end = text
		}
	default:
		return wrong
	}
	return nil
}

func (o *Options) parseTotal(value any) error {
	if o.Total, o.Amount = value == true || value == amount, value == amount; value != nil && value != false && !o.Total {
		return fault.New(fault.BadOption, `"total" is %v: give true for a sum, or "amount" to turn a rate into an amount`, value)
	}
	return nil
}

func (o *Options) parseSeed(seed json.Number) error {
	signed, err := seed.Int64()
	switch o.Seed = uint64(signed); {
	case err == nil && signed == 0:
		o.Seed = seedForZero
	case err != nil && json.Unmarshal([]byte(seed), &o.Seed) != nil: // a file from Go may hold any uint64
		return fault.New(fault.BadOption, `"seed" must be a whole number, not %s`, seed)
	}
	return nil
}

// ParseRecord is the inverse of [Options.Record], for the JSON in an exported
// file. It passes over the names that it does not know.
func ParseRecord(text []byte) (Options, error) {
	given := struct {
		JSON
		Model string `json:"model"`
	}{JSON: NewJSON()}
	if err := json.Unmarshal(text, &given); err != nil {
		return Options{}, fault.New(fault.BadFile, "the forecast's stored options cannot be read (%v): export it again", err)
	}
	given.Options.Model = given.Model
	return given.Parse()
}

// Record returns checked options as JSON that forecast accepts, so that a
// file says the same whichever API wrote it. Fitted and Past are left out, as
// they change no forecast, and so are Areas, Predictors and Guidance, which are data.
func (o Options) Record() map[string]any {
	o.Fitted, o.Past = false, false
	record := map[string]any{
		"model": o.Model, "horizon": o.Horizon, "period": auto, "components": auto, "variant": tuned, "bounds": auto, "seed": o.Seed,
	}
	for field, value := range reflect.ValueOf(o).Fields() {
		if name := field.Tag.Get("json"); name != "-" && !value.IsZero() {
			record[name] = value.Interface()
		}
	}
	if o.Periods != nil {
		record["period"] = o.Periods
	}
	if o.Components > 0 {
		record["components"] = o.Components
	}
	if o.Published {
		record["variant"] = published
	}
	if o.Amount {
		record["total"] = amount
	}
	if wavelet := withoutZeros(map[string]any{"family": o.WaveletFamily, "levels": o.WaveletLevels}); len(wavelet) > 0 {
		record["wavelet"] = wavelet
	}
	if !o.AutoBounds() {
		record["bounds"] = []*float64{o.Lower, o.Upper}
	}
	if period := withoutZeros(map[string]any{"from": o.NormalFrom, "to": o.NormalTo}); o.Terciles && len(period) > 0 {
		record["terciles"] = period
	}
	return record
}

func withoutZeros(object map[string]any) map[string]any {
	maps.DeleteFunc(object, func(_ string, value any) bool { return value == "" || value == 0 })
	return object
}

// Echo is the Record of the options that were used, with the period and the seed as j spelt them.
// Its lists are those of decoded JSON, which JavaScript gets as plain arrays.
func (j JSON) Echo(used Options) map[string]any {
	record := used.Record()
	if record["seed"], _ = j.Seed.Float64(); j.Period != nil {
		record["period"] = j.Period
	}
	for name, value := range record {
		if list := reflect.ValueOf(value); list.Kind() == reflect.Slice {
			items := make([]any, list.Len())
			for i := range items {
				if item := reflect.Indirect(list.Index(i)); item.IsValid() {
					items[i] = item.Interface()
				}
			}
			record[name] = items
		}
	}
	return record
}
