// Package mincost finds the cheapest flow through links that are free up to one capacity and paid for beyond it.
//
// # Terms
//
// Each node has a potential, and a link's tension is its head's potential less its tail's. A flow is the cheapest
// exactly when some potentials explain it: a link is empty under negative tension, uses all its free part under
// positive tension, starts on its paid part when the tension equals its cost, and is full above that.
//
// # Refining a partition
//
// General solvers are slow here because nearly all links are free, but for the same reason nearly all nodes share
// a few potentials. So the nodes are kept in classes of one potential each, at first a single class, and each round
//
//  1. contracts the classes and solves that small problem exactly (contract.go, simplex.go), which gives potentials;
//  2. holds every link to what its tension allows, and continues one maximum flow under those limits;
//  3. stops if all the supply got through, and otherwise splits the classes where it stuck (partition.go).
//
// The nodes that stuck supply can reach cannot be a union of classes, or the small problem would have seen the
// shortage. So each round splits a class, and with every node in a class of its own, step 1 solves the whole problem.
//
// A round costs one continued maximum flow and a few passes over the links. Road networks take about ten rounds
// and end with about a hundred classes.
package mincost

import (
	"context"
	"errors"

	"github.com/rmfsync/rmfsync/solver/internal/maxflow"
)

var errStuck = errors.New("the cheapest flow cannot be refined any further; this is a bug in the solver")

// A Link carries up to Free for nothing, and up to Paid more at a positive Cost for each unit.
// Free and Paid add up to at most [maxflow.Ceiling].
type Link struct {
	Free, Paid int64
	Cost       Cost
}

// A Solver keeps its classes and its flow, so a second problem on the same graph takes fewer rounds.
type Solver struct {
	MaxFlows int // continued so far

	flow      *maxflow.Flow
	links     []Link
	classes   partition
	potential []Cost // of each class
	simplex   simplex
}

// New returns a solver that starts from the given flow and takes it over. Any flow will do;
// a maximum flow through the free parts saves the first round's work.
func New(start *maxflow.Flow) *Solver {
	return &Solver{flow: start, classes: newPartition(start.Graph)}
}

// Solve returns each link's share of the cheapest flow. The feasible flow is any balanced one of the wanted value.
func (s *Solver) Solve(ctx context.Context, links []Link, feasible *maxflow.Flow) ([]int64, error) {
	s.links = links
	s.flow.SetSupply(feasible.Supply())
	for round := 0; ; round++ {
		if !s.contract(feasible) {
			s.classes.dissolve()
			continue
		}
		var err error
		if s.potential, err = s.simplex.solve(ctx); err != nil {
			return nil, err
		}
		s.flow.SetLimits(s.fillLimits)
		s.MaxFlows++
		if err := s.flow.Route(ctx); err != nil {
			return nil, err
		}
		if s.flow.Balanced() {
			return s.spread(), nil
		}
		if !s.classes.split(s.flow, round) {
			return nil, errStuck
		}
	}
}

// Potential returns a node's potential above the source's, which proves the last flow the cheapest.
func (s *Solver) Potential(node int32) Cost {
	return s.potential[s.classes.of[node]].sub(s.potential[s.classes.of[maxflow.Source]])
}

// allowed returns the least and the most that a link may carry under its tension.
func (s *Solver) allowed(link int) (least, most int64) {
	l := &s.links[link]
	tail, head := s.classes.of[s.flow.Tail[link]], s.classes.of[s.flow.Head[link]]
	if tail == head {
		return 0, l.Free
	}
	switch tension := s.potential[head].sub(s.potential[tail]); {
	case tension.negative():
		return 0, 0
	case tension == Cost{}:
		return 0, l.Free
	case tension.less(l.Cost):
		return l.Free, l.Free
	case tension == l.Cost:
		return l.Free, l.Free + l.Paid
	}
	return l.Free + l.Paid, l.Free + l.Paid
}

func (s *Solver) fillLimits(limit []int64) {
	for link, h := range s.flow.Half {
		if h == maxflow.NoHalf {
			continue
		}
		least, most := s.allowed(link)
		limit[h] = min(limit[h]+most, maxflow.Ceiling)
		if least > 0 {
			limit[s.flow.Mate(h)] -= least
		}
	}
}

// spread shares each edge's flow among its links: each gets the least it may carry, and the rest fills them in order.
func (s *Solver) spread() []int64 {
	rest := make([]int64, s.flow.Halves())
	for h := range rest {
		// The mate's limit is negative by as much as the links must carry.
		rest[h] = max(s.flow.Along(int32(h)), 0) + min(s.flow.Limit(s.flow.Mate(int32(h))), 0)
	}
	flows := make([]int64, len(s.links))
	for link, h := range s.flow.Half {
		if h != maxflow.NoHalf {
			least, most := s.allowed(link)
			extra := min(rest[h], most-least)
			flows[link] = least + extra
			rest[h] -= extra
		}
	}
	return flows
}
