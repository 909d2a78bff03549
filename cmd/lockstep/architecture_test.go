package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"lockstep/internal/ltstest"
)

func TestImportsFollowTheArchitecturePage(t *testing.T) {
	page, err := os.ReadFile(ltstest.Path("docs/architecture.md"))
	if err != nil {
		t.Fatal(err)
	}
	rowOf := map[string]int{}
	for row, line := range regexp.MustCompile("(?m)^\\| `[^|]*").FindAllString(string(page), -1) {
		for _, name := range regexp.MustCompile("`(.*?)`").FindAllStringSubmatch(line, -1) {
			rowOf["lockstep/"+name[1]] = row + 1
		}
	}
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "lockstep/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	packages := 0
	for line := range strings.Lines(string(listing)) {
		words := strings.Fields(line)
		own := rowOf[words[0]]
		if packages++; own == 0 {
			t.Errorf("%s is not in the table", words[0])
			continue
		}
		for _, imported := range words[1:] {
			if strings.HasPrefix(imported, "lockstep/") && rowOf[imported] >= own {
				t.Errorf("%s imports %s, which is not above it", words[0], imported)
			}
		}
	}
	if packages != len(rowOf) {
		t.Errorf("the table has %d packages, and the module %d", len(rowOf), packages)
	}
}
