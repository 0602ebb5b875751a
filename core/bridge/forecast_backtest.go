package bridge

import (
	"context"
	"math"
	"strconv"

	"github.com/rastercast/rastercast/core/internal/fault"
	pipeline "github.com/rastercast/rastercast/core/internal/forecast"
	"github.com/rastercast/rastercast/core/internal/note"
	"github.com/rastercast/rastercast/core/internal/option"
	"github.com/rastercast/rastercast/core/internal/request"
	"github.com/rastercast/rastercast/core/internal/verify"
)

func backtest(ctx context.Context, r Request) (any, error) {
	given := struct {
		request.JSON
		Models      []string `json:"models"`
		Origins     any      `json:"origins"`
		Window      *int     `json:"window"`
		AreaWeights bool     `json:"areaWeights"`
	}{JSON: request.NewJSON(), Origins: 12.0}
	if err := decode(r, &given); err != nil {
		return nil, err
	}
	o := pipeline.BacktestOptions{Models: given.Models, Window: option.ValueOr(given.Window, 0), AreaWeights: given.AreaWeights}
	if given.Window != nil && o.Window < 1 {
		return nil, fault.New(fault.BadOption, `"window" is %d: give a number of steps from 1, or leave it out`, o.Window)
	}
	if err := setOrigins(&o, given.Origins); err != nil {
		return nil, err
	}
	options, err := optionsOf(r, given.JSON)
	if err != nil {
		return nil, err
	}
	c, err := cubeOf(r.Data)
	if err != nil {
		return nil, err
	}
	o.Forecast = options
	b, err := pipeline.Backtest(ctx, c, o)
	if err != nil {
		return nil, err
	}
	return backtestObject(b), nil
}

// setOrigins reads a count or a list.
func setOrigins(o *pipeline.BacktestOptions, given any) error {
	items := option.ItemsOf(given)
	for _, item := range items {
		if origin, ok := option.WholeNumberIn(item, 1, math.MaxInt32); ok {
			o.Origins = append(o.Origins, origin)
		}
	}
	if len(items) == 0 || len(o.Origins) < len(items) {
		return fault.New(fault.BadOption, `"origins" is %v: give a count, or a list of whole numbers of steps, from 1`, given)
	}
	if _, list := given.([]any); !list {
		o.Count, o.Origins = o.Origins[0], nil
	}
	return nil
}

func backtestObject(b *pipeline.BacktestResult) object {
	scores := func(s verify.Scores) object { return scoresObject(s, b.Intervals) }
	results := objects(b.Results, func(m pipeline.ModelScores) object {
		row := object{
			"model": m.Model, "overall": scores(m.Overall), "byLead": objects(m.ByLead, scores),
			"rmseMap": cubeObject(m.RMSEMap), "skillMap": cubeObject(m.SkillMap),
		}
		if m.RPSSMap != nil {
			row["rpssMap"] = cubeObject(m.RPSSMap)
		}
		if maps := m.LeadMaps; maps != nil {
			byLead := object{"rmse": cubeObject(maps.RMSE), "usualRmse": cubeObject(maps.UsualRMSE), "skill": cubeObject(maps.Skill)}
			if row["leadMaps"] = byLead; maps.RPSS != nil {
				byLead["rpss"] = cubeObject(maps.RPSS)
			}
		}
		if m.Areas != nil {
			row["areas"] = objects(m.Areas, func(a pipeline.AreaScores) object {
				return object{"name": a.Name, "overall": scores(a.Overall), "byLead": objects(a.ByLead, scores)}
			})
		}
		return row
	})
	return withNotes(object{"origins": b.Origins, "results": results}, note.Zip(b.Notes, b.NoteCodes, b.NoteValues))
}

func scoresObject(s verify.Scores, intervals []float64) object {
	coverage := object{}
	for i, percent := range intervals {
		coverage[strconv.FormatFloat(percent, 'f', -1, 64)] = s.Coverage[i]
	}
	scores := object{
		"rmse": s.RMSE, "mae": s.MAE, "mape": s.MAPE, "rmsle": s.RMSLE, "correlation": s.Correlation, "crps": s.CRPS,
		"skill": object{"persistence": s.SkillPersistence, "climatology": s.SkillClimatology, "usual": s.SkillUsual}, "coverage": coverage,
	}
	if s.Reliability != nil {
		scores["rpss"], scores["roc"] = s.RPSS, object{"below": s.ROCBelow, "above": s.ROCAbove}
		scores["reliability"] = objects(s.Reliability, func(bin verify.ReliabilityBin) object {
			return object{"stated": bin.Stated, "observed": bin.Observed, "count": bin.Count}
		})
	}
	return scores
}
