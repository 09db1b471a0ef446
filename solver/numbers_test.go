package solver

import "testing"

func TestDecimalFiguresComeOutAsDecimals(t *testing.T) {
	for _, c := range []struct{ capacity, weight, flow, increase, cost float64 }{
		{0.7, 3, 0.8, 0.1, 0.3},
		{0.1, 0.7, 2.1, 2, 1.4},
		{8999.63, 1.1, 9000, 0.37, 0.407},
		{1.1e-12, 1, 3.3e-12, 2.2e-12, 2.2e-12},
	} {
		n := &Network{
			NodeCount: 2, Sources: []int{0}, Targets: []int{1},
			Arcs: []Arc{{From: 0, To: 1, Figures: Figures{Capacity: c.capacity, Bound: 5, Weight: c.weight}}},
		}
		for _, q := range []Question{{}, {Upgrades: All}, {Objective: Manhattan}} {
			q.Amount = c.flow
			result, err := Solve(t.Context(), n, q)
			if err != nil {
				t.Fatal(err)
			}
			if want := (Upgrade{Element{}, c.increase, c.flow, c.cost}); result.Upgrades[0] != want || result.Distance != c.cost {
				t.Errorf("%+v: distance %v, upgrade %+v, want %+v", q, result.Distance, result.Upgrades[0], want)
			}
		}
	}
}

func TestDecimalCutsThatTieAreEqual(t *testing.T) {
	n := &Network{NodeCount: 3, Sources: []int{0}, Targets: []int{2}, Arcs: []Arc{
		{From: 0, To: 1, Figures: Figures{Capacity: 0.1}},
		{From: 0, To: 1, Figures: Figures{Capacity: 0.2}},
		{From: 1, To: 2, Figures: Figures{Capacity: 0.3}},
	}}
	result, err := Solve(t.Context(), n, Question{})
	if err != nil || len(result.Cut) != 2 || result.CurrentFlow != 0.3 {
		t.Errorf("want the cut nearest the source and a flow of 0.3, got %+v, %v", result, err)
	}
}
