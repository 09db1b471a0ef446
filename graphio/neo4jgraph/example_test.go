package neo4jgraph_test

import (
	"context"
	"fmt"
	"log"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/rmfsync/rmfsync/graphio"
	"github.com/rmfsync/rmfsync/graphio/neo4jgraph"
	"github.com/rmfsync/rmfsync/solver"
)

// The tests of this package need a server, and share that of internal/planner.

func Example() {
	driver, err := neo4j.NewDriverWithContext("neo4j://localhost:7687", neo4j.BasicAuth("neo4j", "password", ""))
	if err == nil {
		err = planEvacuation(context.Background(), neo4jgraph.New(driver, "neo4j"))
	}
	if err != nil {
		log.Fatal(err)
	}
}

func planEvacuation(ctx context.Context, graph *neo4jgraph.Graph) error {
	snapshot, err := graph.Read(ctx, neo4jgraph.Plan{
		Name: "evacuation",
		Arcs: neo4jgraph.Query{Text: `MATCH ()-[r:ROAD]->()
			RETURN r AS rel, r.capacity AS capacity, r.bound AS bound, r.weight AS weight`},
		Sources: neo4jgraph.Query{Text: "MATCH (n:Junction {zone: 'harbour'}) RETURN n AS node"},
		Targets: neo4jgraph.Query{Text: "MATCH (n:Junction {zone: 'hills'}) RETURN n AS node"},
	})
	if err != nil {
		return err
	}
	question := solver.Question{Goal: solver.PercentMore, Amount: 20}
	result, err := graphio.Solve(ctx, snapshot.Network, question)
	if err != nil {
		return err
	}
	written, err := graph.Write(ctx, snapshot, question, result, neo4jgraph.WriteOptions{})
	fmt.Println(result.Status, "written to", written.Entities, "relationships and nodes")
	return err
}
