package graphio_test

import (
	"errors"
	"math"
	"testing"

	"github.com/rmfsync/rmfsync/graphio"
	"github.com/rmfsync/rmfsync/solver"
)

func TestParseCell(t *testing.T) {
	for text, want := range map[string]graphio.Cell{" ": {}, " 1.5e3 ": cell(1500), "inf": cell(math.Inf(1)), "Infinity": cell(math.Inf(1))} {
		if got, err := graphio.ParseCell("bound", text); got != want || err != nil {
			t.Errorf("ParseCell(%q) = %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"NaN", "1,5", "0x1p4", "1_000", "1e999", "two"} {
		if _, err := graphio.ParseCell("bound", text); !errors.Is(err, solver.ErrInput) {
			t.Errorf("ParseCell(%q): error = %v", text, err)
		}
	}
}

func TestParseRequiredFlow(t *testing.T) {
	for text, want := range map[string]solver.Goal{"20": solver.RequiredFlow, "+20%": solver.PercentMore, "+ 20 %": solver.PercentMore} {
		if goal, amount, err := graphio.ParseRequiredFlow(text); goal != want || amount != 20 || err != nil {
			t.Errorf("ParseRequiredFlow(%q) = %v, %v, %v", text, goal, amount, err)
		}
	}
	for _, text := range []string{"+20", "20%", "-1", "+-5%", "inf", ""} {
		if _, _, err := graphio.ParseRequiredFlow(text); !errors.Is(err, solver.ErrInput) {
			t.Errorf("ParseRequiredFlow(%q): error = %v", text, err)
		}
	}
}
