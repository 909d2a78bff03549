package lts

import (
	"context"
	"io"
	"strconv"
	"strings"
)

// WriteDOT writes the system for Graphviz, with the states' texts as their
// labels. The initial state has a double border. Unexplored states and silent
// transitions are dashed.
func WriteDOT(ctx context.Context, w io.Writer, l *LTS) error {
	// Graphviz reads escapes and HTML entities even between quotes.
	escaper := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`)
	label := func(s string) string {
		const width, lines = 60, 20
		return ` [label="` + escaper.Replace(strings.Join(wrap(s, width, lines), "\n")) + `"`
	}
	attributes := make([]string, len(l.Actions))
	for i, action := range l.Actions {
		attributes[i] = label(action)
	}
	attributes[Tau] += ", style=dashed"

	const head = "digraph lts {\n  node [shape=box, style=rounded];\n"
	return writeByState(ctx, w, l, head, func(b []byte, s State) []byte {
		name := "  " + strconv.Itoa(int(s))
		b = append(append(b, name...), label(l.StateText(s))...)
		if s == l.Initial {
			b = append(b, ", peripheries=2"...)
		}
		if !l.Explored(s) {
			b = append(b, `, style="rounded,dashed"`...)
		}
		b = append(b, "];\n"...)
		for label, target := range l.Steps(s) {
			b = strconv.AppendUint(append(append(b, name...), " -> "...), uint64(target), 10)
			b = append(append(b, attributes[label]...), "];\n"...)
		}
		return b
	}, "}\n")
}
