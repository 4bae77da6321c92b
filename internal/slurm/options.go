package slurm

import (
	"fmt"
	"strings"
)

// reserved lists the options of sbatch that would break an Array.
var reserved = []struct{ long, short, reason string }{
	{"array", "a", "the tasks are numbered for you"},
	{"wrap", "", "the job script is written for you"},
	{"job-name", "J", "the job is named for you"},
	{"output", "o", "each task has a log of its own"},
	{"error", "e", "each task has a log of its own"},
	{"wait", "W", "sbatch has to return at once"},
	{"quiet", "Q", "sbatch has to print the job's id"},
	{"test-only", "", "nothing would be submitted"},
	{"help", "h", "nothing would be submitted"},
	{"usage", "", "nothing would be submitted"},
	{"version", "V", "nothing would be submitted"},
}

// switches are the other short options without a value. More can follow them in one word, as in -vW.
const switches = "HOsv"

// CheckOptions refuses the sbatch options that would break an Array.
func CheckOptions(options []string) error {
	for _, option := range options {
		if err := checkOption(option); err != nil {
			return err
		}
	}
	return nil
}

func checkOption(option string) error {
	name, _, _ := strings.Cut(option, "=")
	// sbatch would take any other word for the job script.
	if !strings.HasPrefix(name, "-") || strings.Trim(name, "-") == "" {
		return fmt.Errorf("%q is not an sbatch option; "+
			"write each option and its value as one word, such as --partition=short", option)
	}
	long, isLong := strings.CutPrefix(name, "--")
	short := strings.TrimLeft(name[1:], switches)
	for _, r := range reserved {
		// sbatch accepts the start of a long name for the whole.
		if isLong && strings.HasPrefix(r.long, long) || r.short != "" && strings.HasPrefix(short, r.short) {
			return fmt.Errorf("the sbatch option %q cannot be used, as %s; leave out --%s", option, r.reason, r.long)
		}
	}
	return nil
}
