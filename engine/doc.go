// Package engine turns a diesel engine's speed and torque into fuel.
//
// The models, from plain to detailed, are [Willans], [ExtendedWillans], [Generic]
// and [MeanValue]. [ReadMap] reads a measured one, and [Scaled] resizes any.
//
// Every [Engine] is immutable, safe for concurrent use and cheap enough for the
// inner loop of a dynamic program. Outside the speeds that a model has figures
// for, it keeps the torque limits and the fuel per revolution of the nearest one.
// A [Running] engine belongs to one goroutine.
package engine
