//go:build !linux

package sumo

import "os/exec"

// tieToParent does nothing here. If this process dies, SUMO ends when it finds
// its connection closed.
func tieToParent(*exec.Cmd) {}
