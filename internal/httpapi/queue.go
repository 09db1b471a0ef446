package httpapi

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/rmfsync/rmfsync/internal/config"
)

// blindWait bounds the wait of a call whose body is unread, since its caller may have left unseen.
const blindWait = time.Minute

// A queue bounds the calls in hand, how many of those are being solved, and how many are for any one plan.
type queue struct {
	admitted places
	solving  places
	byPlan   map[string]places
}

func newQueue(cfg *config.Config) *queue {
	concurrency, waiting := cfg.Daemon.Concurrency, cfg.Server.Queue
	q := &queue{admitted: make(places, concurrency+waiting), solving: make(places, concurrency), byPlan: map[string]places{}}
	for _, plan := range cfg.Plans {
		// One call at work and a share of the waiting ones, so that the callers of a hung plan leave room for others.
		q.byPlan[plan.Name] = make(places, 1+waiting/max(concurrency, 2))
	}
	return q
}

// admit refuses a call at once if there is no place for it.
func (q *queue) admit(handle func(http.ResponseWriter, *http.Request) error) func(http.ResponseWriter, *http.Request) error {
	return func(w http.ResponseWriter, r *http.Request) error {
		if !q.admitted.take() {
			return busy("the daemon's queue is full; try again shortly, or raise server.queue or daemon.concurrency")
		}
		defer q.admitted.leave()
		return handle(w, r)
	}
}

// join counts a call among those of a configured plan, unless it has its share.
func (q *queue) join(plan string) (leave func(), err error) {
	callers := q.byPlan[plan]
	if !callers.take() {
		return nil, busy(fmt.Sprintf("plan %s has its share of the daemon's queue; try again shortly, or raise server.queue", plan))
	}
	return callers.leave, nil
}

// turn waits until the call may be solved.
func (q *queue) turn(ctx context.Context, bodyRead bool) (leave func(), err error) {
	var tooLong <-chan time.Time
	if !bodyRead {
		tooLong = time.After(blindWait)
	}
	select {
	case <-tooLong:
		return nil, busy(fmt.Sprintf("other solves kept this one waiting for %s; try again shortly, or raise daemon.concurrency", blindWait))
	case q.solving <- struct{}{}:
		return q.solving.leave, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func busy(message string) error { return &refusal{http.StatusTooManyRequests, "busy", message} }

// places holds one value for each that is taken.
type places chan struct{}

func (p places) take() bool {
	select {
	case p <- struct{}{}:
		return true
	default:
		return false
	}
}

func (p places) leave() { <-p }
