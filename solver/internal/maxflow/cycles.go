package maxflow

import (
	"context"
	"slices"
)

// CancelCycles removes all flow that goes round in a circle. No limit may be negative.
//
// It is a depth-first search along the halves that carry flow. On meeting its own path it cancels that cycle,
// which empties at least one half for good, and backs up to the first half emptied.
func (f *Flow) CancelCycles(ctx context.Context) error {
	const unseen, finished = 0, -1
	depth := make([]int, f.Nodes()) // 1 more than the node's place on the path, or unseen or finished
	next := slices.Clone(f.first)   // the halves before it are empty or lead to finished nodes
	var path []int32
	for start := range int32(f.Nodes()) {
		if depth[start] == unseen {
			path, depth[start] = append(path, start), 1
		}
		for len(path) > 0 {
			node := path[len(path)-1]
			h := next[node]
			switch {
			case h == f.first[node+1]:
				path, depth[node] = path[:len(path)-1], finished
			case f.Along(h) <= 0 || depth[f.To(h)] == finished:
				next[node]++
			case depth[f.To(h)] == unseen:
				path = append(path, f.To(h))
				depth[f.To(h)] = len(path)
			default:
				if err := ctx.Err(); err != nil {
					return err
				}
				from := depth[f.To(h)] - 1
				keep := from + f.cancel(path[from:], next) + 1
				for _, dropped := range path[keep:] {
					depth[dropped] = unseen
				}
				path = path[:keep]
			}
		}
	}
	return nil
}

// cancel empties the cycle that leaves each of its nodes by next, and returns the place of the first half emptied.
func (f *Flow) cancel(cycle, next []int32) (emptied int) {
	for i, node := range cycle {
		if f.Along(next[node]) < f.Along(next[cycle[emptied]]) {
			emptied = i
		}
	}
	amount := f.Along(next[cycle[emptied]])
	for _, node := range cycle {
		f.push(next[node], -amount)
	}
	return emptied
}
