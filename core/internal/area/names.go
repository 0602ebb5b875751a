package area

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// How much a property's key looks like that of a name, from least to most.
const (
	unlike = iota
	likeCode
	anyText
	likeOtherName // a variant or a translation
	likeName
	isName
)

// kindsOfPlace are what the columns of boundary files are called, when not "name".
var kindsOfPlace = []string{
	"district", "county", "province", "state", "region", "department", "municipality", "commune", "ward", "zone",
	"basin", "catchment", "country", "admin", "label", "title", "nom", "nombre", "nome", "naam",
}

// namesOf names each item by its own name, or the best property that it has, or
// its id, or its place in the list. A repeated name gets a number.
func namesOf(items []*node) []string {
	keys := namingKeys(items)
	names, taken, repeats := make([]string, len(items)), map[string]bool{}, map[string]int{}
	for i, n := range items {
		name := textOf(n.Name)
		for _, key := range keys {
			name = cmp.Or(name, textOf(n.properties()[key]))
		}
		name = cmp.Or(name, textOf(n.ID), fmt.Sprintf("Area %d", i+1))
		for names[i] = name; taken[names[i]]; {
			repeats[name]++
			names[i] = fmt.Sprintf("%s (%d)", name, repeats[name]+1)
		}
		taken[names[i]] = true
	}
	return names
}

// namingKeys puts first a property that tells most of the items apart, then one that
// is called like a name, then the one with more values. Of NAME_1 and NAME_2, it
// takes the later, which is the smaller division.
func namingKeys(items []*node) []string {
	values, ranks := map[string]map[string]bool{}, map[string]int{}
	for _, n := range items {
		for key, value := range n.properties() {
			_, isText := value.(string)
			if text, rank := textOf(value), rankOf(key, isText); text != "" && rank != unlike {
				if values[key] == nil {
					values[key] = map[string]bool{}
				}
				values[key][text], ranks[key] = true, rank
			}
		}
	}
	score := func(key string) int {
		if 2*len(values[key]) > len(items) || ranks[key] == isName {
			return ranks[key] + isName
		}
		return ranks[key]
	}
	return slices.SortedFunc(maps.Keys(values), func(b, a string) int {
		return cmp.Or(score(a)-score(b), len(values[a])-len(values[b]), cmp.Compare(a, b))
	})
}

func rankOf(key string, isText bool) int {
	key = strings.ToLower(key)
	stem := strings.TrimRight(key, "0123456789_")
	switch {
	case key == "name":
		return isName
	case strings.HasSuffix(stem, "id") || strings.Contains(stem, "code"):
		return likeCode
	case stem == "name" || stem == "name_en" || stem == "shapename" || slices.Contains(kindsOfPlace, stem),
		strings.HasPrefix(key, "adm") && (strings.HasSuffix(key, "_en") || strings.HasSuffix(key, "_name")):
		return likeName
	case !isText:
		return unlike
	case strings.Contains(key, "name") || strings.HasSuffix(key, "nm"):
		return likeOtherName
	case strings.HasPrefix(key, "fill") || strings.HasPrefix(key, "stroke"): // the colours that drawing tools add
		return unlike
	}
	return anyText
}

func (n *node) properties() map[string]any {
	properties, _ := n.Properties.(map[string]any)
	return properties
}

// textOf returns a name on one line, without the padding of a shapefile's table.
func textOf(value any) string {
	switch v := value.(type) {
	case string:
		return strings.Join(strings.FieldsFunc(v, func(r rune) bool { return r <= ' ' || r >= 0x7f && r <= 0xa0 }), " ")
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return ""
}
