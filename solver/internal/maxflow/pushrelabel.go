package maxflow

import "context"

type engine struct {
	label, current, queue, next []int32
}

func (e *engine) scratch(nodes int) []int32 {
	if e.queue == nil {
		e.queue = make([]int32, 0, nodes)
	}
	return e.queue[:0]
}

// Route moves as much excess to deficits as the limits allow.
func (f *Flow) Route(ctx context.Context) error {
	e := &f.engine
	n := int32(f.Nodes())
	if e.label == nil {
		e.label, e.current = make([]int32, n), make([]int32, n)
		e.next = make([]int32, 0, n)
		e.scratch(int(n))
	}
	label, current, excess, residual, halves, first := e.label, e.current, f.excess, f.residual, f.halves, f.first
	for {
		if err := ctx.Err(); err != nil {
			return err
		}
		active := f.relabelAll()
		if len(active) == 0 {
			return nil
		}
		next := e.next[:0]
		for work := 0; len(active) > 0 && work < int(n)/2; active, next = next, active[:0] {
			for _, v := range active {
				left := excess[v]
				for {
					h, end, below := current[v], first[v+1], label[v]-1
					for ; h < end; h++ {
						to := halves[h]
						if residual[h] == 0 || label[to.head] != below {
							continue
						}
						amount := min(left, residual[h])
						residual[h] -= amount
						residual[to.mate] += amount
						had := excess[to.head]
						excess[to.head] = had + amount
						if had <= 0 && had+amount > 0 {
							next = append(next, to.head)
						}
						if left -= amount; left == 0 {
							break
						}
					}
					if left == 0 {
						current[v] = h
						break
					}
					lowest := n
					for h := first[v]; h < end; h++ {
						if residual[h] > 0 && label[halves[h].head] < lowest {
							lowest, current[v] = label[halves[h].head], h
						}
					}
					work++
					if label[v] = lowest + 1; lowest >= n-1 {
						label[v] = n
						break
					}
				}
				excess[v] = left
			}
		}
		if len(active) == 0 {
			return nil
		}
	}
}

func (f *Flow) relabelAll() []int32 {
	e := &f.engine
	n := int32(f.Nodes())
	queue := e.queue[:0]
	for v := range n {
		e.label[v], e.current[v] = n, f.first[v]
		if f.excess[v] < 0 {
			e.label[v] = 0
			queue = append(queue, v)
		}
	}
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		for _, to := range f.halves[f.first[v]:f.first[v+1]] {
			if e.label[to.head] == n && f.residual[to.mate] > 0 {
				e.label[to.head] = e.label[v] + 1
				queue = append(queue, to.head)
			}
		}
	}
	active := queue[:0]
	for _, v := range queue {
		if f.excess[v] > 0 {
			active = append(active, v)
		}
	}
	return active
}
