package bridge

import (
	"context"
	"encoding/json"

	"github.com/rastercast/rastercast/core/internal/cube"
	pipeline "github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/format"
)

// exportFile takes a cube or a forecast, in the shapes that js/src/export.ts gives them.
func exportFile(_ context.Context, r Request) (any, error) {
	var options struct {
		Format string `json:"format"`
	}
	d, data := &forecastDecoder{decode(r, &options)}, hostValue{r.Data}
	var contents *format.Contents
	if data.get("mean").any == nil {
		contents = &format.Contents{Mean: d.cube(data), Notes: textsOf(data.get("notes").any)}
	} else {
		contents = d.contents(data)
	}
	if d.err != nil {
		return nil, d.err
	}
	contents.Projection = data.get("projection").text()
	return format.Export(*contents, options.Format)
}

// forecastDecoder keeps the first error.
type forecastDecoder struct{ err error }

func (d *forecastDecoder) cube(h hostValue) (c *cube.Cube) {
	if d.err == nil && h.any != nil {
		c, d.err = cubeOf(h.any)
	}
	return c
}

func (d *forecastDecoder) contents(h hostValue) *format.Contents {
	c := &format.Contents{
		Mean: d.cube(h.get("mean")), SD: d.cube(h.get("sd")), Usual: d.cube(h.get("usual")), History: d.cube(h.get("history")),
		Model: h.get("model").text(), ReferenceTime: h.get("referenceTime").text(), Options: []byte(h.get("options").text()),
		Notes: textsOf(h.get("notes").any), NoteCodes: textsOf(h.get("noteCodes").any), NoteValues: objectsOf(h.get("noteValues").any),
	}
	c.Details, _ = h.get("details").any.(object)
	each := func(list, number string, add func(float64, hostValue)) {
		for _, item := range h.get(list).items() {
			v, _ := hostValue{item}.get(number).any.(float64)
			add(v, hostValue{item})
		}
	}
	each("intervals", "coverage", func(v float64, item hostValue) {
		c.Intervals = append(c.Intervals, format.Interval{Coverage: v, Lower: d.cube(item.get("lower")), Upper: d.cube(item.get("upper"))})
	})
	each("exceedance", "threshold", func(v float64, item hostValue) {
		c.Exceedance = append(c.Exceedance, format.Exceedance{Threshold: v, Probability: d.cube(item.get("probability"))})
	})
	each("quantiles", "level", func(v float64, item hostValue) {
		c.Quantiles = append(c.Quantiles, format.Quantile{Level: v, Values: d.cube(item.get("values"))})
	})
	each("predictors", "", func(_ float64, item hostValue) {
		trust, _ := item.get("trust").any.([]float64)
		c.Predictors = append(c.Predictors, format.Predictor{Name: item.get("name").text(), Trust: trust, Pattern: d.cube(item.get("pattern"))})
	})
	if t := h.get("terciles"); t.any != nil {
		c.Terciles = &format.Terciles{
			Below: d.cube(t.get("below")), Near: d.cube(t.get("near")), Above: d.cube(t.get("above")),
			Lower: d.cube(t.get("lower")), Upper: d.cube(t.get("upper")),
		}
	}
	if areas := h.get("areas"); areas.any != nil {
		c.Areas = d.contents(areas)
	}
	return c
}

func openForecast(ctx context.Context, r Request) (any, error) {
	if err := decode(r, &struct{}{}); err != nil {
		return nil, err
	}
	contents, err := format.OpenForecast(ctx, sourcesOf(r.Data))
	if err != nil {
		return nil, err
	}
	// The options go as the file has them, as they may have been made by hand or by a later release.
	var options object
	_ = json.Unmarshal(contents.Options, &options)
	result := forecastObject(resultOf(contents), options)
	if options == nil {
		delete(result, "options")
	}
	return result, nil
}

func resultOf(c *format.Contents) *pipeline.Result {
	f := &pipeline.Result{
		Options: pipeline.Options{Model: c.Model}, ReferenceTime: c.ReferenceTime, Details: c.Details, Notes: c.Notes, NoteCodes: c.NoteCodes, NoteValues: c.NoteValues,
		Mean: c.Mean, SD: c.SD, Usual: c.Usual, History: c.History, Terciles: (*pipeline.Terciles)(c.Terciles),
	}
	for _, each := range c.Intervals {
		f.Intervals = append(f.Intervals, pipeline.Interval(each))
	}
	for _, each := range c.Exceedance {
		f.Exceedance = append(f.Exceedance, pipeline.Exceedance(each))
	}
	for _, each := range c.Quantiles {
		f.Quantiles = append(f.Quantiles, pipeline.Quantile(each))
	}
	for _, each := range c.Predictors {
		f.Predictors = append(f.Predictors, pipeline.Predictor(each))
	}
	if c.Areas != nil {
		f.Areas = resultOf(c.Areas)
	}
	return f
}
