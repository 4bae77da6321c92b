// Package study runs a study's strategies over paired seeds, and
// turns the runs into means and changes with their intervals.
package study
