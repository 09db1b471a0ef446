package solver

// The cost curve.
//
// The points are planned in rising order, so each starts from the last one's flow, deciding cut and classes of nodes,
// and costs a fraction of a plan from scratch. The lower and the upper half run side by side.

import (
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/rmfsync/rmfsync/internal/fault"
)

// curveParts is fixed, not the number of cores, so that a curve is the same on every machine.
const curveParts = 2

// curve returns the checked points of the cost curve. The router must hold today's flow, and is left so.
func (s *search) curve(ctx context.Context) ([]CurvePoint, error) {
	end, err := s.curveEnd(ctx)
	if err != nil {
		return nil, err
	}
	points := make([]CurvePoint, s.question.Curve)
	for i := range points {
		points[i].Flow = tidied(s.currentFlow + (end-s.currentFlow)*float64(i)/float64(len(points)-1))
	}
	points[0].Flow, points[len(points)-1].Flow = s.currentFlow, end

	group, ctx := errgroup.WithContext(ctx)
	var parts [curveParts]*search
	for i := range parts {
		q := Question{Objective: s.question.Objective, Upgrades: s.question.Upgrades}.WithDefaults()
		parts[i] = startSearch(q, s.router.clone(), s.today, s.currentFlow)
		group.Go(func() error {
			return parts[i].plot(ctx, points[i*len(points)/curveParts:(i+1)*len(points)/curveParts])
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	for _, part := range parts {
		s.stats.MaxFlows += part.work().MaxFlows
	}
	return points, nil
}

func (s *search) curveEnd(ctx context.Context) (float64, error) {
	stated := s.question.CurveEnd
	switch {
	case s.today == nil:
		return 0, fault.Inputf("today's flow is unlimited, so there is no curve; give one arc of each route a finite capacity")
	case stated > 0 && stated <= s.currentFlow:
		return 0, fault.Inputf("the curve end, %s, is not above today's flow, %s; give a larger one", describe(stated), describe(s.currentFlow))
	}
	s.stats.MaxFlows++
	_, attainable, err := s.router.clone().checkedMaximum(ctx, everything)
	switch {
	case err != nil:
		return 0, err
	case stated > 0:
		return min(stated, attainable), nil
	case attainable == unlimited:
		return 0, fault.Inputf("the bounds allow an unlimited flow, so the curve has no end; " +
			"state one with --curve-end, curve_end or curveEnd")
	}
	return attainable, nil
}

// plot fills in the distance and total cost of points whose flows rise.
func (s *search) plot(ctx context.Context, points []CurvePoint) error {
	for i := range points {
		point := &points[i]
		found, err := s.planFor(ctx, point.Flow)
		if err != nil {
			return err
		}
		found.RequiredFlow = point.Flow
		if err := found.check(s.router.Network, s.question); err != nil {
			return err
		}
		point.Distance, point.TotalCost = found.Distance, found.TotalCost
	}
	return nil
}
