package solver

// The checker.
//
// It sees the caller's network, a result and its evidence, and nothing of how they were found:
//
//   - a flow shows that the plan delivers;
//   - a cut shows that no smaller distance can, or that no more flow is possible;
//   - potentials show that no plan is cheaper.
//
// This file says what each result must show; evidence.go weighs the three kinds of evidence, each in one pass.

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rmfsync/rmfsync/solver/internal/cores"
)

// checkSlack is the relative error that the checker lets pass. Rounding over millions of arcs stays well below it.
const checkSlack = 1e-9

var errCheck = errors.New("the result failed its check and was discarded; please report this as a bug, with the network")

func failedCheck(format string, args ...any) error {
	return fmt.Errorf("%w: "+format, append([]any{errCheck}, args...)...)
}

// A proof is the evidence for a result. Today's and the attainable flow are checked when they are found.
type proof struct {
	carried    witness            // a flow through the upgraded network
	sides      []passage[bool]    // the result's cut; true is the source side
	limit      []passage[bool]    // under a budget or max distance, a cut that limits the flow within it
	potentials []passage[float64] // of the cheapest plan
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= checkSlack*min(a, b) }

func atMost(a, b float64) bool { return a <= b*(1+checkSlack) }

func (a *answer) check(n *Network, q Question) error {
	if err := cmp.Or(a.checkStatus(q), a.checkLimit(n, q)); err != nil || a.Status != Upgraded {
		return cmp.Or(err, a.checkCutListed(n))
	}
	var errs [2]error
	cores.Both(len(n.Arcs),
		func() { errs[0] = checkDelivery(n, by(increasesOf(n, a.Upgrades)), a.PlannedFlow, a.carried) },
		func() {
			errs[1] = cmp.Or(a.checkUpgrades(n), a.checkCutListed(n), a.checkDistance(n), a.checkCheapest(n, q))
		})
	return cmp.Or(errs[1], errs[0])
}

func (a *answer) checkStatus(q Question) error {
	var right bool
	switch a.Status {
	case Sufficient:
		right = meets(a.CurrentFlow, a.RequiredFlow) && a.PlannedFlow == a.CurrentFlow && len(a.Upgrades) == 0
	case Infeasible:
		right = a.AttainableFlow < a.RequiredFlow && len(a.Upgrades) == 0
	case Upgraded:
		right = a.PlannedFlow > a.CurrentFlow && a.PlannedFlow >= a.RequiredFlow
	}
	if !right {
		return failedCheck("status %s does not fit the flows for %s %g", a.Status, q.Goal, q.Amount)
	}
	return nil
}

func (a *answer) checkCutListed(n *Network) error {
	if a.sides == nil && a.Cut == nil && a.CurrentFlow == unlimited {
		return nil
	}
	crossing, separates := crossingElements(n, a.sides)
	if !separates || !slices.EqualFunc(crossing, a.Cut, func(number int, e Element) bool { return n.element(number) == e }) {
		return failedCheck("the cut listed is not the one between the sides")
	}
	return nil
}

// checkLimit shows that a budget or max distance is kept to, and allows no more flow.
func (a *answer) checkLimit(n *Network, q Question) error {
	if q.Goal != Budget && q.Goal != MaxDistance || a.CurrentFlow == unlimited {
		return nil
	}
	if !atMost(a.Distance, q.Amount) {
		return failedCheck("the distance is %g, above the limit of %g", a.Distance, q.Amount)
	}
	if atMost(cutCapacity(n, a.limit, within(q.Objective, q.Amount)), a.PlannedFlow) {
		return nil
	}
	if q.Objective == Manhattan && a.potentials != nil {
		if least, _ := leastCost(n, everything, a.PlannedFlow*(1+checkSlack), a.potentials); least > q.Amount {
			return nil
		}
	}
	return failedCheck("nothing shows that %g is the most flow within %g", a.PlannedFlow, q.Amount)
}

// checkUpgrades holds each upgrade to its bound, its step and the distance, and the figures to each other.
func (a *answer) checkUpgrades(n *Network) error {
	total, previous := 0.0, -1
	for i := range a.Upgrades {
		u := &a.Upgrades[i]
		number := n.number(u.Element)
		f := n.figuresOf(number)
		allowed := number > previous && u.Increase > 0 && u.Increase <= f.Bound &&
			(f.Step == 0 || near(u.Increase/f.Step, math.Round(u.Increase/f.Step))) &&
			(a.Objective != Chebyshev || u.Cost <= a.Distance) &&
			(a.Objective != BottleneckHamming || f.Weight <= a.Distance)
		if !allowed || !near(u.Cost, f.Weight*u.Increase) || !near(u.NewCapacity, f.Capacity+u.Increase) {
			return failedCheck("%s cannot be raised by %g to %g for %g", u.name(), u.Increase, u.NewCapacity, u.Cost)
		}
		total, previous = total+u.Cost, number
	}
	if !near(total, a.TotalCost) || a.Objective == Manhattan && a.Distance != a.TotalCost {
		return failedCheck("the costs add up to %g, not %g", total, a.TotalCost)
	}
	return nil
}

// checkDistance shows that just below the distance the cut carries too little, or just enough but is still rising.
func (a *answer) checkDistance(n *Network) error {
	if a.Objective == Manhattan || a.Distance == 0 {
		return nil
	}
	below := justBelow(a.Objective, a.Distance)
	var capacity sum
	rising := false
	for _, element := range a.Cut {
		f := n.Figures(element)
		capacity.add(f.Capacity + f.room(a.Objective, below))
		rising = rising || a.Objective == Chebyshev && f.Step == 0 && f.Weight*f.Bound > below
	}
	if capacity.value() < a.PlannedFlow*(1-tolerance/2) || rising && meets(a.PlannedFlow, capacity.value()) {
		return nil
	}
	return failedCheck("the cut carries %g at a smaller distance than %g", capacity.value(), a.Distance)
}

// checkCheapest shows that no plan within the distance costs less than the result claims.
func (a *answer) checkCheapest(n *Network, q Question) error {
	if q.Upgrades == All {
		return nil
	}
	claimed, room := a.TotalCost, within(a.Objective, a.Distance)
	if a.Stepped {
		claimed = a.TotalCostLowerBound
	}
	if a.Objective == Manhattan {
		room = everything
		if a.Optimal && !atMost(a.TotalCost, claimed) {
			return failedCheck("a total cost of %g is called optimal, but only %g is proven", a.TotalCost, claimed)
		}
	}
	if least, doubt := leastCost(n, room, a.PlannedFlow, a.potentials); !atMost(claimed, max(least+doubt, 0)) {
		return failedCheck("a total cost of %g is called the least, but only %g is proven", claimed, least)
	}
	return nil
}

// checkMaximum shows a flow to be the maximum: one flow delivers it, and one cut allows no more.
func checkMaximum(n *Network, raise raising, flow float64, carried witness, sides []passage[bool]) error {
	if capacity := cutCapacity(n, sides, raise); !atMost(capacity, flow) {
		return failedCheck("a flow of %g is called the maximum, but its cut carries %g", flow, capacity)
	}
	return checkDelivery(n, raise, flow, carried)
}

func checkDelivery(n *Network, raise raising, flow float64, carried witness) error {
	if shown := delivered(n, raise, carried); !atMost(flow, max(shown, 0)) {
		return failedCheck("a flow of %g is claimed, but only %g is shown", flow, shown)
	}
	return nil
}

func checkUnlimited(n *Network, raise raising) error {
	if !hasUnlimitedRoute(n, raise) {
		return failedCheck("the flow is called unlimited, but no route is")
	}
	return nil
}

func increasesOf(n *Network, upgrades []Upgrade) []float64 {
	increases := make([]float64, n.elementCount())
	for i := range upgrades {
		increases[n.number(upgrades[i].Element)] = upgrades[i].Increase
	}
	return increases
}
