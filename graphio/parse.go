package graphio

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/rmfsync/rmfsync/internal/fault"
	"github.com/rmfsync/rmfsync/solver"
)

// ParseCell reads a figure stored as text: a decimal number, inf or Infinity. Blank text is an empty cell.
// The error is a [*CellError] for the named column.
func ParseCell(column, text string) (Cell, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return Cell{}, nil
	}
	value, ok := parseNumber(text)
	if !ok {
		return Cell{}, &CellError{column, fmt.Sprintf("is %.40q, not a number; write it like 1800, 0.5 or inf", text)}
	}
	return Cell{Value: value, Set: true}, nil
}

// ParseRequiredFlow reads a required flow, such as 9000 or +20%, as the goal and amount of a [solver.Question].
func ParseRequiredFlow(text string) (solver.Goal, float64, error) {
	rest, rise := strings.CutPrefix(strings.TrimSpace(text), "+")
	rest, percent := strings.CutSuffix(rest, "%")
	rest = strings.TrimSpace(rest)
	amount, ok := parseNumber(rest)
	switch {
	case !ok || amount < 0 || math.IsInf(amount, 0):
		return "", 0, fault.Inputf("the required flow is %.40q; give a finite flow such as 9000, or a rise such as +20%%", text)
	case rise != percent:
		return "", 0, fault.Inputf("the required flow %q is ambiguous; write +%s%% for a rise in per cent, or %[2]s for that flow", text, rest)
	case percent:
		return solver.PercentMore, amount, nil
	}
	return solver.RequiredFlow, amount, nil
}

func parseNumber(text string) (float64, bool) {
	value, err := strconv.ParseFloat(text, 64)
	hexadecimal := strings.IndexByte(text, 'x') >= 0 || strings.IndexByte(text, 'X') >= 0
	return value, err == nil && !math.IsNaN(value) && !hexadecimal && strings.IndexByte(text, '_') < 0
}
