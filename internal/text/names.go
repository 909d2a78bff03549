package text

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// IsSpace says whether the character only separates: white space of any kind,
// and the invisible characters that come with pasted text.
func IsSpace(r rune) bool {
	return unicode.IsSpace(r) || r == '\u200B' || r == '\uFEFF' || r == '\u2060' || r == '\u200E' || r == '\u200F'
}

// IsQuote says whether the character is ' or a typographic stand-in for it.
func IsQuote(r rune) bool {
	switch r {
	case '\'', '‘', '’', '′', '´', '`', 'ʼ':
		return true
	}
	return false
}

// isOverbar holds for the combining macron and overline, and for their spacing
// forms, which a PDF viewer puts before or after the letter.
func isOverbar(r rune) bool { return r == '\u0304' || r == '\u0305' || r == '¯' || r == '‾' }

// IsLetter says whether a name may start with the character.
func IsLetter(r rune) bool { return unicode.IsLetter(r) && !IsQuote(r) }

// IsWordPart says whether the character is a letter, digit, mark or "_".
func IsWordPart(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r|0x20 && r|0x20 <= 'z' || '0' <= r && r <= '9' || r == '_'
	}
	return unicode.IsLetter(r) || unicode.IsMark(r) || unicode.IsNumber(r) || isOverbar(r)
}

// IsNamePart says whether a name may go on with the character.
func IsNamePart(r rune) bool {
	return IsWordPart(r) || IsQuote(r) || r == '?' || r == '!' || r == '-' || r == '#' || r == '^'
}

// IsCapital says whether a normalised name is that of a process, not an action.
func IsCapital(name string) bool {
	r, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(r) || unicode.IsTitle(r)
}

// NameLength returns the length in bytes of the name that s starts with, or 0.
// A name starts with a letter, or with digits and then a letter.
func NameLength(s string) int {
	digits := 0
	for digits < len(s) && '0' <= s[digits] && s[digits] <= '9' {
		digits++
	}
	if r, _ := utf8.DecodeRuneInString(s[digits:]); !IsLetter(r) {
		return 0
	}
	for i, r := range s {
		if !IsNamePart(r) {
			return i
		}
	}
	return len(s)
}

// Normalize gives the form in which names are compared: plain quotes, and
// Unicode's NFKC, under which ligatures and mathematical italics are letters.
func Normalize(name string) string {
	if isPlain(name) {
		return name
	}
	name = plainMarks(name)
	// Some characters expand to a quote ("ŉ"), or to what no name may hold ("½" to a slash).
	if folded := plainMarks(norm.NFKC.String(name)); NameLength(folded) == len(folded) {
		return folded
	}
	return norm.NFC.String(name)
}

func plainMarks(name string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case IsQuote(r):
			return '\''
		case isOverbar(r):
			return '\u0304'
		}
		return r
	}, name)
}

func isPlain(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf || s[i] == '`' {
			return false
		}
	}
	return true
}

// Channel normalises the name of an action. An overbar anywhere in it is taken
// off and makes it an output, and τ is "tau".
func Channel(name string) (channel string, output bool) {
	if isPlain(name) {
		return name, false
	}
	channel = norm.NFC.String(strings.Map(func(r rune) rune {
		if isOverbar(r) {
			output = true
			return -1
		}
		return r
	}, norm.NFD.String(Normalize(name))))
	if channel == "τ" {
		channel = "tau"
	}
	return channel, output
}

// ScanAction reads the action that s starts with, up to its arguments: a name
// with or without a quote or an overbar. The length, in bytes, is 0 if there is
// none. It does not look at the case of the name.
func ScanAction(s string) (channel string, output bool, length int) {
	start := 0
	if r, size := utf8.DecodeRuneInString(s); IsQuote(r) || r == '¯' || r == '‾' {
		start = size
	}
	n := NameLength(s[start:])
	if n == 0 {
		return "", false, 0
	}
	channel, output = Channel(s[start : start+n])
	return channel, output || start > 0, start + n
}
