module github.com/rmfsync/rmfsync

go 1.26.8

require (
	github.com/agnivade/levenshtein v1.2.2
	github.com/neo4j/neo4j-go-driver/v5 v5.28.4
)

require golang.org/x/text v0.45.0
