package forecast

import (
	"slices"

	"github.com/rastercast/rastercast/core/internal/area"
	"github.com/rastercast/rastercast/core/internal/dist"
	"github.com/rastercast/rastercast/core/internal/prep"
)

// sheet is what a conclusion holds of one strip.
type sheet struct {
	field *prep.Field
	// first is the record's cell that is its cell 0.
	first int
	// pieces are its parts of the areas.
	pieces []piece
	// perStep is the prediction of each cell at each step of ahead. seasonal, on the same
	// entries, is the fitted season. priorSD and doubtSD are nil without areas: the standard
	// error before validation, and that of what validation cannot see.
	perStep                    *prediction
	seasonal, priorSD, doubtSD []float64
	// cells is the prediction of the means over the span.
	cells *prediction
	// usual is nil until it is needed, and fitted unless it was asked for.
	usual, fitted []float64
	census        census
}

// piece is the part of one of the job's areas that lies in a strip, on that strip's cells.
type piece struct {
	area.Weights
	index int
}

func (j *job) newSheets() (sheets []*sheet) {
	for i, own := range j.field.Own {
		s := &sheet{field: j.field.Fields[i], first: own.First}
		for index, a := range j.areas {
			p := piece{index: index}
			for k, cell := range a.Cells {
				if own.Holds(cell) {
					p.Cells, p.Shares = append(p.Cells, cell-own.First), append(p.Shares, a.Shares[k])
				}
			}
			if p.Cells != nil {
				s.pieces = append(s.pieces, p)
			}
		}
		sheets = append(sheets, s)
	}
	return sheets
}

// allocate makes the maps that the parts fill, if that has not been done.
func (s *sheet) allocate(e *evidence) {
	if s.perStep != nil {
		return
	}
	s.perStep = newPrediction(len(e.ahead), s.field.Cube.Cells(), e.stepFamily)
	if s.seasonal = slices.Clone(s.perStep.mean); len(e.areas) > 0 {
		s.priorSD, s.doubtSD = slices.Clone(s.seasonal), slices.Clone(s.seasonal)
	}
}

// setCertain gives an entry of those maps one value, or NaN.
func (s *sheet) setCertain(i int, value float64) {
	s.perStep.set(i, value, value-value, dist.Point(value))
	if s.seasonal[i] = value; s.priorSD != nil {
		s.priorSD[i], s.doubtSD[i] = value-value, value-value
	}
}
