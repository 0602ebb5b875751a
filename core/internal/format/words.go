package format

import (
	"strconv"
	"strings"

	"github.com/rastercast/rastercast/core/internal/fault"
)

// failure returns an error about some parts. It names the first of their files, and counts them.
func failure(parts []*part, kind *fault.Kind, pairs ...any) error {
	sources := map[*Source]bool{}
	for _, p := range parts {
		sources[p.source] = true
	}
	return parts[0].source.Fail(kind, append(pairs, "files", len(sources))...)
}

// withBox adds the sides of a box to a message's values, with the digits that number gives.
func withBox(pairs []any, box [4]float64) []any {
	for i, side := range box {
		box[i], _ = strconv.ParseFloat(number(side), 64)
	}
	return append(pairs, "west", box[0], "south", box[1], "east", box[2], "north", box[3])
}

// listOf joins the first few of n items.
func listOf(n int, item func(i int) string) string {
	const most = 40
	items := make([]string, min(n, most))
	for i := range items {
		items[i] = item(i)
	}
	if n > most {
		items = append(items, "…")
	}
	return strings.Join(items, ", ")
}

func numbersText(values []float64) string {
	return listOf(len(values), func(i int) string { return number(values[i]) })
}

// number writes a coordinate with the digits that a person would type.
func number(v float64) string { return strconv.FormatFloat(float64(float32(v)), 'f', -1, 32) }

func boxText(box [4]float64) string {
	return "[" + listOf(4, func(i int) string { return number(box[i]) }) + "]"
}
