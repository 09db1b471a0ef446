package netfile

import (
	"cmp"
	"hash/maphash"
	"slices"
	"strconv"
	"strings"
)

const arenaBlock = 64 << 10

// An arena copies ids out of the lines that were read into large blocks, which costs no allocation for each.
type arena struct{ block strings.Builder }

// keep returns a lasting copy of the parts, joined.
func (a *arena) keep(parts ...string) string {
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	if a.block.Cap()-a.block.Len() < size {
		a.block.Reset()
		a.block.Grow(max(size, arenaBlock))
	}
	for _, part := range parts {
		a.block.WriteString(part)
	}
	return a.block.String()[a.block.Len()-size:]
}

var idSeed = maphash.MakeSeed()

// An idIndex finds an id's position in a list that its caller keeps. It is a hash table with linear probing,
// a third the size of a map and free of pointers, which at ten million ids decides both time and memory.
type idIndex struct {
	slots []idSlot // a power of two of them, at most three quarters used
	used  int
}

type idSlot struct {
	hash  uint32
	after int32 // the position plus 1; 0 marks a free slot
}

func hashID(id string) uint32 { return uint32(maphash.String(idSeed, id) >> 32) }

func (x *idIndex) find(id string, ids []string) (position int, known bool) {
	if x.used == 0 {
		return 0, false
	}
	slot := x.slot(id, hashID(id), ids)
	return int(slot.after) - 1, slot.after != 0
}

// intern returns the id's position. That of a new id is len(ids), where the caller must put it.
func (x *idIndex) intern(id string, ids []string) (position int, isNew bool) {
	if 4*x.used >= 3*len(x.slots) {
		x.grow()
	}
	hash := hashID(id)
	slot := x.slot(id, hash, ids)
	if isNew = slot.after == 0; isNew {
		*slot = idSlot{hash, int32(len(ids) + 1)}
		x.used++
	}
	return int(slot.after) - 1, isNew
}

// slot returns the slot that holds the id, or else the free one where it belongs.
func (x *idIndex) slot(id string, hash uint32, ids []string) *idSlot {
	mask := len(x.slots) - 1
	for i := int(hash) & mask; ; i = (i + 1) & mask {
		if slot := &x.slots[i]; slot.after == 0 || (slot.hash == hash && ids[slot.after-1] == id) {
			return slot
		}
	}
}

func (x *idIndex) grow() {
	old := x.slots
	x.slots = make([]idSlot, max(1024, 2*len(old)))
	mask := len(x.slots) - 1
	for _, slot := range old {
		if slot.after != 0 {
			i := int(slot.hash) & mask
			for x.slots[i].after != 0 {
				i = (i + 1) & mask
			}
			x.slots[i] = slot
		}
	}
}

// makeUpIDs names each arc after its ends. Arcs that would share a name are ranked by all that is known of them,
// and the later ones are numbered, so no id depends on the order of rows.
func (a *arcReader) makeUpIDs() {
	ids, nodeIDs := a.builder.ArcIDs, a.builder.NodeIDs
	rivals := map[string][]int{}
	for i := range a.builder.Arcs {
		arc := &a.builder.Arcs[i]
		ids[i] = a.texts.keep(nodeIDs[arc.From], "_", nodeIDs[arc.To])
		if first, isNew := a.arcIndex.intern(ids[i], ids[:i]); !isNew {
			if rivals[ids[i]] == nil {
				rivals[ids[i]] = []int{first}
			}
			rivals[ids[i]] = append(rivals[ids[i]], i)
		}
	}
	if len(rivals) == 0 {
		return
	}
	plain := slices.Clone(ids) // the index must go on seeing the names that it was given
	for name, arcs := range rivals {
		slices.SortFunc(arcs, a.compareArcs)
		number := 1
		for _, arc := range arcs[1:] {
			for taken := true; taken; _, taken = a.arcIndex.find(ids[arc], plain) {
				number++
				ids[arc] = a.texts.keep(name, "#", strconv.Itoa(number))
			}
		}
	}
}

func (a *arcReader) compareArcs(i, j int) int {
	p, q := &a.builder.Arcs[i], &a.builder.Arcs[j]
	order := cmp.Or(
		cmp.Compare(a.builder.NodeIDs[p.From], a.builder.NodeIDs[q.From]),
		cmp.Compare(q.Capacity, p.Capacity), cmp.Compare(q.Bound, p.Bound),
		cmp.Compare(p.Weight, q.Weight), cmp.Compare(p.Step, q.Step),
		cmp.Compare(strconv.FormatBool(p.TwoWay), strconv.FormatBool(q.TwoWay)),
	)
	if order == 0 && a.arcProperties != nil {
		return a.arcProperties.compare(i, j)
	}
	return order
}
