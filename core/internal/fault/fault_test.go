package fault

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"testing"
)

func TestAnErrorKeepsItsIDWhereverItArose(t *testing.T) {
	inner := Of(HorizonTooFar, "limit", 10)
	e := From(fmt.Errorf("then, %w", Within(inner, AtOrigin, "origin", 7)))
	if e.Code != TooLarge || e.ID != "horizon-too-far" || e.Message != "then, at origin 7, "+inner.Error() ||
		!reflect.DeepEqual(e.Values(), map[string]any{"limit": 10.0, "origin": 7.0}) {
		t.Errorf("got %+v with %v", *e, e.Values())
	}
}

func TestACauseWithoutAnIDTakesThatOfItsPlace(t *testing.T) {
	e := From(Within(New(Unsupported, "is odd"), FileProblem, "file", "a.nc"))
	if e.Code != Unsupported || e.ID != "file-problem" || e.Message != "a.nc is odd" ||
		!reflect.DeepEqual(e.Values(), map[string]any{"file": "a.nc", "detail": "is odd"}) {
		t.Errorf("got %+v with %v", *e, e.Values())
	}
	if err := Within(context.Canceled, AtOrigin, "origin", 7); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancellation became %v", err)
	}
}
