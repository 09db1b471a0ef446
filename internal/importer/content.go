package importer

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/rmfsync/rmfsync/graphio/netfile"
)

// Neo4j's numbers for its two-dimensional coordinate systems.
const (
	wgs84     = 4326
	cartesian = 7203
)

// The server holds a batch's parameters outside its memory accounting, so batches are limited in bytes as well.
const (
	mostRows   = 10_000
	batchBytes = 2 << 20
)

// content is a file as it will be stored.
type content struct {
	file        *netfile.File
	system      uint32
	marks       map[int]map[string]any // further properties of a few nodes
	fingerprint string
	batchRows   int
}

func newContent(file *netfile.File, degrees bool) *content {
	c := &content{file: file, system: cartesian, marks: map[int]map[string]any{}}
	if degrees {
		c.system = wgs84
	}
	c.mark(file.Closed, "through", false)
	c.mark(file.Sources, "terminal", "source")
	c.mark(file.Targets, "terminal", "target")
	c.measure()
	return c
}

func (c *content) mark(nodes []int, key string, value any) {
	for _, node := range nodes {
		if c.marks[node] == nil {
			c.marks[node] = map[string]any{}
		}
		c.marks[node][key] = value
	}
}

func (c *content) count() Count { return Count{c.file.NodeCount, len(c.file.Arcs)} }

// node returns a row for createNodes.
func (c *content) node(node int) any {
	properties := c.file.NodeProperties(node)
	maps.Copy(properties, c.marks[node])
	if c.file.Locations != nil && c.file.Locations[node].Known() {
		at := c.file.Locations[node]
		properties["location"] = neo4j.Point2D{X: at.X, Y: at.Y, SpatialRefId: c.system}
	}
	return properties
}

// arc returns a row for createArcs.
func (c *content) arc(arc int) any {
	ends := &c.file.Arcs[arc]
	return []any{c.file.NodeIDs[ends.From], c.file.NodeIDs[ends.To], c.file.ArcProperties(arc)}
}

// measure takes the fingerprint of all rows in their order, and sizes batches to suit them.
func (c *content) measure() {
	hash := sha256.New()
	c.batchRows = mostRows
	scan := func(total int, row func(int) any) {
		var encoded []byte
		rows, size := 0, 0
		for i := range total {
			encoded = encode(encoded[:0], row(i))
			hash.Write(encoded)
			if rows, size = rows+1, size+len(encoded); size > batchBytes || rows == mostRows {
				c.batchRows, rows, size = min(c.batchRows, rows), 0, 0
			}
		}
	}
	scan(c.file.NodeCount, c.node)
	scan(len(c.file.Arcs), c.arc)
	c.fingerprint = hex.EncodeToString(hash.Sum(nil))
}

// encode appends a value in a form that no other value has.
func encode(out []byte, value any) []byte {
	switch value := value.(type) {
	case string:
		return append(binary.AppendUvarint(append(out, 's'), uint64(len(value))), value...)
	case float64:
		return binary.BigEndian.AppendUint64(append(out, 'f'), math.Float64bits(value))
	case []any:
		for _, item := range value {
			out = encode(out, item)
		}
		return out
	case map[string]any:
		keys := slices.AppendSeq(make([]string, 0, len(value)), maps.Keys(value))
		slices.Sort(keys)
		for _, key := range keys {
			out = encode(encode(out, key), value[key])
		}
		return append(out, '}')
	default:
		return fmt.Appendf(out, "(%#v)", value)
	}
}
