package traci

import "fmt"

// CommandError is SUMO's refusal of one command. The connection stays usable.
type CommandError struct {
	Command  byte   // the command's number in the protocol
	Variable byte   // the variable's number; for a subscription, the first refused
	ID       string // the object named, if any
	Message  string // SUMO's reason
}

func (e *CommandError) Error() string {
	if e.ID == "" {
		return fmt.Sprintf("traci: SUMO refused command %#02x: %s", e.Command, e.Message)
	}
	return fmt.Sprintf("traci: SUMO refused command %#02x, variable %#02x of %q: %s",
		e.Command, e.Variable, e.ID, e.Message)
}

// ProtocolError is a reply that is malformed, truncated or larger than 64 MiB.
// It breaks the connection.
type ProtocolError struct {
	Reason string
}

func (e *ProtocolError) Error() string {
	return "traci: bad reply: " + e.Reason
}

// VersionError is a server whose protocol is older than API version 20.
type VersionError struct {
	Version Version
}

func (e *VersionError) Error() string {
	return fmt.Sprintf("traci: %s has API version %d, but %d or newer is needed",
		e.Version.Name, e.Version.API, oldestAPI)
}
