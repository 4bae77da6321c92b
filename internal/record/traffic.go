package record

import "cmp"

// TrafficPeriod is the time, in s, that a [TrafficCell] covers.
const TrafficPeriod = 10.0

// TrafficCell is the traffic on a stretch of an edge, from a time on.
type TrafficCell struct {
	Edge                           string
	Time, From, To, Samples, Speed float64
}

// Traffic is the file of the cells that had any vehicle, in order of time.
var Traffic = Table[TrafficCell]{File: "traffic.csv", Columns: []Column[TrafficCell]{
	Number("time_s", 0, func(c *TrafficCell) *float64 { return &c.Time }),
	Text("edge", func(c *TrafficCell) *string { return &c.Edge }),
	Number("from_m", 1, func(c *TrafficCell) *float64 { return &c.From }),
	Number("to_m", 1, func(c *TrafficCell) *float64 { return &c.To }),
	Number("samples", 0, func(c *TrafficCell) *float64 { return &c.Samples }),
	Number("speed_mps", 2, func(c *TrafficCell) *float64 { return &c.Speed }),
}}

// CorridorEdge is one edge of the route on which trucks had the most distance to drive.
type CorridorEdge struct {
	Edge          string
	Start, Length float64 // m
}

// CorridorEdges is the file of that route, in driving order.
var CorridorEdges = Table[CorridorEdge]{File: "corridor.csv", Columns: []Column[CorridorEdge]{
	Text("edge", func(e *CorridorEdge) *string { return &e.Edge }),
	Number("start_m", 2, func(e *CorridorEdge) *float64 { return &e.Start }),
	Number("length_m", 2, func(e *CorridorEdge) *float64 { return &e.Length }),
}}

// Corridor is the trucks' main route. An edge that it passes twice counts the first time.
type Corridor struct {
	Starts      map[string]float64 // m, by edge
	First, Last string
	Length      float64
}

// ReadCorridor reads it from the folder of a run that recorded its traffic.
func ReadCorridor(dir string) (Corridor, error) {
	c := Corridor{Starts: map[string]float64{}}
	err := CorridorEdges.Read(dir, func(e *CorridorEdge) {
		if _, again := c.Starts[e.Edge]; again {
			return
		}
		c.Starts[e.Edge] = e.Start
		c.First, c.Last = cmp.Or(c.First, e.Edge), e.Edge
		c.Length = e.Start + e.Length
	})
	return c, err
}
