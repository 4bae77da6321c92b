package sumo

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
)

// ExitError reports that SUMO ended in failure, or was killed because it hung
// or its replies made no sense.
type ExitError struct {
	Status   int      // the exit status; -1 if a signal ended SUMO
	Messages []string // SUMO's first "Error: ..." lines, each with its continuation lines
	Log      string   // the path of SUMO's whole output; empty if none was kept

	state string // the status or signal in words
	cause error  // why we gave up on SUMO, if we did
}

func (e *ExitError) Error() string {
	text, advice := "SUMO failed", ""
	switch _, hung := errors.AsType[timeoutError](e.cause); {
	case hung:
		text = e.cause.Error() + ", and was killed"
		advice = "If it is only slow, give a longer --sumo-timeout."
	case e.cause != nil:
		text = fmt.Sprintf("the connection to SUMO broke (%v)", e.cause)
		advice = "Check that nothing stands between the two programs, such as a virus scanner."
	case e.state != "":
		text += fmt.Sprintf(" (%s)", e.state)
	}
	if advice == "" && e.state == "signal: killed" {
		advice = "If nobody killed it, memory may have run out: make fewer runs at a time with --jobs."
	}
	if e.Log != "" {
		text += ", see " + e.Log
	}
	lines := append([]string{text}, e.Messages...)
	return strings.TrimSpace(strings.Join(append(lines, advice), "\n"))
}

// Unwrap returns why SUMO was given up on, or nil if it failed by itself.
func (e *ExitError) Unwrap() error { return e.cause }

// hasOwnError tells SUMO's own errors from its complaint that the client hung up.
func (e *ExitError) hasOwnError() bool {
	return e.Messages != nil && !strings.Contains(e.Messages[0], "tcpip::Socket")
}

// maxMessages spares the user an error for each of a thousand vehicles.
const maxMessages = 10

func firstLines(output string) []string {
	lines := strings.FieldsFunc(output, func(r rune) bool { return r == '\n' || r == '\r' })
	if len(lines) == 0 {
		return nil
	}
	return lines[:min(len(lines), maxMessages)]
}

// errorMessages picks SUMO's errors from its output. Their continuation lines
// are indented.
func errorMessages(output io.Reader) []string {
	var messages []string
	inError := false
	lines := bufio.NewReader(output)
	for {
		line, err := lines.ReadString('\n')
		line = strings.TrimRight(line, " \r\n")
		// An error may interrupt a line of progress such as "Loading net-file ... ".
		switch at := strings.Index(line, "Error: "); {
		case at >= 0 && len(messages) == maxMessages:
			return messages
		case at >= 0:
			messages = append(messages, line[at:])
			inError = true
		case inError && strings.HasPrefix(line, " "):
			messages[len(messages)-1] += "\n" + line
		default:
			inError = false
		}
		if err != nil {
			return messages
		}
	}
}
