package latex

import "testing"

func TestTypewriter(t *testing.T) {
	for text, want := range map[string]string{
		`'a.P | Q`:      `'a.P | Q`,
		`\input{x}`:     `\symbol{92}input\symbol{123}x\symbol{125}`,
		`^^5c 100% $#&`: `\symbol{94}\symbol{94}5c 100\% \$\#\&`,
		"a\n\nb":        `a\symbol{92}n\symbol{92}nb`,
		"τδω":           `$\tau$$\delta$$\omega$`,
		"größe çā":      `gr\"{o}\ss{}e \c{c}\={a}`,
		"中":             `<U+4E2D>`,
	} {
		if got := Typewriter(text); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
