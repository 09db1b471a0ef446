package maxflow

// Push-relabel (Goldberg and Tarjan), from any number of excesses to any number of deficits.
//
// A node's label is a lower bound on its distance to a deficit over halves that have room. Excess moves only downhill,
// one label at a time, and a node that cannot pass its excess on is relabelled higher. Invariants: no half with room
// drops by more than one label, and a node that once could not reach a deficit never can again, so it is left out.
//
// Work goes in rounds. A breadth-first search makes all labels exact. One sweep from the farthest node inwards then
// moves excess all the way down, gathering it as it goes. What is left is served first in, first out, until relabelling
// has touched a quarter as many nodes as the search did. The worst case is O(n²m); a road network takes about five
// rounds, each linear in its size.
//
// Excess that cannot get through stays where it stuck. The value and the minimum cut can be read off as they are, and
// the next Route, under wider limits, starts with it close to the cut.
//
// Two rivals were measured on the same graphs. Incremental breadth-first search was about three times slower throughout.
// Highest-label pseudoflow was several times faster at a first flow across a large grid, but slower on road networks,
// and up to twice as slow over the many continued flows of a cheapest plan.

import "context"

// unreached is the label of a node that cannot reach a deficit. It is one bit, which lets the inner loops avoid branches.
const unreached = 1 << 30

// denseDegree is the mean number of neighbours from which a graph counts as dense.
const denseDegree = 16

type engine struct {
	label        []int32
	live         []int32 // the nodes that the last search reached, nearest first
	active, next []int32 // the nodes with excess to serve in this pass, and in the next
}

// Route moves as much excess to deficits as the limits allow.
func (f *Flow) Route(ctx context.Context) error {
	e := &f.engine
	if e.label == nil {
		e.label, e.live = make([]int32, f.Nodes()), make([]int32, f.Nodes()+1) // extendLevel writes one past the end
	}
	e.live = e.live[:0]
	for node := range int32(f.Nodes()) {
		e.live = append(e.live, node)
	}
	for {
		if err := ctx.Err(); err != nil {
			return err
		}
		f.relabelAll()
		budget := len(e.live)/4 + 1
		for budget -= f.sweep(); len(e.active) > 0 && budget > 0; e.active, e.next = e.next, e.active[:0] {
			for _, node := range e.active {
				budget -= f.discharge(node)
			}
		}
		if len(e.active) == 0 {
			return nil
		}
	}
}

// relabelAll sets each live node's label to its distance from a deficit, and forgets those that have none.
func (f *Flow) relabelAll() {
	e := &f.engine
	candidates, queue := len(e.live), e.live[:0]
	for _, node := range e.live {
		e.label[node] = unreached
		if f.excess[node] < 0 {
			e.label[node], queue = 0, append(queue, node)
		}
	}
	dense := f.Halves() > denseDegree*f.Nodes()
	for first, distance := 0, int32(1); first < len(queue) && len(queue) < candidates; distance++ {
		level := queue[first:]
		first = len(queue)
		if dense && 4*len(level) > candidates-len(queue) {
			queue = f.joinLevel(queue, distance)
		} else {
			queue = f.extendLevel(queue, level, distance)
		}
	}
	e.live = queue
}

// extendLevel labels and queues the unreached nodes that have room towards a level.
func (f *Flow) extendLevel(queue, level []int32, distance int32) []int32 {
	label, residual, count := f.engine.label, f.residual, len(queue)
	queue = queue[:cap(queue)]
	for _, node := range level {
		for _, along := range f.halves[f.first[node]:f.first[node+1]] {
			// found is 0 or 1. A branch here would be unpredictable, and costs a quarter of the whole flow.
			old := label[along.head]
			found := isPositive(residual[along.mate]) & (old >> 30)
			label[along.head] = old + (distance-old)&-found
			queue[count] = along.head
			count += int(found)
		}
	}
	return queue[:count]
}

// joinLevel does the same from the other end: each unreached node looks for one neighbour in the last level.
// In a dense graph it finds one at once.
func (f *Flow) joinLevel(queue []int32, distance int32) []int32 {
	label := f.engine.label
	for node := range int32(len(label)) {
		for h, end := f.Leaving(node); h < end && label[node] == unreached; h++ {
			if label[f.halves[h].head] == distance-1 && f.residual[h] > 0 {
				label[node], queue = distance, append(queue, node)
			}
		}
	}
	return queue
}

// isPositive is 1 for a positive amount and 0 for none.
func isPositive(amount int64) int32 { return int32(uint64(-amount) >> 63) }

// sweep discharges the live nodes, farthest first, and lists those that have excess again. It returns the relabels.
func (f *Flow) sweep() (relabels int) {
	e := &f.engine
	for i := len(e.live) - 1; i >= 0; i-- {
		if node := e.live[i]; f.excess[node] > 0 {
			relabels += f.discharge(node)
			e.next = e.next[:0]
		}
	}
	e.active = e.active[:0]
	for i := len(e.live) - 1; i >= 0; i-- {
		if node := e.live[i]; f.excess[node] > 0 && e.label[node] != unreached {
			e.active = append(e.active, node)
		}
	}
	return relabels
}

// discharge pushes a node's excess downhill, relabelling it until all is gone or it is cut off. It returns the relabels.
func (f *Flow) discharge(node int32) (relabels int) {
	label, excess := f.engine.label, f.excess
	halves := f.halves[f.first[node]:f.first[node+1]]
	residual := f.residual[f.first[node]:][:len(halves)]
	for left := excess[node]; ; relabels++ {
		downhill, lowest := label[node]-1, int32(unreached)
		for i, along := range halves {
			if beyond := label[along.head] | (1-isPositive(residual[i]))*unreached; beyond != downhill {
				lowest = min(lowest, beyond)
				continue
			}
			amount, had := min(left, residual[i]), excess[along.head]
			residual[i] -= amount
			f.residual[along.mate] += amount
			excess[along.head] = had + amount
			if had <= 0 && had+amount > 0 {
				f.engine.next = append(f.engine.next, along.head)
			}
			if left -= amount; left == 0 {
				excess[node] = 0
				return relabels
			}
		}
		if label[node] = lowest + 1; int(lowest) >= len(label)-1 {
			label[node], excess[node] = unreached, left
			return relabels + 1
		}
	}
}
