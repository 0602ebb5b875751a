package bridge

import (
	"context"
	"encoding/json"
	"reflect"

	"github.com/rastercast/rastercast/core/internal/area"
	pipeline "github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/outlook"
	"github.com/rastercast/rastercast/core/internal/request"
	"github.com/rastercast/rastercast/core/internal/verify"
)

// verifyForecast takes the observations, with a "forecast" beside their own fields, in the shape that an export takes.
func verifyForecast(ctx context.Context, r Request) (any, error) {
	var given struct {
		Areas json.RawMessage `json:"areas"`
	}
	if err := decode(r, &given); err != nil {
		return nil, err
	}
	areas, err := area.Parse(given.Areas)
	if err != nil {
		return nil, err
	}
	c, err := cubeOf(r.Data)
	if err != nil {
		return nil, err
	}
	var f outlook.Result
	stored := hostValue{r.Data}.get("forecast")
	if err := fromTree(reflect.ValueOf(&f).Elem(), stored.any); err != nil {
		return nil, err
	}
	if options := stored.get("options").text(); options != "" {
		if f.Options, err = request.ParseRecord([]byte(options)); err != nil {
			return nil, err
		}
	}
	f.Options.Areas = areas
	v, err := pipeline.Verify(ctx, &f, c)
	if err != nil {
		return nil, err
	}
	var intervals []float64
	for _, interval := range f.Intervals {
		intervals = append(intervals, interval.Coverage)
	}
	return verificationObject(v, intervals), nil
}

func verificationObject(v *pipeline.Verification, intervals []float64) object {
	scores := func(s verify.Scores) object { return scoresObject(s, intervals) }
	result := object{"outcome": cubeObject(v.Outcome), "overall": scores(v.Overall), "byLead": objects(v.ByLead, scores)}
	if v.Third != nil {
		result["third"] = cubeObject(v.Third)
	}
	if v.Areas != nil {
		result["areas"] = verificationObject(v.Areas, intervals)
	}
	return withNotes(result, note.Zip(v.Notes, v.NoteCodes, v.NoteValues))
}
