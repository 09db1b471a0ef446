package solver

import (
	"context"

	"github.com/rmfsync/rmfsync/solver/internal/cores"
)

// sliverShare is the share of the flow below which an increase is not worth the full distance.
const sliverShare = 1e-6

// A plan is a set of increases that carries a flow within a threshold.
type plan struct {
	*threshold
	*purchase
	flow       float64
	fractional *purchase // the cheapest plan without regard to steps; nil if every element is raised
}

// planWithin chooses the increases. The router must hold a flow that shows the threshold to be enough.
func (s *search) planWithin(ctx context.Context, least *threshold, flow float64) (*plan, error) {
	room := within(s.question.Objective, least.distance)
	p := &plan{threshold: least, flow: flow}
	if s.question.Upgrades == All {
		p.purchase = &purchase{}
		cores.Both(len(s.router.Arcs), func() { p.carried = s.router.witness() }, func() { p.increases = s.router.raise(room) })
		return p, nil
	}
	err := s.router.settle(ctx, flow)
	if err != nil {
		return nil, err
	}
	if p.fractional, err = s.pricer.buy(ctx, market{nothing, room}, s.router.flow, s.router.gauge); err != nil {
		return nil, err
	}
	p.purchase = p.fractional
	if s.router.stepped {
		p.purchase, err = s.pricer.inWholeSteps(ctx, p.fractional, room)
	}
	return p, err
}

// sweepDust drops the increases that are too small to count, except on a cut that needs them together.
func (p *plan) sweepDust(increases []float64) {
	dust := p.flow * tolerance
	swept := func(element int, _ *Figures) float64 {
		if increases[element] < dust {
			return 0
		}
		return increases[element]
	}
	var needed []int
	if !meets(p.cut.capacity(swept), p.flow) {
		needed = p.cut.elements
	}
	for element, increase := range increases {
		switch {
		case len(needed) > 0 && needed[0] == element:
			if needed = needed[1:]; increase < p.flow*residue {
				increases[element] = 0
			}
		case increase < dust:
			increases[element] = 0
		}
	}
}

// upgrades lists a set of increases with their costs, and adds those up.
func (p *plan) upgrades(n *Network, objective Objective, increases []float64) ([]Upgrade, float64, error) {
	dearest := unlimited
	if objective == Chebyshev {
		dearest = p.distance
	}
	p.sweepDust(increases)
	upgrades := make([]Upgrade, countRaised(increases))
	cores.Halves(len(increases), func(first, end int) {
		next := countRaised(increases[:first])
		for element := first; element < end; element++ {
			if increase := increases[element]; increase > 0 {
				upgrades[next] = n.upgrade(element, increase, dearest)
				next++
			}
		}
	})
	var total sum
	for i := range upgrades {
		if u := &upgrades[i]; u.Increase > largest {
			return nil, 0, &ElementError{u.Element, "the plan would raise it without end; give it a finite bound, or use upgrades \"cheapest\""}
		}
		total.add(upgrades[i].Cost)
	}
	return upgrades, tidied(total.value()), nil
}

func countRaised(increases []float64) (count int) {
	for _, increase := range increases {
		if increase > 0 {
			count++
		}
	}
	return count
}

// upgrade states an increase in tidy figures. A cost that is the dearest allowed but for rounding becomes exactly that.
func (n *Network) upgrade(element int, increase, dearest float64) Upgrade {
	f := n.figuresOf(element)
	cost := choose(f.Weight*increase >= dearest*(1-noise), dearest, tidied(f.Weight*increase))
	short := tidied(increase)
	increase = choose(short < f.Bound, short, f.Bound)
	return Upgrade{n.element(element), increase, tidied(f.Capacity + increase), cost}
}

func (p *plan) slivers(upgrades []Upgrade) []Element {
	var slivers []Element
	for i := range upgrades {
		if u := &upgrades[i]; u.Increase < p.flow*sliverShare && u.Cost == p.distance && u.Cost > 0 {
			slivers = append(slivers, u.Element)
		}
	}
	return slivers
}
