package config

import (
	"regexp"

	"go.yaml.in/yaml/v3"
)

var (
	leadingZero = regexp.MustCompile(`^[-+]?0[0-9_]+$`)
	wholeNumber = regexp.MustCompile(`^[-+]?[0-9_]+$`)
)

// readParameters returns Cypher parameters made of string, int64, float64, bool, nil, []any and map[string]any.
func readParameters(doc *document, node *yaml.Node) map[string]any {
	parameters := map[string]any{}
	for _, e := range doc.entries(node, "parameters") {
		parameters[e.key] = readParameter(doc, e)
	}
	return parameters
}

func readParameter(doc *document, e entry) any {
	switch e.value.Kind {
	case yaml.MappingNode:
		return readParameters(doc, e.value)
	case yaml.SequenceNode:
		list := make([]any, len(e.value.Content))
		for i, item := range e.value.Content {
			list[i] = readParameter(doc, entry{e.key, doc.at(item), item})
		}
		return list
	default:
		return readScalarParameter(doc, e)
	}
}

func readScalarParameter(doc *document, e entry) any {
	typed, _ := doc.scalar(e)
	tag := e.value.ShortTag()
	numeric := tag == "!!int" || tag == "!!float"
	switch {
	case tag == "!!null":
		return nil
	case tag == "!!bool":
		return decodeParameter[bool](doc, e)
	case !numeric:
		return typed // dates too: a query says date($day) if it wants one
	case leadingZero.MatchString(typed):
		doc.problems.addf(e.at, "parameter %.60q is %.40s, which YAML may read as an octal number; "+
			"put it in quotes if it is text, or drop the leading zero", e.key, typed)
		return nil
	case tag == "!!int" || wholeNumber.MatchString(typed):
		return decodeParameter[int64](doc, e)
	}
	return decodeParameter[float64](doc, e)
}

func decodeParameter[T any](doc *document, e entry) T {
	var value T
	if err := e.value.Decode(&value); err != nil {
		doc.problems.addf(e.at, "parameter %.60q is %.40q, which Cypher cannot hold; put it in quotes if it is text",
			e.key, e.value.Value)
	}
	return value
}
