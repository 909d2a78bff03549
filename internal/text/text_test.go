package text

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"
)

func TestDecodeReadsEveryEncoding(t *testing.T) {
	const want = "* café 𝜏\nP = a.P;\n"
	encode := map[string]func(string, binary.ByteOrder) []byte{
		"UTF-8": func(s string, _ binary.ByteOrder) []byte { return []byte(s) },
		"UTF-16": func(s string, order binary.ByteOrder) []byte {
			data, _ := binary.Append(nil, order, utf16.Encode([]rune(s)))
			return data
		},
		"UTF-32": func(s string, order binary.ByteOrder) []byte {
			data, _ := binary.Append(nil, order, []rune(s))
			return data
		},
	}
	for name, encode := range encode {
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			for _, mark := range []string{"", byteOrderMark} {
				for _, ending := range []string{"\n", "\r\n", "\r", "\u2028"} {
					data := encode(mark+strings.ReplaceAll(want, "\n", ending), order)
					if got, problems := Decode("f", data); got != want || problems != nil || NeedsDecoding(data) != (name != "UTF-8") {
						t.Errorf("%s %v %q %q: got %q, %v", name, order, mark, ending, got, problems)
					}
				}
			}
		}
	}
}

func TestDecodeSaysWhatItFinds(t *testing.T) {
	for _, c := range []struct{ data, text, problem string }{
		{"a\r\ncaf\xe9 \x92b \x85", "a\ncafé ’b …", "f:2:4: note: this is not UTF-8, so it is read as Windows-1252"},
		{"τ caf\xe9", "τ café", "f:1:6: note: this is not UTF-8, so it is read as Windows-1252"},
		{"\xff\xfea\x00b", "a", "f:1:2: the UTF-16 text is cut off within a character"},
		{"PK\x03\x04\x00\x00 zip", "PK\x03\x04\x00\x00 zip", "f:1:5: this is not a text file: it has a zero byte"},
		{"", "", ""},
	} {
		if got, problems := Decode("f", []byte(c.data)); got != c.text || problems.Error() != c.problem {
			t.Errorf("%q: got %q, %v", c.data, got, problems)
		}
	}
}

func TestScanAction(t *testing.T) {
	for _, c := range []struct {
		written, channel string
		output           bool
	}{
		{"b?42", "b?42", false}, {"'a-1'", "a-1'", true}, {"’a’", "a'", true}, {"ā", "a", true},
		{"c\u0305o\u0305i\u0305n\u0305", "coin", true}, {"¯a", "a", true}, {"τ", "tau", false}, {"𝜏", "tau", false},
		{"cafe\u0301", "café", false}, {"coﬀee", "coffee", false}, {"2p", "2p", false}, {"a½", "a½", false}, {"", "", false},
	} {
		if channel, output, n := ScanAction(c.written + ".P"); channel != c.channel || output != c.output || n != len(c.written) {
			t.Errorf("%s: got %s, %v, %d", c.written, channel, output, n)
		}
	}
}

func TestSuggest(t *testing.T) {
	candidates := []string{"Peterson", "Spec", "P2", "P1", "Q", "Buffer"}
	for name, want := range map[string]string{"Petersen": "Peterson", "Sepc": "Spec", "SPEC": "Spec", "P3": "P1", "q": "Q", "R": "", "Hyman": "", "Spec": ""} {
		if got := Suggest(name, candidates); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func slowDistance(a, b []rune) int {
	if len(a) == 0 || len(b) == 0 {
		return len(a) + len(b)
	}
	best := 1 + min(slowDistance(a[1:], b), slowDistance(a, b[1:]), slowDistance(a[1:], b[1:]))
	if a[0] == b[0] {
		best = min(best, slowDistance(a[1:], b[1:]))
	}
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		best = min(best, 1+slowDistance(a[2:], b[2:]))
	}
	return best
}

func TestDistanceFollowsItsDefinition(t *testing.T) {
	words := [][]rune{nil}
	for i := 0; len(words[i]) < 4; i++ {
		for _, r := range "abc" {
			words = append(words, append([]rune{r}, words[i]...))
		}
	}
	for _, a := range words {
		for _, b := range words {
			if got, want := distance(a, b), slowDistance(a, b); got != want {
				t.Fatalf("%c and %c: got %d, want %d", a, b, got, want)
			}
		}
	}
}

func TestPrintable(t *testing.T) {
	if got, want := Printable("é\x1b[2J\n\u202e\xff"), `é\x1b[2J\n\u202e\xff`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got, want := Excerpt(strings.Repeat("é", 61)), strings.Repeat("é", 60)+"…"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\n", "\xff\xfea\x00\x00\xd8", "caf\xe9", "\x00\x00\xfe\xff\xff\xff\xff\xff", "’ā½", "aŉ"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, _ := Decode("f", data)
		if !utf8.ValidString(s) || s != Newlines(s) {
			t.Fatalf("got %q", s)
		}
		// A name that Lockstep prints must read back as itself.
		if channel, _, n := ScanAction(s); n > 0 {
			if again, output, n := ScanAction(channel); again != channel || output || n != len(channel) {
				t.Fatalf("%+q reads back as %+q", channel, again)
			}
		}
	})
}

func TestEveryLetterNormalizesOnce(t *testing.T) {
	if got := Normalize("aŉ"); got != "a'n" {
		t.Errorf("got %+q", got)
	}
	for r := rune(0x80); r < 0x20000; r++ {
		for _, name := range []string{string(r), "a" + string(r)} {
			if channel, _, n := ScanAction(name); n > 0 {
				if again, output, n := ScanAction(channel); again != channel || output || n != len(channel) {
					t.Errorf("%+q is %+q, which reads back as %+q", name, channel, again)
				}
			}
		}
	}
}
