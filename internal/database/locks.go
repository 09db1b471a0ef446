package database

import (
	"context"
	"crypto/rand"
	"fmt"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

// Neo4j waits for a lock for ever, and cannot see the deadlock when the holder is itself waiting for us,
// as a transaction that calls rmf.run is. So a write that takes long is watched from a second connection.
const (
	lockPatience = 5 // looks in a row that find the write blocked
	lockLook     = time.Second
)

// watchLocks returns a context that ends with [ErrBlocked] when the transaction that carries the tag stays blocked.
func (db *DB) watchLocks(ctx context.Context) (watched context.Context, tag string, stop func()) {
	watched, cancel := context.WithCancelCause(ctx)
	tag = rand.Text()
	go func() {
		ticker := time.NewTicker(lockLook)
		defer ticker.Stop()
		for looks := 0; ; {
			select {
			case <-watched.Done():
				return
			case <-ticker.C:
			}
			holder, isBlocked := db.lockHolder(watched, tag)
			if looks++; !isBlocked {
				looks = 0
			}
			if looks == lockPatience {
				cancel(blocked(holder))
			}
		}
	}()
	return watched, tag, func() { cancel(nil) }
}

// lockHolder asks in write mode because only the cluster's leader knows. Users may always see their own transactions.
func (db *DB) lockHolder(ctx context.Context, tag string) (holder string, isBlocked bool) {
	_, _ = db.attempt(ctx, neo4j.AccessModeWrite, "", func(tx *Tx) error { // a failed look finds nothing
		return tx.Each("SHOW TRANSACTIONS YIELD metaData, status WHERE metaData.tag = $tag RETURN status", Params{"tag": tag},
			func(row []any) error {
				status, _ := row[0].(string)
				holder, isBlocked = strings.CutPrefix(status, "Blocked by: ")
				return nil
			})
	})
	return strings.Trim(holder, "[]"), isBlocked
}

func blocked(holder string) error {
	if holder != "" {
		holder = " (" + holder + ")"
	}
	return &Error{kind: ErrBlocked, Message: fmt.Sprintf(
		"gave up after waiting %s for locks that another transaction%s holds on what must be written; "+
			"commit or roll back that transaction, then run again (if it is the one that called rmf.run, commit before the call)",
		lockPatience*lockLook, holder)}
}
