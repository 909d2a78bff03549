// Package diag describes problems in a user's text, each with its position.
package diag

import (
	"fmt"
	"strings"
)

// Pos is a place in a text. Lines and columns count from 1, columns in
// characters. The zero Pos means that no place is known.
type Pos struct {
	Line   int `json:"line"`
	Column int `json:"column"`
}

// Severity says how much a diagnostic matters.
type Severity string

// Only an Error makes a text unusable.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Note    Severity = "note"
	// Hint is for editors; the command line does not print it.
	Hint Severity = "hint"
)

// Diagnostic is one problem. It is also an error: the kind that means bad input.
type Diagnostic struct {
	File string `json:"file,omitempty"`
	Pos
	// End is just past the text in question, if that is known.
	End      Pos      `json:"end,omitzero"`
	Severity Severity `json:"severity"`
	Message  string   `json:"message"`
	// Source is the line that Pos is in, to show above a caret.
	Source string `json:"-"`
}

// Errorf returns a diagnostic of severity Error.
func Errorf(file string, pos Pos, format string, args ...any) Diagnostic {
	return Diagnostic{File: file, Pos: pos, Severity: Error, Message: fmt.Sprintf(format, args...)}
}

// Error gives "file:line:column: message", without the parts that are unknown.
func (d Diagnostic) Error() string {
	var b strings.Builder
	if d.File != "" {
		b.WriteString(d.File + ":")
	}
	if d.Line > 0 {
		fmt.Fprintf(&b, "%d:%d:", d.Line, max(d.Column, 1))
	}
	if b.Len() > 0 {
		b.WriteByte(' ')
	}
	if d.Severity != Error && d.Severity != "" {
		b.WriteString(string(d.Severity) + ": ")
	}
	return b.String() + d.Message
}

// List holds all the problems of a text.
type List []Diagnostic

// Error gives one line for each diagnostic.
func (l List) Error() string {
	lines := make([]string, len(l))
	for i, d := range l {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}

// Unwrap lets errors.As find the first Diagnostic.
func (l List) Unwrap() []error {
	errs := make([]error, len(l))
	for i, d := range l {
		errs[i] = d
	}
	return errs
}

// Err returns the diagnostics of severity Error as a List, or nil if there are none.
func (l List) Err() error {
	var errs List
	for _, d := range l {
		if d.Severity == Error {
			errs = append(errs, d)
		}
	}
	if errs == nil {
		return nil
	}
	return errs
}
