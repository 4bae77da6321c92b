package slurm

import (
	"cmp"
	"context"
	"errors"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// FullError says that Slurm takes no more jobs for now, not even one. The first tasks may have been submitted.
type FullError struct {
	Submitted int
	// Temporary says that the controller's own table of jobs is full, which passes. Otherwise it is
	// a limit on the user or the account, which passes only if jobs that count towards it end.
	Temporary bool
	cause     error
}

func (e *FullError) Error() string { return e.cause.Error() }

func (e *FullError) Unwrap() error { return e.cause }

var (
	// Limits on submitted jobs count each task of an array. They are kept in an accounting database,
	// where they depend on user, account, partition and QOS at once, so only a refusal shows them for certain.
	submitLimit = regexp.MustCompile(`(?i)(Max|Grp)SubmitJob|job submit limit`)
	// tableFull is what sbatch says at the controller's MaxJobCount.
	tableFull = regexp.MustCompile(`(?i)temporarily unable to accept job|job queue full`)
	// tooLarge is what it says of an array beyond a MaxArraySize that could not be read.
	tooLarge = regexp.MustCompile(`(?i)invalid job array specification`)
)

// isFull reports whether sbatch has refused an array for the number of jobs that there would be.
func isFull(err error) bool {
	return submitLimit.MatchString(err.Error()) || tableFull.MatchString(err.Error())
}

// clusterLimit returns how many tasks a job may have on every cluster that sbatch may choose with some options.
func clusterLimit(ctx context.Context, options []string) (int, error) {
	var limits []int
	for _, cluster := range clusters(options) {
		config, err := controllerConfig(ctx, cluster)
		if err != nil {
			return 0, err
		}
		limit, err := arrayLimit(config)
		if err != nil {
			return 0, err
		}
		limits = append(limits, limit)
	}
	return slices.Min(limits), nil
}

// clusters returns those that sbatch's options or its environment name. The empty name is the local one.
// That also stands for "all", which scontrol does not take.
func clusters(options []string) []string {
	names := cmp.Or(os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS"))
	for _, option := range options {
		if name, value, _ := strings.Cut(option, "="); name == "--clusters" || name == "--cluster" {
			names = value
		} else if value, isShort := strings.CutPrefix(strings.TrimLeft(option[1:], switches), "M"); isShort {
			names = value
		}
	}
	if names == "all" {
		names = ""
	}
	return strings.Split(names, ",")
}

var arrayLimits = regexp.MustCompile(`\b(?:MaxArraySize|max_array_tasks) *= *(\d+)`)

// arrayLimit reads from the controller's configuration how many tasks a job may have.
func arrayLimit(config string) (int, error) {
	var limits []int
	for _, match := range arrayLimits.FindAllStringSubmatch(config, -1) {
		if limit, err := strconv.Atoi(match[1]); err == nil {
			limits = append(limits, limit)
		}
	}
	if len(limits) == 0 || slices.Min(limits) == 0 {
		return 0, errors.New("this cluster takes no job arrays; ask its administrator to set MaxArraySize")
	}
	return slices.Min(limits), nil
}
