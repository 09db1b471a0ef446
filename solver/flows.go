package solver

import "context"

// flows returns a flow of the planned amount through the upgraded network: balanced, free of cycles, and checked.
// There is none unless it was asked for, nor for an infeasible or unlimited answer.
func (s *search) flows(ctx context.Context, found *answer) ([]float64, error) {
	if !s.question.Flows || found.Status == Infeasible || found.PlannedFlow == unlimited {
		return nil, nil
	}
	r := s.router
	flows := make([]float64, len(r.Arcs))
	if found.PlannedFlow == 0 {
		return flows, nil
	}
	raise := by(increasesOf(r.Network, found.Upgrades))
	if err := r.route(ctx, raise, found.PlannedFlow); err != nil {
		return nil, err
	}
	if err := r.settle(ctx, found.PlannedFlow); err != nil {
		return nil, err
	}
	if err := r.flow.CancelCycles(ctx); err != nil {
		return nil, err
	}
	carried := r.witness()
	for arc := range flows {
		units := carried.flows[arc]
		amount := tidy(r.gauge.amount(max(units, -units)), found.PlannedFlow*noise)
		switch {
		case amount < found.PlannedFlow*noise:
		case units < 0:
			flows[arc] = -amount
		default:
			flows[arc] = amount
		}
	}
	return flows, checkDelivery(r.Network, raise, found.PlannedFlow, carried)
}
