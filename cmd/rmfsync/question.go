package main

import (
	"github.com/spf13/cobra"

	"github.com/rmfsync/rmfsync/internal/parse"
	"github.com/rmfsync/rmfsync/solver"
)

// questionFlags are what solve asks of a file, and what run may ask instead of a plan's own question.
type questionFlags struct {
	requiredFlow, objective, upgrades string
	budget, maxDistance, curveEnd     float64
	curve                             int
}

func (f *questionFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.requiredFlow, "required-flow", "", "the `FLOW` to reach: a number, or +N% of today's flow")
	flags.Float64Var(&f.budget, "budget", 0, "ask instead for the most flow that this total `COST` buys")
	flags.Float64Var(&f.maxDistance, "max-distance", 0, "ask instead for the most flow within this `DISTANCE`")
	flags.StringVar(&f.objective, "objective", "",
		"the `NAME` of what to keep low: chebyshev (the largest cost on one arc; the default),\n"+
			"manhattan (the total cost) or bottleneck-hamming (the largest weight raised)")
	flags.StringVar(&f.upgrades, "upgrades", "",
		"`WHICH` of the best plans: cheapest (the default), or all (every arc as far as the distance allows)")
	flags.IntVar(&f.curve, "curve", 0, "add `N` points of distance and total cost, from today's flow to the attainable one")
	flags.Float64Var(&f.curveEnd, "curve-end", 0, "end the curve at this `FLOW`; needed if the attainable flow is unlimited")
	cmd.MarkFlagsMutuallyExclusive("required-flow", "budget", "max-distance")
	offer(cmd, "objective", solver.Chebyshev, solver.Manhattan, solver.BottleneckHamming)
	offer(cmd, "upgrades", solver.Cheapest, solver.All)
}

// given returns the parts of a question that the command line holds. The others stay zero,
// so an empty Goal means that none of the three amounts was given. It does not validate the whole.
func (f *questionFlags) given(cmd *cobra.Command) (solver.Question, error) {
	q := solver.Question{
		Objective: solver.Objective(f.objective), Upgrades: solver.Upgrades(f.upgrades), Curve: f.curve, CurveEnd: f.curveEnd,
	}
	var err error
	switch changed := cmd.Flags().Changed; {
	case changed("required-flow"):
		q.Goal, q.Amount, err = parse.RequiredFlow(f.requiredFlow)
	case changed("budget"):
		q.Goal, q.Amount = solver.Budget, f.budget
	case changed("max-distance"):
		q.Goal, q.Amount = solver.MaxDistance, f.maxDistance
	}
	return q, err
}

// offer lets the shell complete a flag's value.
func offer[Name ~string](cmd *cobra.Command, flag string, values ...Name) {
	choices := make([]string, len(values))
	for i, value := range values {
		choices[i] = string(value)
	}
	// This fails only for a flag that does not exist, and then there is nothing to complete.
	_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}
