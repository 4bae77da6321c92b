package sumo

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// maxExpansion, in bytes, bounds all that a file's own entities stand for. A few lines could otherwise fill the memory.
const maxExpansion = 64 << 20

// entities holds the entities that a file declares. An external entity, which names another file, is never read.
type entities struct {
	texts    map[string]string
	expanded int // bytes
}

var (
	predefined    = map[string]string{"lt": "<", "gt": ">", "amp": "&", "apos": "'", "quot": `"`}
	entityPattern = regexp.MustCompile(`^<!ENTITY\s+(\S+)\s+(?:"([^"]*)"|'([^']*)')`)
)

// declare records an <!ENTITY> declaration, and ignores any other kind.
func (e *entities) declare(declaration []byte) {
	m := entityPattern.FindSubmatch(declaration)
	if m == nil {
		return
	}
	if e.texts == nil {
		e.texts = map[string]string{}
	}
	if _, again := e.texts[string(m[1])]; !again { // the first one holds
		e.texts[string(m[1])] = string(m[2]) + string(m[3])
	}
}

// expand replaces the references in a text.
func (e *entities) expand(text string) (string, error) {
	if !strings.Contains(text, "&") {
		return text, nil
	}
	var out strings.Builder
	err := e.write(&out, text, 0)
	return out.String(), err
}

func (e *entities) write(out *strings.Builder, text string, depth int) error {
	for {
		plain, reference, found := strings.Cut(text, "&")
		if out.WriteString(plain); !found {
			return nil
		}
		name, rest, closed := strings.Cut(reference, ";")
		own, declared := e.texts[name]
		switch character, known := characterOf(name); {
		case !closed || !known && !declared:
			return fmt.Errorf("%.40q is no known entity: write a plain & as &amp;", "&"+name)
		case known:
			out.WriteString(character)
		case depth == maxDepth:
			return fmt.Errorf("entities are nested more than %d deep", maxDepth)
		case e.expanded > maxExpansion:
			return fmt.Errorf("the file's entities stand for more than %d MiB", maxExpansion>>20)
		default:
			e.expanded += len(own)
			if err := e.write(out, own, depth+1); err != nil {
				return err
			}
		}
		text = rest
	}
}

// characterOf returns the character of a reference such as "amp", "#228" or "#xE4".
func characterOf(name string) (string, bool) {
	digits, numbered := strings.CutPrefix(name, "#")
	if !numbered {
		return predefined[name], predefined[name] != ""
	}
	base := 10
	if hex, ok := strings.CutPrefix(digits, "x"); ok {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(digits, base, 31)
	return string(rune(code)), err == nil && utf8.ValidRune(rune(code))
}
