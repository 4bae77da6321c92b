package sumo

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
)

const (
	// maxDepth bounds the nesting of elements. SUMO's own formats need fewer than ten levels.
	maxDepth = 256
	// maxPiece, in bytes, bounds one tag, comment or text, and so the memory that reading takes.
	maxPiece  = 64 << 20
	chunkSize = 64 << 10
)

var errPieceTooLong = fmt.Errorf("a tag, comment or text is longer than %d MiB", maxPiece>>20)

// A scanner cuts UTF-8 into the pieces of XML. It checks only what reading needs:
// the rest is for SUMO to judge.
//
// It is our own because encoding/xml reads a network more slowly than SUMO
// loads it (BenchmarkScanner), and a study reads its network twice.
// Nor can encoding/xml bound a token's size, or expand the entities that a file declares.
type scanner struct {
	in       io.Reader
	buf      []byte
	pos      int   // of the next piece in buf
	readErr  error // that ended the input
	lines    int   // before buf
	entities entities

	open   []string // the elements that have yet to end, by their full names
	rooted bool     // the root has begun
	empty  bool     // the last piece was a tag like <a/>

	// The present piece. The next one reuses their memory.
	kind   pieceKind
	raw    []byte
	parent string
	start  element
	text   []byte
}

type pieceKind int

const (
	otherPiece pieceKind = iota
	startPiece
	endPiece
	textPiece
)

// each calls visit for one piece after another.
func (s *scanner) each(visit func() error) error {
	for {
		switch err := s.next(); {
		case err == nil:
		case s.rooted && len(s.open) == 0:
			return nil // What follows the root is for SUMO to judge, which overlooks NUL padding.
		case !errors.Is(err, io.EOF):
			return err
		case s.rooted:
			return fmt.Errorf("the file ends within <%s>: %w", s.open[len(s.open)-1], io.ErrUnexpectedEOF)
		default:
			return errors.New("the file holds no XML")
		}
		if err := visit(); err != nil {
			return err
		}
	}
}

// line returns the number of the line on which the present piece ends.
func (s *scanner) line() int { return 1 + s.lines + bytes.Count(s.buf[:s.pos], []byte("\n")) }

// token returns the present piece in the terms of encoding/xml. It is nil for a
// comment and the like, and an end has no name.
func (s *scanner) token() xml.Token {
	switch s.kind {
	case startPiece:
		return s.start.StartElement
	case endPiece:
		return xml.EndElement{}
	case textPiece:
		return xml.CharData(s.text)
	}
	return nil
}

func (s *scanner) next() error {
	if s.empty {
		s.empty = false
		s.kind = endPiece
		s.raw = nil
		s.open = s.open[:len(s.open)-1]
		return nil
	}
	s.kind = otherPiece
	s.parent = s.innermost()
	// No "<" can lie within a tag or a text, so the next one bounds either.
	length, err := s.find("<", 1)
	if errors.Is(err, io.EOF) && s.pos < len(s.buf) {
		length = len(s.buf) - s.pos
	} else if err != nil {
		return err
	}
	switch piece := s.buf[s.pos : s.pos+length]; {
	case piece[0] != '<':
		return s.readText(length)
	case length == 1 || piece[1] != '/' && piece[1] != '?' && piece[1] != '!':
		return s.readStart(string(piece))
	case piece[1] == '/':
		return s.readEnd(piece)
	case piece[1] == '?':
		return s.takeUntil("?>", len("<?"))
	case bytes.HasPrefix(piece, []byte("<!--")):
		return s.takeUntil("-->", len("<!--"))
	case bytes.HasPrefix(piece, []byte("<![CDATA[")):
		if err := s.takeUntil("]]>", len("<![CDATA[")); err != nil {
			return err
		}
		s.kind = textPiece
		s.text = s.raw[len("<![CDATA[") : len(s.raw)-len("]]>")]
		return nil
	}
	return s.readDoctype()
}

func (s *scanner) innermost() string {
	if len(s.open) == 0 {
		return ""
	}
	return localName(s.open[len(s.open)-1])
}

func (s *scanner) readText(length int) error {
	s.take(length)
	if s.rooted && len(s.open) == 0 && bytes.IndexByte(s.raw, 0) >= 0 {
		return io.EOF // NUL padding after the root is dropped, also from copies
	}
	s.kind = textPiece
	s.text = s.raw
	if bytes.IndexByte(s.raw, '&') < 0 {
		return nil
	}
	text, err := s.entities.expand(string(s.raw))
	s.text = []byte(text)
	return err
}

func (s *scanner) readStart(piece string) error {
	name, length, err := s.start.parse(piece, &s.entities)
	if err != nil {
		return err
	}
	if len(s.open) == maxDepth {
		return fmt.Errorf("elements are nested more than %d deep", maxDepth)
	}
	s.take(length)
	s.kind = startPiece
	s.open = append(s.open, name)
	s.rooted = true
	s.empty = piece[length-2] == '/'
	return nil
}

func (s *scanner) readEnd(piece []byte) error {
	name, _, closed := bytes.Cut(piece[len("</"):], []byte(">"))
	last := len(s.open) - 1
	if !closed || last < 0 || string(bytes.TrimRight(name, whiteSpace)) != s.open[last] {
		return fmt.Errorf("%.40q does not close <%s>", bytes.TrimSpace(piece), s.parent)
	}
	s.take(len("</>") + len(name))
	s.kind = endPiece
	s.open = s.open[:last]
	s.parent = s.innermost()
	return nil
}

// readDoctype reads up to the ">" that matches its "<", past quotes and comments.
func (s *scanner) readDoctype() (err error) {
	for i, depth, from, closer := 0, 0, 0, -1; ; i++ {
		if closer < i {
			if closer, err = s.find(">", i); err != nil {
				return err
			}
		}
		rest := s.buf[s.pos+i:]
		skipped := bytes.IndexAny(rest, `"'<>`)
		i += skipped
		rest = rest[skipped:]
		switch {
		case bytes.HasPrefix(rest, []byte("<!--")):
			i, err = s.find("-->", i+len("<!--"))
			i += len("--")
		case rest[0] == '<':
			depth++
			from = i
		case rest[0] != '>':
			i, err = s.find(string(rest[:1]), i+1)
		case depth == 1:
			s.take(i + 1)
			return nil
		default:
			s.entities.declare(s.buf[s.pos+from : s.pos+i])
			depth--
			from = i
		}
		if err != nil {
			return err
		}
	}
}

func (s *scanner) take(length int) {
	s.raw = s.buf[s.pos : s.pos+length]
	s.pos += length
}

func (s *scanner) takeUntil(mark string, from int) error {
	at, err := s.find(mark, from)
	if err == nil {
		s.take(at + len(mark))
	}
	return err
}

// find returns where a mark next starts, and reads on as far as that takes. Offsets count from pos.
func (s *scanner) find(mark string, from int) (int, error) {
	for {
		if start := s.pos + from; start <= len(s.buf) {
			if at := bytes.Index(s.buf[start:], []byte(mark)); at >= 0 {
				return from + at, nil
			}
			from = max(from, len(s.buf)-s.pos-len(mark)+1)
		}
		if err := s.fill(); err != nil {
			return 0, err
		}
	}
}

// fill drops what lies before pos, and reads more.
func (s *scanner) fill() error {
	if s.readErr != nil {
		return s.readErr
	}
	if s.pos > 0 {
		s.lines = s.line() - 1
		s.buf = slices.Delete(s.buf, 0, s.pos)
		s.pos = 0
	}
	if len(s.buf) > maxPiece {
		return errPieceTooLong
	}
	s.buf = slices.Grow(s.buf, chunkSize)
	n, err := s.in.Read(s.buf[len(s.buf) : len(s.buf)+chunkSize])
	s.buf = s.buf[:len(s.buf)+n]
	s.readErr = err
	return nil
}
