package lts

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"slices"

	"lockstep/internal/text"
)

// writeByState writes head, a piece for each state, and tail.
func writeByState(ctx context.Context, w io.Writer, l *LTS, head string, appendState func([]byte, State) []byte, tail string) error {
	out := bufio.NewWriterSize(w, 64<<10)
	piece := []byte(head)
	for s := range State(l.NumStates()) {
		if s%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		piece = appendState(piece, s)
		if _, err := out.Write(piece); err != nil {
			return err
		}
		piece = piece[:0]
	}
	fmt.Fprint(out, tail)
	return out.Flush()
}

// usedLabels says of each label whether a transition has it.
func (l *LTS) usedLabels() []bool {
	used := make([]bool, len(l.Actions))
	for _, label := range l.Labels {
		used[label] = true
	}
	return used
}

// wrap makes text printable and breaks it into lines for a drawing, at blanks
// where it can. What does not fit into maxLines is cut off with "…".
func wrap(s string, width, maxLines int) (lines []string) {
	rest := []rune(text.Printable(s))
	for len(rest) > width {
		if len(lines) == maxLines-1 {
			return append(lines, string(rest[:width-1])+"…")
		}
		end, blank := width, 0
		for i, r := range slices.Backward(rest[width/2 : width+1]) {
			if r == ' ' {
				end, blank = width/2+i, 1
				break
			}
		}
		lines, rest = append(lines, string(rest[:end])), rest[end+blank:]
	}
	return append(lines, string(rest))
}
