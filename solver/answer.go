package solver

import "context"

// An answer is a result that has not been checked yet, with the evidence for it.
type answer struct {
	*Result
	proof
}

func (s *search) newAnswer(status Status) *answer {
	return &answer{Result: &Result{Status: status, Objective: s.question.Objective, Optimal: true, CurrentFlow: s.currentFlow}}
}

// show makes a cut the answer's own.
func (a *answer) show(r *reduction, c *cut) {
	if a.sides = r.sides(c); c == nil {
		return
	}
	a.SourceSide = make([]bool, len(a.sides))
	for node, side := range a.sides {
		a.SourceSide[node] = side.entry
	}
	for _, element := range c.elements {
		a.Cut = append(a.Cut, r.element(element))
	}
}

func (s *search) sufficient() *answer {
	a := s.newAnswer(Sufficient)
	a.PlannedFlow = s.currentFlow
	a.show(s.router.reduction, s.today)
	return a
}

func (s *search) infeasible(ctx context.Context) (*answer, error) {
	attainable, err := s.router.checkedMaximum(ctx, everything)
	if err != nil {
		return nil, err
	}
	a := s.newAnswer(Infeasible)
	a.AttainableFlow = attainable.flow
	a.show(s.router.reduction, attainable.cut)
	return a, nil
}

func (s *search) upgraded(ctx context.Context, p *plan) (*answer, error) {
	a, err := s.costed(p)
	if err != nil {
		return nil, err
	}
	shown := p.cut
	if a.Objective == Manhattan || a.Distance == 0 {
		// No cut proves such a distance, so show what limits the upgraded network.
		after, err := s.router.checkedMaximum(ctx, by(p.increases))
		if err != nil {
			return nil, err
		}
		shown = after.cut
	}
	a.show(s.router.reduction, shown)
	return a, nil
}

// costed returns the answer for a plan, still without a cut.
func (s *search) costed(p *plan) (*answer, error) {
	a, n := s.newAnswer(Upgraded), s.router.Network
	a.PlannedFlow, a.Distance, a.carried = p.flow, p.distance, p.carried
	var err error
	if a.Upgrades, a.TotalCost, err = p.upgrades(n, a.Objective, p.increases); err != nil {
		return nil, err
	}
	if p.fractional != nil {
		a.potentials, a.Stepped = p.fractional.potentials, s.router.stepped
	}
	if a.Stepped {
		if _, a.TotalCostLowerBound, err = p.upgrades(n, a.Objective, p.fractional.increases); err != nil {
			return nil, err
		}
		a.TotalCostLowerBound = min(a.TotalCostLowerBound, a.TotalCost)
	}
	switch a.Objective {
	case Manhattan:
		a.Distance = a.TotalCost
		a.Optimal = !a.Stepped || meets(a.TotalCostLowerBound, a.TotalCost)
	case Chebyshev:
		a.Slivers = p.slivers(a.Upgrades)
	case BottleneckHamming:
	}
	return a, nil
}
