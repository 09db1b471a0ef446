package solver

import (
	"math"
	"slices"
)

// A cut separates the sources from the targets.
type cut struct {
	net        *Network
	sourceSide []bool // of each vertex
	elements   []int  // those that lead out of the source side, ascending
}

func (r *reduction) cutAround(sourceSide []bool) *cut {
	c := &cut{net: r.Network, sourceSide: sourceSide}
	head := r.graph.Head
	for link, tail := range r.graph.Tail {
		if sourceSide[tail] && !sourceSide[head[link]] {
			c.elements = append(c.elements, r.owner(link))
		}
	}
	if len(r.twoWay) > 0 {
		slices.Sort(c.elements)
	}
	return c
}

// sides returns a cut in the network's own terms. No cut has no sides.
func (r *reduction) sides(c *cut) []passage[bool] {
	if c == nil {
		return nil
	}
	return atNodes(r, func(vertex int32) bool { return c.sourceSide[vertex] })
}

func (c *cut) capacity(raise raising) float64 {
	var total sum
	for _, element := range c.elements {
		f := c.net.figuresOf(element)
		total.add(f.Capacity)
		total.add(raise(element, f))
	}
	return total.value()
}

// leastDistance returns the least distance at which this one cut carries a flow, if its bounds allow that at all.
func (c *cut) leastDistance(objective Objective, flow float64) (distance float64, possible bool) {
	if !meets(c.capacity(everything), flow) {
		return 0, false
	}
	if objective == BottleneckHamming {
		return c.bisect(objective, flow*(1-tolerance)), true
	}
	if !slices.ContainsFunc(c.elements, func(element int) bool { return c.net.figuresOf(element).stepped() }) {
		return c.fill(flow, 0), true
	}
	// Bisection says which steps are needed. The distance is what the dearest costs, or what the rest must then cost.
	rough := c.bisect(Chebyshev, flow*(1-tolerance))
	for _, element := range c.elements {
		if f := c.net.figuresOf(element); f.stepped() && f.Weight > 0 {
			distance = max(distance, tidied(f.Weight*f.room(Chebyshev, rough)))
		}
	}
	distance = c.fill(flow, distance)
	if !meets(flow, c.capacity(within(Chebyshev, justBelow(Chebyshev, distance)))) {
		return c.bisect(Chebyshev, flow), true // a further step lay within the tolerance
	}
	return distance, true
}

// fill raises the Chebyshev distance from a lower bound until the elements without steps make up the flow.
// The capacity is concave in the distance, so Newton's method lands on the answer from below in a few passes.
func (c *cut) fill(flow, distance float64) float64 {
	for !meets(c.capacity(within(Chebyshev, distance)), flow) {
		var missing, slope sum
		missing.add(flow)
		lastBound := 0.0 // the distance at which nothing rises any more
		for _, element := range c.elements {
			f := c.net.figuresOf(element)
			missing.add(-f.Capacity)
			if f.Step == 0 && f.Weight*f.Bound > distance {
				slope.add(1 / f.Weight)
				lastBound = max(lastBound, f.Weight*f.Bound)
			} else {
				missing.add(-f.room(Chebyshev, distance))
			}
		}
		next := tidy(min(missing.value()/slope.value(), lastBound), flow*noise/2/slope.value())
		if !(next > distance) { // the step is lost in rounding
			return c.bisect(Chebyshev, flow*(1-tolerance))
		}
		distance = next
	}
	return distance
}

// bisect returns the least float at which the cut carries at least a flow.
func (c *cut) bisect(objective Objective, flow float64) float64 {
	enough := func(distance float64) bool { return c.capacity(within(objective, distance)) >= flow }
	if enough(0) {
		return 0
	}
	low, high := 0.0, unlimited
	for middle := midway(low, high); middle != low; middle = midway(low, high) {
		if enough(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// justBelow returns the nearest distance that counts as smaller.
func justBelow(objective Objective, distance float64) float64 {
	if objective == BottleneckHamming {
		return math.Nextafter(distance, 0)
	}
	return distance * (1 - 1e-9)
}
