// This program is the slipstream command with one more controller.
package main

import "github.com/slipstream-sim/slipstream/cli"

func main() {
	registerLinear()
	cli.Main()
}
