package planner

import (
	"reflect"
	"testing"
)

func TestStoredParametersKeepTheirTypes(t *testing.T) {
	parameters := map[string]any{
		"whole": int64(1<<53 + 1), "float": 2.0, "huge": 1e300, "text": "2", "none": nil,
		"nested": []any{true, map[string]any{"lanes": 3.0}},
	}
	text, err := formatParameters(parameters)
	if got := ParseParameter(text); err != nil || !reflect.DeepEqual(got, any(parameters)) {
		t.Errorf("%s came back as %#v, %v", text, got, err)
	}
}

func TestAParameterThatIsNotJSONIsText(t *testing.T) {
	for text, want := range map[string]any{"harbour": "harbour", "007": "007", "": "", "7": int64(7), `"7"`: "7"} {
		if got := ParseParameter(text); got != want {
			t.Errorf("%q gave %#v, want %#v", text, got, want)
		}
	}
}
