package solver

import (
	"math"
	"slices"
)

// A passage holds something about a node twice: where flow enters it, and where flow leaves.
type passage[T any] struct{ entry, exit T }

// A witness is a flow along each arc, in whole units so that it adds up exactly. It need not balance.
type witness struct {
	flows []int64 // negative against the arc's direction
	gauge gauge
}

// passable returns what can pass through each node.
func passable(n *Network, raise raising) []float64 {
	through := make([]float64, n.NodeCount)
	for node := range through {
		through[node] = unlimited
	}
	for _, node := range n.Closed {
		through[node] = 0
	}
	for _, node := range slices.Concat(n.Sources, n.Targets) {
		through[node] = unlimited
	}
	for i := range n.Junctions {
		j := &n.Junctions[i]
		through[j.Node] = min(through[j.Node], j.Capacity+raise(len(n.Arcs)+i, &j.Figures))
	}
	return through
}

// delivered returns a flow that the raised network certainly carries: what the witness brings to the targets,
// less all that it puts on an element beyond its capacity, and all that a node sends without having received it.
func delivered(n *Network, raise raising, w witness) float64 {
	var total sum
	limit := func(units int64, capacity float64) {
		if beyond := w.gauge.amount(units) - capacity*(1+tolerance); beyond > 0 {
			total.add(-beyond)
		}
	}
	loads := make([]passage[int64], n.NodeCount)
	for i := range n.Arcs {
		units := w.flows[i]
		if units == 0 {
			continue
		}
		arc := &n.Arcs[i]
		from, to := &loads[arc.From], &loads[arc.To]
		if units < 0 && arc.TwoWay {
			units, from, to = -units, to, from
		}
		from.exit += units
		to.entry += units
		if units|from.exit|to.entry < 0 { // against a one-way arc, or an overflow
			return 0
		}
		limit(units, arc.Capacity+raise(i, &arc.Figures))
	}
	for _, node := range n.Sources {
		loads[node].entry = loads[node].exit
	}
	through := passable(n, raise)
	for _, node := range n.Targets {
		total.add(min(w.gauge.amount(loads[node].entry), through[node]) - w.gauge.amount(loads[node].exit))
		loads[node] = passage[int64]{}
	}
	for node, load := range loads {
		if load.exit > 0 {
			limit(max(load.exit-load.entry, 0), 0)
			limit(min(load.exit, load.entry), through[node])
		}
	}
	return total.value()
}

// crossingElements returns the elements that lead out of the source side,
// and whether they are all that joins the sources to the targets.
func crossingElements(n *Network, sourceSide []passage[bool]) (crossing []int, separates bool) {
	if len(sourceSide) != n.NodeCount ||
		slices.ContainsFunc(n.Sources, func(node int) bool { return !sourceSide[node].entry }) ||
		slices.ContainsFunc(n.Targets, func(node int) bool { return sourceSide[node].exit }) {
		return nil, false
	}
	for i := range n.Arcs {
		arc := &n.Arcs[i]
		from, to := sourceSide[arc.From], sourceSide[arc.To]
		if from.exit && !to.entry || arc.TwoWay && to.exit && !from.entry {
			crossing = append(crossing, i)
		}
	}
	// With every junction at 1, what can pass is 0 for a closed node and unlimited for an ordinary one.
	through := passable(n, func(int, *Figures) float64 { return 1 })
	for i := range n.Junctions {
		node := n.Junctions[i].Node
		if through[node] > 0 && sourceSide[node] == (passage[bool]{true, false}) {
			crossing = append(crossing, len(n.Arcs)+i)
		}
		through[node] = 0
	}
	for node, side := range sourceSide {
		if side.entry && !side.exit && through[node] > 0 {
			return nil, false
		}
	}
	return crossing, true
}

// cutCapacity returns the most that the raised network can carry, as far as a cut shows.
func cutCapacity(n *Network, sourceSide []passage[bool], raise raising) float64 {
	crossing, separates := crossingElements(n, sourceSide)
	if !separates {
		return unlimited
	}
	var capacity sum
	for _, element := range crossing {
		f := n.figuresOf(element)
		capacity.add(f.Capacity + raise(element, f))
	}
	return capacity.value()
}

// priceOfFlow returns the least rise in potential from a source to a target.
func priceOfFlow(n *Network, potentials []passage[float64]) float64 {
	start, end := -unlimited, unlimited
	for _, node := range n.Sources {
		start = max(start, potentials[node].entry)
	}
	for _, node := range n.Targets {
		end = min(end, potentials[node].exit)
	}
	return end - start
}

// leastCost returns what any plan for a flow must cost, as far as some potentials show, and the rounding error in that.
//
// Each unit of flow rises in potential by the price of flow, and does so along elements. An element gives its rise for
// free up to its capacity, and at a profit within its room if the rise is above its weight. The rest has to be paid.
func leastCost(n *Network, room raising, flow float64, potentials []passage[float64]) (least, doubt float64) {
	if len(potentials) != n.NodeCount {
		return 0, 0
	}
	price := priceOfFlow(n, potentials)
	var total sum
	total.add(price * flow)
	credit := func(from, to float64, element int, f *Figures) {
		rise := to - from
		if rise <= 0 {
			return
		}
		total.add(-rise * min(f.Capacity, flow)) // no flow needs more of one element than its whole value
		if profit := rise - f.Weight - noise*(math.Abs(from)+math.Abs(to)); profit > 0 {
			total.add(-profit * min(room(element, f), flow))
		}
	}
	for i := range n.Arcs {
		arc := &n.Arcs[i]
		from, to := potentials[arc.From], potentials[arc.To]
		credit(from.exit, to.entry, i, &arc.Figures)
		if arc.TwoWay {
			credit(to.exit, from.entry, i, &arc.Figures)
		}
	}
	through := passable(n, everything)
	for i := range n.Junctions {
		if j := &n.Junctions[i]; through[j.Node] > 0 {
			credit(potentials[j.Node].entry, potentials[j.Node].exit, len(n.Arcs)+i, &j.Figures)
			through[j.Node] = 0
		}
	}
	for node, potential := range potentials {
		if through[node] > 0 {
			total.add(-max(potential.exit-potential.entry, 0) * flow)
		}
	}
	return total.value(), 10 * tolerance * math.Abs(price) * flow
}

// hasUnlimitedRoute reports whether some route from a source to a target has no limit.
func hasUnlimitedRoute(n *Network, raise raising) bool {
	next := make([][]int, n.NodeCount)
	for i := range n.Arcs {
		if arc := &n.Arcs[i]; arc.Capacity+raise(i, &arc.Figures) == unlimited {
			next[arc.From] = append(next[arc.From], arc.To)
			if arc.TwoWay {
				next[arc.To] = append(next[arc.To], arc.From)
			}
		}
	}
	through, passed := passable(n, raise), make([]bool, n.NodeCount)
	for queue := slices.Clone(n.Sources); len(queue) > 0; queue = queue[1:] {
		if node := queue[0]; !passed[node] && through[node] == unlimited {
			passed[node] = true
			queue = append(queue, next[node]...)
		}
	}
	return slices.ContainsFunc(n.Targets, func(node int) bool { return passed[node] })
}
