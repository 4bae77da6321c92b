// Slipstream measures what truck platooning and look-ahead speed planning do
// in a SUMO scenario: to the trucks' fuel, and to everyone else.
package main

import "github.com/slipstream-sim/slipstream/cli"

func main() { cli.Main() }
