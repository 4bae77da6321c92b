package slurm

import (
	"testing"

	"github.com/slipstream-sim/slipstream/internal/expect"
)

func TestArrayLimit(t *testing.T) {
	for config, want := range map[string]int{
		"MaxArraySize   = 1001\nMaxJobCount = 10\n":                             1001,
		"MaxArraySize   = 1001\nSchedulerParameters = a,max_array_tasks=50,b\n": 50,
	} {
		got, err := arrayLimit(config)
		expect.NoError(t, err)
		expect.Equal(t, config, got, want)
	}
	_, err := arrayLimit("MaxArraySize = 0\n")
	expect.Error(t, err, "no job arrays")
}

func TestImpossibleArrays(t *testing.T) {
	expect.Error(t, Array{Tasks: 1}.check(), "needs a command")
	expect.Error(t, Array{Command: []string{"true"}}.check(), "at least one task")
	expect.Error(t, Array{Command: []string{"a\x00"}, Tasks: 1}.check(), "NUL")
}
