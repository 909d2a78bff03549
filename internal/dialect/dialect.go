// Package dialect reads a model in whichever notation it is written in.
package dialect

import (
	"lockstep/diag"
	"lockstep/internal/syntax"
)

// Dialect is a notation; the empty one asks for recognition by content.
type Dialect = syntax.Dialect

// Parse reads and resolves a model from decoded text. The file is never nil,
// but only an editor may use it if the diagnostics hold an error.
func Parse(name, source string, forced Dialect) (*syntax.File, diag.List) {
	return &syntax.File{}, diag.List{diag.Errorf(name, diag.Pos{}, "not implemented")}
}

// ParseTerm reads a process expression in the dialect and scope of the file.
// The name is what diagnostics call the text.
func ParseTerm(file *syntax.File, name, source string) (*syntax.Term, diag.List) {
	return nil, diag.List{diag.Errorf(name, diag.Pos{}, "not implemented")}
}

// ParseAssertion reads an assertion, with or without "assert" and semicolon,
// in the dialect and scope of the file. Its errors are in its Errors.
func ParseAssertion(file *syntax.File, name, source string) *syntax.Assertion {
	return &syntax.Assertion{Text: source, Errors: diag.List{diag.Errorf(name, diag.Pos{}, "not implemented")}}
}
