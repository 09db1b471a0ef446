package neotest_test

import (
	"strings"
	"testing"

	"github.com/rmfsync/rmfsync/internal/localneo4j"
	"github.com/rmfsync/rmfsync/internal/neotest"
)

func TestMain(m *testing.M) { neotest.Main(m, localneo4j.Options{}) }

func TestWipe(t *testing.T) {
	db := neotest.Shared(t)
	db.Run(t, "CREATE (:A {x: 1})-[:R]->(:A {x: 2})", nil)
	db.Run(t, "CREATE CONSTRAINT FOR (a:A) REQUIRE a.x IS UNIQUE", nil)
	db.Wipe(t)
	if n := db.Value(t, "MATCH (n) RETURN count(n)", nil); n != int64(0) {
		t.Error(n)
	}
	v := db.Value(t, "CALL dbms.components() YIELD name, versions WHERE name = 'Neo4j Kernel' RETURN versions[0]", nil)
	if !strings.HasPrefix(v.(string), db.Line.Name) {
		t.Error(v)
	}
}
