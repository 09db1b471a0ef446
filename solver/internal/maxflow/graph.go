// Package maxflow moves integer flow from nodes that have an excess to nodes that have a deficit.
//
// The caller's directed links are merged into edges: all links between two nodes, in either direction, share one.
// That halves a road network, where most links have an opposite. An edge is stored as two halves, one leaving each end.
package maxflow

import "github.com/rmfsync/rmfsync/solver/internal/cores"

// NoHalf is the half of a loop, which carries nothing.
const NoHalf = -1

// A Graph is the fixed shape on which any number of flows can run.
type Graph struct {
	Tail, Head []int32 // the ends of each link
	Half       []int32 // the half that each link runs along, or NoHalf

	first  []int32 // the halves leaving node v are first[v] up to first[v+1]
	halves []half
}

type half struct {
	head int32
	mate int32 // the same edge's half in the other direction
}

// NewGraph merges the links from tail[i] to head[i] into edges, in time linear in their number. It keeps both slices.
func NewGraph(nodes int, tail, head []int32) *Graph {
	g := &Graph{Tail: tail, Head: head, Half: make([]int32, len(tail)), first: make([]int32, nodes+1)}
	start, links := g.linksByLowerEnd(nodes)

	// opener[v] is the last link that opened an edge to v from a lower node.
	opener := make([]int32, nodes)
	for v := range opener {
		opener[v] = -1
	}
	for low := range int32(nodes) {
		for i := start[low]; i < start[low+1]; i++ {
			if high := links[i].high; opener[high] < start[low] {
				opener[high] = i
				g.first[low+1]++
				g.first[high+1]++
			}
		}
	}
	for v := range nodes {
		g.first[v+1] += g.first[v]
		opener[v] = -1
	}

	g.halves = make([]half, g.first[nodes])
	next := append([]int32(nil), g.first[:nodes]...)
	for low := range int32(nodes) {
		for i := start[low]; i < start[low+1]; i++ {
			link, high := links[i].link, links[i].high
			if opener[high] < start[low] {
				opener[high] = i
				g.halves[next[low]] = half{high, next[high]}
				g.halves[next[high]] = half{low, next[low]}
				next[low]++
				next[high]++
			}
			along := next[high] - 1
			if tail[link] == low {
				along = g.halves[along].mate
			}
			g.Half[link] = along
		}
	}
	return g
}

type sortedLink struct{ link, high int32 }

// linksByLowerEnd is a counting sort: the links whose lower end is v are links[start[v]:start[v+1]]. Loops are left out.
func (g *Graph) linksByLowerEnd(nodes int) (start []int32, links []sortedLink) {
	start = make([]int32, nodes+2)
	for link, tail := range g.Tail {
		if head := g.Head[link]; head != tail {
			start[min(tail, head)+2]++
		}
	}
	for v := range nodes {
		start[v+2] += start[v+1]
	}
	links = make([]sortedLink, start[nodes+1])
	for link, tail := range g.Tail {
		head := g.Head[link]
		if head == tail {
			g.Half[link] = NoHalf
			continue
		}
		next := &start[min(tail, head)+1]
		links[*next] = sortedLink{int32(link), max(tail, head)}
		*next++
	}
	return start, links
}

// Renumber makes node order[i] node i, and returns each node's new number. No flow may be using the graph yet.
func (g *Graph) Renumber(order []int32) (number []int32) {
	number = make([]int32, len(order))
	first, shift := make([]int32, len(order)+1), make([]int32, len(order)) // shift is how far a node's halves move
	for i, node := range order {
		number[node], shift[node] = int32(i), first[i]-g.first[node]
		first[i+1] = g.first[node+1] + shift[node]
	}
	halves := make([]half, len(g.halves))
	cores.Both(len(halves), func() {
		for node, by := range shift {
			for h := g.first[node]; h < g.first[node+1]; h++ {
				along := g.halves[h]
				halves[h+by] = half{number[along.head], along.mate + shift[along.head]}
			}
		}
	}, func() {
		for link, tail := range g.Tail {
			if g.Half[link] != NoHalf {
				g.Half[link] += shift[tail]
			}
			g.Tail[link], g.Head[link] = number[tail], number[g.Head[link]]
		}
	})
	g.first, g.halves = first, halves
	return number
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int { return len(g.first) - 1 }

// Halves returns the number of halves, which is twice that of the edges.
func (g *Graph) Halves() int { return len(g.halves) }

// Leaving returns the range of the halves that leave a node.
func (g *Graph) Leaving(node int32) (first, end int32) { return g.first[node], g.first[node+1] }

// To returns the node that a half leads to.
func (g *Graph) To(h int32) int32 { return g.halves[h].head }

// Mate returns the same edge's half in the other direction.
func (g *Graph) Mate(h int32) int32 { return g.halves[h].mate }

// BreadthFirst returns every node: those joined to the start, nearest first, and then the other parts likewise.
func (g *Graph) BreadthFirst(start int32) []int32 {
	order, seen := make([]int32, 0, g.Nodes()), make([]bool, g.Nodes())
	add := func(node int32) {
		if !seen[node] {
			seen[node] = true
			part := g.Widen(append(order[len(order):], node), seen, g.Nodes()-len(order))
			order = order[:len(order)+len(part)]
		}
	}
	add(start)
	for node := range int32(g.Nodes()) {
		add(node)
	}
	return order
}

// Widen appends and marks the unseen nodes nearest to some seen ones, until it has at least the wanted number.
func (g *Graph) Widen(nodes []int32, seen []bool, wanted int) []int32 {
	for i := 0; i < len(nodes) && len(nodes) < wanted; i++ {
		for _, along := range g.halves[g.first[nodes[i]]:g.first[nodes[i]+1]] {
			if !seen[along.head] {
				seen[along.head] = true
				nodes = append(nodes, along.head)
			}
		}
	}
	return nodes
}
