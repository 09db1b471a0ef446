package maxflow

import "slices"

// Ceiling is the largest capacity. Supplies stay under half of it, so that a capacity cut down to the ceiling is never
// in a minimum cut, and sums over a few dozen halves do not overflow.
const Ceiling = 1 << 58

// The nodes that SetSupply acts on.
const (
	Source = 0
	Target = 1
)

// A Flow is a pseudoflow: it keeps to its limits, but a node may receive more than it sends (an excess) or less
// (a deficit). Limits and supply may change at any time; Route then continues from the flow as it is.
type Flow struct {
	*Graph
	supply   int64
	limit    []int64 // the most net flow along each half; negative if it must run the other way
	residual []int64 // limit less the net flow along each half, never negative
	excess   []int64 // supply plus inflow less outflow at each node
	engine   engine
	detours  detours
}

// NewFlow returns an empty flow with no supply and all limits 0.
func NewFlow(g *Graph) *Flow {
	return &Flow{
		Graph: g, limit: make([]int64, g.Halves()), residual: make([]int64, g.Halves()), excess: make([]int64, g.Nodes()),
	}
}

// Clone returns a flow that starts as f is now.
func (f *Flow) Clone() *Flow {
	return &Flow{
		Graph: f.Graph, supply: f.supply,
		limit: slices.Clone(f.limit), residual: slices.Clone(f.residual), excess: slices.Clone(f.excess),
	}
}

// Reset returns the flow to the state of a new one.
func (f *Flow) Reset() {
	clear(f.limit)
	clear(f.residual)
	clear(f.excess)
	f.supply = 0
}

// Supply returns what the source has to send and the target to take.
func (f *Flow) Supply() int64 { return f.supply }

// SetSupply sets what the source has to send and the target to take.
func (f *Flow) SetSupply(supply int64) {
	f.excess[Source] += supply - f.supply
	f.excess[Target] -= supply - f.supply
	f.supply = supply
}

// SetCapacities lets each link carry anything from 0 to its capacity.
func (f *Flow) SetCapacities(capacity []int64) {
	f.SetLimits(func(limit []int64) {
		for link, h := range f.Half {
			if h != NoHalf {
				limit[h] = min(limit[h]+capacity[link], Ceiling)
			}
		}
	})
}

// SetLimits has fill write the most net flow along each half into a zeroed slice. The limits of an edge's two halves
// must add up to 0 or more. Flow beyond a new limit is taken off, which leaves an excess and a deficit at its ends.
func (f *Flow) SetLimits(fill func(limit []int64)) {
	limit, residual := f.limit, f.residual[:len(f.limit)]
	for h := range limit {
		residual[h] -= limit[h]
		limit[h] = 0
	}
	fill(limit)
	var signs int64
	for h := range limit {
		residual[h] += limit[h]
		signs |= residual[h]
	}
	if signs >= 0 {
		return
	}
	for h, room := range residual {
		if room < 0 {
			f.push(int32(h), room)
		}
	}
}

// push moves an amount along a half.
func (f *Flow) push(h int32, amount int64) {
	along := f.halves[h]
	f.residual[h] -= amount
	f.residual[along.mate] += amount
	f.excess[along.head] += amount
	f.excess[f.halves[along.mate].head] -= amount
}

// Along returns the net flow along a half, which is negative if it runs the other way.
func (f *Flow) Along(h int32) int64 { return f.limit[h] - f.residual[h] }

// Excess returns what a node has left to send, which is negative if it has a deficit.
func (f *Flow) Excess(node int32) int64 { return f.excess[node] }

// Balanced reports whether no node has an excess, which makes the pseudoflow a flow of the whole supply.
func (f *Flow) Balanced() bool {
	return !slices.ContainsFunc(f.excess, func(excess int64) bool { return excess != 0 })
}

// Value returns the supply less every excess. After Route that is the maximum flow, or the supply if that is less.
func (f *Flow) Value() int64 {
	value := f.supply
	for _, excess := range f.excess {
		value -= max(excess, 0)
	}
	return value
}

// Spread shares each edge's flow among its links, filling them to their capacity in order.
func (f *Flow) Spread(capacity []int64) []int64 {
	flows := make([]int64, len(f.Half))
	// The limits serve as the tally of what is left, and are restored.
	for link, h := range f.Half {
		if h != NoHalf {
			flows[link] = min(max(f.Along(h), 0), capacity[link])
			f.limit[h] -= flows[link]
		}
	}
	for link, h := range f.Half {
		if h != NoHalf {
			f.limit[h] += flows[link]
		}
	}
	return flows
}

// SourceSide marks the nodes that an excess can reach. After a Route that fell short of the supply,
// they are the source side of the minimum cut nearest the source.
func (f *Flow) SourceSide() []bool { return f.reach(1) }

// TargetSide marks the nodes that can reach a deficit.
func (f *Flow) TargetSide() []bool { return f.reach(-1) }

func (f *Flow) reach(sign int64) []bool {
	reached := make([]bool, f.Nodes())
	var stack []int32
	for start, excess := range f.excess {
		if excess*sign > 0 && !reached[start] {
			reached[start], stack = true, append(stack, int32(start))
		}
		for len(stack) > 0 {
			node := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for h, end := f.Leaving(node); h < end; h++ {
				along, open := f.halves[h], h
				if sign < 0 {
					open = along.mate
				}
				if !reached[along.head] && f.residual[open] > 0 {
					reached[along.head], stack = true, append(stack, along.head)
				}
			}
		}
	}
	return reached
}
