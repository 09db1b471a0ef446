package planner_test

import (
	"context"
	"encoding/base64"
	"slices"
	"strings"
	"testing"
	"time"
)

// farAhead rewrites a bookmark as that of the same database after its 2^30th transaction.
func (w *world) farAhead(bookmark string) string {
	w.Helper()
	packed, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(bookmark, "FB:"))
	w.must(err)
	const upToTheNumber = 3 + 16 // PackStream's markers, and the database's id
	return "FB:" + base64.StdEncoding.EncodeToString(slices.Concat(packed[:upToTheNumber], []byte{0xCA, 0x40, 0, 0, 0, 0x90}))
}

func TestRejoiningDropsBookmarksThatARestoreUndid(t *testing.T) {
	w := newWorld(t)
	now, err := w.db.Bookmark(t.Context())
	w.must(err)
	bookmarks := w.db.Driver().ExecuteQueryBookmarkManager()
	w.must(bookmarks.UpdateBookmarks(t.Context(), nil, []string{w.farAhead(now)}))
	briefly, cancel := context.WithTimeout(t.Context(), 500*time.Millisecond)
	defer cancel()
	_, err = w.db.Bookmark(briefly)
	w.fails(err, context.DeadlineExceeded)

	w.must(w.db.Rejoin(t.Context()))
	left, err := bookmarks.GetBookmarks(t.Context())
	w.must(err)
	w.equal("bookmarks", left, []string{now})
	w.run()
}
