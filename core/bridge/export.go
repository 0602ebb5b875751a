package bridge

import (
	"context"
	"encoding/json"
	"reflect"

	"github.com/rastercast/rastercast/core/internal/format"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/request"
)

// exportFile takes a cube or a forecast, in the shapes that js/src/export.ts gives them.
func exportFile(_ context.Context, r Request) (any, error) {
	var options struct {
		Format string `json:"format"`
	}
	data := hostValue{r.Data}
	if data.get("mean").any == nil {
		data = hostValue{object{"mean": r.Data, "notes": data.get("notes").any, "projection": data.get("projection").any}}
	}
	if err := decode(r, &options); err != nil {
		return nil, err
	}
	contents, err := contentsOf(data)
	if err != nil {
		return nil, err
	}
	return format.Export(*contents, options.Format)
}

// contentsOf reads a forecast, whose options are JSON text.
func contentsOf(h hostValue) (*format.Contents, error) {
	var f outlook.Result
	if err := fromTree(reflect.ValueOf(&f).Elem(), h.any); err != nil {
		return nil, err
	}
	c := format.ContentsOf(&f, h.get("model").text(), []byte(h.get("options").text()))
	c.Projection = h.get("projection").text()
	return c, nil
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
	result := forecastObject(contents.Forecast(request.Options{}), options)
	if options == nil {
		delete(result, "options")
	}
	return result, nil
}
