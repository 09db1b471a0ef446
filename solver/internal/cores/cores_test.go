package cores

import (
	"slices"
	"testing"
)

func TestHalvesCoverTheRangeOnce(t *testing.T) {
	for _, size := range []int{0, 1, 7, worthwhile + 1} {
		visits := make([]int, size)
		Halves(size, func(first, end int) {
			for i := first; i < end; i++ {
				visits[i]++
			}
		})
		if slices.ContainsFunc(visits, func(count int) bool { return count != 1 }) {
			t.Errorf("a range of %d was not covered exactly once", size)
		}
	}
}

func TestAPanicOnTheOtherCoreReachesTheCaller(t *testing.T) {
	defer func() {
		if failure := recover(); failure != "broken" {
			t.Errorf("recovered %v", failure)
		}
	}()
	Both(worthwhile, func() {}, func() { panic("broken") })
}
