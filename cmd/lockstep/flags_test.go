package main

import (
	"slices"
	"strings"
	"testing"

	"lockstep/diag"
)

func TestAmounts(t *testing.T) {
	for value, want := range map[string]int64{"50000": 50000, "20M": 20e6, "1e6": 1e6, "1_000": 1000, "1.5k": 1500, "0": 0, "-1": 0, "nan": 0, "3x": 0, "1e30": 0} {
		if n, err := parseAmount(value, countUnits, 1<<40); n != want || (err == nil) != (want > 0) {
			t.Errorf("%q states: got %d, %v", value, n, err)
		}
	}
	for value, want := range map[string]int64{"500": 500 << 20, "500MB": 500 << 20, "2 GiB": 2 << 30, "2g": 2 << 30, "4096B": 4096, "GB": 0} {
		if n, err := parseAmount(value, memoryUnits, maxMemory); n != want || (err == nil) != (want > 0) {
			t.Errorf("%q of memory: got %d, %v", value, n, err)
		}
	}
}

func TestListsKeepArguments(t *testing.T) {
	if items := splitList("a, c(1,2),,'b"); !slices.Equal(items, []string{"a", "c(1,2)", "'b"}) {
		t.Errorf("got %q", items)
	}
}

func TestCaretStandsUnderItsColumn(t *testing.T) {
	line, caret := excerpt(diag.Diagnostic{Pos: diag.Pos{Line: 1, Column: 5}, End: diag.Pos{Line: 1, Column: 8}, Source: "\t世界.Bad;"})
	if line != "    世界.Bad;" || caret != "         ^~~" {
		t.Errorf("got\n%s\n%s", line, caret)
	}
	long := strings.Repeat("a.", 5000)
	line, caret = excerpt(diag.Diagnostic{Pos: diag.Pos{Line: 1, Column: len(long) + 1}, Source: long + "?" + long})
	if len(line) > 3*excerptMargin || line[len(caret)-1] != '?' {
		t.Errorf("got\n%s\n%s", line, caret)
	}
}

func TestWrap(t *testing.T) {
	lines := wrap("each can match every step of the other, for ever", 20)
	if !slices.Equal(lines, []string{"each can match", "every step of the", "other, for ever"}) {
		t.Errorf("got %q", lines)
	}
}
