package parse

import (
	"errors"
	"math"
	"testing"

	"github.com/rmfsync/rmfsync/graphio"
	"github.com/rmfsync/rmfsync/solver"
)

func TestCell(t *testing.T) {
	unlimited := graphio.Cell{Value: math.Inf(1), Set: true}
	for text, want := range map[string]graphio.Cell{" ": {}, " 1.5e3 ": {Value: 1500, Set: true}, "inf": unlimited, "Infinity": unlimited} {
		if got, err := Cell(text); got != want || err != nil {
			t.Errorf("Cell(%q) = %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"NaN", "1,5", "0x1p4", "1_000", "1e999", "two"} {
		if _, err := Cell(text); err == nil {
			t.Errorf("Cell(%q) is accepted", text)
		}
	}
}

func TestAmount(t *testing.T) {
	for text, want := range map[string]bool{"0": true, "2.5": true, "": false, "-1": false, "inf": false, "NaN": false} {
		if _, ok := Amount(text); ok != want {
			t.Errorf("Amount(%q) is accepted: %v", text, ok)
		}
	}
}

func TestRequiredFlow(t *testing.T) {
	for text, want := range map[string]solver.Goal{"20": solver.RequiredFlow, "+20%": solver.PercentMore, "+ 20 %": solver.PercentMore} {
		if goal, amount, err := RequiredFlow(text); goal != want || amount != 20 || err != nil {
			t.Errorf("RequiredFlow(%q) = %v, %v, %v", text, goal, amount, err)
		}
	}
	for _, text := range []string{"+20", "20%", "-1", "+-5%", "inf", ""} {
		if _, _, err := RequiredFlow(text); !errors.Is(err, solver.ErrInput) {
			t.Errorf("RequiredFlow(%q): error = %v", text, err)
		}
	}
}
