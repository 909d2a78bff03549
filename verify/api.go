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
	"io"

	"lockstep/diag"
	"lockstep/equiv"
	"lockstep/lts"
)

// Format names a file format or a dialect.
type Format string

// The formats. InputFormats and OutputFormats say which are read and written.
const (
	CCS    Format = "ccs"
	CAAL   Format = "caal"
	PseuCo Format = "pseuco"
	CWB    Format = "cwb"
	CWBNC  Format = "cwb-nc"
	Aut    Format = "aut"
	JSON   Format = "json"
	DOT    Format = "dot"
	TikZ   Format = "tex"
)

// InputFormats lists the formats that can be loaded.
func InputFormats() []Format { return []Format{CCS, CAAL, PseuCo, CWB, CWBNC, Aut, JSON} }

// OutputFormats lists the formats in which a StateSpace can be written.
func OutputFormats() []Format { return []Format{Aut, DOT, JSON, CCS, TikZ} }

// Bounds on what is shown.
const (
	DefaultGraphStates = 200
	MaxGraphStates     = 5000
	MaxMembers         = 50
)

// LoadOptions overrides what loading would guess.
type LoadOptions struct {
	// Format is recognised by content if it is empty.
	Format Format `json:"format,omitempty"`
	// Internal lists the silent labels of an Aldebaran file.
	Internal []string `json:"internal,omitempty"`
}

// Model is a loaded program or LTS. It is safe for concurrent use, and explores each process once.
type Model struct{}

var errPending = errors.New("not implemented")

// Load reads a model, which may be gzipped, from memory. The name only labels diagnostics.
func Load(ctx context.Context, name string, data []byte, opts LoadOptions) (*Model, error) {
	return nil, errPending
}

// Read is like Load for a stream. It is fastest on an *os.File.
func Read(ctx context.Context, name string, r io.Reader, opts LoadOptions) (*Model, error) {
	return nil, errPending
}

// Inspect outlines a text that may have errors, which are then among the
// outline's diagnostics. It explores nothing, and fails only at a limit.
func Inspect(ctx context.Context, name string, data []byte, opts LoadOptions) (*Outline, error) {
	return nil, errPending
}

// Text returns a file's content as text for an editor: unzipped and decoded,
// and for a CAAL project, its program followed by its properties as assertions.
func Text(ctx context.Context, name string, data []byte) (string, diag.List, error) {
	return "", nil, errPending
}

// Outline describes the model.
func (m *Model) Outline() *Outline { return &Outline{} }

// Bytes estimates the memory that the model holds, which grows as it is explored.
func (m *Model) Bytes() int64 { return 0 }

// Check checks assertions in turn, and passes each result to each, unless that
// is nil. It fails only if the context is cancelled.
func (m *Model) Check(ctx context.Context, req CheckRequest, each func(Result)) (*Report, error) {
	return nil, errPending
}

// Compare decides an equivalence or a preorder, and explains a difference.
func (m *Model) Compare(ctx context.Context, req CompareRequest) (*Comparison, error) {
	return nil, errPending
}

// Spectrum decides every relation, in both directions.
func (m *Model) Spectrum(ctx context.Context, pair Pair) (*Spectrum, error) { return nil, errPending }

// Witness is like Compare, and if the relation holds it writes the proof to w.
func (m *Model) Witness(ctx context.Context, req CompareRequest, w io.Writer) (*Comparison, error) {
	return nil, errPending
}

// Certify checks a witness against the pair. The name only labels diagnostics.
func (m *Model) Certify(ctx context.Context, pair Pair, name string, witness io.Reader) (*Certificate, error) {
	return nil, errPending
}

// StateSpace is a finite system that can be written to a file.
type StateSpace struct {
	Size
	// Relation and Original are set for a quotient. Original is nil if the full state space was never built.
	Relation equiv.Relation `json:"relation,omitempty"`
	Original *Size          `json:"original,omitempty"`
	// Classes has the members of each state of a quotient, if they were asked for.
	Classes     []Class   `json:"classes,omitempty"`
	Diagnostics diag.List `json:"diagnostics,omitempty"`
	LTS         *lts.LTS  `json:"-"`
}

// Write writes the system, and returns warnings about how it will read back.
func (s *StateSpace) Write(ctx context.Context, w io.Writer, format Format) (diag.List, error) {
	return nil, errPending
}

// Generate returns the reachable states of a process.
func (m *Model) Generate(ctx context.Context, req ProcessRequest) (*StateSpace, error) {
	return nil, errPending
}

// Minimize returns the quotient of the reachable states of a process.
func (m *Model) Minimize(ctx context.Context, req MinimizeRequest) (*StateSpace, error) {
	return nil, errPending
}

// Info counts states, transitions and labels, and finds deadlocks and livelocks.
func (m *Model) Info(ctx context.Context, req ProcessRequest) (*Info, error) { return nil, errPending }

// Graph returns a bounded view of a process, which may be infinite unless it is collapsed.
func (m *Model) Graph(ctx context.Context, req GraphRequest) (*Graph, error) { return nil, errPending }

// Steps returns what a process can do next. It may be infinite.
func (m *Model) Steps(ctx context.Context, req StepsRequest) (*Steps, error) { return nil, errPending }

// Derive returns each step of a process with its SOS proof.
func (m *Model) Derive(ctx context.Context, req ProcessRequest) (*Derivations, error) {
	return nil, errPending
}

// CAALProject returns the model as a CAAL project, or an error that says what CAAL cannot read.
func (m *Model) CAALProject(title string) ([]byte, error) { return nil, errPending }

// explore returns the full state space of a process, with opts.Tau hidden and
// time untouched. At a limit it returns both the explored part and the error.
func (m *Model) explore(ctx context.Context, process string, opts Options) (*lts.LTS, error) {
	return nil, errPending
}

// unfold returns a process as a lazy system, with opts.Tau hidden and time untouched.
func (m *Model) unfold(process string, opts Options) (lts.System, error) { return nil, errPending }
