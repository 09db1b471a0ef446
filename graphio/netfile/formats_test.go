package netfile

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rmfsync/rmfsync/graphio"
)

const tntpSample = "<NUMBER OF ZONES> 2\t\n<NUMBER OF NODES> 9\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 3\n" +
	"<ORIGINAL HEADER>~ \tTail\tHead\tCapacity (veh/h)\tLength\n<END OF METADATA> ~ text\n\n" +
	"~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\tb\tpower\tspeed\tcritical_speed\tlanes\t;\n" +
	"\t1\t3\t1.500\t2\t1\t0.15\t4\t50\t40\t2\t;\n" +
	"~ a remark\n" +
	" \t3  \t4 \t1.2e+003 \t0.5\t\t0.15\t4\t50\t40\t3;\n" +
	"4 2 7 1 inf 0.15 4 50 40 1\n"

const dimacsSample = "c a comment\n\np max 5 3\nn 1 s\nn 4 t\nn 2 t\na 1 2 4\nc another\na 02 4 3\na 1 2 6\n"

var fromFlags = Options{Bound: "1", Weight: "1"}

func TestTNTP(t *testing.T) {
	file := mustRead(t, tntpSample, Options{Bound: "lanes", Weight: "length"})
	wantArcs(t, file, "1_3 1>3 1.5 2 2 0; 3_4 3>4 1200 3 0.5 0; 4_2 4>2 7 1 1 0")
	if named(file, file.Closed) != "1 2" || len(file.Warnings) > 0 {
		t.Errorf("got closed nodes %q and warnings %q", named(file, file.Closed), file.Warnings)
	}
	perLane := strings.Replace(tntpSample, "veh/h", "veh/h/lane", 1)
	wantWarning(t, mustRead(t, perLane, fromFlags), "--capacity 'capacity*lanes'")
	bare := mustRead(t, "1 2 5 3\n", Options{Format: TNTP, Bound: "1", Weight: "length"})
	wantArcs(t, bare, "1_2 1>2 5 1 3 0")
}

func TestTNTPFindsItsNodeFile(t *testing.T) {
	for _, c := range []struct{ network, nodes, content string }{
		{"A_net.tntp", "A_node.tntp", "Node\tX\tY\t;\n3\t1.500\t-2\t;\n"},
		{"A_Net.tntp", "A_Nodes.tntp.gz", gzipped("3 1.5 -2\n")},
		{"A_network_2016.tntp", "A_nodes_2016.tntp", "NodeID Xcoord Ycoord\n3  \t1.5 \t \t-2 \t \t; \n"},
	} {
		dir := folder(t, c.network, tntpSample, c.nodes, c.content)
		file, err := Read(t.Context(), filepath.Join(dir, c.network), fromFlags)
		if err != nil {
			t.Fatal(err)
		}
		if len(file.Paths) != 2 || file.Locations[slices.Index(file.NodeIDs, "3")] != (graphio.Location{X: 1.5, Y: -2}) {
			t.Errorf("%s: read %q and got %v", c.network, file.Paths, file.Locations)
		}
	}
}

func TestNodeTableOverridesTNTPZones(t *testing.T) {
	options := fromFlags
	options.Nodes = saved(t, "nodes.csv", "id,through\n1,true\n2,\n4,false\n")
	if file := mustRead(t, tntpSample, options); named(file, file.Closed) != "2 4" {
		t.Errorf("got closed nodes %q", named(file, file.Closed))
	}
}

func TestDIMACS(t *testing.T) {
	file := mustRead(t, dimacsSample, fromFlags)
	wantArcs(t, file, "1_2 1>2 6 1 1 0; 1_2#2 1>2 4 1 1 0; 2_4 2>4 3 1 1 0")
	if named(file, file.Sources) != "1" || named(file, file.Targets) != "2 4" {
		t.Errorf("got sources %v and targets %v", file.Sources, file.Targets)
	}
}

func TestADIMACSTerminalWithoutArcsCanOnlyBeStored(t *testing.T) {
	problem := strings.Replace(dimacsSample, "n 2 t", "n 5 t", 1)
	_, err := read(t, problem, fromFlags)
	wantRefusal(t, err, `line 6, column 2: no arc touches target "5"`)

	file := mustRead(t, problem, Options{Properties: true})
	if wantWarning(t, file, `no arc touches target "5"`); named(file, file.Targets) != "4 5" {
		t.Errorf("got targets %q", named(file, file.Targets))
	}
}

func TestTNTPAndDIMACSErrors(t *testing.T) {
	tntp := func(old, replacement string) string { return strings.Replace(tntpSample, old, replacement, 1) }
	dimacs := func(old, replacement string) string { return strings.Replace(dimacsSample, old, replacement, 1) }
	wantRefusals(t, map[string]refusal{
		"TNTP cut short":     {tntp("LINKS> 3", "LINKS> 4"), fromFlags, []string{"is 4, but the file has 3"}},
		"TNTP too large":     {tntp("LINKS> 3", "LINKS> 99999999999"), fromFlags, []string{"line 4", "--max-arcs"}},
		"TNTP bad metadata":  {tntp("NODE> 3", "NODE> three"), fromFlags, []string{"line 3", "<FIRST THRU NODE>"}},
		"TNTP bad capacity":  {tntp("4 2 7", "4 2 x"), fromFlags, []string{"line 12, column 3"}},
		"TNTP without flags": {tntpSample, Options{}, []string{"--bound", "--weight", `"length"`}},
		"TNTP without links": {"<NUMBER OF ZONES> 2\n", fromFlags, []string{"_net.tntp"}},
		"TNTP trips":         {"<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 5\n\nOrigin 1\n", fromFlags, []string{"_net.tntp"}},
		"DIMACS cut short":   {dimacs("5 3", "5 4"), fromFlags, []string{"declares 4 arcs"}},
		"DIMACS too large":   {dimacs("5 3", "4000000000 3"), fromFlags, []string{"line 3", "nodes"}},
		"DIMACS min cost":    {dimacs("max", "min"), fromFlags, []string{"line 3, column 2", "p max"}},
		"DIMACS two p lines": {dimacsSample + "p max 1 1\n", fromFlags, []string{"line 11"}},
		"DIMACS stray node":  {dimacs("a 1 2 4", "a 1 6 4"), fromFlags, []string{"line 7, column 3"}},
		"DIMACS short arc":   {dimacs("a 1 2 4", "a 1 2"), fromFlags, []string{"line 7", "a FROM TO CAPACITY"}},
		"DIMACS capacity":    {dimacs("a 1 2 4", "a 1 2 -4"), fromFlags, []string{"line 7, column 4"}},
		"DIMACS both sides":  {dimacs("n 2", "n 1"), fromFlags, []string{"line 6", "both"}},
		"DIMACS bad side":    {dimacs("n 2 t", "n 2 x"), fromFlags, []string{"line 6, column 3"}},
		"DIMACS bad line":    {dimacsSample + "e 1 2\n", fromFlags, []string{"line 11, column 1"}},
	})
}

func TestGMNS(t *testing.T) {
	const links = "\uFEFFlink_id,from_node_,to_node_id,directed,capacity,lanes\n" +
		"1 2,1,2,,900,2\nb,2,3,FALSE,600,1\nwalk,3,4,0,NaN, \n"
	dir := folder(t, "link.csv", links, "NODE.CSV.gz", gzipped("node_id,x_coord,y_coord\n1,5,6\n2,NaN,NaN\n"))
	_, err := Read(t.Context(), dir, fromFlags)
	wantRefusal(t, err, "link.csv: line 4, column 5", "--skip-incomplete")

	options := Options{Bound: "1", Weight: "1", SkipIncomplete: true}
	file, err := Read(t.Context(), dir, options)
	if err != nil {
		t.Fatal(err)
	}
	wantArcs(t, file, "1 2 1>2 1800 1 1 0; b 2<>3 600 1 1 0")
	if wantWarning(t, file, "left out 1 link"); file.Locations[0] != (graphio.Location{X: 5, Y: 6}) {
		t.Errorf("got locations %v", file.Locations)
	}
	_, err = Read(t.Context(), t.TempDir(), options)
	wantRefusal(t, err, "link.csv")
}

func TestGMNSLanes(t *testing.T) {
	const links = "link_id,from_node_id,to_node_id,directed,capacity,lanes,osm_way_id\na,1,2,1,900,2,77\n"
	asTable := mustRead(t, links, fromFlags)
	wantArcs(t, asTable, "a 1>2 900 1 1 0")
	wantWarning(t, asTable, "per lane")

	options := Options{Format: GMNS, Bound: "1", Weight: "1"}
	wantWarning(t, mustRead(t, links, options), "osm2gmns")
	wantWarning(t, mustRead(t, strings.Replace(links, "lanes", "other", 1), options), "no lanes column")
	options.Capacity = "capacity"
	wantArcs(t, mustRead(t, links, options), "a 1>2 900 1 1 0")
}
