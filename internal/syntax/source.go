package syntax

import (
	"fmt"
	"sort"
	"strings"
	"sync"
	"unicode/utf8"

	"lockstep/diag"
)

// The limits of a text.
const (
	// MaxSize bounds its length in bytes.
	MaxSize = 64 << 20
	// MaxTokens bounds its words and signs, and with them the memory of its tree.
	MaxTokens = 10_000_000
	// MaxDepth bounds the height of a tree: a row of prefixes, for example.
	MaxDepth = 100_000
	// MaxNesting bounds brackets and binders within each other.
	MaxNesting = 10_000
)

// Source is a named text whose lines end in "\n".
type Source struct {
	Name string
	Text string

	once       sync.Once
	lineStarts []int32
}

// line returns the number of the line that holds the offset, and its start.
func (s *Source) line(offset int) (number, start int) {
	s.once.Do(func() {
		s.lineStarts = []int32{0}
		for i := range len(s.Text) {
			if s.Text[i] == '\n' {
				s.lineStarts = append(s.lineStarts, int32(i+1))
			}
		}
	})
	number = sort.Search(len(s.lineStarts), func(i int) bool { return int(s.lineStarts[i]) > offset })
	return number, int(s.lineStarts[number-1])
}

// Pos gives the line and column of a byte offset.
func (s *Source) Pos(offset int) diag.Pos {
	number, start := s.line(offset)
	return diag.Pos{Line: number, Column: 1 + utf8.RuneCountInString(s.Text[start:offset])}
}

// Span returns the stretch between two byte offsets.
func (s *Source) Span(start, end int) Span { return Span{s, int32(start), int32(end)} }

// Node is anything that has a place in a text.
type Node interface{ Where() Span }

// Span is a stretch of a source, in bytes. The zero Span is nowhere.
type Span struct {
	Source     *Source
	Start, End int32
}

// Where makes every struct that embeds a Span a Node.
func (s Span) Where() Span { return s }

// Written returns the text of the span.
func (s Span) Written() string {
	if s.Source == nil {
		return ""
	}
	return s.Source.Text[s.Start:s.End]
}

// Pos gives the line and column where the span starts.
func (s Span) Pos() diag.Pos {
	if s.Source == nil {
		return diag.Pos{}
	}
	return s.Source.Pos(int(s.Start))
}

// Errorf returns an error located at the span, with its line of source.
func (s Span) Errorf(format string, args ...any) diag.Diagnostic {
	return s.Diagnostic(diag.Error, format, args...)
}

// Diagnostic is Errorf for any severity.
func (s Span) Diagnostic(severity diag.Severity, format string, args ...any) diag.Diagnostic {
	d := diag.Diagnostic{Severity: severity, Message: fmt.Sprintf(format, args...)}
	if s.Source != nil {
		_, start := s.Source.line(int(s.Start))
		d.File, d.Pos, d.End = s.Source.Name, s.Pos(), s.Source.Pos(int(s.End))
		d.Source, _, _ = strings.Cut(s.Source.Text[start:], "\n")
	}
	return d
}
