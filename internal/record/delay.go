package record

// DelayPeriod is the time, in s, that an [EdgeDelay] covers.
const DelayPeriod = 60.0

// EdgeDelay is the time that vehicles lost against their desired speeds on an edge, from a time on.
type EdgeDelay struct {
	Time         float64
	Edge         string
	Trucks, Cars float64 // s, summed over the vehicles
}

// EdgeDelays is the file of a run's delays, in order of time.
var EdgeDelays = Table[EdgeDelay]{File: "edge_delays.csv", Columns: []Column[EdgeDelay]{
	Number("time_s", 0, func(d *EdgeDelay) *float64 { return &d.Time }),
	Text("edge", func(d *EdgeDelay) *string { return &d.Edge }),
	Number("trucks_s", 1, func(d *EdgeDelay) *float64 { return &d.Trucks }),
	Number("cars_s", 1, func(d *EdgeDelay) *float64 { return &d.Cars }),
}}

// ReadEdgeDelays reads them from the folder of a run.
func ReadEdgeDelays(dir string) (delays []EdgeDelay, err error) {
	err = EdgeDelays.Read(dir, func(d *EdgeDelay) { delays = append(delays, *d) })
	return delays, err
}
