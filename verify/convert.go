package verify

import (
	"bytes"
	"context"
	"errors"

	"lockstep/diag"
	"lockstep/internal/text"
)

// Text returns a file's content as text for an editor: unzipped and decoded,
// and for a CAAL project, its program followed by its properties as assertions.
func Text(ctx context.Context, name string, data []byte) (string, diag.List, error) {
	head, r, err := open(ctx, name, bytes.NewReader(data))
	if err == nil {
		data, err = readText(ctx, name, head, r)
	}
	if err != nil {
		return "", nil, err
	}
	decoded, notes := text.Decode(name, data)
	return decoded, notes, notes.Err()
}

// CAALProject returns the model as a CAAL project, or an error that says what CAAL cannot read.
func (m *Model) CAALProject(title string) ([]byte, error) { return nil, errors.New("not implemented") }
