package graphio_test

import (
	"errors"
	"math"
	"runtime"
	"strings"
	"testing"
	"weak"

	"github.com/rmfsync/rmfsync/graphio"
	"github.com/rmfsync/rmfsync/solver"
)

func TestBuilderBlamesTheColumn(t *testing.T) {
	for column, bad := range map[string]graphio.Cells{
		"capacity": {Bound: cell(0)},
		"bound":    cells(1, -1, 1),
		"weight":   {Capacity: cell(1), Bound: cell(1)},
		"step":     {Capacity: cell(1), Step: cell(math.Inf(1))},
	} {
		var b graphio.Builder
		blamed, ok := errors.AsType[*graphio.CellError](b.AddArc("a", 0, 0, bad, false))
		if !ok || blamed.Column != column || len(b.Arcs) > 0 {
			t.Errorf("a bad %s gives %v", column, blamed)
		}
	}
}

func TestLocatingAnUnknownNodeFailsTheBuild(t *testing.T) {
	var b graphio.Builder
	b.Locate(0, graphio.Location{})
	if _, err := b.Finish(); !errors.Is(err, solver.ErrInput) || !strings.Contains(err.Error(), "AddNode") {
		t.Errorf("error = %v", err)
	}
}

func TestTheNetworkDoesNotKeepItsBuilderAlive(t *testing.T) {
	b := new(graphio.Builder)
	if err := b.AddArc("a", b.AddNode("s"), b.AddNode("t"), cells(1, 1, 1), false); err != nil {
		t.Fatal(err)
	}
	builder := weak.Make(b)
	network, err := b.Finish()
	if runtime.GC(); err != nil || builder.Value() != nil {
		t.Errorf("the builder is still there; error = %v", err)
	}
	runtime.KeepAlive(network)
}
