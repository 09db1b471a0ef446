package netfile_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/rmfsync/rmfsync/graphio/netfile"
)

func ExampleRead() {
	const table = `Roads of the old town
Source;Target;Lanes;Length (km)
harbour;market;2;0,8
market;hills;1;2,5
`
	file, err := netfile.Read(context.Background(), "-", netfile.Options{
		Stdin: strings.NewReader(table), Capacity: "lanes*1800", Bound: "50%", Weight: "length",
	})
	if err != nil {
		log.Fatal(err)
	}
	for i, arc := range file.Arcs {
		fmt.Println(file.ArcIDs[i], arc.Capacity, arc.Bound, arc.Weight)
	}
	// Output:
	// harbour_market 3600 1800 0.8
	// market_hills 1800 900 2.5
}
