package bridge

import (
	"context"

	"github.com/rastercast/rastercast/core/internal/cube"
	"github.com/rastercast/rastercast/core/internal/format"
)

// exportFile takes a cube, or a forecast whose options have been made JSON text.
func exportFile(_ context.Context, r Request) (any, error) {
	var options struct {
		Format string `json:"format"`
	}
	err := decode(r, &options)
	read := func(h hostValue) (c *cube.Cube) {
		if err == nil && h.any != nil {
			c, err = cubeOf(h.any)
		}
		return c
	}
	data := hostValue{r.Data}
	contents := format.Contents{Notes: textsOf(data.get("notes").any)}
	if mean := data.get("mean"); mean.any == nil {
		contents.Mean = read(data)
	} else {
		contents.Mean, contents.SD = read(mean), read(data.get("sd"))
		contents.Model, contents.Options = data.get("model").text(), data.get("options").text()
	}
	for _, item := range data.get("intervals").items() {
		h := hostValue{item}
		coverage, _ := h.get("coverage").any.(float64)
		contents.Intervals = append(contents.Intervals, format.Interval{Coverage: coverage, Lower: read(h.get("lower")), Upper: read(h.get("upper"))})
	}
	if err != nil {
		return nil, err
	}
	return format.Export(contents, options.Format)
}
