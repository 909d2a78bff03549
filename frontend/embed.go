// Package frontend holds the built browser workbench, so that the binary can
// serve it with no Node.js installed. The source is in src; "npm run build"
// renews the bundle.
package frontend

import (
	"embed"
	"io/fs"
)

// NoncePlaceholder stands in index.html where a server must put the style
// nonce of its content security policy.
const NoncePlaceholder = "__CSP_NONCE__"

//go:embed dist
var dist embed.FS

// Bundle returns the workbench: index.html, licenses.txt, and under assets the
// files whose names change with their content.
func Bundle() fs.FS {
	bundle, _ := fs.Sub(dist, "dist") // Sub fails only on a malformed name.
	return bundle
}
