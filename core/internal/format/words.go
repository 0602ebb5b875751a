package format

import (
	"strconv"
	"strings"
)

// title names the sources in a message.
func title(parts []*part) string {
	first := parts[0].source
	if parts[len(parts)-1].source != first {
		return "the set of files with " + first.Title()
	}
	return first.Title()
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

// number writes a coordinate with the digits that a person would type.
func number(v float64) string { return strconv.FormatFloat(float64(float32(v)), 'f', -1, 32) }

func boxText(box [4]float64) string {
	return "[" + listOf(4, func(i int) string { return number(box[i]) }) + "]"
}
