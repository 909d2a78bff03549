package lts

import (
	"context"
	"errors"
	"io"

	"lockstep/diag"
)

var errFormatPending = errors.New("not implemented")

// WriteDOT writes l for Graphviz.
func WriteDOT(ctx context.Context, w io.Writer, l *LTS) error { return errFormatPending }

// WriteTikZ writes l as a LaTeX document with one TikZ picture.
func WriteTikZ(ctx context.Context, w io.Writer, l *LTS) error { return errFormatPending }

// WriteJSON writes l in pseuCo's format.
func WriteJSON(ctx context.Context, w io.Writer, l *LTS) error { return errFormatPending }

// WriteCCS writes l as CCS equations. What they cannot express is refused with a diag.Diagnostic.
func WriteCCS(ctx context.Context, w io.Writer, l *LTS) error { return errFormatPending }

// ReadJSON reads pseuCo's format, in any encoding. The list has its warnings.
func ReadJSON(ctx context.Context, name string, r io.Reader) (*LTS, diag.List, error) {
	return nil, nil, errFormatPending
}

// LooksLikeJSON reports whether a whole file is meant for ReadJSON, and not, say, a CAAL project.
func LooksLikeJSON(data []byte) bool { return false }
