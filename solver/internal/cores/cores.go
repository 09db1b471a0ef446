// Package cores spreads work over two cores.
package cores

// worthwhile is the number of arcs from which a pass over them outlasts waking another core.
const worthwhile = 8192

// Both runs two jobs, side by side if they concern enough arcs, and returns when both have ended.
// A panic in either reaches the caller.
func Both(arcs int, first, second func()) {
	if arcs < worthwhile {
		first()
		second()
		return
	}
	ended := make(chan any)
	go func() {
		defer func() { ended <- recover() }()
		second()
	}()
	defer func() {
		if failure := <-ended; failure != nil {
			panic(failure)
		}
	}()
	first()
}

// Halves runs a job on each half of a range of arcs, as [Both] does.
func Halves(arcs int, job func(first, end int)) {
	Both(arcs, func() { job(0, arcs/2) }, func() { job(arcs/2, arcs) })
}
