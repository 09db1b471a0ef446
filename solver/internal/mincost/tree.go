package mincost

// plantTree builds a first spanning tree, breadth first over the edges that have room towards the root.
func (s *simplex) plantTree() {
	root := int32(len(s.nodes) - 1)
	start, incident := s.incidence()
	const unplanted = -1
	for node := range s.nodes {
		s.nodes[node].parent = unplanted
	}
	s.nodes[root].parent = root
	queue := make([]int32, 0, root)
	for top := range root {
		if s.nodes[top].parent != unplanted {
			continue
		}
		s.addEdge(top, root, 0, direction{}, direction{free: reach})
		s.hang(top, int32(len(s.edges)-1))
		queue = append(queue[:0], top)
		for i := 0; i < len(queue); i++ {
			for _, index := range incident[start[queue[i]]:start[queue[i]+1]] {
				e := &s.edges[index]
				child := e.other(queue[i])
				segment := s.ahead(e, e.leaving(child))
				if slope := s.segments[segment].slope; s.nodes[child].parent == unplanted && slope != forbidden && slope != forbidden.neg() {
					e.segment = segment
					s.hang(child, index)
					queue = append(queue, child)
				}
			}
		}
	}
}

// incidence lists the edges at each node v as incident[start[v]:start[v+1]].
func (s *simplex) incidence() (start, incident []int32) {
	start = make([]int32, len(s.nodes)+2)
	for i := range s.edges {
		start[s.edges[i].from+2]++
		start[s.edges[i].to+2]++
	}
	for node := range s.nodes {
		start[node+2] += start[node+1]
	}
	incident = make([]int32, 2*len(s.edges))
	for i := range s.edges {
		for _, node := range [2]int32{s.edges[i].from, s.edges[i].to} {
			incident[start[node+1]] = int32(i)
			start[node+1]++
		}
	}
	return start, incident
}

// hang makes an edge, in its current segment, the one that leads from a node to its parent.
func (s *simplex) hang(node, index int32) {
	e, n := &s.edges[index], &s.nodes[node]
	n.parent, n.edge, n.rise = e.other(node), index, s.slope(e, e.leaving(node))
}

// refer forgets all potentials, and gives one node potential 0.
func (s *simplex) refer(node int32) {
	s.clock++
	s.summit = node
	s.nodes[node].potential, s.nodes[node].known = Cost{}, s.clock
}

func (s *simplex) potential(node int32) Cost {
	n := &s.nodes[node]
	if n.known != s.clock {
		s.workOut(node)
	}
	return n.potential
}

// workOut climbs from a node to one whose potential is known. The summit climbs twice as fast,
// so the two meet within a few times the node's distance from the reference, without going to the root.
func (s *simplex) workOut(node int32) {
	root := int32(len(s.nodes) - 1)
	trail := s.trail[:0]
	for ; s.nodes[node].known != s.clock; node = s.nodes[node].parent {
		trail = append(trail, node)
		for step := 0; step < 2 && s.summit != root; step++ {
			below := &s.nodes[s.summit]
			s.summit = below.parent
			s.nodes[s.summit].potential, s.nodes[s.summit].known = below.potential.add(below.rise), s.clock
		}
	}
	potential := s.nodes[node].potential
	for i := len(trail) - 1; i >= 0; i-- {
		n := &s.nodes[trail[i]]
		potential = potential.sub(n.rise)
		n.potential, n.known = potential, s.clock
	}
	s.trail = trail
}

// apex returns the lowest common ancestor of two nodes.
func (s *simplex) apex(a, b int32) int32 {
	for ; ; a, b = b, s.nodes[a].parent {
		n := &s.nodes[a]
		if n.visited == s.clock && (n.parent != a || a == b) {
			return a
		}
		n.visited = s.clock
	}
}
