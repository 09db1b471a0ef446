package mincost

import (
	"slices"

	"github.com/rmfsync/rmfsync/solver/internal/maxflow"
)

// reach bounds the capacity and the flow between two classes, so that their sums do not overflow.
const reach = 8 * maxflow.Ceiling

// A piece is the paid part of a link between two classes.
type piece struct {
	length int64
	slope  Cost
}

// contract loads the simplex with one node for each class and one edge for each pair of neighbouring classes, carrying
// what the feasible flow does. It fails if that flow passes between two classes so often that the sum would overflow.
func (s *Solver) contract(feasible *maxflow.Flow) bool {
	g, class := s.flow.Graph, s.classes.of
	var tail, head, links []int32
	for link, from := range g.Tail {
		if from, to := class[from], class[g.Head[link]]; from != to && s.links[link].Free+s.links[link].Paid > 0 {
			tail, head, links = append(tail, from), append(head, to), append(links, int32(link))
		}
	}
	small := maxflow.NewGraph(s.classes.count, tail, head)

	// For each half of the small graph: its free capacity, its flow, and its paid pieces from start[h] to start[h+1].
	free, flow := make([]int64, small.Halves()), make([]int64, small.Halves())
	start := make([]int32, small.Halves()+2)
	counted := make([]bool, g.Halves())
	for i, link := range links {
		h, original := small.Half[i], g.Half[link]
		free[h] = min(free[h]+s.links[link].Free, reach)
		if s.links[link].Paid > 0 {
			start[h+2]++
		}
		if !counted[original] {
			counted[original] = true
			if flow[h] += max(feasible.Along(original), 0); flow[h] >= reach {
				return false
			}
		}
	}
	for h := range small.Halves() {
		start[h+2] += start[h+1]
	}
	pieces := make([]piece, start[small.Halves()+1])
	for i, link := range links {
		if l, next := &s.links[link], &start[small.Half[i]+1]; l.Paid > 0 {
			pieces[*next] = piece{l.Paid, l.Cost}
			*next++
		}
	}

	offer := func(h int32) direction {
		return cheapestFirst(free[h], pieces[start[h]:start[h+1]], max(flow[h], feasible.Supply()))
	}
	s.simplex.reset(small.Nodes())
	for from := range int32(small.Nodes()) {
		for h, end := small.Leaving(from); h < end; h++ {
			if to, mate := small.To(h), small.Mate(h); from < to {
				s.simplex.addEdge(from, to, flow[h]-flow[mate], offer(mate), offer(h))
			}
		}
	}
	return true
}

// A direction is what an edge offers one way: a free capacity, then paid pieces, cheapest first.
type direction struct {
	free   int64
	pieces []piece
	total  int64
}

// cheapestFirst sorts the pieces, and keeps only enough to exceed the most flow that the edge can need.
func cheapestFirst(free int64, pieces []piece, most int64) direction {
	if free <= most {
		slices.SortFunc(pieces, func(a, b piece) int { return a.slope.compare(b.slope) })
	}
	total, kept := free, 0
	for ; kept < len(pieces) && total <= most; kept++ {
		total += pieces[kept].length
	}
	return direction{free, pieces[:kept], total}
}
