package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rmfsync/rmfsync/solver"
)

// A wide road leads to two narrow bridges, the second twice as dear to widen.
func twoBridges() *solver.Network {
	return &solver.Network{
		NodeCount: 3,
		Arcs: []solver.Arc{
			{From: 0, To: 1, Figures: solver.Figures{Capacity: 20}},
			{From: 1, To: 2, Figures: solver.Figures{Capacity: 4, Bound: 5, Weight: 1}},
			{From: 1, To: 2, Figures: solver.Figures{Capacity: 2, Bound: 5, Weight: 2}},
		},
		Sources: []int{0},
		Targets: []int{2},
	}
}

func ExampleSolve() {
	result, err := solver.Solve(context.Background(), twoBridges(), solver.Question{Goal: solver.PercentMore, Amount: 50})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "from", result.CurrentFlow, "to", result.PlannedFlow, "at distance", result.Distance)
	for _, upgrade := range result.Upgrades {
		fmt.Println("raise arc", upgrade.Index, "by", upgrade.Increase, "for", upgrade.Cost)
	}
	// Output:
	// upgraded from 6 to 9 at distance 2
	// raise arc 1 by 2 for 2
	// raise arc 2 by 1 for 2
}

func ExampleSolve_budget() {
	result, err := solver.Solve(context.Background(), twoBridges(), solver.Question{Goal: solver.Budget, Amount: 7, Curve: 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("7 buys a flow of", result.PlannedFlow)
	for _, point := range result.Curve {
		fmt.Println("a flow of", point.Flow, "costs", point.TotalCost)
	}
	// Output:
	// 7 buys a flow of 12
	// a flow of 6 costs 0
	// a flow of 11 costs 5
	// a flow of 16 costs 15
}

func ExampleVerify() {
	ctx, network := context.Background(), twoBridges()
	plan, err := solver.Solve(ctx, network, solver.Question{Amount: 9})
	if err != nil {
		log.Fatal(err)
	}
	network.Arcs[1].Capacity = 3 // roadworks
	carried, holds, err := solver.Verify(ctx, network, plan.Upgrades, plan.PlannedFlow)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(carried, holds)
	// Output: 8 false
}
