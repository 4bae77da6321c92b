package slurmtest

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// killJobs ends what slurmd started. Those processes detach themselves, and
// scancel cannot reach them once a test has stopped the controller.
func (c cluster) killJobs(t testing.TB) {
	t.Helper()
	c.await(t, "the jobs to end", func() bool {
		entries, err := os.ReadDir("/proc")
		if err != nil {
			t.Fatal(err)
		}
		none := true
		for _, entry := range entries {
			pid, err := strconv.Atoi(entry.Name())
			if dir := filepath.Join("/proc", entry.Name()); err != nil || !c.isTask(dir) && !c.isSupervisor(dir) {
				continue
			}
			none = false
			if process, err := os.FindProcess(pid); err == nil {
				_ = process.Kill() // It may have just ended.
			}
		}
		return none
	})
}

// isTask tells whether the process with this folder in /proc is part of one of our jobs.
func (c cluster) isTask(proc string) bool {
	text, _ := os.ReadFile(filepath.Join(proc, "environ"))
	env := strings.Split(string(text), "\x00")
	return slices.Contains(env, c.env()) && slices.Contains(env, "SLURMD_NODENAME=node")
}

// isSupervisor tells whether it is one of our slurmstepd processes. They
// overwrite their environment, but hold the node's log open.
func (c cluster) isSupervisor(proc string) bool {
	if name, _ := os.ReadFile(filepath.Join(proc, "comm")); string(name) != "slurmstepd\n" {
		return false
	}
	log, _ := os.Stat(c.path("slurmd.log"))
	files, _ := filepath.Glob(filepath.Join(proc, "fd", "*"))
	return slices.ContainsFunc(files, func(file string) bool {
		info, err := os.Stat(file)
		return err == nil && os.SameFile(info, log)
	})
}
