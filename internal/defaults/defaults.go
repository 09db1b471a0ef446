// Package defaults holds those that the public packages share with the configuration.
// They are not exported from there, because a public constant could never change.
package defaults

const (
	// MaxArcs is the most arcs from a file, a query or a call.
	MaxArcs = 20_000_000
	// WriteBatch is the most nodes and relationships in one transaction. It fits a server with a heap of 512 MB.
	WriteBatch = 50_000
	// IDProperty names nodes and relationships in results.
	IDProperty = "id"
)
