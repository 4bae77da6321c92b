package sumo

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
)

// checkComplete finds an output that was cut short. SUMO says nothing of a full disk, and ends as if all were well.
func (l *layout) checkComplete() error {
	for _, name := range append(slices.Sorted(maps.Values(l.outputs)), l.trips, l.laneChanges) {
		if name == "" {
			continue
		}
		whole, err := isComplete(l.outputPath(name))
		// Other outputs may be tables without rows, but the trip output always has an XML root.
		if info, err := os.Stat(l.outputPath(name)); name == l.trips && err == nil && info.Size() == 0 {
			whole = false
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) { // SUMO creates some outputs only when it first writes
			return err
		}
		if err == nil && !whole {
			return fmt.Errorf("SUMO's output %s is cut short; is the disk full?", l.outputPath(name))
		}
	}
	return nil
}

// The head of an output holds a comment with all options, and then the root.
const headSize, tailSize = 1 << 16, 256

var rootPattern = regexp.MustCompile(`(?s)^<\?xml.*?\?>\s*(?:<!--.*?-->\s*)*<([\w:.-]+)`)

// isComplete reports whether an XML file ends with the end of its root. Any other kind of file counts as complete.
func isComplete(path string) (bool, error) {
	file, err := os.Open(path)
	if err != nil {
		return false, err
	}
	defer file.Close()
	head, tail, err := readEnds(file)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return false, nil
	} else if err != nil || !bytes.HasPrefix(head, []byte("<?xml")) {
		return true, err
	}
	root := rootPattern.FindSubmatch(head)
	if root == nil {
		return len(head) == headSize, nil
	}
	last := string(bytes.TrimSpace(tail[bytes.LastIndexByte(tail, '<')+1:]))
	return last == "/"+string(root[1])+">" ||
		strings.HasPrefix(last, string(root[1])) && strings.HasSuffix(last, "/>"), nil
}

// readEnds returns the start and the end of a file's text.
func readEnds(file *os.File) (head, tail []byte, err error) {
	var text io.Reader = file
	packed := strings.HasSuffix(file.Name(), ".gz")
	if packed {
		if text, err = gzip.NewReader(file); err != nil {
			return nil, nil, io.ErrUnexpectedEOF
		}
	}
	if head, err = io.ReadAll(io.LimitReader(text, headSize)); err != nil {
		return nil, nil, err
	}
	if info, err := file.Stat(); err == nil && !packed && info.Size() > headSize+tailSize {
		text = io.NewSectionReader(file, info.Size()-tailSize, tailSize)
	}
	tail = slices.Clone(head)
	for n, chunk := 0, make([]byte, headSize); err == nil; {
		n, err = text.Read(chunk)
		tail = append(tail[max(len(tail)-tailSize, 0):], chunk[:n]...)
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head, tail, err
}
