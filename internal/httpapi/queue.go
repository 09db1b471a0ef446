package httpapi

import (
	"context"
	"net/http"
)

// A queue bounds the calls in hand, and how many of those are being solved.
type queue struct {
	admitted chan struct{}
	solving  chan struct{}
}

func newQueue(concurrency, waiting int) *queue {
	return &queue{admitted: make(chan struct{}, concurrency+waiting), solving: make(chan struct{}, concurrency)}
}

// admit refuses a call at once if there is no place for it.
func (q *queue) admit(handle func(http.ResponseWriter, *http.Request) error) func(http.ResponseWriter, *http.Request) error {
	return func(w http.ResponseWriter, r *http.Request) error {
		select {
		case q.admitted <- struct{}{}:
			defer func() { <-q.admitted }()
			return handle(w, r)
		default:
			w.Header().Set("Retry-After", "1")
			return &refusal{
				http.StatusTooManyRequests, "busy",
				"the daemon's queue is full; try again shortly, or raise server.queue or daemon.concurrency",
			}
		}
	}
}

// turn waits until the call may be solved.
func (q *queue) turn(ctx context.Context) (leave func(), err error) {
	select {
	case q.solving <- struct{}{}:
		return func() { <-q.solving }, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
