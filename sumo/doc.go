// Package sumo finds, starts and stops the SUMO traffic simulator, and reads
// its configurations, networks and trip records.
//
// [Find] locates an [Installation], which loads a [Scenario] once and starts
// any number of runs of it, in parallel if need be. A run that is sent no
// commands but steps moves its vehicles exactly as plain SUMO does with the
// same seed.
//
// # Outputs
//
// A scenario's own folder is never written to. Every output that its options,
// detectors, traffic lights or devices ask for lands directly in [Run.Dir],
// under its base name and with the scenario's output-prefix and output-suffix, less
// any folders in those. Where two files want one name, the later is numbered:
// loops.xml, loops-2.xml.
//
// To that end SUMO runs in Run.Dir with every option on its command line, and
// reads a rewritten copy of each input file that names an output. The copies
// are removed when the process is closed.
//
// # The port
//
// SUMO listens for its client on every IPv4 interface and has no option to
// narrow that. [Installation.Start] connects over loopback as soon as the port
// opens, and SUMO serves no second client.
package sumo
