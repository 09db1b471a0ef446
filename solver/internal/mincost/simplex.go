package mincost

// The network simplex method for convex, piecewise linear costs.
//
// Each edge's cost is a run of segments of rising slope. A spanning tree fixes the potentials: across a tree edge they
// differ by the slope of its current segment. An edge outside the tree is worth using if its tension is above the slope
// just beyond its flow, or below the slope just before. A pivot (pivot.go) then pushes flow round the cycle that the
// edge closes, through as many segments as pay, so a long chain of raisable links takes one pivot and not one for each.
//
// The start is any feasible flow, so there are no artificial costs. The root is an extra node that flow can enter
// but never leave. Invariant: every tree edge's current segment has room towards the root, which prevents cycling.
//
// Potentials are worked out only when asked for, relative to a node near the edges being examined. A pivot thus costs
// about the length of its cycle plus one block of edges, however deep the tree is.

import (
	"context"
	"math"
)

type simplex struct {
	edges    []edge
	segments []segment
	nodes    []treeNode // the last is the root

	clock  int   // rises with every change of the tree
	summit int32 // the highest ancestor of the reference node whose potential is known
	trail  []int32
	cycle  []traversal
	events eventHeap
}

// An edge's flow lies in segments[segment], ends included. Its first and last segments are forbidden.
type edge struct {
	from, to      int32
	segment       int32
	flow          int64
	before, after Cost // the slopes just below and just above the flow
}

// A segment runs from its start to the start of the next.
type segment struct {
	start int64
	slope Cost
}

type treeNode struct {
	parent, edge int32
	rise         Cost // the parent's potential less this node's
	potential    Cost // valid if known equals the clock
	known        int
	visited      int // the clock at which a search for a cycle passed
}

func (s *simplex) reset(nodes int) {
	s.edges, s.segments = s.edges[:0], s.segments[:0]
	s.nodes = append(s.nodes[:0], make([]treeNode, nodes+1)...)
}

func (s *simplex) addEdge(from, to int32, flow int64, back, forth direction) {
	e := edge{from: from, to: to, segment: int32(len(s.segments)) + 1, flow: flow}
	s.segments = append(s.segments, segment{slope: forbidden.neg()})
	at := -back.total
	extend := func(length int64, slope Cost) {
		if length > 0 {
			s.segments = append(s.segments, segment{at, slope})
			at += length
		}
	}
	for i := len(back.pieces) - 1; i >= 0; i-- {
		extend(back.pieces[i].length, back.pieces[i].slope.neg())
	}
	extend(back.free+forth.free, Cost{})
	for _, piece := range forth.pieces {
		extend(piece.length, piece.slope)
	}
	s.segments = append(s.segments, segment{at, forbidden})
	for s.segments[e.segment+1].start < flow {
		e.segment++
	}
	s.noteSlopes(&e)
	s.edges = append(s.edges, e)
}

// ahead returns the segment that an edge's flow moves through if it rises (sign 1) or falls (sign -1).
func (s *simplex) ahead(e *edge, sign int32) int32 {
	if s.distance(e, sign) == 0 {
		return e.segment + sign
	}
	return e.segment
}

// distance returns how far an edge's flow can rise or fall within its current segment.
func (s *simplex) distance(e *edge, sign int32) int64 {
	if sign > 0 {
		return s.segments[e.segment+1].start - e.flow
	}
	return e.flow - s.segments[e.segment].start
}

func (s *simplex) noteSlopes(e *edge) {
	e.before, e.after = s.segments[s.ahead(e, -1)].slope, s.segments[s.ahead(e, 1)].slope
}

// leaving returns the sign of a flow that leaves a node by an edge.
func (e *edge) leaving(node int32) int32 {
	if e.from == node {
		return 1
	}
	return -1
}

func (e *edge) other(node int32) int32 { return e.from ^ e.to ^ node }

// slope returns the cost of a unit that moves through an edge's current segment with the given sign.
func (s *simplex) slope(e *edge, sign int32) Cost {
	if sign < 0 {
		return s.segments[e.segment].slope.neg()
	}
	return s.segments[e.segment].slope
}

// solve makes the flow the cheapest and returns the potentials that prove it.
func (s *simplex) solve(ctx context.Context) ([]Cost, error) {
	priced := len(s.edges) // the edges to the root come after these, and never enter
	s.plantTree()
	block := max(int(math.Sqrt(float64(priced)))/4, 8)
	for next, clean := 0, 0; clean < priced; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		end := min(next+block, priced)
		if clean == 0 {
			s.refer(s.edges[next].from)
		}
		clean += end - next
		if entering, sign, gain := s.bestEdge(next, end); sign != 0 {
			s.pivot(entering, sign, gain)
			clean = 0
		}
		next = end % priced
	}
	s.refer(0)
	potentials := make([]Cost, len(s.nodes)-1)
	for node := range potentials {
		potentials[node] = s.potential(int32(node))
	}
	return potentials, nil
}

// bestEdge returns the edge in a range that gains most for each unit, and which way; the sign is 0 if none gains.
func (s *simplex) bestEdge(first, end int) (best, sign int32, gain Cost) {
	for i := first; i < end; i++ {
		e := &s.edges[i]
		tension := s.potential(e.to).sub(s.potential(e.from))
		if rising := tension.sub(e.after); gain.less(rising) {
			best, sign, gain = int32(i), 1, rising
		} else if falling := e.before.sub(tension); gain.less(falling) {
			best, sign, gain = int32(i), -1, falling
		}
	}
	return best, sign, gain
}
