module github.com/rmfsync/rmfsync

go 1.26.8

require (
	github.com/agnivade/levenshtein v1.2.2
	github.com/neo4j/neo4j-go-driver/v5 v5.28.4
)

require (
	github.com/mattn/go-runewidth v0.0.31
	github.com/spf13/cobra v1.10.2
	golang.org/x/term v0.48.0
	golang.org/x/text v0.45.0
)

require (
	github.com/clipperhouse/uax29/v2 v2.2.0 // indirect
	github.com/inconshreveable/mousetrap v1.1.0 // indirect
	github.com/spf13/pflag v1.0.9 // indirect
	golang.org/x/sys v0.50.0 // indirect
)
