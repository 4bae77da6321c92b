// Package differential holds only tests. They take plain SUMO as the oracle for how a truck obeys a scenario.
//
// They build seeded random scenarios from SUMO's features, and run each in plain SUMO and under our strategies.
// The flag -scenarios says how many, and -keep names a folder in which to keep those that fail:
//
//	go test ./internal/differential -timeout 1h -scenarios 500 -keep misses
package differential
