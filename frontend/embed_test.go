package frontend

import (
	"io/fs"
	"regexp"
	"strings"
	"testing"
)

func TestPageRefersOnlyToBundledFiles(t *testing.T) {
	page, err := fs.ReadFile(Bundle(), "index.html")
	if err != nil {
		t.Fatal(err)
	}
	if n := strings.Count(string(page), NoncePlaceholder); n != 1 {
		t.Errorf("the page has %d places for the nonce, want 1", n)
	}
	links := regexp.MustCompile(`(?:src|href)="([^"]*)"`).FindAllStringSubmatch(string(page), -1)
	if len(links) == 0 {
		t.Fatal("the page loads nothing")
	}
	for _, link := range links {
		if _, err := fs.Stat(Bundle(), link[1]); err != nil {
			t.Errorf("the page refers to %s: %v", link[1], err)
		}
	}
}
