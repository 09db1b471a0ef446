// Package queries holds the Cypher that ships with rmfsync: the example plan's, and in browser/ that for looking at results.
package queries

import "embed"

// BrowserAssets holds browser/guide.html and browser/style.grass, which Neo4j Browser loads over HTTP.
//
//go:embed browser/guide.html browser/style.grass
var BrowserAssets embed.FS
