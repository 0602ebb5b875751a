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

// namesOf names each item by its own name, or the best property that it has, or its id, or
// its place in the list. A repeated name takes that of its province or, failing that, a number.
func namesOf(items []*node) []string {
	keys := namingKeys(items)
	names, namesakes := make([]string, len(items)), map[string][]*node{}
	for i, n := range items {
		name := textOf(n.Name)
		for _, key := range keys {
			name = cmp.Or(name, n.text(key))
		}
		names[i] = cmp.Or(name, textOf(n.ID), fmt.Sprintf("Area %d", i+1))
		namesakes[names[i]] = append(namesakes[names[i]], n)
	}
	provinces, taken, repeats := map[string]*property{}, map[string]bool{}, map[string]int{}
	for name, group := range namesakes {
		provinces[name] = provinceOf(group, keys)
	}
	for i, name := range names {
		if key := provinces[name]; key != nil {
			name += " (" + items[i].text(key) + ")"
		}
		for names[i] = name; taken[names[i]]; {
			repeats[name]++
			names[i] = fmt.Sprintf("%s (%d)", name, repeats[name]+1)
		}
		taken[names[i]] = true
	}
	return names
}

// provinceOf returns the best property that holds names, and not the same for all of a group; or nil.
func provinceOf(group []*node, keys []*property) *property {
	for _, key := range keys {
		lacks := func(n *node) bool { return n.text(key) == "" }
		differs := func(n *node) bool { return n.text(key) != group[0].text(key) }
		if key.rank > likeCode && !slices.ContainsFunc(group, lacks) && slices.ContainsFunc(group, differs) {
			return key
		}
	}
	return nil
}

// property is a key, and the values that the items have under it.
type property struct {
	key    string
	rank   int
	values map[string]bool
}

// namingKeys puts first the names that tell most of the items apart, then other names that
// vary, then codes. Within each, a key that is called like a name wins, and then the one with
// more values. Of NAME_1 and NAME_2, it takes the later, which is the smaller division.
func namingKeys(items []*node) []*property {
	all := map[string]*property{}
	for _, n := range items {
		for key, value := range n.properties() {
			_, isText := value.(string)
			if text, rank := textOf(value), rankOf(key, isText); text != "" && rank != unlike {
				if all[key] == nil {
					all[key] = &property{key, rank, map[string]bool{}}
				}
				all[key].values[text] = true
			}
		}
	}
	for _, p := range all {
		if p.rank < isName && p.holdsCodes() {
			p.rank = likeCode
		}
	}
	tier := func(p *property) int {
		switch most := 2*len(p.values) > len(items); {
		case p.rank == isName || most && p.rank > likeCode:
			return 3
		case p.rank > anyText && len(p.values) > 1:
			return 2
		case most:
			return 1
		}
		return 0
	}
	return slices.SortedFunc(maps.Values(all), func(b, a *property) int {
		return cmp.Or(tier(a)-tier(b), a.rank-b.rank, len(a.values)-len(b.values), cmp.Compare(a.key, b.key))
	})
}

// holdsCodes reports whether most values are one word with a digit in it.
func (p *property) holdsCodes() bool {
	codes := 0
	for value := range p.values {
		if strings.ContainsAny(value, "0123456789") && !strings.Contains(value, " ") {
			codes++
		}
	}
	return 2*codes > len(p.values)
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
	case strings.HasPrefix(key, "nom") || strings.HasPrefix(key, "nm_"): // NOMBDIST, NM_MUN
		return likeName
	case strings.Contains(key, "name") || strings.HasSuffix(key, "nm"):
		return likeOtherName
	case strings.HasPrefix(key, "fill") || strings.HasPrefix(key, "stroke") || strings.HasPrefix(key, "style"): // the colours that drawing tools add
		return unlike
	}
	return anyText
}

func (n *node) properties() map[string]any {
	properties, _ := n.Properties.(map[string]any)
	return properties
}

func (n *node) text(p *property) string { return textOf(n.properties()[p.key]) }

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
