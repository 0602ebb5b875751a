package message

import (
	"math"
	"reflect"
	"testing"
)

func TestFormat(t *testing.T) {
	steps := "{n, plural, =0 {no step} one {# step} other {# steps of {name}}}"
	for _, c := range []struct {
		template, want string
		pairs          []any
	}{
		{"{n} of {name}", "100000000 of {a} #", []any{"n", 100_000_000, "name", "{a} #"}},
		{"{a}, {b}, {c}", "0.25, 1e+20, -Inf", []any{"a", 0.25, "b", 1e20, "c", math.Inf(-1)}},
		{"{n, number, ::@##} {n, number, ::.0} {n, number, ::.}", "12.3 12.3 12", []any{"n", 12.345}},
		{steps, "no step", []any{"n", 0}},
		{steps, "1 step", []any{"n", 1}},
		{steps, "1.5 steps of rain", []any{"n", 1.5, "name", "rain"}},
		{Cases("a", "# {n}", "b", "B"), "# 2", []any{"case", "a", "n", 2}},
		{Cases("a", "A"), "z", []any{"case", "z"}},
		{When("from"), "step 3", []any{"dated", false, "from", 3}},
		{"a {missing} value", "a {missing} value", nil},
	} {
		if got := Format(c.template, Pairs(c.pairs)); got != c.want {
			t.Errorf("%s of %v is %q, not %q", c.template, c.pairs, got, c.want)
		}
	}
}

func TestWhatICUWouldRefuseIsRefused(t *testing.T) {
	for _, template := range []string{"{", "}", "{}", "{a b}", "{a, date}", "{a, select, b {B}}", "{a, select, b-c {B} other {}}", "{a, plural, other {#}"} {
		if _, err := Parse(template); err == nil {
			t.Errorf("%s was read", template)
		}
	}
}

func TestValuesAreStringsAndFiniteNumbers(t *testing.T) {
	type word string
	got := Pairs([]any{"a", uint8(1), "b", float32(0.5), "c", word("x"), "d", true, "e", math.NaN()})
	if want := (Values{"a": 1.0, "b": 0.5, "c": "x", "d": "yes", "e": "NaN"}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}
