package maxflow

import "context"

// Relieve moves flow off a half, round by other ways, until it carries at most the wanted amount or no way is left.
// It returns what the half still carries. The flow must be balanced, and stays so.
//
// Unlike Route it looks no further than it must: each detour is found by searching from both ends in turn,
// so a short detour or a small enclosed side costs little.
func (f *Flow) Relieve(ctx context.Context, h int32, wanted int64) (int64, error) {
	if f.detours.seen == nil {
		f.detours = detours{seen: make([]int, f.Nodes()), via: make([]int32, f.Nodes())}
	}
	for f.Along(h) > wanted {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		detour := f.findDetour(h)
		if len(detour) == 0 {
			break
		}
		amount := f.Along(h) - wanted
		for _, step := range detour {
			amount = min(amount, f.residual[step])
		}
		for _, step := range detour {
			f.push(step, amount)
		}
		f.push(h, -amount)
	}
	return f.Along(h), nil
}

// AddCapacity changes the limit of one half, which must not fall below the flow along it.
func (f *Flow) AddCapacity(h int32, amount int64) {
	f.limit[h] += amount
	f.residual[h] += amount
}

// Limit returns the most net flow that a half may carry.
func (f *Flow) Limit(h int32) int64 { return f.limit[h] }

// detours is the state of a search from both ends: side 0 runs forwards from a half's tail, side 1 back from its head.
type detours struct {
	search int     // even, and new for each search
	seen   []int   // search plus the side that reached each node
	via    []int32 // the half by which the detour would enter (side 0) or leave (side 1) each node
	queues [2][]int32
	lineup *lineup
}

// firstLook is how many nodes a search visits before it first looks for a wall.
const firstLook = 16

// findDetour returns the halves, in no order, of a path with room from the tail of a half to its head.
func (f *Flow) findDetour(avoid int32) []int32 {
	d := &f.detours
	d.search += 2
	for side, start := range [2]int32{f.To(f.Mate(avoid)), f.To(avoid)} {
		d.queues[side] = append(d.queues[side][:0], start)
		d.seen[start], d.via[start] = d.search+side, NoHalf
	}
	for turn, nextLook := 0, firstLook; ; turn++ {
		if turn == nextLook {
			if nextLook *= 4; f.walledIn(avoid, int32(turn)) {
				return nil
			}
		}
		side := turn & 1
		if turn/2 == len(d.queues[side]) {
			return nil
		}
		for h, end := f.Leaving(d.queues[side][turn/2]); h < end; h++ {
			next, step := f.To(h), h
			if side == 1 {
				step = f.Mate(h)
			}
			switch {
			case d.seen[next] == d.search+side || step == avoid || f.residual[step] == 0:
			case d.seen[next] == d.search+1-side:
				return f.detourThrough(step)
			default:
				d.seen[next], d.via[next] = d.search+side, step
				d.queues[side] = append(d.queues[side], next)
			}
		}
	}
}

func (f *Flow) detourThrough(bridge int32) []int32 {
	via, detour := f.detours.via, []int32{bridge}
	for h := via[f.To(f.Mate(bridge))]; h != NoHalf; h = via[f.To(f.Mate(h))] {
		detour = append(detour, h)
	}
	for h := via[f.To(bridge)]; h != NoHalf; h = via[f.To(h)] {
		detour = append(detour, h)
	}
	return detour
}
