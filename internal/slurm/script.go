package slurm

import (
	"fmt"
	"os"
	"strings"

	"github.com/slipstream-sim/slipstream/internal/pathname"
)

// Slurm can name a log only by the index within a job, so the script renames
// it. Slurm keeps the file open, and its later remarks arrive there too. If
// Slurm made no such file, the script makes its own.
const scriptText = `#!/bin/sh
slipstream_dir=%s
slipstream_task=$((%d + SLURM_ARRAY_TASK_ID))
slipstream_log="$slipstream_dir/%s"
mv -f "$slipstream_dir/%s" "$slipstream_log" || exec >"$slipstream_log" 2>&1
exec %s "$slipstream_task"
`

// script is the job script for the tasks from first on.
func (a Array) script(first int) string {
	return fmt.Sprintf(scriptText, quote(a.Dir), first, logName("${slipstream_task}"),
		slurmLogName("${SLURM_ARRAY_JOB_ID}", "${SLURM_ARRAY_TASK_ID}"), quote(a.Command...))
}

// outputPattern tells sbatch where a task's log starts out.
func (a Array) outputPattern() string {
	// A backslash anywhere turns off Slurm's numbering of files.
	if strings.Contains(a.Dir, `\`) {
		return os.DevNull
	}
	return strings.ReplaceAll(a.Dir, "%", "%%") + "/" + slurmLogName("%A", "%a")
}

func slurmLogName(job, index string) string { return "slurm-" + job + "_" + index + ".log" }

// quote writes words so that a POSIX shell reads them back unchanged.
func quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		// A line break gets empty quotes on both sides, because sbatch refuses a script
		// with "\r\n" and obeys lines that start with #PBS or #BSUB, quoted or not.
		quoted[i] = strings.ReplaceAll(pathname.Quote(word), "\n", "''\n''")
	}
	return strings.Join(quoted, " ")
}
