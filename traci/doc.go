// Package traci is a client for TraCI, the protocol by which a program steers
// a running simulation of SUMO (https://sumo.dlr.de/docs/TraCI.html).
//
// # Queue, then send
//
// A round trip costs far more than a command. [Conn.Get], [Conn.Set] and
// [Conn.Subscribe] therefore only queue, and [Conn.Step] sends the queue and
// the step in one message. [Conn.Flush] sends the queue without stepping.
//
// # Variables
//
// Variables are typed, and their values are decoded straight into the caller's
// own:
//
//	var speed float64
//	conn.Subscribe("bus", traci.VehicleSpeed.Into(&speed))
//	conn.Set("bus", traci.VehicleSpeed.To(12.5))
//	err := conn.Step(ctx)
//
// Units are SI unless a variable says otherwise. Strings are the bytes that
// SUMO sent: Latin-1 before SUMO 1.18, and UTF-8 since.
//
// # Errors
//
// A command that SUMO refuses gives a [*CommandError]. The other commands and
// the step still take effect, and the connection stays usable. Several
// refusals are joined as by [errors.Join], in the order of their commands.
// A call that makes no sense, such as a subscription to no variable, is not
// sent, and is reported among the refusals as a plain error.
//
// A [*ProtocolError], an I/O error, a deadline or a cancellation breaks the
// connection for good and leaves destinations partly filled. Every later call
// returns an error that wraps the first. Such an error never comes joined with
// a refusal, so a connection that has just returned a CommandError is usable.
//
// SUMO quits if the text of a refusal would exceed 248 bytes. Do not name an
// object that may not exist if its identifier is longer than 180 bytes.
package traci
