package sumo

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

// ExitError reports that SUMO ended in failure.
type ExitError struct {
	Status   int      // the exit status; -1 if a signal ended SUMO
	Messages []string // SUMO's first "Error: ..." lines, each with its continuation lines
	Log      string   // the path of SUMO's whole output; empty if none was kept

	state string // the status or signal in words
}

func (e *ExitError) Error() string {
	text := "SUMO failed"
	if e.state != "" {
		text += fmt.Sprintf(" (%s)", e.state)
	}
	if e.Log != "" {
		text += ", see " + e.Log
	}
	return strings.Join(append([]string{text}, e.Messages...), "\n")
}

// maxMessages spares the user an error for each of a thousand vehicles.
const maxMessages = 10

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
			messages, inError = append(messages, line[at:]), true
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
