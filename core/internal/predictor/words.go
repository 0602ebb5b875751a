package predictor

import (
	"github.com/rastercast/rastercast/core/internal/fault"
	"github.com/rastercast/rastercast/core/internal/note"
)

// with adds the values of message.Predictor, which say which predictor a message is about.
func (s *source) with(pairs []any) []any {
	name := ""
	if s.named {
		name = s.name
	}
	return append(pairs, "predictor", s.number, "named", s.named, "name", name)
}

func (s *source) note(code note.Code, pairs ...any) note.Note {
	return note.New(code, s.with(pairs)...)
}

func (s *source) fault(kind *fault.Kind, pairs ...any) error { return fault.Of(kind, s.with(pairs)...) }

func (s *source) within(err error) error { return fault.Within(err, fault.InPredictor, s.with(nil)...) }
