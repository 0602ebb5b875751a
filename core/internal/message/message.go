// Package message words notes and errors from templates and named values, so that
// a page can say the same in other words, or in another language.
//
// A template is written in a subset of ICU MessageFormat:
//
//	{name}                                      a text, or a number in full
//	{name, number, ::@##}                       a number, to 3 significant digits
//	{name, number, ::.0}                        a number, to 1 decimal; "::." is none
//	{name, plural, =0 {…} one {…} other {# …}}  a wording by a number, for which # stands
//	{name, select, this {…} other {…}}          a wording by a key
//
// Nothing can be quoted, so a template holds no literal brace.
package message

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
)

// Values holds what a message says, by name. Each is a string or a finite float64:
// a number, an ISO date, a name or a key of a select, and never a piece of English.
// The one exception is "detail", a technical cause that is not worth translating.
type Values = map[string]any

// Pairs returns the values of a list in which names and values alternate.
func Pairs(pairs []any) Values {
	values := Values{}
	for i := 0; i+1 < len(pairs); i += 2 {
		name, _ := pairs[i].(string)
		values[name] = Plain(pairs[i+1])
	}
	return values
}

// Plain returns a value as Values holds it. A bool becomes "yes" or "no".
func Plain(value any) any {
	switch v := reflect.ValueOf(value); {
	case v.CanInt():
		return float64(v.Int())
	case v.CanUint():
		return float64(v.Uint())
	case v.CanFloat() && !math.IsNaN(v.Float()) && !math.IsInf(v.Float(), 0):
		return v.Float()
	case value == true:
		return "yes"
	case value == false:
		return "no"
	}
	return fmt.Sprint(value)
}

// Few joins the first few names for a value, and counts the rest.
func Few(names []string, most int) (shown string, more int) {
	return strings.Join(names[:min(len(names), most)], ", "), max(0, len(names)-most)
}

// Format fills a template in. A placeholder that has no value shows its name.
func Format(template string, values Values) string {
	parts, err := Parse(template)
	if err != nil {
		return template // The catalogue's test keeps such a template out.
	}
	var text strings.Builder
	write(&text, parts, values)
	return text.String()
}

func write(text *strings.Builder, parts []Part, values Values) {
	for _, p := range parts {
		value, given := values[p.Name]
		switch {
		case p.Name == "":
			text.WriteString(p.Text)
		case !given:
			text.WriteString("{" + p.Name + "}")
		case p.Wordings != nil:
			write(text, p.Choose(value), values)
		default:
			text.WriteString(spell(value, p.Skeleton))
		}
	}
}

// spell writes a value, and a number with the digits that its skeleton asks for.
func spell(value any, skeleton string) string {
	v, isNumber := value.(float64)
	switch size := math.Abs(v); {
	case !isNumber:
		return fmt.Sprint(value)
	case strings.HasPrefix(skeleton, "@"):
		return strconv.FormatFloat(v, 'g', len(skeleton), 64)
	case skeleton != "":
		return strconv.FormatFloat(v, 'f', len(skeleton)-1, 64)
	case size == 0 || size >= 1e-4 && size < 1e15:
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
