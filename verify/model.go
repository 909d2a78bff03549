// Package verify loads any input that Lockstep reads and answers questions
// about it, in types that are ready to print as JSON.
//
// Bad input is reported as a diag.Diagnostic or a diag.List. A limit (see
// package budget) or a deadline makes a verdict undecided; where there is no
// verdict to give, it is returned as the error.
package verify

import (
	"context"
	"errors"
	"slices"
	"sync"

	"lockstep/budget"
	"lockstep/ccs"
	"lockstep/diag"
	"lockstep/hml"
	"lockstep/lts"
)

// Model is a loaded program or LTS. It is safe for concurrent use, and explores each process once.
type Model struct {
	name     string
	format   Format
	warnings diag.List
	// A model has either a program or a system.
	program *ccs.Program
	system  *lts.LTS
	// source is the text of a program.
	source []byte
	// textBytes is the length of the program's text, or about that of the system's states.
	textBytes int64

	definitions func() (*hml.Definitions, diag.List)
	spaces      spaceCache
}

func newModel(name string, format Format, warnings diag.List) *Model {
	m := &Model{name: name, format: format, warnings: warnings}
	m.definitions = sync.OnceValues(func() (*hml.Definitions, diag.List) {
		if m.program == nil {
			return nil, nil
		}
		return define(m.program.FormulaDefinitions())
	})
	return m
}

// Warnings returns the warnings and notes from loading the model.
func (m *Model) Warnings() diag.List { return slices.Clone(m.warnings) }

// treeBytesPerByte estimates the size of a syntax tree from that of its text.
const treeBytesPerByte = 40

// Bytes estimates the memory that the model holds, which grows as it is explored.
func (m *Model) Bytes() int64 {
	if m.system != nil {
		return m.textBytes + m.system.Bytes() + actionBytes(m.system) + m.spaces.bytes()
	}
	return treeBytesPerByte*m.textBytes + m.spaces.bytes()
}

// Inspect outlines a text that may have errors, which are then among the
// outline's diagnostics. It explores nothing, and fails only at a limit.
func Inspect(ctx context.Context, name string, data []byte, opts LoadOptions) (*Outline, error) {
	m, err := Load(ctx, name, data, opts)
	if err == nil {
		return m.Outline(), nil
	}
	problems := diagnosticsOf(err)
	if problems == nil {
		return nil, err
	}
	outline := emptyOutline(opts.Format, problems)
	if outline.Format == "" {
		outline.Format = CCS
	}
	return outline, nil
}

func emptyOutline(format Format, problems diag.List) *Outline {
	return &Outline{
		Format: format, Diagnostics: append(diag.List{}, problems...),
		Processes: []string{}, Formulas: []string{}, Assertions: []Assertion{},
	}
}

// Outline describes the model. Its diagnostics include the errors of formulas and assertions.
func (m *Model) Outline() *Outline {
	outline := emptyOutline(m.format, m.warnings)
	if m.program == nil {
		outline.Initial = m.system.StateText(m.system.Initial)
		return outline
	}
	outline.Title, outline.Timed, outline.Processes = m.program.Title(), m.program.Timed(), m.program.ProcessNames()
	if initial, err := m.program.Initial(); err == nil {
		outline.Initial = initial.String()
	}
	for _, definition := range m.program.FormulaDefinitions() {
		outline.Formulas = append(outline.Formulas, definedName(definition))
	}
	_, problems := m.definitions()
	problems = slices.Clone(problems)
	for _, c := range m.claims(nil) {
		outline.Assertions = append(outline.Assertions, c.Assertion)
		problems = append(problems, c.problems...)
	}
	outline.Diagnostics = append(outline.Diagnostics, unseen(problems, map[diag.Diagnostic]bool{})...)
	return outline
}

// unseen returns the diagnostics that are not yet in seen, and adds them to it.
func unseen(list diag.List, seen map[diag.Diagnostic]bool) diag.List {
	var fresh diag.List
	for _, d := range list {
		key := d
		key.Source = "" // the position implies it, and it may be megabytes long
		if !seen[key] {
			seen[key] = true
			fresh = append(fresh, d)
		}
	}
	return fresh
}

// diagnosticsOf returns nil for an error that is not about bad input.
func diagnosticsOf(err error) diag.List {
	var list diag.List
	var one diag.Diagnostic
	switch {
	case errors.As(err, &list):
		return list
	case errors.As(err, &one):
		return diag.List{one}
	}
	return nil
}

// badRequest returns an error about bad input that has no place in any text.
func badRequest(format string, args ...any) error {
	return diag.Errorf("", diag.Pos{}, format, args...)
}

// LimitOf reports whether an error means that a limit was reached, and if so describes that limit.
func LimitOf(err error) (description string, limited bool) {
	var exceeded *budget.Error
	switch {
	case errors.As(err, &exceeded):
		return err.Error(), true
	case errors.Is(err, context.DeadlineExceeded):
		return budget.Exceeded(budget.FlagTimeout, "the time ran out").Error(), true
	}
	return "", false
}

func isLimit(err error) bool {
	_, limited := LimitOf(err)
	return limited
}

// atMost returns a context whose limit on states is no higher than the one given.
func atMost(ctx context.Context, states int) context.Context {
	limits := budget.From(ctx)
	limits.MaxStates = min(limits.States(states), states)
	return budget.With(ctx, limits)
}
