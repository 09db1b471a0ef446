package mincost

import "github.com/rmfsync/rmfsync/solver/internal/maxflow"

// patientRounds is how many rounds split classes only where they must.
const patientRounds = 12

// A partition puts each node in a class. Classes are only ever split.
type partition struct {
	graph *maxflow.Graph
	of    []int32 // each node's class
	count int
	order []int32 // the nodes breadth first; classes are numbered in this order, so that neighbours get near numbers

	kind, queue []int32 // scratch
}

func newPartition(g *maxflow.Graph) partition {
	n := g.Nodes()
	p := partition{graph: g, of: make([]int32, n), count: 1, kind: make([]int32, n), queue: make([]int32, 0, n)}
	p.order = make([]int32, 0, n)
	seen := make([]bool, n)
	for start := range int32(n) {
		if !seen[start] {
			seen[start] = true
			p.order = p.widen(append(p.order, start), len(p.order), seen, n)
		}
	}
	return p
}

// widen continues a breadth-first search from nodes[from:] until it has at least the wanted number of nodes.
func (p *partition) widen(nodes []int32, from int, seen []bool, wanted int) []int32 {
	for i := from; i < len(nodes) && len(nodes) < wanted; i++ {
		for h, end := p.graph.Leaving(nodes[i]); h < end; h++ {
			if next := p.graph.To(h); !seen[next] {
				seen[next] = true
				nodes = append(nodes, next)
			}
		}
	}
	return nodes
}

// dissolve gives every node a class of its own.
func (p *partition) dissolve() {
	for class, node := range p.order {
		p.of[node] = int32(class)
	}
	p.count = len(p.order)
}

// split divides each class three ways (reached by stuck supply, reaching unmet demand, neither) and then into
// connected parts. It reports whether any class was divided.
func (p *partition) split(flow *maxflow.Flow, round int) bool {
	sourceSide, targetSide := flow.SourceSide(), flow.TargetSide()
	for node, class := range p.of {
		kind := 3 * class
		switch {
		case sourceSide[node]:
			kind++
		case targetSide[node]:
			kind += 2
		}
		p.kind[node] = kind
	}
	if round >= patientRounds {
		p.isolate(flow, 1<<min(round-patientRounds+4, 30))
	}
	before := p.count
	p.connect()
	return p.count > before
}

// isolate gives the nodes nearest to where the flow stuck a kind of their own. A chain of n links would otherwise
// be peeled from its ends in n/2 rounds; doubling the number isolated makes that log n.
func (p *partition) isolate(flow *maxflow.Flow, wanted int) {
	seen, stuck := make([]bool, len(p.of)), p.queue[:0]
	for node := range int32(len(p.of)) {
		if flow.Excess(node) != 0 {
			seen[node] = true
			stuck = append(stuck, node)
		}
	}
	for _, node := range p.widen(stuck, 0, seen, wanted) {
		p.kind[node] = -1 - node
	}
}

// connect makes a class of each connected part of one kind.
func (p *partition) connect() {
	const none = -1
	for node := range p.of {
		p.of[node] = none
	}
	p.count = 0
	for _, start := range p.order {
		if p.of[start] != none {
			continue
		}
		class, kind := int32(p.count), p.kind[start]
		p.count++
		p.of[start] = class
		queue := append(p.queue[:0], start)
		for i := 0; i < len(queue); i++ {
			for h, end := p.graph.Leaving(queue[i]); h < end; h++ {
				if next := p.graph.To(h); p.of[next] == none && p.kind[next] == kind {
					p.of[next] = class
					queue = append(queue, next)
				}
			}
		}
	}
}
